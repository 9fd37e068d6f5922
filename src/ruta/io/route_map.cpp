#include "ruta/io/route_map.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

#include <map>
#include "ruta/io/escape.hpp"
#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/markers.hpp"
#include "ruta/io/output/names.hpp"
#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/track.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using io::append;

/// With more stops a dot for each would hide the routes and slow a browser down.
constexpr int most_dotted_stops = 50'000;
constexpr int most_numbered_stops = 10'000;
/// With more routes the legs to and from the depot would hide the rest, so they fade.
constexpr double most_bold_routes = 12;
constexpr double kilometres_in_degree = 111.195;

/// Turns stops into pixels, north up. The Earth is flattened around the depot, so that a map may
/// cross the 180th meridian.
class Projection {
 public:
  /// The picture is `size` at most, and as wide or as high as the stops need, down to `least`.
  Projection(const Problem& problem, std::span<const Point> positions, Point size, Point least)
      : problem_(problem),
        on_earth_(is_on_earth(problem)),
        centre_(map_position(problem, problem.depot)),
        foot_(size.x / 20) {
    const double margin = 12 + size.x / 50;
    io::Extent xs;
    io::Extent ys;
    for (const Point& position : positions) {
      xs.add(flat(position).x);
      ys.add(flat(position).y);
    }
    middle_ = {std::midpoint(xs.low, xs.high), std::midpoint(ys.low, ys.high)};
    scale_ = 1 / std::max({xs.size() / (size.x - 2 * margin),
                           ys.size() / (size.y - foot_ - 2 * margin), 1e-9});
    size_ = {std::max(xs.size() * scale_ + 2 * margin, least.x),
             std::max(ys.size() * scale_ + foot_ + 2 * margin, least.y)};
  }

  [[nodiscard]] Point size() const { return size_; }
  /// In kilometres on Earth, and else in the coordinates' unit.
  [[nodiscard]] double per_pixel() const { return (on_earth_ ? kilometres_in_degree : 1) / scale_; }
  [[nodiscard]] std::string unit() const {
    if (on_earth_) return "km";
    return problem_.metric == Metric::matrix ? "" : problem_.distance_unit;
  }

  Point operator()(int stop) const { return (*this)(map_position(problem_, stop)); }
  Point operator()(const Point& position) const {
    const Point at = flat(position);
    return {size_.x / 2 + (at.x - middle_.x) * scale_,
            (size_.y - foot_) / 2 - (at.y - middle_.y) * scale_};
  }

 private:
  [[nodiscard]] Point flat(const Point& at) const {
    if (!on_earth_) return at;
    return {std::remainder(at.x - centre_.x, 360) * std::cos(centre_.y * std::numbers::pi / 180),
            at.y};
  }

  const Problem& problem_;
  bool on_earth_;
  Point centre_;
  double foot_;  ///< Room for the scale.
  Point middle_;
  Point size_;
  double scale_ = 1;
};

class MapPainter {
 public:
  MapPainter(const Instance& instance, std::string_view css_class, std::span<const int> stops,
             const RoadShapes& shapes, std::span<const Point> extent, Point size, Point least)
      : instance_(instance),
        shapes_(shapes),
        place_(instance.problem(), extent, size, least),
        radius_(std::clamp(0.13 * size.x / std::sqrt(std::ssize(stops)), 0.6, 11.0)),
        has_dots_(stops.size() <= most_dotted_stops),
        has_numbers_(stops.size() <= most_numbered_stops),
        svg_(io::open_svg(css_class, place_.size().x, place_.size().y,
                          "Routes of " + instance.problem().name)) {}

  /// A marker shrinks to this share of the usual size at most.
  void spread(std::span<const int> stops, double least_share) {
    if (!has_numbers_) return;
    Route drawn;
    std::vector<Point> points;
    // The depots come first, and so keep their places.
    for (const bool is_customer : {false, true}) {
      for (const int stop : std::set<int>(stops.begin(), stops.end())) {
        if (instance_.is_customer(stop) != is_customer) continue;
        drawn.push_back(stop);
        points.push_back(place_(stop));
      }
    }
    for (std::size_t index = 0; const io::Dot& it : io::spread_markers(
                                    points, radius_, least_share * radius_, place_.size()))
      markers_[drawn[index++]] = it;
  }

