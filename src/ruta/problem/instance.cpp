#include "ruta/problem/instance.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "ruta/problem/balance.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/leg_range.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/scaling.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/validation.hpp"
#include "ruta/problem/walk/history.hpp"

namespace ruta {
namespace {

constexpr double room_in_32_bits = 2e9;

/// Either matrix may close a leg.
double leg_length(const Problem& problem, int from, int to) {
  const std::vector<double>& times = problem.travel_times;
  if (!times.empty() && times[from * problem.stops.size() + to] == unlimited) return unlimited;
  return measure(problem, from, to);
}

/// The finest scale at which a whole solution of values up to `largest` cannot overflow.
double finest_scale(const Problem& problem, double largest, const std::string& what) {
  const double sum = 2 * static_cast<double>(problem.stops.size()) * largest;
  if (sum > room_for_sum) {
    throw InputError("the " + what + " are too large to add up exactly; use a larger unit");
  }
  return std::min(largest_scale(largest, room_for_one), largest_scale(sum, room_for_sum));
}

/// Makes every distance whole if it can. Otherwise it keeps about nine digits, which lets the
/// search's tables stay narrow.
double distance_scale(const Problem& problem, double diameter, double finest) {
  const double unrounded = std::max(largest_scale(diameter, room_in_32_bits), 1e3);
  if (problem.metric == Metric::matrix) {
    return decimal_scale(problem.distances, std::min(finest, std::max(unrounded, 1e9)), diameter)
        .value_or(unrounded);
  }
  if (problem.metric != Metric::euclidean && problem.metric != Metric::great_circle) return 1;
  if (problem.rounding == Rounding::exact) return unrounded;
  return problem.rounding == Rounding::dimacs ? 10 : 1;
}

/// Whether every distance up to `most` is whole at this scale.
bool distances_are_whole(const Problem& problem, double scale, double most) {
  if (problem.metric == Metric::matrix) {
    return decimal_scale(problem.distances, scale, most).has_value();
  }
  if (problem.metric != Metric::euclidean && problem.metric != Metric::great_circle) return true;
  return problem.rounding == Rounding::nearest ||
         (problem.rounding == Rounding::dimacs && scale >= 10);
}

LegRange distance_range(const Problem& problem) {
  if (problem.metric == Metric::matrix) return leg_range(problem, problem.distances);
  const double diameter = diameter_bound(problem);
  return {.ordinary = diameter, .longest = diameter};
}

std::vector<double> openings_and_services(const Problem& problem) {
  std::vector<double> times;
  for (const Stop& stop : problem.stops)
    times.insert(times.end(), {stop.window.opens, stop.service, stop.release});
  for (const Vehicle& vehicle : problem.fleet) times.push_back(vehicle.shift.opens);
  times.push_back(problem.now.value_or(0));
  return times;
}

/// Each stop has at most one before it, so all that are served of one family ride with its first.
std::vector<Rule> with_families(const Problem& problem) {
  std::vector<Rule> rules = problem.rules;
  std::vector<int> rule_of(problem.stops.size(), -1);
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    Route line;
    int first = stop;
    for (; rule_of[first] < 0 && problem.stops[first].after; first = *problem.stops[first].after)
      line.push_back(first);
    if (line.empty()) continue;
    if (rule_of[first] < 0) {
      rule_of[first] = static_cast<int>(rules.size());
      rules.push_back({.stops = {first}, .source = "the column after"});
    }
    for (const int member : line) rules[rule_of[member] = rule_of[first]].stops.push_back(member);
  }
  return rules;
}

template <class Distance>
auto sum_of_legs(int depot, std::span<const int> route, const Distance& distance) {
  decltype(distance(depot, depot)) sum = 0;
  int here = depot;
  for (const int stop : route) sum += distance(std::exchange(here, stop), stop);
  return sum + distance(here, depot);
}

}  // namespace

