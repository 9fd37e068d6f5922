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

bool is_mirrored(const std::vector<double>& matrix, std::size_t size) {
  for (std::size_t from = 0; !matrix.empty() && from < size; ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      if (matrix[from * size + to] != matrix[to * size + from]) return false;
    }
  }
  return true;
}

const Break& longest_break(const Vehicle& terms) {
  return *std::ranges::max_element(*terms.breaks, {}, &Break::duration);
}

Window shift_in(const Vehicle& terms, Spell spell) {
  Window shift{terms.shift.opens, eased(terms.shift.closes)};
  if (spell == Spell::before_break)
    shift.closes = std::min(shift.closes, eased(longest_break(terms).begins.opens));
  if (spell == Spell::after_break)
    shift.opens = std::max(shift.opens, longest_break(terms).last_closing() * (1 - 1e-11));
  return shift;
}

}  // namespace

Arc least_of(Arc one, Arc other) {
  if (one.cost == unlimited || other.cost == unlimited) return one.cost == unlimited ? other : one;
  return {std::min(one.cost, other.cost), std::min(one.time, other.time),
          std::min(one.work, other.work)};
}

std::vector<Spell> spells_of(const Instance& instance, int kind) {
  const Vehicle& terms = instance.fleet().kinds()[kind].terms;
  // A route is then only one of a shift's trips.
  if (instance.has_reloads() || terms.breaks->empty() || least_wage(terms) == 0)
    return {Spell::any};
  const Break& pause = longest_break(terms);
  std::vector spells{Spell::across_break};
  if (pause.is_always_owed) return spells;
  if (terms.shift.opens <= eased(pause.begins.opens)) spells.push_back(Spell::before_break);
  if (pause.last_closing() < unlimited && pause.last_closing() <= eased(eased(terms.shift.closes)))
    spells.push_back(Spell::after_break);
  return spells;
}

VehicleClass::VehicleClass(const Relaxation& relaxation, std::vector<int> kinds, double dearest,
                           Spell spell)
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
  set_day(spell);
  choose_clock();
  set_hours();
  const Problem& problem = instance_.problem();
  is_symmetric_ = is_symmetric_ && !has_windows() && problem.collections == Collections::mixed &&
                  problem.shipments.empty() &&
                  is_mirrored(problem.distances, problem.stops.size()) &&
                  is_mirrored(problem.travel_times, problem.stops.size());
  for (int node = 0; node < relaxation.size(); ++node) {
    outward_.push_back(node == depot ? Arc{} : depot_arc(node, true));
    homeward_.push_back(node == depot ? Arc{} : depot_arc(node, false));
    is_symmetric_ = is_symmetric_ && outward_[node].cost == homeward_[node].cost &&
                    outward_[node].time == homeward_[node].time &&
                    outward_[node].work == homeward_[node].work;
    may_serve_.push_back(node == depot || can_serve(node));
  }
  // Time must then end every cycle.
  const auto takes_time = [this](const TrueTimeSegment& call) {
    return 1000 * call.duration > day_.closes - day_.opens;
  };
  is_never_full_ = has_windows() && capacity_ >= relaxation.total_weight &&
                   std::all_of(hours_.begin() + 1, hours_.end(), takes_time);
}

Load VehicleClass::capacity(const Freight& freight) const {
  Load most = 0;
  for (const int kind : kinds_) most = std::max(most, freight.capacity[kind]);
  return most;
}

bool VehicleClass::can_serve(int node) const {
  const auto fits = [&](const Freight& freight) {
    return freight.weight[node] + freight.shipped[node] <= capacity(freight);
  };
  const auto is_allowed = [&](int kind) {
    return instance_.fleet().may_serve(kind, relaxation_.stop_of[node]);
  };
  return relaxation_.weight[node] <= capacity_ && hours_[node].warp == 0 &&
         std::ranges::all_of(relaxation_.freights, fits) && std::ranges::any_of(kinds_, is_allowed);
}

void VehicleClass::set_day(Spell spell) {
  for (const int kind : kinds_) {
    const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
    const Window shift = shift_in(terms, spell);
    if (spell == Spell::across_break) {
      owed_break_ = longest_break(terms).duration;
      dearest_ += least_wage(terms) * owed_break_;  // For start_without_break().
    }
    day_ = {std::min(day_.opens, shift.opens), std::max(day_.closes, shift.closes)};
    most_work_ = std::max(most_work_, std::min(shift.closes - shift.opens,
                                               eased(terms.max_duration.value_or(unlimited))));
  }
}

