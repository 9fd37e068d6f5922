#include "ruta/io/input/cells/words.hpp"

#include <unordered_map>
#include <unordered_set>

#include "ruta/io/input/text.hpp"
#include "words_asset.hpp"

namespace ruta::io {
namespace {

constexpr std::size_t longest_word = 40;

struct Dictionary {
  Dictionary() {
    for (const std::string_view line : split_list(table_of_words, "\n")) add_row(line);
  }

  void add_row(std::string_view line) {
    constexpr int german = 4;
    constexpr int dutch = 6;
    const bool is_name = take_prefix(line, "name,");
    if (!is_name && !take_prefix(line, "cell,")) return;
    const std::string_view english = line.substr(0, line.find_first_of("|,"));
    for (int column = 0; !line.empty(); ++column) {
      const std::string_view list = line.substr(0, line.find(','));
      line.remove_prefix(std::min(list.size() + 1, line.size()));
      for (const std::string_view word : split_list(list, "|")) {
        for (const std::string& spelling : {without_accents(word), with_e_for_umlauts(word)}) {
          (is_name ? names : cells).emplace(spelling, english);
          if (is_name && (column == 0 || column == german || column == dutch))
            parts.insert(spelling);
        }
      }
    }
  }

  static std::string with_e_for_umlauts(std::string_view word) {
    std::string text(word);
    for (const std::string_view umlaut : {"\u00E4", "\u00F6", "\u00FC"}) {
      if (const std::size_t at = text.find(umlaut); at != std::string::npos)
        text.insert(at + umlaut.size(), "e");
    }
    return without_accents(text);
  }

  std::unordered_map<std::string, std::string_view> names;
  std::unordered_map<std::string, std::string_view> cells;
  std::unordered_set<std::string> parts;  ///< Of the languages that join their words.
};

const Dictionary& dictionary() {
  static const Dictionary it;
  return it;
}

/// Appends the English of each part, if the word is all known parts. An s may join two of them.
// NOLINTNEXTLINE(misc-no-recursion)
bool split_compound(std::string_view word, std::vector<std::string>& english, bool is_foreign) {
  constexpr std::size_t shortest_part = 3;
  if (word.empty()) return is_foreign;
  if (word == "nr" && !english.empty()) {
    english.emplace_back("number");
    return true;
  }
  for (std::size_t size = word.size(); size >= shortest_part; --size) {
    const std::string part(word.substr(0, size));
    if (!dictionary().parts.contains(part)) continue;
    const std::string_view meaning = dictionary().names.at(part);
    if (is_one_of(meaning, "of|the|in|per|no")) continue;
    const std::size_t count = english.size();
    const std::string_view rest = word.substr(size);
    for (const bool is_joined : {false, true}) {
      if (is_joined && (rest.size() < 2 || !rest.starts_with('s'))) break;
      english.emplace_back(meaning);
      if (split_compound(rest.substr(is_joined ? 1 : 0), english, is_foreign || meaning != part))
        return true;
      english.resize(count);
    }
  }
  return false;
}

}  // namespace

std::string without_accents(std::string_view text) {
  // For U+00C0 to U+00FF; a space stands for what is no letter with an accent.
  constexpr std::string_view letters =
      "AAAAAA CEEEEIIII NOOOOO OUUUUY  aaaaaa ceeeeiiii nooooo ouuuuy y";
  std::string plain;
  while (!text.empty()) {
    const auto next = static_cast<unsigned char>(text.size() > 1 ? text[1] : 0);
    const bool is_pair = next >= 0x80 && next < 0xC0;
    const char letter = is_pair && text[0] == '\xC3' ? letters[next - 0x80] : ' ';
    const bool is_lone_accent = is_pair && text[0] == '\xCC';
    if (take_prefix(text, "\u00DF")) {
      plain += "ss";
    } else if (take_prefix(text, "\u2019")) {
      plain += '\'';
    } else {
      if (!is_lone_accent) plain += letter != ' ' ? letter : text[0];
      text.remove_prefix(letter != ' ' || is_lone_accent ? 2 : 1);
    }
  }
  return plain;
}

std::vector<std::string> in_english(const std::string& word) {
  if (const auto known = dictionary().names.find(word); known != dictionary().names.end())
    return {std::string(known->second)};
  std::vector<std::string> parts;
  return word.size() <= longest_word && split_compound(word, parts, false) ? parts
                                                                           : std::vector{word};
}

std::string_view meaning_of(std::string_view cell) {
  if (cell.size() > longest_word) return {};
  const auto known = dictionary().cells.find(lower_case(without_accents(cell)));
  return known == dictionary().cells.end() ? std::string_view() : known->second;
}

}  // namespace ruta::io