  /// `opacity` is that of the legs from its start and to its end.
  void draw_route(const Route& route, int vehicle, double opacity) {
    append(
        svg_,
        R"(<g class="route" data-route="{0}" stroke="{1}" fill="{1}" stroke-width="{2:.2f}" stroke-linejoin="round">)",
        vehicle + 1, io::colour(vehicle), std::max(0.8, 0.2 * radius_));
    const auto stops = io::customers_on(instance_, route);
    append(svg_, "<title>{}: {} stop{}, length {}</title>\n",
           escape_xml(io::route_title(instance_, vehicle)), stops, stops == 1 ? "" : "s",
           format_cost(route_totals(instance_, route, vehicle).length));
    const Fleet::Kind& kind = instance_.fleet()[vehicle];
    std::string legs = kind.start == anywhere ? "" : path_through(Route{kind.start, route.front()});
    if (kind.end != anywhere) legs += path_through(Route{route.back(), kind.end});
    append(svg_, "<path class=\"legs\" d=\"{}\" fill=\"none\" opacity=\"{:.2f}\"/>\n", legs,
           opacity);
    append(svg_, "<path d=\"{}\" fill=\"none\"/>\n", path_through(route));
    if (has_numbers_)
      draw_arrows(opacity < 0.5 ? route : io::whole_journey(instance_, route, vehicle));
    draw_leaders(route);
    if (has_dots_) draw_stops(route, vehicle);
    svg_ += "</g>\n";
  }

  void draw_unserved(const Record& record) {
    if (!has_dots_) return;
    for (const auto& [stop, reason] : unserved_in(instance_, record)) {
      draw_dot(stop, 0.7, R"(class="unserved" fill="white" stroke="#555")",
               fmt::format("{} (not served: {})", instance_.id(stop), reason));
    }
  }

  /// Draws the depots among these stops, and the scale.
  std::string finish(std::span<const int> stops) && {
    const double half = std::max(0.8 * radius_, 5.0);
    for (const int stop : std::set<int>(stops.begin(), stops.end())) {
      if (instance_.is_customer(stop)) continue;
      append(
          svg_,
          R"(<rect class="depot" x="{0:.2f}" y="{1:.2f}" width="{2:.1f}" height="{2:.1f}" fill="#222" )"
          "stroke=\"white\"><title>Depot: {3}</title></rect>\n",
          place_(stop).x - half, place_(stop).y - half, 2 * half, escape_xml(instance_.id(stop)));
    }
    draw_scale();
    return std::move(svg_) + "</svg>\n";
  }

 private:
  [[nodiscard]] std::string path_through(std::span<const int> stops) const {
    std::string path;
    for (const Point& position : io::track_through(instance_, stops, shapes_)) {
      const Point at = place_(position);
      append(path, "{}{:.2f} {:.2f}", path.empty() ? 'M' : 'L', at.x, at.y);
    }
    return path;
  }

  [[nodiscard]] io::Dot marker_of(int stop) const {
    const auto found = markers_.find(stop);
    return found != markers_.end() ? found->second : io::Dot{place_(stop), radius_};
  }

  /// By which the report lets a marker grow as its map is zoomed.
  [[nodiscard]] std::string shrinkage(const io::Dot& marker) const {
    return marker.radius < radius_
               ? fmt::format(R"( style="--shrunk:{:.2f}")", radius_ / marker.radius)
               : "";
  }

  void draw_dot(int stop, double share, std::string_view style, std::string_view title) {
    const io::Dot it = marker_of(stop);
    append(svg_,
           "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.1f}\" {}{}><title>{}</title></circle>\n",
           it.at.x, it.at.y, share * it.radius, style, shrinkage(it), escape_xml(title));
  }

  /// From each stop to its marker, where that has had to move.
  void draw_leaders(const Route& route) {
    std::string path;
    for (const int stop : route) {
      const auto [from, to] = std::pair(place_(stop), marker_of(stop).at);
      if (instance_.is_customer(stop) && (from.x != to.x || from.y != to.y))
        append(path, "M{:.2f} {:.2f}L{:.2f} {:.2f}", from.x, from.y, to.x, to.y);
    }
    if (!path.empty())
      append(svg_, "<g><path d=\"{}\" stroke=\"#555\" stroke-width=\"0.6\"/></g>\n", path);
  }

