#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ruta {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

inline constexpr int most_stops = 1'000'000;
inline constexpr int most_matrix_stops = 20'000;
inline constexpr int most_load_dimensions = 8;

/// With Metric::great_circle, x is the longitude and y the latitude. Metric::geo keeps TSPLIB's
/// order: x is the latitude, as degrees.minutes.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

enum class Metric {
  euclidean,     ///< Rounded as Problem::rounding says.
  great_circle,  ///< Kilometres, rounded as Problem::rounding says.
  ceiling,       ///< TSPLIB's CEIL_2D.
  manhattan,     ///< TSPLIB's MAN_2D and MAN_3D.
  maximum,       ///< TSPLIB's MAX_2D and MAX_3D.
  att,           ///< TSPLIB's ATT.
  geo,           ///< TSPLIB's GEO.
  matrix,        ///< Problem::distances.
};

enum class Rounding {
  nearest,  ///< To whole numbers, halves up.
  exact,    ///< None.
  dimacs,   ///< Truncated to one decimal.
};

/// When service may begin. The depot's window bounds departure and return.
struct Window {
  double opens = 0;
  double closes = unlimited;
};

struct Stop {
  std::string id;  ///< The user's name for it. Empty means its zero-based position.
  std::optional<Point> location;
  std::vector<double> demand;  ///< Brought from the depot, by load dimension. Empty means none.
  Window window;
  double service = 0;
};

/// Goods that one vehicle takes from one stop to another. A stop is in one shipment at most.
struct Shipment {
  int pickup = 0;
  int delivery = 0;
  std::vector<double> amount;  ///< By load dimension.
};

/// A side constraint on who rides with whom.
struct Rule {
  enum class Kind {
    together,  ///< All on one vehicle.
    apart,     ///< No two on one vehicle.
    at_most,   ///< At most `limit` on any one vehicle.
  };
  Kind kind = Kind::together;
  std::vector<int> stops;
  int limit = 1;
  std::string source;  ///< Where the user stated it, for messages: "rules.txt:3".
};

/// A routing problem in the user's own units. Stops are referred to by position in `stops`.
struct Problem {
  std::string name;
  std::vector<Stop> stops;
  int depot = 0;

  Metric metric = Metric::euclidean;
  Rounding rounding = Rounding::exact;
  bool geographic = false;  ///< Locations are longitude and latitude, even with a matrix.
  /// Row by row, from x to. The diagonal is ignored, and `unlimited` closes a leg.
  std::vector<double> distances;
  std::vector<double> travel_times;  ///< Likewise. Empty means distance / speed.
  double speed = 1;                  ///< Distance per unit of time.
  bool clock_times = false;          ///< Times are minutes after midnight, shown as 09:30.

  std::vector<double> capacity;         ///< By load dimension. Empty means no loads.
  std::vector<std::string> load_names;  ///< Optional, by load dimension: "weight", "volume".
  std::optional<int> vehicles;
  /// Bounds a route's length plus its service times, as VRPLIB's DISTANCE does. Where time has a
  /// unit of its own (a speed, travel times, clock times, or distances over the globe) it bounds
  /// the length alone.
  double max_length = unlimited;
  std::optional<int> max_stops;
  bool open_routes = false;  ///< Routes end at their last stop.

  std::vector<Shipment> shipments;
  std::vector<Rule> rules;
};

}  // namespace ruta
