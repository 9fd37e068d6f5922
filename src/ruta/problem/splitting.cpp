#include "ruta/problem/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/scaling.hpp"

namespace ruta {
namespace {

bool may_split_any(const Problem& problem) {
  return !problem.capacity.empty() &&
         (problem.split ||
          std::ranges::any_of(problem.stops, [](const Stop& stop) { return stop.split == true; }));
}

/// By stop. A shipment's two ends agree.
std::vector<bool> splittable_stops(const Problem& problem) {
  const std::vector<std::string_view> reasons = reasons_not_to_split(problem);
  std::vector<bool> may(problem.stops.size());
  for (std::size_t stop = 0; stop < may.size(); ++stop) {
    const Stop& it = problem.stops[stop];
    may[stop] = !it.is_depot && reasons[stop].empty() && it.split.value_or(problem.split);
  }
  for (const auto& [pickup, delivery, amount] : problem.shipments) {
    const bool is_wanted =
        problem.stops[pickup].split.value_or(problem.stops[delivery].split.value_or(problem.split));
    may[pickup] = may[delivery] = is_wanted && reasons[pickup].empty() && reasons[delivery].empty();
  }
  const auto keep_whole = [&](const Route& stops) {
    for (const int stop : stops) may[stop] = false;
  };
  std::ranges::for_each(problem.locked, keep_whole);
  std::ranges::for_each(problem.underway, keep_whole, &Underway::aboard);
  for (const Shipment& it : problem.shipments) may[it.delivery] = may[it.pickup];
  return may;
}

/// How many of the smallest vehicles these loads would fill.
double loads_in(const std::vector<double>& amounts, const std::vector<double>& least_capacity) {
  double loads = 0;
  for (std::size_t d = 0; d < amounts.size(); ++d)
    loads = std::max(loads, amounts[d] / least_capacity[d]);
  return std::ceil(loads);
}

/// An order's scaled amount in one dimension, as so many grains. An amount that is whole in the
/// user's numbers has whole grains.
struct Grains {
  Grains(const Instance& instance, int stop, int dimension) {
    const Load demand = instance.demand(stop, dimension);
    const Load scaled =
        demand + std::abs(instance.shipped(stop, dimension)) + instance.collected(stop, dimension);
    const Stop& it = instance.problem().stops[stop];
    amount = it.demand[dimension] + std::abs(instance.true_shipped(stop, dimension)) +
             (it.collect.empty() ? 0 : it.collect[dimension]);
    const auto whole = static_cast<Load>(instance.load_scale(dimension));
    size = scaled % whole == 0 ? whole : 1;
    count = scaled / size;
  }

  double amount = 0;
  Load size = 1;
  Load count = 0;
};

/// a * b / c, rounded down or up. The product may not fit 64 bits.
Load scaled_by(Load a, Load b, Load c, bool rounds_up) {
  __extension__ using Wide = __int128;
  return static_cast<Load>((Wide{a} * b + (rounds_up ? c - 1 : 0)) / c);
}

Load fitting_units(const Instance& instance, int stop, int kind, Load units) {
  Load most = units;
  for (int d = 0; d < instance.dimensions(); ++d) {
    const Grains grains(instance, stop, d);
    const Load room =
        scale_down(instance.fleet().kinds()[kind].terms.capacity[d], instance.load_scale(d));
    if (room / grains.size < grains.count)
      most = std::min(most, scaled_by(room / grains.size, units, grains.count, false));
  }
  return most;
}

/// Of the load that has fewest, as pallets are fewer than kilograms, unless one such unit would be
/// too much for any vehicle.
Load units_in_order(const Instance& instance, int stop) {
  std::vector<Load> counts;
  for (int d = 0; d < instance.dimensions(); ++d) counts.push_back(Grains(instance, stop, d).count);
  std::erase(counts, 0);
  std::ranges::sort(counts);
  for (const Load count : counts) {
    for (int kind = 0; kind < std::ssize(instance.fleet().kinds()); ++kind) {
      if (instance.fleet().may_serve(kind, stop) && fitting_units(instance, stop, kind, count) > 0)
        return count;
    }
  }
  return 1;
}

/// Gives out each split order's units, and turns them into amounts that add up to it.
class Dispenser {
 public:
  explicit Dispenser(const Instance& instance) : instance_(instance) {}

  std::vector<double> take(int stop, Load units) {
    std::vector<double> amounts = order_of(instance_, stop);
    const Load all = instance_.units(stop);
    if (units == all) return amounts;
    const Load before = std::exchange(given_[stop], given_[stop] + units);
    for (int d = 0; d < instance_.dimensions(); ++d) {
      const Grains grains(instance_, stop, d);
      const auto up_to = [&](Load given) { return scaled_by(grains.count, given, all, false); };
      const Load scaled = (up_to(before + units) - up_to(before)) * grains.size;
      amounts[d] = static_cast<double>(scaled) / instance_.load_scale(d);
    }
    return amounts;
  }

