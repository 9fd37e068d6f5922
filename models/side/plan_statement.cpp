#include "ruta/models/side/plan_statement.hpp"

#include <algorithm>
#include <cmath>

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

void PlanStatement::state_the_unused(Probe& probe) const {
  std::vector<bool> is_used(root_.vehicles());
  for (const StatedRoute& route : routes_) is_used[route.vehicle] = true;
  for (const std::vector<int>& loads : root_.load) {
    for (int vehicle = 0; vehicle < root_.vehicles(); ++vehicle) {
      if (!is_used[vehicle]) probe.fix(loads[vehicle], 0);
    }
  }
}

void PlanStatement::state(Probe& probe, bool with_order) const {
  if (is_whole_) state_the_unused(probe);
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
  if (is_whole_) state_the_unused(probe);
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
