#pragma once

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ruta {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

inline constexpr int most_stops = 1'000'000;
inline constexpr int most_matrix_stops = 20'000;
inline constexpr int most_load_dimensions = 64;
inline constexpr int most_breaks = 64;  ///< Of one vehicle.

/// With Metric::great_circle, x is the longitude and y the latitude. Metric::geo and its kin keep
/// TSPLIB's order: x is the latitude, as degrees.minutes but for the two named geom.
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
  // LKH's.
  floor,       ///< FLOOR_2D and FLOOR_3D.
  torus,       ///< TOR_2D and TOR_3D, with sides of Problem::torus_side.
  geom,        ///< Metres on a sphere.
  geo_meeus,   ///< Kilometres on an ellipsoid.
  geom_meeus,  ///< Metres on an ellipsoid.
  xray1,
  xray2,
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

  bool operator==(const Window&) const = default;
};

/// A cell that a side constraint may read. Times are numbers, and so are yes and no.
struct Datum {
  std::string text;
  std::optional<double> number;

  bool operator==(const Datum&) const = default;
};
/// By the name of a MiniZinc parameter.
using Data = std::map<std::string, Datum>;

struct Stop {
  std::string id;  ///< The user's name for it. Empty means its zero-based position.
  std::optional<Point> location;
  std::vector<double> demand;  ///< Brought from the depot, by load dimension. Empty means none.
  Window window;
  double service = 0;  ///< At a depot: the time that loading takes.

  bool is_depot = false;  ///< Problem::depot and each vehicle's depots are, without saying so.
  std::vector<Window> more_windows;  ///< Service may begin in any of these too.
  std::vector<double> collect;       ///< Brought back to the depot, by load dimension.
  double release = 0;                ///< Its goods cannot be loaded sooner.
  double prize = 0;                  ///< Above 0, the stop may be left out at this cost.
  int priority = 0;                  ///< For Problem::allow_unserved.
  std::vector<std::string> skills;   ///< Its vehicle must have them all.
  std::string vehicle;  ///< It must be served by this vehicle, or by one of this row of the fleet.
  std::string group;    ///< Of the stops of a group, one is served.
  /// Text for the outputs, such as an address, by Problem::detail_names. It may end early.
  std::vector<std::string> details;
  std::optional<int> site;  ///< Stops with one number are at one address; see Handling::setup.
  Data data;

  // What is not set of these four is as the Problem says.
  std::optional<double> late_cost;
  std::optional<double> max_late;
  std::optional<double> max_ride;  ///< Of the shipment that is picked up here.
  std::optional<bool> split;
  std::optional<int> after;   ///< The same vehicle must serve that stop first.
  std::string usual_vehicle;  ///< Named as `vehicle` is. Any other adds Problem::change_cost.
};

inline std::string_view detail(const Stop& stop, std::size_t index) {
  return index < stop.details.size() ? stop.details[index] : std::string_view();
}

inline bool has_demand(const Stop& stop) {
  return std::ranges::any_of(stop.demand, [](double amount) { return amount != 0; });
}

inline double last_closing(const Stop& stop) {
  return (stop.more_windows.empty() ? stop.window : stop.more_windows.back()).closes;
}

struct Break {
  double duration = 0;
  Window begins;
  std::vector<Window> more_windows;  ///< It may begin in these too. They are later, and in order.
  std::vector<double> max_load;      ///< The most on board during it. Empty means no limit.
  bool is_always_owed = false;       ///< Even by a day that would end before it or begin after.

  [[nodiscard]] double last_closing() const {
    return (more_windows.empty() ? begins : more_windows.back()).closes;
  }
  bool operator==(const Break&) const = default;
};

/// A rest that is owed after so much driving. Any standstill counts but for a service.
struct RestRule {
  double duration = 0;
  double after_driving = unlimited;
  double first_part = 0;  ///< Above 0, so much may be taken first and the remainder later.

  bool operator==(const RestRule&) const = default;
};

/// Driving takes `factor` times as long in this period.
struct Congestion {
  Window period;
  double factor = 1;
};

/// Travel times that hold from this time until the next such matrix's.
struct TimedMatrix {
  double from = 0;
  std::vector<double> travel_times;
};

