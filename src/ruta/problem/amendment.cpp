#include "ruta/problem/amendment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/validation.hpp"

namespace ruta {

Amendment::Amendment(const Instance& its_day)
    : day(its_day), problem(day.problem()), originals_(day.size()) {
  std::iota(originals_.begin(), originals_.end(), 0);
  for (const Stop& stop : problem.stops) ids_.insert(stop.id);
}

int Amendment::add(Stop stop, int original) {
  const std::string name = stop.id;
  for (int number = 2; !ids_.insert(stop.id).second; ++number)
    stop.id = fmt::format("{} ({})", name, number);
  originals_.push_back(originals_[original]);
  problem.stops.push_back(std::move(stop));
  return static_cast<int>(problem.stops.size()) - 1;
}

int Amendment::add_place(std::string id, int original) {
  return add({.id = std::move(id), .location = problem.stops[original].location}, original);
}

Shipment* Amendment::shipment_at(int stop) {
  if (originals_[stop] == stop && day.partner(stop) < 0) return nullptr;
  const auto found = std::ranges::find_if(problem.shipments, [stop](const Shipment& it) {
    return it.pickup == stop || it.delivery == stop;
  });
  return found == problem.shipments.end() ? nullptr : &*found;
}

void Amendment::detach(Route& route, const RouteAmounts& amounts, std::size_t place) {
  const int stop = route[place];
  if (stop >= day.size() || day.units(stop) == 1 ||
      (day.partner(stop) >= 0 && !day.is_pickup(stop)))
    return;
  const std::vector<double>& part = amounts[place];
  std::vector<double>& rest = goods_of(stop);
  const auto covers = [](double one, double all) { return one >= all * (1 - 1e-12); };
  if (std::ranges::equal(part, rest, covers)) {
    if (used_up_.insert(stop).second) return;
    throw InputError(fmt::format("more of the order of stop {} is done or on its way than it has",
                                 day.id(stop)));
  }
  for (std::size_t d = 0; d < part.size(); ++d) rest[d] = std::max(0.0, rest[d] - part[d]);
  const int copy = route[place] = add_part(stop);
  if (day.partner(stop) < 0) {
    (has_demand(day.problem().stops[stop]) ? problem.stops[copy].demand
                                           : problem.stops[copy].collect) = part;
    return;
  }
  problem.shipments.push_back({copy, add_part(day.partner(stop)), part});
  for (std::size_t later = place + 1; later < route.size(); ++later) {
    if (route[later] != day.partner(stop) || amounts[later] != part) continue;
    route[later] = problem.shipments.back().delivery;
    return;
  }
}

std::vector<double>& Amendment::goods_of(int stop) {
  if (Shipment* shipment = shipment_at(stop)) return shipment->amount;
  Stop& it = problem.stops[stop];
  return has_demand(stop < day.size() ? day.problem().stops[stop] : it) ? it.demand : it.collect;
}

Problem Amendment::finish() && {
  give_places_to_copies(problem, day.size(), originals_);
  return std::move(problem);
}

int Amendment::add_part(int stop) {
  Stop part = copy_of(problem.stops[stop]);
  part.id = problem.stops[stop].id;
  return add(std::move(part), stop);
}

}  // namespace ruta
