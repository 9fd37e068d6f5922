#pragma once

#include <string>
#include <string_view>
#include <vector>

// The words of seven languages, from words.csv. A row whose use is "name" gives the English for a
// word in a column's name. One whose use is "cell" gives ways to write what its first word says.
namespace ruta::io {

/// Latin letters lose their accents, and keep their case.
std::string without_accents(std::string_view text);

/// For a word in small letters with no accents: its English, or that of each part of a compound
/// such as "lieferzeitfenster". A word that is not known stays as it is.
std::vector<std::string> in_english(const std::string& word);

/// "yes" for "Sí", "depot" for "Warehouse"; empty for a cell that is no known word.
std::string_view meaning_of(std::string_view cell);

}  // namespace ruta::io