  /// Halfway along each leg that has room for one, and along the longest in any case.
  void draw_arrows(const Route& stops) {
    const auto length = [&](std::size_t leg) {
      return std::hypot(place_(stops[leg]).x - place_(stops[leg - 1]).x,
                        place_(stops[leg]).y - place_(stops[leg - 1]).y);
    };
    double least = 0;
    for (std::size_t leg = 1; leg < stops.size(); ++leg)
      least = std::min(std::max(least, length(leg)), 5 * radius_);
    for (std::size_t leg = 1; leg < stops.size(); ++leg) {
      if (length(leg) < least || least == 0) continue;
      const auto track =
          io::track_through(instance_, std::span(stops).subspan(leg - 1, 2), shapes_);
      const Point from = place_(track[track.size() / 2 - 1]);
      const Point to = place_(track[track.size() / 2]);
      append(
          svg_,
          R"svg(<g transform="translate({0:.2f} {1:.2f}) rotate({2:.0f})"><path class="arrow" )svg"
          R"(d="M{3:.1f} 0L-{3:.1f} {4:.1f}V-{4:.1f}Z" stroke="none"/></g>)",
          std::lerp(from.x, to.x, 0.55), std::lerp(from.y, to.y, 0.55),
          std::atan2(to.y - from.y, to.x - from.x) * 180 / std::numbers::pi, 0.65 * radius_,
          0.5 * radius_);
    }
  }

  void draw_stops(const Route& route, int vehicle) {
    std::set<int> late;
    for (const Visit& visit :
         may_be_late_ ? itinerary(instance_, route, vehicle) : std::vector<Visit>{}) {
      if (visit.late > 0) late.insert(visit.stop);
    }
    for (int place = 0; const int stop : route) {
      ++place;
      if (!instance_.is_customer(stop)) continue;
      const bool is_late = late.contains(stop);
      draw_dot(stop, 1,
               is_late ? R"(class="late" stroke="#c2187a" stroke-width="3")" : R"(stroke="none")",
               fmt::format("{} (route {}, stop {}{})", names_.of(stop), vehicle + 1, place,
                           is_late ? ", late" : ""));
      if (!has_numbers_) continue;
      const io::Dot it = marker_of(stop);
      append(
          svg_,
          R"(<text x="{:.2f}" y="{:.2f}" dy=".35em" font-size="{:.1f}" text-anchor="middle" fill="white" )"
          R"(stroke="none" pointer-events="none"{}>{}</text>)",
          it.at.x, it.at.y, it.radius * (place < 100 ? 1.25 : 0.85), shrinkage(it), place);
    }
  }

  void draw_scale() {
    const double length = io::round_step(0.07 * place_.size().x * place_.per_pixel());
    append(
        svg_,
        R"svg(<g class="scale" transform="translate(12 {0:.0f})" data-per-unit="{1}" data-unit="{2}" data-pin-radius="{3:.1f}">)svg"
        R"(<path d="M0 -6V0H{4:.1f}V-6" fill="none" stroke="#222" stroke-width="1.5"/><text x="5" y="-5">{5} {2}</text></g>)",
        place_.size().y - 10, place_.per_pixel(), escape_xml(place_.unit()), radius_,
        length / place_.per_pixel(), format_number(length));
  }

  const Instance& instance_;
  bool may_be_late_ = io::may_be_late(instance_);
  io::Names names_{instance_};
  std::map<int, io::Dot> markers_;
  const RoadShapes& shapes_;
  Projection place_;
  double radius_;
  bool has_dots_;
  bool has_numbers_;
  std::string svg_;
};

}  // namespace

std::string route_map_svg(const Instance& instance, const Record& record) {
  const Routes& routes = record.routes;
  const RoadShapes& shapes = record.shapes;
  Route stops(instance.size());
  std::iota(stops.begin(), stops.end(), 0);
  std::vector<Point> extent = io::track_through(instance, stops, {});
  for (const auto& [leg, shape] : shapes) extent.insert(extent.end(), shape.begin(), shape.end());
  MapPainter painter(instance, "map", stops, shapes, extent, {1000, 1000}, {1000, 400});
  painter.spread(stops, 0.3);
  const double opacity =
      std::clamp(0.5 * most_bold_routes / std::max(routes_in_use(routes), 1), 0.07, 0.5);
  for (const int vehicle : io::vehicles_in_use(routes))
    painter.draw_route(routes[vehicle], vehicle, opacity);
  painter.draw_unserved(record);
  std::erase_if(stops, [&](int stop) { return instance.is_customer(stop); });
  return std::move(painter).finish(stops);
}

std::string route_sketch_svg(const Instance& instance, const Route& route, int vehicle,
                             const RoadShapes& shapes) {
  const Route stops = io::whole_journey(instance, route, vehicle);
  MapPainter painter(instance, "sketch", stops, shapes, io::track_through(instance, stops, shapes),
                     {420, 320}, {420, 320});
  painter.spread(stops, 0.8);
  painter.draw_route(route, vehicle, 0.5);
  return std::move(painter).finish(stops);
}

}  // namespace ruta
