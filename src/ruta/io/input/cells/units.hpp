#pragma once

#include <optional>
#include <string_view>
#include <utility>

namespace ruta::io {

/// `load` stands for mass or volume, whichever the word is.
enum class Dimension { time, distance, speed, mass, volume, load };

struct Unit {
  std::string_view name;
  Dimension dimension;
  double size;  ///< In minutes, kilometres, kilometres an hour, kilograms or litres.
};

/// The dimension settles words such as "m".
std::optional<Unit> find_unit(std::string_view word, Dimension dimension);

bool is_unit(std::string_view word);

/// What turns an amount in the one unit into the other: 1 if either is unknown, and nothing if they
/// measure different things.
std::optional<double> conversion(const std::optional<Unit>& from, const std::optional<Unit>& to);

/// "12.5" and "kg", of "12.5 kg".
std::pair<std::string_view, std::string_view> split_unit(std::string_view text);

}  // namespace ruta::io