/// Matrices for some of the vehicles, laid out as the problem's. An empty one means the problem's.
struct Profile {
  std::vector<double> distances;
  std::vector<double> travel_times;
};

/// The time that some of the vehicles spend at each stop beyond Stop::service. Empty means none.
struct Handling {
  std::vector<double> extra;
  std::vector<double> setup;  ///< Waived for a vehicle that comes from the same Stop::site.

  bool operator==(const Handling&) const = default;
};

/// A note on a vehicle, such as its driver, that rides along to the outputs.
struct Detail {
  std::string name;
  std::string text;

  bool operator==(const Detail&) const = default;
};

/// One row of a fleet: one vehicle, or several alike. What is not set is as the Problem says.
struct Vehicle {
  std::string id;                ///< Empty means its number, from 1.
  std::optional<int> count = 1;  ///< Not set means as many as are wanted.
  std::vector<double> capacity;

  std::optional<int> start;  ///< Default: Problem::depot.
  std::optional<int> end;    ///< Default: the start.
  bool open_start = false;   ///< It begins at its first stop.
  bool open_end = false;

  Window shift;                        ///< It starts no sooner, and ends no later.
  std::optional<double> max_duration;  ///< Loading, waiting and breaks included.
  std::optional<std::vector<Break>> breaks;
  double max_distance = unlimited;
  double max_driving_time = unlimited;
  std::optional<int> max_stops;

  double fixed_cost = 0;  ///< If it is used.
  double cost_per_distance = 1;
  double cost_per_time = 0;  ///< For each unit of its shift's duration.

  std::optional<double> speed;  ///< Overrides the problem's travel times, but not its profile's.
  std::optional<int> profile;   ///< Of Problem::profiles.

  std::vector<std::string> skills;
  std::optional<std::vector<int>> serves_only;  ///< If set, it may serve no other stops.
  std::optional<std::vector<int>> reloads_at;   ///< The depots where it may load again.
  std::optional<int> max_reloads;
  std::string source;  ///< Where the user stated it, for messages: "fleet.csv:3".

  std::optional<int> handling;  ///< Of Problem::handlings.
  double cost_per_service = 0;  ///< For each unit of time spent on customers, handling included.
  std::optional<int> odometer;  ///< Of Problem::odometers.
  double max_odometer = unlimited;
  Data data;

  std::optional<double> overtime_after;
  std::optional<double> overtime_cost;
  std::optional<RestRule> rest;
  std::optional<bool> return_empty;
  bool is_available = true;  ///< Otherwise it serves only its locked stops, and ends at the last.
  std::optional<int> at;     ///< The stop at whose place it is, for planned_again().
  std::vector<Detail> details;

  bool operator==(const Vehicle&) const = default;
};

/// Whether legs and Stop::service alone do not tell what its route costs, or if it is feasible.
inline bool has_extras(const Vehicle& vehicle) {
  return vehicle.handling || vehicle.cost_per_service > 0 || vehicle.max_odometer != unlimited;
}

inline bool is_paid_by_time(const Vehicle& vehicle) {
  return vehicle.cost_per_time > 0 || vehicle.cost_per_service > 0 || vehicle.overtime_cost > 0;
}

/// What a unit of its time costs at least. Overtime may be the cheaper.
inline double least_wage(const Vehicle& vehicle) {
  return std::min(vehicle.cost_per_time, vehicle.overtime_cost.value_or(unlimited));
}

inline double overtime_in(const Vehicle& vehicle, double duration) {
  return std::max(0.0, duration - vehicle.overtime_after.value_or(unlimited));
}

/// The wages for a shift of this duration, overtime included.
inline double pay_for(const Vehicle& vehicle, double duration) {
  const double overtime = overtime_in(vehicle, duration);
  return vehicle.cost_per_time * (duration - overtime) +
         vehicle.overtime_cost.value_or(0) * overtime;
}

/// How many loads a vehicle may take from depots, once its reloads_at is set.
inline double most_trips(const Vehicle& vehicle) {
  if (!vehicle.reloads_at || vehicle.reloads_at->empty()) return 1;
  return vehicle.max_reloads ? *vehicle.max_reloads + 1.0 : unlimited;
}