Instance::Instance(Problem problem)
    : problem_(validated(std::move(problem))),
      fleet_(problem_),
      positions_(size()),
      shipment_of_(size(), -1),
      symmetric_(!problem_.open_routes && has_symmetric_legs(problem_)),
      has_locations_(std::ranges::all_of(
          problem_.stops, [](const Stop& stop) { return stop.location.has_value(); })),
      has_windows_(std::ranges::any_of(
          problem_.stops, [](const Stop& stop) { return last_closing(stop) != unlimited; })),
      time_is_distance_(problem_.travel_times.empty() && problem_.speed == 1) {
  for (int stop = 0; stop < size(); ++stop) {
    if (is_customer(stop)) customers_.push_back(stop);
  }
  std::iota(positions_.begin(), positions_.end(), 0);
  for (int index = 0; index < std::ssize(problem_.shipments); ++index) {
    shipment_of_[problem_.shipments[index].pickup] = index;
    shipment_of_[problem_.shipments[index].delivery] = index;
  }
  for (const Congestion& congestion : problem_.traffic)
    least_congestion_ = std::min(least_congestion_, congestion.factor);
  time_is_distance_ = time_is_distance_ && least_congestion_ == 1;
  scale_loads();
  scale_distances_and_times();
  survey_fleet();
  find_groups();
  units_ = units_of_orders(*this);
  survey_days();
  if (problem_.balance)
    balance_weight_ =
        problem_.balance->weight ? *problem_.balance->weight : default_balance_weight(*this);
}

void Instance::survey_days() {
  rules_ = with_families(problem_);
  is_walked_ = !problem_.traffic.empty() || !problem_.travel_times_from.empty();
  bool ties_stops = false;
  for (const int stop : customers_) {
    const Stop& it = problem_.stops[stop];
    is_walked_ = is_walked_ || deadline(stop) > last_closing(it) || max_ride(stop) != unlimited;
    ties_stops = ties_stops || it.after;
    has_releases_ = has_releases_ || it.release > 0;
    costs_length_ = costs_length_ && (deadline(stop) == last_closing(it) || late_cost(stop) == 0) &&
                    (problem_.change_cost == 0 || it.usual_vehicle.empty());
  }
  const std::vector<Fleet::Kind>& kinds = fleet_.kinds();
  for (int kind = 0; kind < std::ssize(kinds); ++kind) {
    is_walked_ = is_walked_ || kinds[kind].terms.rest || kinds[kind].underway;
    if (!kinds[kind].underway) continue;
    done_.resize(size());
    for (const int stop : kinds[kind].locked) done_[stop] = is_customer(stop);
    histories_.resize(kinds.size());
    histories_[kind] = std::make_shared<const History>(*this, kind);
  }
  costs_length_ = costs_length_ && !problem_.balance;
  is_order_limited_ = is_order_limited_ || is_walked_ || ties_stops;
}

double Instance::late_cost(int stop) const {
  const Stop& it = problem_.stops[stop];
  return it.is_depot ? 0 : it.late_cost.value_or(problem_.late_cost.value_or(0));
}

double Instance::deadline(int stop) const {
  const Stop& it = problem_.stops[stop];
  if (it.is_depot) return it.window.closes;
  if (is_done(stop)) return unlimited;
  const double usual = it.late_cost || problem_.late_cost ? unlimited : 0;
  return last_closing(it) + it.max_late.value_or(problem_.max_late.value_or(usual));
}

double Instance::max_ride(int stop) const {
  if (shipment_of_[stop] < 0) return unlimited;
  const Stop& pickup = problem_.stops[problem_.shipments[shipment_of_[stop]].pickup];
  return pickup.max_ride.value_or(problem_.max_ride.value_or(unlimited));
}

