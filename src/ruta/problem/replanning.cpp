#include "ruta/problem/replanning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ruta/problem/amendment.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/validation.hpp"

namespace ruta {
namespace {

void fill_in_amounts(const Instance& day, DrivenPlan& plan) {
  if (plan.amounts.empty()) plan.amounts = likely_amounts(day, plan.routes);
  plan.amounts.resize(plan.routes.size());
}

bool is_listed(const DrivenPlan& plan, int stop) {
  return std::ranges::any_of(plan.routes,
                             [stop](const Route& it) { return std::ranges::count(it, stop) > 0; });
}

class Replanner {
 public:
  Replanner(const Instance& day, double now, DrivenPlan driven, std::optional<DrivenPlan> done)
      : it_(day),
        problem_(it_.problem),
        now_(now),
        driven_(std::move(driven)),
        done_(std::move(done)),
        is_done_(day.size()) {
    std::size_t vehicles =
        std::max({driven_.routes.size(), problem_.locked.size(), done_ ? done_->routes.size() : 0});
    for (int vehicle = 0; !problem_.fleet.empty() && vehicle < day.fleet().size(); ++vehicle) {
      if (row_of(vehicle).at) vehicles = std::max<std::size_t>(vehicles, vehicle + 1);
    }
    driven_.routes.resize(vehicles);
    driven_.begins.resize(vehicles);
    driven_.dead_loads.resize(vehicles);
    fill_in_amounts(day, driven_);
    if (done_) {
      done_->routes.resize(vehicles);
      fill_in_amounts(day, *done_);
    }
    problem_.now = now;
    // The stops that are added must not change it.
    if (problem_.balance) problem_.balance->weight = day.balance_weight();
    problem_.locked.resize(std::max<std::size_t>(vehicles, 1));
    problem_.underway.resize(vehicles);
  }

