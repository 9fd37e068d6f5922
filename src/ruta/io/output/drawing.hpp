#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "ruta/problem/problem.hpp"

// What the pictures and the pages share.
namespace ruta::io {

template <typename... Args>
void append(std::string& text, fmt::format_string<Args...> format, Args&&... args) {
  fmt::format_to(std::back_inserter(text), format, std::forward<Args>(args)...);
}

/// The least and the greatest of the values added.
struct Extent {
  double low = unlimited;
  double high = -unlimited;

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] double size() const { return high - low; }
};

/// The least of 1, 2 or 5 times a power of ten that is no smaller.
double round_step(double least);

/// "#rrggbb", distinct for neighbouring indices and legible on white.
std::string colour(std::size_t index);

/// The start tag of a picture, and a white background.
std::string open_svg(std::string_view css_class, double width, double height,
                     std::string_view label);

}  // namespace ruta::io