void Instance::survey_fleet() {
  for (const Fleet::Kind& kind : fleet_.kinds()) {
    const Vehicle& terms = kind.terms;
    has_windows_ = has_windows_ || terms.shift.closes != unlimited;
    has_reloads_ = has_reloads_ || !terms.reloads_at->empty();
    costs_length_ = costs_length_ && kind.start == depot() &&
                    kind.end == (problem_.open_routes ? anywhere : depot()) &&
                    terms.fixed_cost == 0 && terms.cost_per_distance == 1 &&
                    !is_paid_by_time(terms) && !terms.profile && terms.reloads_at->empty();
    is_order_limited_ = is_order_limited_ || terms.profile || has_extras(terms) ||
                        !terms.breaks->empty() ||
                        std::min({terms.max_duration.value_or(unlimited), terms.max_distance,
                                  terms.max_driving_time}) != unlimited;
    if (!kind.locked.empty()) locked_.resize(size());
    for (const int stop : kind.locked) {
      locked_[stop] = is_customer(stop);
      if (partner(stop) >= 0) locked_[partner(stop)] = true;
    }
  }
  is_order_limited_ =
      is_order_limited_ || has_windows_ || has_closed_legs_ || problem_.max_length != unlimited;
}

void Instance::find_groups() {
  std::unordered_map<std::string_view, int> numbers;
  for (const int stop : customers_) {
    const std::string& name = problem_.stops[stop].group;
    if (name.empty()) continue;
    const auto [entry, is_new] = numbers.emplace(name, groups_.size());
    if (is_new) groups_.emplace_back();
    groups_[entry->second].push_back(stop);
    group_of_.resize(size(), -1);
    group_of_[stop] = entry->second;
    if (is_pickup(stop)) group_of_[partner(stop)] = entry->second;
  }
}

std::span<const int> Instance::alternatives(int stop) const {
  if (group_of_.empty() || group_of_[stop] < 0) return {&positions_[stop], 1};
  return groups_[group_of_[stop]];
}

bool Instance::is_optional(int stop) const {
  return std::ranges::all_of(alternatives(stop), [this](int member) {
    const int other = partner(member);
    return !is_locked(member) &&
           (problem_.stops[member].prize > 0 || (other >= 0 && problem_.stops[other].prize > 0));
  });
}

std::vector<int> Instance::required_customers() const {
  std::vector<int> required = customers_;
  std::erase_if(required, [this](int stop) {
    return !is_locked(stop) &&
           (problem_.allow_unserved || alternatives(stop).size() > 1 || is_optional(stop));
  });
  return required;
}

bool Instance::breaks_order_of_collections(int from, int to) const {
  if (problem_.collections == Collections::mixed || !is_customer(to)) return false;
  const bool collects = !problem_.stops[to].collect.empty();
  if (is_customer(from)) return !collects && !problem_.stops[from].collect.empty();
  return collects && problem_.collections == Collections::after_deliveries;
}

void Instance::scale_loads() {
  for (std::size_t dimension = 0; dimension < problem_.capacity.size(); ++dimension) {
    std::vector<double> loads;
    for (const Stop& stop : problem_.stops) {
      loads.push_back(stop.demand[dimension]);
      if (!stop.collect.empty()) loads.push_back(stop.collect[dimension]);
    }
    for (const Shipment& shipment : problem_.shipments) loads.push_back(shipment.amount[dimension]);
    const double finest = finest_scale(problem_, std::ranges::max(loads), "demands");
    const std::optional<double> exact = decimal_scale(loads, finest);
    const double scale = exact.value_or(finest);
    const double capacity = problem_.capacity[dimension];
    const auto scaled = [&](double load) {
      // Rounding must not push a load that fills a vehicle by itself over the brim.
      return std::min(scale_up(load, scale),
                      load <= capacity ? scale_down(capacity, scale) : no_limit);
    };

    loads_are_exact_.push_back(exact.has_value());
    load_scale_.push_back(scale);
    capacity_.push_back(scale_down(capacity, scale));
    std::vector<Load>& demand = demand_.emplace_back();
    for (const Stop& stop : problem_.stops) demand.push_back(scaled(stop.demand[dimension]));
    std::vector<Load>& shipped = shipped_.emplace_back(size());
    for (const Shipment& shipment : problem_.shipments) {
      shipped[shipment.pickup] = scaled(shipment.amount[dimension]);
      shipped[shipment.delivery] = -shipped[shipment.pickup];
    }
  }
}