/// When, on each trip, a vehicle may visit the stops that have something to collect.
enum class Collections {
  mixed,
  last,              ///< After all its other stops.
  after_deliveries,  ///< Likewise, and there must be another stop: VRPLIB's VRPB.
};

/// Goods that one vehicle takes from one stop to another. Where several shipments share
/// a stop, or have an end at a depot, an Instance gives each a copy of it, after the last stop.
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

/// Adds to a plan's cost the largest measure among its routes, times a weight.
struct Balance {
  /// A route's load is all that it delivers, collects and picks up, in the first dimension.
  enum class Measure { duration, distance, stops, load };

  Measure measure = Measure::duration;
  std::optional<double> weight;  ///< Not set means one that suits the problem.
};

/// What is known at Problem::now of a vehicle that has left, beyond its locked stops.
struct Underway {
  /// When it began at its start and at each locked stop. Those that are missing are estimated.
  std::vector<double> begins;
  std::vector<int> aboard;  ///< The stops whose demand it carries.
  /// The stop or the end that it is driving to. For any other it must turn back now.
  std::optional<int> bound_for;
  double due_there = 0;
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
  std::optional<int> vehicles;          ///< The most routes.
  /// Bounds a route's length plus its service times, as VRPLIB's DISTANCE does. Where time has a
  /// unit of its own (a speed, travel times, clock times, or distances over the globe) it bounds
  /// the length alone.
  double max_length = unlimited;
  std::optional<int> max_stops;
  bool open_routes = false;  ///< Routes end at their last stop.

  std::vector<Shipment> shipments;
  std::vector<Rule> rules;

  /// Empty means that all vehicles are alike, and as the members above and below say.
  std::vector<Vehicle> fleet;
  std::vector<Profile> profiles;
  std::optional<double> max_duration;
  std::vector<Break> breaks;
  bool reload = false;  ///< Vehicles may go back to their start to load again.
  Collections collections = Collections::mixed;
  /// Stops may be left out where not all fit. The best plan serves the greatest sum of priorities,
  /// then the most stops, and only then costs least.
  bool allow_unserved = false;
  /// Vehicle k's route must begin with locked[k].
  std::vector<std::vector<int>> locked;

  /// Multiplies distances on a plane or a torus before they are rounded: LKH's SCALE.
  double distance_scale = 1;
  double torus_side = 1'000'000;

  // These only label the outputs.
  std::vector<std::string> detail_names;
  std::string distance_unit;     ///< "m". Empty means km over the globe, and else none.
  std::string time_unit;         ///< "s", for times that are not clock times.
  std::optional<int> first_day;  ///< Clock times count from this day's midnight; 0 is 1970-01-01.

  std::vector<Handling> handlings;
  /// Where `distances` stand for what legs cost: matrices of their lengths, which the outputs show.
  std::vector<std::vector<double>> odometers;
  /// Each vehicle of a row that has a count is a kind of its own, as a side constraint may need.
  bool distinct_vehicles = false;

  /// With either of these, a customer may be served after its last window has closed: at this cost
  /// for each unit of time, and by at most so much.
  std::optional<double> late_cost;
  std::optional<double> max_late;
  /// Each unit of a shift's duration beyond the first costs the second, in place of cost_per_time.
  std::optional<double> overtime_after;
  std::optional<double> overtime_cost;
  /// A vehicle's speed changes when the period does, in the middle of a leg too.
  std::vector<Congestion> traffic;
  /// Before the first, `travel_times` hold, or else that first one.
  /// An Instance has them all in this list, and each leg's least time in `travel_times`.
  std::vector<TimedMatrix> travel_times_from;
  std::optional<RestRule> rest;
  /// From the end of a pickup's service to the beginning of its delivery's.
  std::optional<double> max_ride;
  bool split = false;  ///< An order may be shared among trips and vehicles, in whole units.
  std::optional<Balance> balance;
  double change_cost = 0;
  bool return_empty = false;  ///< What is collected is unloaded at a place of reloading.
  /// The locked stops are done by this time, and nothing else begins before it.
  std::optional<double> now;
  std::vector<Underway> underway;  ///< By vehicle, as `locked` is. It may end early.
};

}  // namespace ruta
