#include "ruta/models/side/plan_statement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/journey.hpp"

namespace ruta::models {

StatedRoute::StatedRoute(const Instance& instance, const SideRoot& root, const VehicleRoute& route,
                         int its_vehicle)
    : vehicle(its_vehicle) {
  std::optional<Journey> journey;
  if (root.sees_times) journey.emplace(instance, route, route.kind);
  const auto time_of = [&](std::size_t call) {
    return journey ? static_cast<double>(journey->times[call].begins) * root.time_scale : 0;
  };
  int position = 0;
  for (std::size_t index = 0; index < route.size(); ++index) {
    const int stop = route[index];
    if (!instance.is_customer(stop)) continue;
    ++position;
    if (root.is_watched[stop])
      calls.push_back({stop, position, in_whole_units(time_of(index + 1))});
    if (root.begins[stop] != nowhere && calls.back().begins == most_side_value)
      throw InputError(
          "the times are too large for a side constraint; count them from the day's start");
  }
  time_step = std::max(1.0, (time_of(route.size() + 1) - time_of(0)) / (position + 1));
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    Load sum = 0;
    for (const int stop : route) sum += instance.demand(stop, dimension);
    loads.push_back(root.load_value(sum, dimension, vehicle));
    load_steps.push_back(std::max(1.0, loads.back() / std::max(1.0, 1.0 * position)));
  }
}

PlanStatement::PlanStatement(const SideRoot& root, std::vector<StatedRoute> routes, bool is_whole)
    : root_(root), routes_(std::move(routes)), is_whole_(is_whole) {
  if (root.watched.empty()) return;
  vehicle_of_.assign(root.vehicle_of.size(), nowhere);
  for (const StatedRoute& route : routes_) {
    for (const StatedRoute::Call& call : route.calls) vehicle_of_[call.stop] = route.vehicle;
  }
}

std::vector<int> PlanStatement::unused_vehicles() const {
  std::vector<int> unused(is_whole_ ? root_.vehicles() : 0);
  std::iota(unused.begin(), unused.end(), 0);
  for (const StatedRoute& route : routes_) std::erase(unused, route.vehicle);
  return unused;
}

/// Returns how many of them may not be unused.
int PlanStatement::state_the_unused_nearly(Probe& probe) const {
  const std::vector<int> unused = unused_vehicles();
  const auto may_idle = [&](std::span<const int> vehicles) {
    return probe.attempt([&](Probe& trial) {
      for (const int vehicle : vehicles) trial.leave_unused(vehicle);
    });
  };
  if (unused.empty() || may_idle(unused)) return 0;
  return static_cast<int>(std::ranges::count_if(unused, [&](int vehicle) {
    return !may_idle({&vehicle, 1});
  }));
}

void PlanStatement::state(Probe& probe, bool with_order) const {
  for (const int vehicle : unused_vehicles()) {
    for (const std::vector<int>& loads : root_.load) probe.fix(loads[vehicle], 0);
  }
  for (const StatedRoute& route : routes_) {
    for (const auto& [stop, position, begins] : route.calls) {
      probe.put(route.vehicle, stop);
      if (!with_order) continue;
      probe.fix(root_.position[stop], position);
      probe.fix(root_.begins[stop], begins);
    }
    for (std::size_t dimension = 0; dimension < route.loads.size(); ++dimension)
      probe.fix(root_.load[dimension][route.vehicle], route.loads[dimension]);
  }
  for (const int stop : root_.watched) {
    if (vehicle_of_[stop] != nowhere) continue;
    if (is_whole_) probe.put(nowhere, stop);
    for (std::size_t route = 0; !is_whole_ && route < routes_.size(); ++route)
      probe.bar(routes_[route].vehicle, stop);
  }
}

/// Adds to `stops` how many would have to move. False once the probe has failed.
bool PlanStatement::state_nearly(Probe& probe, const StatedRoute& route, double& stops) const {
  for (const auto& [stop, position, begins] : route.calls) {
    if (!probe.may_serve(route.vehicle, stop)) {
      ++stops;
      continue;
    }
    probe.put(route.vehicle, stop);
    if (root_.sees_order && !probe.propagate()) return false;
    stops += std::sqrt(probe.fix_nearest(root_.position[stop], position));
    stops += std::sqrt(probe.fix_nearest(root_.begins[stop], begins) / route.time_step);
    if (!probe.propagate()) return false;
  }
  for (const int stop : root_.watched) {
    if (vehicle_of_[stop] == route.vehicle) continue;
    if (probe.must_serve(route.vehicle, stop)) {
      ++stops;
    } else {
      probe.bar(route.vehicle, stop);
    }
  }
  for (std::size_t dimension = 0; dimension < route.loads.size(); ++dimension) {
    stops += probe.fix_nearest(root_.load[dimension][route.vehicle], route.loads[dimension]) /
             route.load_steps[dimension];
  }
  return probe.propagate();
}

std::int64_t PlanStatement::excess(Probe& probe) const {
  constexpr double units_per_stop = 16;
  // Such a plan may be far from any that is admitted in other ways too, but this comes first.
  if (const int wanted = state_the_unused_nearly(probe); wanted > 0)
    return std::llround(units_per_stop * (2 + wanted));
  // "Unused, or else ..." propagates only once a vehicle is known to be used.
  for (const StatedRoute& route : routes_) {
    for (std::size_t dimension = 0; dimension < route.loads.size(); ++dimension) {
      probe.restrict(root_.load[dimension][route.vehicle], std::min(1, route.loads[dimension]),
                     Gecode::Int::Limits::max);
    }
  }
  double stops = 0;
  std::size_t stated = 0;
  const bool is_alive = probe.propagate();
  while (is_alive && stated < routes_.size() && state_nearly(probe, routes_[stated], stops))
    ++stated;
  // The sooner it fails, the more is likely to be wrong.
  if (stated < routes_.size())
    stops += 2 - static_cast<double>(stated + 1) / static_cast<double>(routes_.size());
  return std::llround(std::ceil(units_per_stop * (stops > 0 ? stops : 1)));
}

}  // namespace ruta::models