  Replanning plan() && {
    const auto vehicles = static_cast<int>(driven_.routes.size());
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
      if (!is_settled(vehicle)) lock_what_is_done(vehicle);
      for (const int stop : problem_.locked[vehicle]) {
        if (stop < it_.day.size()) is_done_[stop] = it_.day.is_customer(stop);
      }
    }
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
      if (is_settled(vehicle)) continue;
      note_goods_aboard(vehicle);
      keep_room(vehicle);
      note_position(vehicle);
      if (!row_of(vehicle).is_available) fetch_goods(vehicle);
    }
    for (Vehicle& row : problem_.fleet) row.at.reset();
    DrivenPlan start;
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) add_start(vehicle, start);
    return {std::move(it_).finish(), std::move(start)};
  }

 private:
  /// Whether it broke down before an earlier planning, which has seen to its goods.
  [[nodiscard]] bool is_settled(int vehicle) const {
    const Fleet::Kind& kind = it_.day.fleet()[vehicle];
    return kind.underway && !kind.terms.is_available;
  }

  Vehicle& row_of(int vehicle) {
    const auto row =
        std::ranges::find(problem_.fleet, it_.day.fleet().row_id(vehicle), &Vehicle::id);
    return row == problem_.fleet.end() ? usual_ : *row;
  }

  /// With one for the start and one for the end, even where those are open.
  const std::vector<double>& planned_times(int vehicle) {
    const Route& route = driven_.routes[vehicle];
    std::vector<double>& begins = driven_.begins[vehicle];
    if (route.empty()) begins.clear();
    if (route.empty() || (begins.size() == route.size() + 2 && std::ranges::is_sorted(begins)))
      return begins;
    begins.clear();
    for (const Timetable::Times& times :
         Journey(it_.day, route, it_.day.fleet().kind_of(vehicle)).times)
      begins.push_back(static_cast<double>(times.begins));
    return begins;
  }

  /// Leaves in the driven route only what is still to do.
  void lock_what_is_done(int vehicle) {
    Route& route = driven_.routes[vehicle];
    RouteAmounts& amounts = driven_.amounts[vehicle];
    const std::vector<double>& begins = planned_times(vehicle);
    const bool has_left = !begins.empty() && begins.front() < now_;
    std::size_t begun = 0;
    while (has_left && begun < route.size() && begins[begun + 1] <= now_) ++begun;
    Route lock = done_ ? done_->routes[vehicle]
                       : Route(route.begin(), route.begin() + static_cast<std::ptrdiff_t>(begun));
    auto as_planned =
        static_cast<std::size_t>(std::ranges::mismatch(lock, route).in1 - lock.begin());
    Underway& underway = problem_.underway[vehicle] = {};
    for (std::size_t call = 0; has_left && call <= std::min(as_planned, begun); ++call)
      underway.begins.push_back(begins[call]);
    if (has_left && as_planned == lock.size() && as_planned == begun) {
      if (is_bound_to_finish_leg(vehicle, begun)) {
        lock.push_back(route[begun]);
        underway.begins.push_back(begins[++as_planned]);
      } else {
        note_next_call(vehicle, begun);
      }
    }

    Route own = as_planned == lock.size() ? route : lock;
    const RouteAmounts& parts =
        as_planned == lock.size() || !done_ ? amounts : done_->amounts[vehicle];
    for (std::size_t place = 0; it_.day.has_splits() && place < lock.size(); ++place)
      it_.detach(own, parts, place);
    if (as_planned == lock.size()) route = own;
    problem_.locked[vehicle].assign(own.begin(), own.begin() + std::ssize(lock));
    for (std::size_t place = 0; place < lock.size(); ++place) {
      const auto same =
          std::ranges::find(route, as_planned == lock.size() ? own[place] : lock[place]);
      if (same != route.end() && !amounts.empty())
        amounts.erase(amounts.begin() + (same - route.begin()));
      if (same != route.end()) route.erase(same);
    }
  }

  /// Nothing tells where on its way to a customer a vehicle is, so it goes on there: unless it
  /// would wait for longer than it drives, or that visit is no longer possible.
  bool is_bound_to_finish_leg(int vehicle, std::size_t begun) {
    const Route& route = driven_.routes[vehicle];
    const Vehicle& row = row_of(vehicle);
    if (begun == route.size() || !row.is_available || row.at || !it_.day.is_customer(route[begun]))
      return false;
    const int kind = it_.day.fleet().kind_of(vehicle);
    const int last = begun > 0 ? route[begun - 1] : it_.day.fleet()[vehicle].start;
    if (last == anywhere) return false;
    const int next = route[begun];
    const Stop& stop = problem_.stops[next];
    const double left = driven_.begins[vehicle][begun] + problem_.stops[last].service;
    const double planned = driven_.begins[vehicle][begun + 1];
    const double drive = it_.day.true_leg(kind, last, next).time;
    const bool waits = planned <= stop.window.opens + 1 && planned - left > 2 * drive;
    return left < now_ && !waits && stop.more_windows.empty() && planned >= stop.window.opens &&
           planned <= it_.day.deadline(next) && it_.day.fleet().may_serve(kind, next) &&
           !(done_ && is_listed(*done_, next));
  }

  /// A vehicle that has left its last stop keeps its times only if it keeps its next.
  void note_next_call(int vehicle, std::size_t begun) {
    const Route& route = driven_.routes[vehicle];
    const int next = begun < route.size() ? route[begun] : it_.day.fleet()[vehicle].end;
    if (next == anywhere) return;
    Underway& underway = problem_.underway[vehicle];
    underway.bound_for = next;
    // Any wait there is in the stop's window already.
    const double planned = driven_.begins[vehicle][begun + 1];
    underway.due_there =
        begun < route.size() && planned <= problem_.stops[next].window.opens + 1e-6 ? 0 : planned;
  }

  [[nodiscard]] bool is_open(int stop) const { return stop >= it_.day.size() || !is_done_[stop]; }

  [[nodiscard]] bool has_left(int vehicle) {
    const std::optional<int> at = row_of(vehicle).at;
    return !problem_.locked[vehicle].empty() || !problem_.underway[vehicle].begins.empty() ||
           (at && at != it_.day.fleet()[vehicle].start);
  }

  /// Those of the trip that it is on. Without a driven plan, those of the stops that name it.
  void note_goods_aboard(int vehicle) {
    if (!has_left(vehicle)) return;
    Route& route = driven_.routes[vehicle];
    Underway& underway = problem_.underway[vehicle];
    bool has_reloaded = false;
    for (std::size_t place = 0; place < route.size(); ++place) {
      has_reloaded = has_reloaded || problem_.stops[route[place]].is_depot;
      if (!is_open(route[place]) || !has_demand(problem_.stops[route[place]]) ||
          (has_reloaded && std::ranges::count(driven_.aboard, route[place]) == 0))
        continue;
      const bool is_next = place == 0 && underway.bound_for == route[place];
      if (it_.day.has_splits()) it_.detach(route, driven_.amounts[vehicle], place);
      if (is_next) underway.bound_for = route[place];
      underway.aboard.push_back(route[place]);
    }
    if (!driven_.begins[vehicle].empty()) return;
    const std::string id = it_.day.fleet().id(vehicle);
    for (const int stop : it_.day.customers()) {
      const Stop& it = problem_.stops[stop];
      if (is_open(stop) && has_demand(it) && it.vehicle == id) underway.aboard.push_back(stop);
    }
  }

  /// Cancelled goods ride to the next depot, as if they had been collected on leaving the last.
  void keep_room(int vehicle) {
    Route& lock = problem_.locked[vehicle];
    const RouteAmounts& loads = driven_.dead_loads[vehicle];
    if (loads.empty() || !has_left(vehicle) || !row_of(vehicle).is_available) return;
    std::vector<double>& begins = problem_.underway[vehicle].begins;
    // The last locked stop may be one that it is still driving to.
    const std::size_t begun = lock.size() - (!begins.empty() && begins.back() > now_ ? 1 : 0);
    const std::vector<double>& load = loads[std::min(begun, loads.size() - 1)];
    if (std::ranges::max(load) == 0) return;
    std::size_t call = lock.size();
    while (call > 0 && !problem_.stops[lock[call - 1]].is_depot) --call;
    const int depot = call > 0 ? lock[call - 1] : it_.day.fleet()[vehicle].start;
    const int goods = it_.add_place(dead_load_id(it_.day.fleet().id(vehicle)), depot);
    problem_.stops[goods].collect = load;
    const auto place = static_cast<std::ptrdiff_t>(call);
    lock.insert(lock.begin() + place, goods);
    if (call < begins.size())
      begins.insert(begins.begin() + place + 1, begins[call] + problem_.stops[depot].service);
  }

  void note_position(int vehicle) {
    Vehicle& row = row_of(vehicle);
    Route& lock = problem_.locked[vehicle];
    if (!row.at || !has_left(vehicle)) return;
    Underway& underway = problem_.underway[vehicle];
    underway.bound_for.reset();
    if (!lock.empty() && lock.back() == row.at) return;
    if (underway.begins.size() == lock.size() + 1) underway.begins.push_back(now_);
    lock.push_back(it_.add_place(position_id(it_.day.fleet().id(vehicle)), *row.at));
    // The position counts as a stop.
    if (const std::optional<int> most = it_.day.fleet()[vehicle].terms.max_stops)
      row.max_stops = *most + 1;
  }

  /// The goods on a vehicle that is not available become shipments from where it stands.
  void fetch_goods(int vehicle) {
    const Route lock = problem_.locked[vehicle];
    const int start = it_.day.fleet()[vehicle].start;
    const int here = !lock.empty() ? lock.back() : (start == anywhere ? problem_.depot : start);
    const std::string id = it_.day.fleet().id(vehicle);
    const auto fetch = [&](int delivery) {
      Stop& it = problem_.stops[delivery];
      it.vehicle.clear();
      it.release = 0;
      it.split = false;  // A later planning could not tell such parts from those of the order.
      const int pickup = it_.add_place(fetch_id(it.id, id), here);
      problem_.stops[pickup].split = false;
      return pickup;
    };
    for (const int stop : std::exchange(problem_.underway[vehicle].aboard, {})) {
      // One that has not reached its first stop, and has no position, is taken to be at its start.
      if (lock.empty()) continue;
      const int pickup = fetch(stop);
      problem_.shipments.push_back({pickup, stop, std::exchange(problem_.stops[stop].demand, {})});
    }
    std::vector<double> collected(problem_.capacity.size());
    for (const int stop : lock) {
      const std::vector<double> own = problem_.stops[stop].collect;
      for (std::size_t d = 0; d < collected.size(); ++d)
        collected[d] =
            problem_.stops[stop].is_depot ? 0 : collected[d] + (own.empty() ? 0 : own[d]);
      untie(stop, [&] { return it_.add_place(fetch_id(problem_.stops[stop].id, id), here); });
      Shipment* const shipment = it_.shipment_at(stop);
      if (shipment == nullptr || shipment->pickup != stop ||
          std::ranges::count(lock, shipment->delivery) > 0)
        continue;
      shipment->pickup = fetch(shipment->delivery);
      problem_.stops[shipment->pickup].max_ride = std::exchange(problem_.stops[stop].max_ride, {});
      if (problem_.stops[stop].collect.empty()) problem_.stops[stop].collect = shipment->amount;
    }
    if (std::ranges::any_of(collected, [](double load) { return load > 0; }))
      problem_.stops[it_.add_place(fetch_id("collections", id), here)].collect = collected;
  }

  /// What was to follow a stop that a broken vehicle has served now follows a visit to that
  /// vehicle, where the key is. What was to ride with the stop goes without it.
  void untie(int stop, const auto& add_visit) {
    std::optional<int> visit;
    for (int other = 0; other < it_.day.size(); ++other) {
      if (problem_.stops[other].after != stop) continue;
      if (is_open(other) && !visit) visit = add_visit();
      problem_.stops[other].after = is_open(other) ? visit : std::nullopt;
    }
    for (Rule& rule : problem_.rules) {
      if (rule.kind == Rule::Kind::together) std::erase(rule.stops, stop);
    }
  }

  void add_start(int vehicle, DrivenPlan& start) {
    Route& route = start.routes.emplace_back(problem_.locked[vehicle]);
    RouteAmounts amounts;
    for (const int stop : it_.day.has_splits() ? route : Route{})
      amounts.emplace_back(it_.goods_of(stop)).resize(problem_.capacity.size());
    const Route& rest = driven_.routes[vehicle];
    for (std::size_t place = 0; row_of(vehicle).is_available && place < rest.size(); ++place) {
      if (!is_open(rest[place])) continue;
      route.push_back(rest[place]);
      if (it_.day.has_splits()) amounts.push_back(driven_.amounts[vehicle][place]);
    }
    if (it_.day.has_splits()) start.amounts.push_back(std::move(amounts));
  }

  Amendment it_;
  Problem& problem_;
  double now_;
  DrivenPlan driven_;
  std::optional<DrivenPlan> done_;
  std::vector<bool> is_done_;  ///< By the day's stop.
  Vehicle usual_;              ///< Stands for the row, where there is no table of vehicles.
};

}  // namespace

