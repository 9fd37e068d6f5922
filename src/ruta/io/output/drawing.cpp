#include "ruta/io/output/drawing.hpp"

#include <array>
#include <cmath>

#include "ruta/io/escape.hpp"

namespace ruta::io {

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double digit : {1, 2, 5}) {
    if (digit * power >= least) return digit * power;
  }
  return 10 * power;
}

std::string colour(std::size_t index) {
  constexpr double golden_turn = 0.381966;
  constexpr std::array brightness{195, 215, 140, 170};
  const double hue = std::fmod(0.58 + golden_turn * static_cast<double>(index), 1);
  const auto channel = [&](int sextant) {
    const double at = std::fmod(sextant + 6 * hue, 6);
    const double absence = 0.85 * std::clamp(std::min(at, 4 - at), 0.0, 1.0);
    return brightness[index % brightness.size()] * (1 - absence);
  };
  // Green looks lighter than it is.
  return fmt::format("#{:02x}{:02x}{:02x}", std::lround(channel(5)), std::lround(0.9 * channel(3)),
                     std::lround(channel(1)));
}

std::string open_svg(std::string_view css_class, double width, double height,
                     std::string_view label) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="{0}" viewBox="0 0 {1:.0f} {2:.0f}" )"
      R"(role="img" aria-label="{3}" font-family="sans-serif" font-size="13">)"
      "\n"
      R"(<rect width="{1:.0f}" height="{2:.0f}" fill="white"/>)"
      "\n",
      css_class, width, height, escape_xml(label));
}

}  // namespace ruta::io
