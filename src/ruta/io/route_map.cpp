#include "ruta/io/route_map.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/geography.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using io::append;

constexpr double map_side = 1000;
constexpr double map_margin = 30;
/// With more stops a dot for each would hide the routes and slow a browser down.
constexpr int most_dotted_stops = 50'000;
/// With more routes the legs to and from the depot would hide the rest, so they fade.
constexpr std::size_t most_bold_routes = 12;

/// Flattens the Earth around the depot, so that a map may cross the 180th meridian.
std::vector<Point> flat_positions(const Problem& problem) {
  const Point centre = io::map_position(problem, problem.depot);
  const double parallel = std::cos(centre.y * std::numbers::pi / 180);
  std::vector<Point> points;
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    Point& point = points.emplace_back(io::map_position(problem, stop));
    if (io::is_on_earth(problem)) point.x = std::remainder(point.x - centre.x, 360) * parallel;
  }
  return points;
}

class MapPainter {
 public:
  MapPainter(const Instance& instance, const Routes& routes)
      : instance_(instance),
        routes_(routes),
        used_(routes_in_use(routes)),
        points_(flat_positions(instance.problem())),
        dot_radius_(std::clamp(70 / std::sqrt(instance.size()), 0.6, 6.0)) {}

  std::string paint() && {
    const Point size = fit_points();
    svg_ = io::open_svg("map", size.x, size.y, "Routes of " + instance_.problem().name);
    append(svg_, "<g stroke-width=\"{:.2f}\" stroke-linejoin=\"round\">\n",
           std::max(0.8, 0.4 * dot_radius_));
    for (const int vehicle : io::vehicles_in_use(routes_)) draw_route(vehicle);
    svg_ += "</g>";
    if (instance_.size() <= most_dotted_stops) draw_unserved();
    for (int stop = 0; stop < instance_.size(); ++stop) {
      if (instance_.is_customer(stop)) continue;
      append(svg_,
             R"(<rect class="depot" x="{:.2f}" y="{:.2f}" width="14" height="14" fill="#222" )"
             "stroke=\"white\"><title>Depot: {}</title></rect>\n",
             points_[stop].x - 7, points_[stop].y - 7, escape_xml(instance_.id(stop)));
    }
    svg_ += "</svg>\n";
    return std::move(svg_);
  }

 private:
  /// Turns the points into pixels, north up, and returns the picture's size.
  Point fit_points() {
    io::Extent xs;
    io::Extent ys;
    for (const Point& point : points_) {
      xs.add(point.x);
      ys.add(point.y);
    }
    const double scale = (map_side - 2 * map_margin) / std::max({xs.size(), ys.size(), 1e-9});
    const Point size{std::max(xs.size() * scale + 2 * map_margin, map_side / 3),
                     std::max(ys.size() * scale + 2 * map_margin, map_side / 3)};
    for (Point& point : points_) {
      point.x = size.x / 2 + (point.x - std::midpoint(xs.low, xs.high)) * scale;
      point.y = size.y / 2 - (point.y - std::midpoint(ys.low, ys.high)) * scale;
    }
    return size;
  }

  [[nodiscard]] std::string path_through(std::span<const int> stops) const {
    std::string path;
    for (const int stop : stops) {
      append(path, "{}{:.2f} {:.2f}", path.empty() ? 'M' : 'L', points_[stop].x, points_[stop].y);
    }
    return path;
  }

  void draw_route(int index) {
    const Route& route = routes_[index];
    append(svg_, R"(<g class="route" data-route="{0}" stroke="{1}" fill="{1}">)", index + 1,
           io::colour(index));
    const auto stops =
        std::ranges::count_if(route, [this](int stop) { return instance_.is_customer(stop); });
    append(svg_, "<title>R{}: {} stop{}, length {}</title>\n",
           escape_xml(route_name(instance_, index).substr(1)), stops, stops == 1 ? "" : "s",
           format_cost(route_totals(instance_, route, index).length));
    const Fleet::Kind& kind = instance_.fleet()[index];
    std::string legs = kind.start == anywhere ? "" : path_through(Route{route.front(), kind.start});
    if (kind.end != anywhere) legs += path_through(Route{kind.end, route.back()});
    const double crowding = static_cast<double>(used_) / most_bold_routes;
    append(svg_, "<path class=\"legs\" d=\"{}\" fill=\"none\" opacity=\"{:.2f}\"/>\n", legs,
           std::clamp(0.5 / crowding, 0.07, 0.5));
    append(svg_, "<path d=\"{}\" fill=\"none\"/>\n", path_through(route));
    if (instance_.size() <= most_dotted_stops) draw_stops(route, index);
    svg_ += "</g>\n";
  }

  void draw_unserved() {
    for (const auto& [stop, reason] : unserved(instance_, routes_)) {
      append(
          svg_,
          R"(<circle class="unserved" cx="{:.2f}" cy="{:.2f}" r="{:.1f}" fill="white" stroke="#555">)"
          "<title>{} (not served: {})</title></circle>\n",
          points_[stop].x, points_[stop].y, dot_radius_, escape_xml(instance_.id(stop)),
          escape_xml(reason));
    }
  }

  void draw_stops(const Route& route, int index) {
    for (int place = 0; const int stop : route) {
      ++place;
      if (!instance_.is_customer(stop)) continue;
      append(svg_,
             R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.1f}" stroke="none">)"
             "<title>{} (route {}, stop {})</title></circle>\n",
             points_[stop].x, points_[stop].y, dot_radius_, escape_xml(instance_.id(stop)),
             index + 1, place);
    }
  }

  const Instance& instance_;
  const Routes& routes_;
  int used_;
  std::vector<Point> points_;
  double dot_radius_;
  std::string svg_;
};

}  // namespace

std::string route_map_svg(const Instance& instance, const Routes& routes) {
  return MapPainter(instance, routes).paint();
}

}  // namespace ruta