void VehicleClass::choose_clock() {
  const Problem& problem = instance_.problem();
  bool has_deadlines = day_.closes < unlimited;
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
  const Window day = has_windows() ? day_ : Window{0, eased(longest_)};
  hours_[depot] = {.earliest = day.opens, .latest = day.closes};
  for (int node = 1; node < relaxation_.size(); ++node) {
    const Stop& stop = relaxation_.stop(node);
    if (!has_windows()) {
      hours_[node].duration = counts_service_ ? stop.service : 0;
      continue;
    }
    Window own{
        std::max(day.opens, stop.window.opens),
        std::min(day.closes - stop.service, eased(instance_.deadline(relaxation_.stop_of[node])))};
    // A delivery follows its pickup's service.
    if (const int other = relaxation_.partner(node); other != depot) {
      const Stop& partner = relaxation_.stop(other);
      if (instance_.is_pickup(relaxation_.stop_of[node])) {
        own.closes = std::min(own.closes,
                              eased(instance_.deadline(relaxation_.stop_of[other])) - stop.service);
      } else {
        own.opens = std::max(own.opens, partner.window.opens + partner.service);
      }
    }
    hours_[node] = TrueTimeSegment::call(own.opens, own.closes, stop.service);
  }
}

/// From the end of one customer's service to the beginning of the next one's, less a break.
double VehicleClass::least_gap(int from, int to) const {
  if (!has_windows() || !instance_.is_customer(from) || !instance_.is_customer(to)) return 0;
  const TrueTimeSegment& first = hours_[relaxation_.node_of[from]];
  return hours_[relaxation_.node_of[to]].earliest - first.latest - first.duration - owed_break_;
}

/// Between stops, either of which may be `anywhere`. Each customer's service is paid for in halves.
Arc VehicleClass::drive(int kind, int from, int to) const {
  const Leg leg = instance_.true_leg(kind, from, to);
  if (leg.distance == unlimited) return {};
  const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
  const auto half_stay = [this](int stop) {
    return (instance_.is_customer(stop) ? instance_.problem().stops[stop].service : owed_break_) /
           2;
  };
  const double work = std::max(leg.time, least_gap(from, to)) + (half_stay(from) + half_stay(to));
  return {terms.cost_per_distance * leg.distance + least_wage(terms) * work,
          clock_ == Clock::none ? 0 : (has_windows() ? leg.time : leg.distance), work};
}

Arc VehicleClass::depot_arc(int node, bool is_outward) const {
  const int stop = relaxation_.stop_of[node];
  if (is_outward && instance_.breaks_order_of_collections(anywhere, stop)) return {};
  // Shipments stay on board only where the route is one of several trips.
  if (instance_.partner(stop) >= 0 && instance_.is_pickup(stop) != is_outward &&
      !instance_.has_reloads())
    return {};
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
  const auto [first, second] = std::pair(relaxation_.stop_of[from], relaxation_.stop_of[to]);
  if (is_inner && (instance_.breaks_order_of_collections(first, second) ||
                   (instance_.partner(first) == second && instance_.is_pickup(second))))
    return {};
  const Arc arc = is_inner ? leg(from, to) : (from == depot ? outward_[to] : homeward_[from]);
  const bool is_late =
      has_windows() && hours_[to].reached_at(hours_[from].earliest_end() + arc.time).warp > 0;
  return arc.cost > dearest_ || is_late ? Arc{} : arc;
}

Arc VehicleClass::start_without_break(int node) const {
  if (owed_break_ == 0) return {};
  const Vehicle& terms = instance_.fleet().kinds()[kinds_.front()].terms;
  double longest = -1;
  for (const Spell spell : spells_of(instance_, kinds_.front())) {
    const Window shift = shift_in(terms, spell);
    if (spell != Spell::across_break) longest = std::max(longest, shift.closes - shift.opens);
  }
  Arc start = arc(depot, node);
  if (longest < 0) return {};
  start.cost -= least_wage(terms) * owed_break_;
  start.work +=
      (longest < most_work_ && most_work_ < unlimited ? most_work_ - longest : 0) - owed_break_;
  return start;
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

std::vector<int> counts_of_fleets(const std::vector<VehicleClass>& classes) {
  std::vector<int> counts(classes.back().fleet() + 1);
  for (const VehicleClass& vehicles : classes) counts[vehicles.fleet()] = vehicles.count();
  return counts;
}

}  // namespace ruta::bound
