#pragma once

#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "ruta/problem/problem.hpp"

namespace ruta {

/// What a routing server knows of some places. `unlimited` closes a leg.
struct RoadMatrices {
  std::vector<double> metres;  ///< Row by row, from x to.
  std::vector<double> seconds;
  std::vector<double>
      off_road;  ///< By place: the metres to its road, or `unlimited`. It may be empty.
};

/// Takes longitudes and latitudes.
using RoadSource = std::function<RoadMatrices(std::span<const Point>)>;

/// The same, for leaving on this day since 1970, if one is known, so many minutes after midnight.
using TimedRoadSource =
    std::function<RoadMatrices(std::span<const Point>, std::optional<int> day, double minutes)>;

/// In metres. A place that is further from every road is off the map, and is refused.
inline constexpr double farthest_from_road = 35'000;

/// What is known of an address's place.
struct Whereabouts {
  /// The last two are used.
  enum class Match { none, several, town, street, exact };

  Match match = Match::none;
  Point place;  ///< Its longitude and latitude.
};

struct Geocoding {
  std::vector<Whereabouts> places;  ///< By address.
  std::string remedy;               ///< What the user can do about a poor match.
  std::string credit;               ///< To the data's authors.
};

using Geocoder = std::function<Geocoding(std::span<const std::string> addresses)>;

/// The longitudes and latitudes along legs, by the stops at their ends.
using RoadShapes = std::map<std::pair<int, int>, std::vector<Point>>;

}  // namespace ruta
