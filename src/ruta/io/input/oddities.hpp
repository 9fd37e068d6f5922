#pragma once

#include "ruta/io/input/text.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta::io {

/// Warns of what is valid but seldom meant: a stop far from all others, degrees taken for x and y,
/// distances that round to nothing, times in another unit than minutes, and a start at midnight.
void warn_of_oddities(const Instance& instance, const Text& file);

/// Of groups that look like regions or kinds of customer, and not like places for one order.
/// `remedy` is the option that makes their column a note.
void warn_of_regions(const Problem& problem, std::string_view remedy, const Text& file);

}  // namespace ruta::io
