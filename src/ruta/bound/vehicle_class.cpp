#include "ruta/bound/vehicle_class.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace ruta::bound {
namespace {

/// So that sums of doubles never miss a limit that the checker's sums keep.
double eased(double limit) {
  return limit * (1 + 1e-11) + 1e-300;
}

Arc least_of(Arc one, Arc other) {
  if (one.cost == unlimited || other.cost == unlimited) return one.cost == unlimited ? other : one;
  return {std::min(one.cost, other.cost), std::min(one.time, other.time)};
}

bool is_mirrored(const std::vector<double>& matrix, std::size_t size) {
  for (std::size_t from = 0; !matrix.empty() && from < size; ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      if (matrix[from * size + to] != matrix[to * size + from]) return false;
    }
  }
  return true;
}

}  // namespace

VehicleClass::VehicleClass(const Relaxation& relaxation, std::vector<int> kinds, double dearest)
    : relaxation_(relaxation),
      instance_(relaxation.instance),
      kinds_(std::move(kinds)),
      dearest_(eased(dearest)) {
  std::set<std::tuple<std::optional<int>, std::optional<double>, double, double>> ways;
  for (const int kind : kinds_) {
    const Fleet::Kind& it = instance_.fleet().kinds()[kind];
    count_ = std::min(relaxation.most_routes,
                      count_ + (instance_.has_reloads() ? relaxation.size() : it.count));
    capacity_ = std::max(capacity_, relaxation.capacity[kind]);
    if (ways.emplace(it.terms.profile, it.terms.speed, it.terms.cost_per_distance,
                     least_wage(it.terms))
            .second)
      drivers_.push_back(kind);
    is_symmetric_ = is_symmetric_ && !it.terms.profile;
  }
  choose_clock();
  set_hours();
  const Problem& problem = instance_.problem();
  is_symmetric_ = is_symmetric_ && !has_windows() && problem.collections == Collections::mixed &&
                  is_mirrored(problem.distances, problem.stops.size()) &&
                  is_mirrored(problem.travel_times, problem.stops.size());
  for (int node = 0; node < relaxation.size(); ++node) {
    outward_.push_back(node == depot ? Arc{} : depot_arc(node, true));
    homeward_.push_back(node == depot ? Arc{} : depot_arc(node, false));
    is_symmetric_ = is_symmetric_ && outward_[node].cost == homeward_[node].cost &&
                    outward_[node].time == homeward_[node].time;
    may_serve_.push_back(
        relaxation.weight[node] <= capacity_ && std::ranges::any_of(kinds_, [&](int kind) {
          return node == depot || instance_.fleet().may_serve(kind, relaxation.stop_of[node]);
        }));
  }
}

void VehicleClass::choose_clock() {
  const Problem& problem = instance_.problem();
  bool has_deadlines = false;
  for (int stop = 0; stop < instance_.size(); ++stop)
    has_deadlines = has_deadlines || instance_.deadline(stop) < unlimited;
  bool has_own_limit = false;
  for (const int kind : kinds_) {
    const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
    has_deadlines = has_deadlines || terms.shift.closes < unlimited;
    has_own_limit = has_own_limit || terms.max_distance < problem.max_length;
    longest_ = std::max(longest_, std::min(terms.max_distance, problem.max_length));
  }
  counts_service_ = !has_own_limit && instance_.length_includes_service();
  if (longest_ < unlimited) clock_ = Clock::length;
  if (has_deadlines) clock_ = Clock::windows;
}

void VehicleClass::set_hours() {
  hours_.resize(relaxation_.size());
  if (clock_ == Clock::none) return;
  Window day{has_windows() ? unlimited : 0, has_windows() ? 0 : eased(longest_)};
  for (const int kind : has_windows() ? kinds_ : std::vector<int>{}) {
    const Window shift = instance_.fleet().kinds()[kind].terms.shift;
    day = {std::min(day.opens, shift.opens), std::max(day.closes, eased(shift.closes))};
  }
  hours_[depot] = {.earliest = day.opens, .latest = day.closes};
  for (int node = 1; node < relaxation_.size(); ++node) {
    const Stop& stop = relaxation_.stop(node);
    if (has_windows())
      hours_[node] = TrueTimeSegment::call(
          stop.window.opens, eased(instance_.deadline(relaxation_.stop_of[node])), stop.service);
    if (!has_windows() && counts_service_) hours_[node].duration = stop.service;
  }
}

/// Between stops, either of which may be `anywhere`. Each customer's service is paid for in halves.
Arc VehicleClass::drive(int kind, int from, int to) const {
  const Leg leg = instance_.true_leg(kind, from, to);
  if (leg.distance == unlimited) return {};
  const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
  double cost = terms.cost_per_distance * leg.distance;
  if (terms.cost_per_time > 0) {
    const auto service = [this](int stop) {
      return instance_.is_customer(stop) ? instance_.problem().stops[stop].service : 0;
    };
    cost += least_wage(terms) * (leg.time + (service(from) + service(to)) / 2);
  }
  return {cost, clock_ == Clock::none ? 0 : (has_windows() ? leg.time : leg.distance)};
}

Arc VehicleClass::depot_arc(int node, bool is_outward) const {
  const int stop = relaxation_.stop_of[node];
  if (is_outward && instance_.breaks_order_of_collections(anywhere, stop)) return {};
  Arc least;
  for (const int kind : kinds_) {
    const Fleet::Kind& it = instance_.fleet().kinds()[kind];
    const auto offer = [&](int end, double fixed_cost) {
      Arc arc = is_outward ? drive(kind, end, stop) : drive(kind, stop, end);
      arc.cost += fixed_cost / 2;
      if (is_outward && has_windows() && end != anywhere)
        arc.time += instance_.problem().stops[end].service;
      least = least_of(least, arc);
    };
    // Trips cannot be told apart, so none of them is charged the fixed cost.
    const bool may_reload = !it.terms.reloads_at->empty();
    offer(is_outward ? it.start : it.end, may_reload ? 0 : it.terms.fixed_cost);
    for (const int end : *it.terms.reloads_at) offer(end, 0);
  }
  return least;
}

Arc VehicleClass::leg(int from, int to) const {
  Arc least;
  for (const int kind : drivers_)
    least = least_of(least, drive(kind, relaxation_.stop_of[from], relaxation_.stop_of[to]));
  return least;
}

Arc VehicleClass::arc(int from, int to) const {
  if (from == to || !may_serve_[from] || !may_serve_[to] ||
      relaxation_.weight[from] + relaxation_.weight[to] > capacity_ ||
      relaxation_.row_of[from] == relaxation_.row_of[to])
    return {};
  const bool is_inner = from != depot && to != depot;
  if (is_inner &&
      instance_.breaks_order_of_collections(relaxation_.stop_of[from], relaxation_.stop_of[to]))
    return {};
  const Arc arc = is_inner ? leg(from, to) : (from == depot ? outward_[to] : homeward_[from]);
  const bool is_late =
      has_windows() && hours_[to].reached_at(hours_[from].earliest_end() + arc.time).warp > 0;
  return arc.cost > dearest_ || is_late ? Arc{} : arc;
}

double VehicleClass::least_rate() const {
  const Metric metric = instance_.problem().metric;
  if (metric == Metric::matrix || metric == Metric::geo_meeus || metric == Metric::geom_meeus)
    return 0;
  double rate = unlimited;
  for (const int kind : drivers_) {
    const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
    rate = std::min(rate, terms.profile ? 0 : terms.cost_per_distance);
  }
  return rate;
}

}  // namespace ruta::bound