Replanning planned_again(const Instance& day, double now, DrivenPlan driven,
                         const std::optional<DrivenPlan>& done) {
  return Replanner(day, now, std::move(driven), done).plan();
}

Problem with_parts(const Instance& day, std::vector<OrderPart> parts) {
  Amendment amendment(day);
  // In the order of their numbers, they get the same ones again.
  std::ranges::sort(parts, {}, [](const OrderPart& it) { return std::pair(it.id.size(), it.id); });
  for (const OrderPart& part : parts) {
    Route order{part.order};
    amendment.detach(order, {part.amount}, 0);
  }
  return std::move(amendment).finish();
}

Problem with_locks(const Instance& day, DrivenPlan locks) {
  Amendment amendment(day);
  if (day.has_splits()) fill_in_amounts(day, locks);
  for (std::size_t vehicle = 0; day.has_splits() && vehicle < locks.routes.size(); ++vehicle) {
    for (std::size_t place = 0; place < locks.routes[vehicle].size(); ++place)
      amendment.detach(locks.routes[vehicle], locks.amounts[vehicle], place);
  }
  amendment.problem.locked = std::move(locks.routes);
  return std::move(amendment).finish();
}

std::string position_id(std::string_view vehicle) {
  return fmt::format("{} (position)", vehicle);
}

std::string dead_load_id(std::string_view vehicle) {
  return fmt::format("{} (cancelled goods)", vehicle);
}

std::string fetch_id(std::string_view stop, std::string_view vehicle) {
  return fmt::format("{} (from {})", stop, vehicle);
}

}  // namespace ruta