 private:
  const Instance& instance_;
  std::unordered_map<int, Load> given_;
};

}  // namespace

std::vector<std::string_view> reasons_not_to_split(const Problem& problem) {
  std::vector<std::string_view> reasons(problem.stops.size());
  for (std::size_t stop = 0; stop < reasons.size(); ++stop) {
    const Stop& it = problem.stops[stop];
    if (has_demand(it) && !it.collect.empty()) reasons[stop] = "has both a demand and a collection";
    if (!it.group.empty()) reasons[stop] = "is in a group";
    if (it.after) reasons[stop] = reasons[*it.after] = "must come before or after another";
  }
  for (const Rule& rule : problem.rules) {
    for (const int stop : rule.stops) reasons[stop] = "is in a rule";
  }
  for (const auto& [pickup, delivery, amount] : problem.shipments) {
    if (problem.stops[pickup].max_ride || problem.max_ride) reasons[pickup] = "has a longest ride";
    for (const int end : {pickup, delivery}) {
      if (has_demand(problem.stops[end]) || !problem.stops[end].collect.empty())
        reasons[end] = "has other goods beside its shipment";
    }
  }
  return reasons;
}

int most_visits(const Problem& problem) {
  auto visits = static_cast<double>(std::ranges::count(problem.stops, false, &Stop::is_depot));
  if (!may_split_any(problem)) return static_cast<int>(visits);
  std::vector<double> least = problem.capacity;
  for (const Vehicle& row : problem.fleet) {
    for (std::size_t d = 0; d < row.capacity.size(); ++d)
      least[d] = row.capacity[d] > 0 ? std::min(least[d], row.capacity[d]) : least[d];
  }
  const std::vector<bool> may = splittable_stops(problem);
  for (std::size_t stop = 0; stop < may.size(); ++stop) {
    const Stop& it = problem.stops[stop];
    if (may[stop]) visits += loads_in(it.demand, least) + loads_in(it.collect, least);
  }
  for (const Shipment& it : problem.shipments)
    visits += may[it.pickup] ? loads_in(it.amount, least) : 0;
  if (visits > 2.0 * most_stops)
    throw InputError(
        "split, these orders would take over a million visits; are the loads and the capacities in "
        "one unit?");
  return static_cast<int>(visits);
}

std::vector<Load> units_of_orders(const Instance& instance) {
  if (!may_split_any(instance.problem())) return {};
  const std::vector<bool> may = splittable_stops(instance.problem());
  std::vector<Load> units(instance.size(), 1);
  for (const int stop : instance.customers())
    units[stop] = may[stop] ? units_in_order(instance, stop) : 1;
  for (const Shipment& it : instance.problem().shipments) units[it.delivery] = units[it.pickup];
  return units;
}

std::vector<double> order_of(const Instance& instance, int stop) {
  const Stop& it = instance.problem().stops[stop];
  std::vector<double> order = has_demand(it) || it.collect.empty() ? it.demand : it.collect;
  if (has_demand(it) || !it.collect.empty()) return order;
  for (int d = 0; d < instance.dimensions(); ++d)
    order[d] = std::abs(instance.true_shipped(stop, d));
  return order;
}

Load share_of(const Instance& instance, int stop, int dimension, Load units) {
  const Grains grains(instance, stop, dimension);
  const Load all = instance.units(stop);
  return grains.size * (grains.count == all ? units : scaled_by(grains.count, units, all, true));
}

Load units_that_fit(const Instance& instance, int stop, int kind) {
  return fitting_units(instance, stop, kind, instance.units(stop));
}

bool fit_routes(const Instance& instance, const Amounts& amounts, const Routes& routes) {
  const auto fits = [&](const std::vector<double>& amount) {
    return std::ssize(amount) == instance.dimensions();
  };
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const RouteAmounts& own = amounts_on(amounts, index);
    if (own.size() != routes[index].size() || !std::ranges::all_of(own, fits)) return false;
  }
  return true;
}

Amounts amounts_of(const Instance& instance, const VehicleRoutes& routes) {
  Dispenser dispenser(instance);
  Amounts amounts;
  for (const VehicleRoute& route : routes) {
    RouteAmounts& own = amounts.emplace_back();
    std::vector<std::size_t> aboard;  // The pickups of shipments, by their place.
    for (std::size_t place = 0; place < route.size(); ++place) {
      const int stop = route[place];
      const auto units_at = [&](std::size_t at) {
        return route.units.empty() ? instance.units(route[at]) : route.units[at];
      };
      const auto pickup = std::ranges::find_if(aboard, [&](std::size_t at) {
        return !instance.is_pickup(stop) && route[at] == instance.partner(stop) &&
               units_at(at) == units_at(place);
      });
      if (pickup != aboard.end() && instance.units(stop) > 1) {
        own.push_back(own[*pickup]);
        aboard.erase(pickup);
        continue;
      }
      own.push_back(dispenser.take(stop, units_at(place)));
      if (instance.is_pickup(stop) && instance.units(stop) > 1) aboard.push_back(place);
    }
  }
  return amounts;
}

std::vector<Load> units_of(const Instance& instance, const Route& route,
                           const RouteAmounts& amounts) {
  std::vector<Load> units;
  for (std::size_t place = 0; place < amounts.size(); ++place) {
    const Load all = instance.units(route[place]);
    double share = 1;
    for (int d = 0; all > 1 && d < instance.dimensions(); ++d) {
      const Grains grains(instance, route[place], d);
      if (grains.count == all) share = std::clamp(amounts[place][d] / grains.amount, 0.0, 1.0);
    }
    units.push_back(std::max<Load>(1, std::llround(share * static_cast<double>(all))));
  }
  return units;
}

}  // namespace ruta
