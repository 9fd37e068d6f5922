#pragma once

#include <string>
#include <vector>

#include "ruta/problem/problem.hpp"

namespace ruta {

struct Series {
  enum class Style {
    line,
    steps,   ///< Each value holds until the next, as a best cost does.
    marked,  ///< A line with a dot at each point.
    dots,    ///< For points that have nothing between them, such as instances.
  };
  std::string name;  ///< For the legend. Empty means no entry.
  std::vector<Point> points;
  Style style = Style::line;
};

struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
  bool log_x = false;
  bool log_y = false;
};

/// An <svg> element, fit for a file or a page. Points that the axes cannot show are left out.
std::string plot_svg(const Plot& plot);

}  // namespace ruta