void Instance::scale_distances_and_times() {
  const LegRange legs = distance_range(problem_);
  const double finest = finest_scale(problem_, legs.ordinary, "distances");
  cost_scale_ = std::min(distance_scale(problem_, legs.ordinary, finest), finest);

  const std::vector<double> times = openings_and_services(problem_);
  const LegRange drives = problem_.travel_times.empty()
                              ? LegRange{.ordinary = legs.ordinary / problem_.speed}
                              : leg_range(problem_, problem_.travel_times);
  const double finest_time =
      finest_scale(problem_, std::max(drives.ordinary, std::ranges::max(times)), "times");
  time_scale_ = std::min(finest_time, time_is_distance_ ? 1e6 : 1e9);
  if (time_is_distance_) {
    // Lengths and times are added to each other, so they share a scale.
    const double for_times = decimal_scale(times, time_scale_).value_or(time_scale_);
    time_scale_ = cost_scale_ = std::min(std::max(cost_scale_, for_times), finest_time);
  }

  ceiling_ = leg_ceiling(size());
  has_closed_legs_ = legs.has_closed || drives.has_closed;
  ordinary_bound_ = std::min(scale_up(legs.ordinary, cost_scale_), ceiling_);
  longest_leg_ = std::min(scale_up(legs.longest, cost_scale_), ceiling_);
  // A closed leg costs more than any solution without one, where there is room for that.
  distance_bound_ =
      has_closed_legs_ ? std::min(2 * longest_leg_ * size(), ceiling_) + 1 : longest_leg_;
  distances_are_exact_ =
      longest_leg_ < ceiling_ && distances_are_whole(problem_, cost_scale_, legs.longest);
  const bool drives_are_exact =
      problem_.travel_times.empty()
          ? time_is_distance_ && distances_are_exact_
          : least_congestion_ == 1 &&
                decimal_scale(problem_.travel_times, time_scale_, drives.longest).has_value();
  times_are_exact_ = drives_are_exact && decimal_scale(times, time_scale_).has_value();
}

Cost Instance::distance(int from, int to) const {
  return problem_.open_routes && to == depot() ? 0 : leg_distance(from, to);
}

Cost Instance::leg_distance(int from, int to) const {
  if (from == anywhere || to == anywhere) return 0;
  const double distance = leg_length(problem_, from, to);
  if (distance == unlimited) return distance_bound_;
  return std::min(scale_up(distance, cost_scale_), ceiling_);
}

bool Instance::is_closed(int from, int to) const {
  return has_closed_legs_ && true_distance(from, to) == unlimited;
}

Cost Instance::length(std::span<const int> route) const {
  return sum_of_legs(depot(), route, [this](int from, int to) { return distance(from, to); });
}

double Instance::true_distance(int from, int to) const {
  return problem_.open_routes && to == depot() ? 0 : leg_length(problem_, from, to);
}

double Instance::true_travel_time(int from, int to) const {
  if (problem_.travel_times.empty())
    return least_congestion_ * true_distance(from, to) / problem_.speed;
  if (problem_.open_routes && to == depot()) return 0;
  return least_congestion_ * problem_.travel_times[from * problem_.stops.size() + to];
}

// These sums are wider than their terms, so that decimals add up to the nearest double.

double Instance::true_length(std::span<const int> route) const {
  const auto leg = [this](int from, int to) -> long double { return true_distance(from, to); };
  return static_cast<double>(sum_of_legs(depot(), route, leg));
}

double Instance::true_cost(const Routes& routes, const Amounts& amounts) const {
  return cost_parts(*this, routes, amounts).total;
}

