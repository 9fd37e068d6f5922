#include "ruta/io/output/markers.hpp"

#include <cmath>
#include <map>

namespace ruta::io {
namespace {

/// Markers by square, so that those near a point are found quickly.
class MarkerGrid {
 public:
  explicit MarkerGrid(double side) : side_(side) {}

  void add(const Dot& marker) { squares_[square_of(marker.at)].push_back(marker); }

  /// Counts, up to `enough`, the markers in this square and the eight around it that pass the test.
  int count_near(Point at, int enough, const auto& test) const {
    const auto [column, row] = square_of(at);
    int count = 0;
    for (int near = 0; near < 9; ++near) {
      const auto square = squares_.find({column + near % 3 - 1, row + near / 3 - 1});
      if (square == squares_.end()) continue;
      for (const Dot& other : square->second) {
        if (test(other) && ++count == enough) return count;
      }
    }
    return count;
  }

 private:
  using Square = std::pair<long, long>;

  [[nodiscard]] Square square_of(Point at) const {
    return {std::lround(at.x / side_), std::lround(at.y / side_)};
  }

  double side_;
  std::map<Square, std::vector<Dot>> squares_;
};

double gap_between(Point one, Point other) {
  return std::hypot(one.x - other.x, one.y - other.y);
}

/// Tries the places of a sunflower's seeds around it, which are evenly spread and ever farther out.
Dot at_free_place(const MarkerGrid& placed, Dot marker, int tries, Point size) {
  constexpr double golden_angle = 2.399963;
  for (int seed = 0; seed < tries; ++seed) {
    const double reach = 0.6 * marker.radius * std::sqrt(seed);
    const Point at{marker.at.x + reach * std::cos(golden_angle * seed),
                   marker.at.y + reach * std::sin(golden_angle * seed)};
    if (std::min({at.x, at.y, size.x - at.x, size.y - at.y}) < marker.radius) continue;
    const auto touches = [&](const Dot& it) {
      return gap_between(it.at, at) < it.radius + marker.radius;
    };
    if (placed.count_near(at, 1, touches) == 0) return {at, marker.radius};
  }
  return marker;
}

}  // namespace

std::vector<Dot> spread_markers(std::span<const Point> points, double radius, double least,
                                Point size) {
  constexpr int roomy = 5;  // So many fit within three radii, and hardly have to move.
  constexpr int most_counted = 200;
  const int tries = points.size() <= 1000 ? 400 : 30;
  MarkerGrid all(3 * radius);
  for (const Point& point : points) all.add({point});
  MarkerGrid placed(2 * radius);
  std::vector<Dot> markers;
  for (const Point& point : points) {
    const auto is_near = [&](const Dot& it) { return gap_between(it.at, point) < 3 * radius; };
    const double crowd = std::max(roomy, all.count_near(point, most_counted, is_near));
    const Dot wanted{point, std::max(least, radius * std::sqrt(roomy / crowd))};
    placed.add(markers.emplace_back(at_free_place(placed, wanted, tries, size)));
  }
  return markers;
}

}  // namespace ruta::io
