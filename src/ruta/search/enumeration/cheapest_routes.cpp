#include "ruta/search/enumeration/cheapest_routes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "ruta/evaluation/segments/load_segment.hpp"
#include "ruta/evaluation/segments/time_segment.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/walk/history.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

/// Whether all that matters of the timing of a route's first stops is how soon they can be left.
bool is_timed_by_earliest_end(const Instance& instance, const Vehicle& terms) {
  const bool duration_matters = terms.max_duration || is_paid_by_time(terms);
  return supports::dominance_by_sums.admits(features_of(instance)) &&
         std::ranges::none_of(instance.problem().stops, [&](const Stop& stop) {
           const bool may_wait =
               stop.window.opens > terms.shift.opens || !stop.more_windows.empty();
           return duration_matters && may_wait;
         });
}

constexpr double noise = 1e-11;

bool is_over(double sum, double limit) {
  return sum > limit * (1 + noise);
}

/// In the first window that is still open, or else by the deadline; `unlimited` if that has passed.
double soonest_beginning(const Stop& stop, double deadline, double arrival) {
  Window window = stop.window;
  for (const Window& later : stop.more_windows) {
    if (is_over(arrival, window.closes)) window = later;
  }
  const auto [begins, warp] =
      TrueTimeSegment::call(window.opens, deadline * (1 + noise), 0).reached_at(arrival);
  return warp > 0 ? unlimited : begins;
}

/// The least distance and driving time from each customer through each subset to the route's end,
/// each by itself and whatever the limits (Held and Karp 1962).
class LeastRemainders {
 public:
  LeastRemainders(const Instance& instance, int kind)
      : count_(instance.customers().size()), legs_(count_ << count_, {unlimited, unlimited}) {
    const Fleet::Kind& vehicle = instance.fleet().kinds()[kind];
    const auto leg = [&](std::size_t from, int to) {
      const int stop = instance.customers()[from];
      const std::vector<int>& depots = *vehicle.terms.reloads_at;
      std::vector<Leg> to_depots(depots.size(), {unlimited, unlimited});
      Leg least = instance.true_leg(kind, stop, to);
      for (std::size_t round = 0; round < depots.size() * depots.size(); ++round) {
        const std::size_t via = round % depots.size();
        lower(to_depots[via], {}, instance.true_leg(kind, stop, depots[via]));
        for (std::size_t other = 0; other < depots.size(); ++other)
          lower(to_depots[via], to_depots[other],
                instance.true_leg(kind, depots[other], depots[via]));
        lower(least, to_depots[via], instance.true_leg(kind, depots[via], to));
      }
      return least;
    };
    for (std::size_t from = 0; from < count_; ++from) {
      legs_[from] = leg(from, vehicle.end);
      for (const int to : instance.customers()) between_.push_back(leg(from, to));
    }
    for (Subset left = 1; left < Subset{1} << count_; ++left) {
      for (std::size_t from = 0; from < count_; ++from) {
        for (Subset rest = left; rest != 0; rest &= rest - 1) {
          const int next = std::countr_zero(rest);
          lower(legs_[left * count_ + from], between_[from * count_ + next],
                (*this)(next, left ^ Subset{1} << next));
        }
      }
    }
  }

  const Leg& operator()(int from, Subset left) const { return legs_[left * count_ + from]; }

 private:
  static void lower(Leg& least, Leg first, Leg second) {
    least = {std::min(least.distance, first.distance + second.distance),
             std::min(least.time, first.time + second.time)};
  }

  std::size_t count_;
  std::vector<Leg> legs_;
  std::vector<Leg> between_;
};

/// A first pass drops each beginning that another through the same stops beats in every sum. Where
/// breaks, releases or waiting make more matter than those, it has only found the least that each
/// subset can cost. A second pass then tries every order of the subsets that did not reach that.
class RouteEnumeration {
 public:
  RouteEnumeration(const Run& run, int kind, std::int64_t most_steps)
      : run_(run),
        instance_(run.instance()),
        kind_(kind),
        most_steps_(most_steps),
        vehicle_(instance_.fleet().kinds()[kind]),
        history_(instance_.history(kind)),
        cheapest_(Subset{1} << instance_.customers().size()),
        floors_(cheapest_.size(), unlimited),
        seen_(cheapest_.size()) {}