Leg Instance::true_leg(int kind, int from, int to) const {
  if (from == anywhere || to == anywhere) return {};
  const Vehicle& terms = fleet_.kinds()[kind].terms;
  const std::size_t cell = from * problem_.stops.size() + to;
  const Profile* own = terms.profile ? &problem_.profiles[*terms.profile] : nullptr;
  const double distance = own != nullptr && !own->distances.empty() ? own->distances[cell]
                                                                    : measure(problem_, from, to);
  double time = distance / terms.speed.value_or(problem_.speed);
  if (own != nullptr && !own->travel_times.empty()) {
    time = own->travel_times[cell];
  } else if (!problem_.travel_times.empty() &&
             (!terms.speed || problem_.travel_times[cell] == unlimited)) {
    time = problem_.travel_times[cell];
  }
  return distance == unlimited || time == unlimited ? Leg{unlimited, unlimited}
                                                    : Leg{distance, least_congestion_ * time};
}

double Instance::true_service(int kind, int from, int at) const {
  const Stop& stop = problem_.stops[at];
  const std::optional<int> handling = fleet_.kinds()[kind].terms.handling;
  if (!handling) return stop.service;
  const auto& [extra, setup] = problem_.handlings[*handling];
  const bool has_moved = from == anywhere || !stop.site || problem_.stops[from].site != stop.site;
  return stop.service + (extra.empty() ? 0 : extra[at]) +
         (has_moved && !setup.empty() ? setup[at] : 0);
}

double Instance::shown_distance(int kind, int from, int to) const {
  const std::optional<int> odometer = fleet_.kinds()[kind].terms.odometer;
  if (!odometer || from == anywhere || to == anywhere) return true_leg(kind, from, to).distance;
  return problem_.odometers[*odometer][from * problem_.stops.size() + to];
}

bool Instance::loads_are_exact() const {
  return std::ranges::count(loads_are_exact_, false) == 0;
}

Load Instance::collected(int stop, int dimension) const {
  const std::vector<double>& loads = problem_.stops[stop].collect;
  return loads.empty() ? 0 : scale_up(loads[dimension], load_scale_[dimension]);
}

double Instance::true_shipped(int stop, int dimension) const {
  if (shipment_of_[stop] < 0) return 0;
  const double amount = problem_.shipments[shipment_of_[stop]].amount[dimension];
  return is_pickup(stop) ? amount : -amount;
}

int Instance::partner(int stop) const {
  if (shipment_of_[stop] < 0) return -1;
  const Shipment& shipment = problem_.shipments[shipment_of_[stop]];
  return stop == shipment.pickup ? shipment.delivery : shipment.pickup;
}

bool Instance::is_pickup(int stop) const {
  return shipment_of_[stop] >= 0 && problem_.shipments[shipment_of_[stop]].pickup == stop;
}

Time Instance::travel_time(int from, int to) const {
  return problem_.open_routes && to == depot() ? 0 : leg_time(from, to);
}

Time Instance::leg_time(int from, int to) const {
  if (from == anywhere || to == anywhere) return 0;
  const double time = problem_.travel_times.empty()
                          ? measure(problem_, from, to) / problem_.speed
                          : problem_.travel_times[from * problem_.stops.size() + to];
  if (time == unlimited) return time_is_distance_ ? distance_bound_ : ceiling_;
  return std::min(scale_up(least_congestion_ * time, time_scale_), ceiling_);
}

Time Instance::opens(int stop) const {
  return scale_up(problem_.stops[stop].window.opens, time_scale_);
}

Time Instance::closes(int stop) const {
  return scale_down(problem_.stops[stop].window.closes, time_scale_);
}

Time Instance::service(int stop) const {
  return scale_up(problem_.stops[stop].service, time_scale_);
}

Cost Instance::max_length() const {
  return scale_down(problem_.max_length, cost_scale_);
}

bool Instance::length_includes_service() const {
  return time_is_distance_ && !problem_.clock_times && !problem_.geographic &&
         problem_.metric != Metric::great_circle;
}

}  // namespace ruta
