#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ruta/io/input/cells/time_values.hpp"
#include "ruta/io/input/cells/units.hpp"

namespace ruta::io {

/// A column's name, taken apart.
struct Heading {
  explicit Heading(std::string_view name);

  /// In brackets, or else as a word of the name: "service (s)", "distance_m".
  [[nodiscard]] std::optional<Unit> unit(Dimension dimension) const;
  [[nodiscard]] Notation notation() const;
  /// Whether one of the words is among these, which are parted by '|'.
  [[nodiscard]] bool has_word(std::string_view choices) const;

  std::string text;
  std::string key;          ///< See column_key().
  std::string english_key;  ///< The same, made of `words`.
  /// In small letters and in English, and parted at capitals and digits too. Not those in brackets.
  std::vector<std::string> words;
  std::vector<std::string> bracketed;  ///< Likewise, but "km/h" and "mm:ss" stay whole.
};

/// A column's name in small letters, without accents, spaces, punctuation or what is in brackets.
std::string column_key(std::string_view name);

/// Whether a capacity or a collection is named after this load: "Max weight" or "Payload (kg)"
/// after "Parcel weight".
bool names_load(const Heading& heading, const Heading& load);

/// Whether it plainly measures something else: "Payload (kg)" beside "Pallets".
bool names_other_load(const Heading& heading, const Heading& load);

}  // namespace ruta::io