  CheapestRoutes cheapest() && {
    const double loading =
        vehicle_.start == anywhere ? 0 : instance_.problem().stops[vehicle_.start].service;
    const Progress start{.clock = history_ != nullptr
                                      ? static_cast<double>(history_->times.back().departure)
                                      : vehicle_.terms.shift.opens + loading};
    extend(start);
    if (steps_ < most_steps_ && !is_timed_by_earliest_end(instance_, vehicle_.terms)) {
      list_unsettled();
    }
    if (!unsettled_.empty()) {
      remainders_.emplace(instance_, kind_);
      extend(start);
    }
    for (PricedRoute& route : cheapest_) {
      if (route.cost == unlimited || !instance_.problem().balance) continue;
      const RouteTotals totals =
          route_totals(instance_, route.stops, vehicle_of_kind(instance_, kind_));
      route.balance_cost =
          instance_.balance_weight() * balanced_measure(instance_, route.stops, totals);
    }
    return {std::move(cheapest_), steps_ < most_steps_, steps_};
  }

 private:
  /// What a route has come to so far.
  struct Progress {
    Subset served = 0;
    int last = anywhere;
    int on_board = 0;  ///< Shipments.
    int reloads = 0;
    double distance = 0;
    double driving = 0;
    double service = 0;
    double clock = 0;
    double extra_cost = 0;  ///< Of lateness, and of changes of vehicle.
    std::array<TrueLoadSegment, most_enumerated_dimensions> trip{};
  };

  [[nodiscard]] int here() const { return route_.empty() ? vehicle_.start : route_.back(); }

  void extend(const Progress& progress) {
    const bool is_free = route_.size() >= vehicle_.locked.size();
    if (progress.on_board == 0 && is_free && progress.served != 0) judge(progress);
    if (must_stop()) return;
    for (std::size_t index = 0; index < instance_.customers().size(); ++index) {
      if ((progress.served >> index & 1) == 0)
        visit(progress, instance_.customers()[index], Subset{1} << index);
    }
    // A depot may also be a shortcut, at either end of a route or on the way to another.
    const auto last_customer = std::find_if(
        route_.rbegin(), route_.rend(), [this](int stop) { return instance_.is_customer(stop); });
    const std::size_t depots_from = route_.rend() - last_customer;
    for (const int depot : *vehicle_.terms.reloads_at) {
      const bool is_repeated =
          depot == here() || std::ranges::count(std::span(route_).subspan(depots_from), depot) > 0;
      // A vehicle under way has left the place where its route so far ends.
      const bool turns_back = history_ != nullptr && route_.size() == vehicle_.locked.size();
      if (!is_free || !is_repeated || turns_back) visit(progress, depot, 0);
    }
  }

  void visit(Progress progress, int stop, Subset member) {
    const Stop& it = instance_.problem().stops[stop];
    const bool is_delivery = instance_.partner(stop) >= 0 && !instance_.is_pickup(stop);
    if (route_.size() < vehicle_.locked.size() && vehicle_.locked[route_.size()] != stop) return;
    if (is_delivery && std::ranges::count(route_, instance_.partner(stop)) == 0) return;
    const bool is_done = history_ != nullptr && route_.size() < vehicle_.locked.size();
    if (it.after && !is_done && std::ranges::count(route_, *it.after) == 0) return;
    const Leg leg = instance_.true_leg(kind_, here(), stop);
    progress.served |= member;
    progress.last = stop;
    progress.on_board += instance_.is_pickup(stop) ? 1 : -static_cast<int>(is_delivery);
    progress.distance += leg.distance;
    progress.reloads += it.is_depot ? 1 : 0;
    if (!is_done) spend_time(progress, stop, leg.time);
    if (instance_.fleet().is_change(kind_, it))
      progress.extra_cost += instance_.problem().change_cost;
    if (is_hopeless(progress, stop) || !has_room(progress, stop)) return;
    route_.push_back(stop);
    if (route_.size() <= vehicle_.locked.size() ||
        (remainders_ ? member == 0 || may_improve(progress, std::countr_zero(member))
                     : is_unbeaten(progress)))
      extend(progress);
    route_.pop_back();
  }

  void spend_time(Progress& progress, int stop, double drive) const {
    const Stop& it = instance_.problem().stops[stop];
    const double begins = soonest_beginning(it, instance_.deadline(stop), progress.clock + drive);
    progress.driving += drive;
    progress.service += it.service;
    progress.clock = begins + it.service;
    if (begins != unlimited && is_over(begins, last_closing(it)))
      progress.extra_cost += instance_.late_cost(stop) * (begins - last_closing(it));
  }

  bool has_room(Progress& progress, int stop) const {
    for (int d = 0; d < instance_.dimensions(); ++d) {
      TrueLoadSegment& trip = progress.trip[d];
      trip = instance_.is_customer(stop) ? trip.then(TrueLoadSegment::call(instance_, stop, d))
                                         : trip.reloaded();
      if (is_over(trip.peak(), vehicle_.terms.capacity[d])) return false;
    }
    return true;
  }

  /// The search that follows needs time too, in case this does not finish.
  bool must_stop() {
    if (++steps_ % (instance_.is_walked() ? 16 : 1024) == 0 && run_.fraction(0) >= 0.7)
      steps_ = most_steps_;
    return steps_ >= most_steps_;
  }

  [[nodiscard]] bool beats(const Progress& one, const Progress& other) const {
    if (one.last != other.last || one.distance > other.distance || one.driving > other.driving ||
        one.service > other.service || one.clock > other.clock ||
        one.extra_cost > other.extra_cost ||
        (vehicle_.terms.max_reloads && one.reloads > other.reloads))
      return false;
    for (int d = 0; d < instance_.dimensions(); ++d) {
      if (!one.trip[d].dominates(other.trip[d])) return false;
    }
    return true;
  }

  bool is_unbeaten(const Progress& progress) {
    std::vector<Progress>& rivals = seen_[progress.served];
    if (std::ranges::any_of(rivals, [&](const Progress& rival) { return beats(rival, progress); }))
      return false;
    std::erase_if(rivals, [&](const Progress& rival) { return beats(progress, rival); });
    rivals.push_back(progress);
    return true;
  }

  void list_unsettled() {
    for (Subset subset = 0; subset < floors_.size(); ++subset) {
      double service = 0;
      for (Subset rest = subset; rest != 0; rest &= rest - 1)
        service += instance_.problem().stops[instance_.customers()[std::countr_zero(rest)]].service;
      services_.push_back(service);
      if (floors_[subset] < cheapest_[subset].cost) unsettled_.push_back(subset);
    }
  }

  [[nodiscard]] bool may_improve(const Progress& progress, int customer) const {
    return std::ranges::any_of(unsettled_, [&](Subset subset) {
      if ((progress.served & ~subset) != 0) return false;
      const Subset left = subset ^ progress.served;
      return least_cost(progress, (*remainders_)(customer, left), services_[left]) <
             cheapest_[subset].cost;
    });
  }

  /// With these drives and this much service still to come; `unlimited` if that breaks a limit.
  [[nodiscard]] double least_cost(const Progress& progress, Leg rest, double service) const {
    const Vehicle& terms = vehicle_.terms;
    const double distance = progress.distance + rest.distance;
    const double work = progress.driving + progress.service + rest.time + service;
    const bool is_too_long = is_over(progress.driving + rest.time, terms.max_driving_time) ||
                             is_over(work, terms.max_duration.value_or(unlimited)) ||
                             is_over(progress.clock + rest.time + service, terms.shift.closes);
    // A vehicle under way that only goes home is excused.
    if (distance == unlimited ||
        is_over(distance, std::min(instance_.problem().max_length, terms.max_distance)) ||
        (is_too_long && (history_ == nullptr || route_.size() > vehicle_.locked.size())))
      return unlimited;
    return terms.fixed_cost + terms.cost_per_distance * distance + pay_for(terms, work) +
           progress.extra_cost;
  }

  [[nodiscard]] bool is_hopeless(const Progress& progress, int stop) const {
    const Vehicle& terms = vehicle_.terms;
    return least_cost(progress, {}, 0) == unlimited || !instance_.fleet().may_serve(kind_, stop) ||
           instance_.breaks_order_of_collections(route_.empty() ? anywhere : route_.back(), stop) ||
           std::popcount(progress.served) > terms.max_stops.value_or(most_stops) ||
           progress.reloads > terms.max_reloads.value_or(most_stops) || progress.clock == unlimited;
  }

  void judge(const Progress& progress) {
    PricedRoute& known = cheapest_[progress.served];
    double cost = least_cost(progress, instance_.true_leg(kind_, here(), vehicle_.end), 0);
    floors_[progress.served] = std::min(floors_[progress.served], cost);
    if (cost >= known.cost) return;
    const int vehicle = vehicle_of_kind(instance_, kind_);
    if (is_paid_by_time(vehicle_.terms) || instance_.is_walked())
      cost = route_totals(instance_, route_, vehicle).cost;
    if (cost < known.cost && route_violations(instance_, route_, vehicle).empty())
      known = {cost, route_};
  }

  const Run& run_;
  const Instance& instance_;
  int kind_;
  std::int64_t most_steps_;
  const Fleet::Kind& vehicle_;
  const History* history_;
  std::vector<PricedRoute> cheapest_;
  std::vector<double> floors_;               ///< By subset: no route through it costs less.
  std::vector<std::vector<Progress>> seen_;  ///< By subset.
  // For the second pass.
  std::vector<Subset> unsettled_;
  std::vector<double> services_;  ///< By subset.
  std::optional<LeastRemainders> remainders_;

  Route route_;
  std::int64_t steps_ = 0;
};

}  // namespace

CheapestRoutes cheapest_routes(const Run& run, int kind, std::int64_t most_steps) {
  return RouteEnumeration(run, kind, most_steps).cheapest();
}

}  // namespace ruta
