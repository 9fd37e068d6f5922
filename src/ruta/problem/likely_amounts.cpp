#include <algorithm>
#include <map>
#include <utility>

#include "ruta/problem/splitting.hpp"

namespace ruta {
namespace {

/// A transport problem: each split order's units flow to the trips that visit it. A unit that finds
/// no room makes some by moving another order's units to that order's other trips.
class Allotment {
 public:
  Allotment(const Instance& instance, const Routes& routes) : instance_(instance) {
    std::vector<int> visits(instance.size());
    for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
      const bool is_known = !instance.fleet().is_numbered() || vehicle < instance.fleet().size();
      routes_.push_back({routes[vehicle], is_known ? instance.fleet().kind_of(vehicle) : 0});
      for (const int stop : routes[vehicle]) ++visits.at(stop);
    }
    for (VehicleRoute& route : routes_) add_route(route, visits);
  }

  VehicleRoutes settle() && {
    for (const auto& [stop, parts] : parts_of_) {
      Load left = instance_.units(stop) - std::ssize(parts);
      for (Load moved = 1; left > 0 && moved > 0; left -= moved) {
        ++search_;
        moved = give(stop, left, -1);
      }
      if (left > 0) add(parts_[parts.back()], left);
    }
    for (VehicleRoute& route : routes_) match_deliveries(route);
    return std::move(routes_);
  }

 private:
  struct Part {
    int stop;
    int trip;
    Load* units;
  };

  struct Trip {
    std::vector<double> room;
    std::vector<int> parts;
    int search = 0;  ///< The last that came here.
  };

  int add_trip(int kind) {
    trips_.push_back({instance_.fleet().kinds()[kind].terms.capacity});
    return static_cast<int>(trips_.size()) - 1;
  }

  /// Deliveries and collections fill a trip apart, and each part of a shipment has a whole vehicle.
  void add_route(VehicleRoute& route, const std::vector<int>& visits) {
    route.units.resize(route.size());
    int outward = add_trip(route.kind);
    int homeward = add_trip(route.kind);
    for (std::size_t place = 0; place < route.size(); ++place) {
      const int stop = route[place];
      if (!instance_.is_customer(stop))
        std::tie(outward, homeward) = std::pair{add_trip(route.kind), add_trip(route.kind)};
      const bool collects = !instance_.problem().stops[stop].collect.empty();
      const int trip =
          instance_.partner(stop) >= 0 ? add_trip(route.kind) : (collects ? homeward : outward);
      const bool is_shared = visits[stop] > 1 && instance_.units(stop) > 1;
      const Part part{stop, trip, &route.units[place]};
      add(part, is_shared ? 1 : instance_.units(stop));
      if (!is_shared) continue;
      trips_[trip].parts.push_back(static_cast<int>(parts_.size()));
      parts_of_[stop].push_back(static_cast<int>(parts_.size()));
      parts_.push_back(part);
    }
  }

  [[nodiscard]] std::vector<double> unit_of(int stop) const {
    std::vector<double> unit = order_of(instance_, stop);
    for (double& load : unit) load /= static_cast<double>(instance_.units(stop));
    return unit;
  }

  void add(const Part& part, Load units) {
    *part.units += units;
    for (std::size_t d = 0; const double load : unit_of(part.stop))
      trips_[part.trip].room[d++] -= static_cast<double>(units) * load;
  }

  [[nodiscard]] Load room_for(const Part& part, Load most) const {
    auto units = static_cast<double>(most);
    for (std::size_t d = 0; const double load : unit_of(part.stop)) {
      if (load > 0) units = std::min(units, trips_[part.trip].room[d] / load + 1e-9);
      ++d;
    }
    return static_cast<Load>(std::max(0.0, units));
  }

  /// Places up to so many of the stop's units on one trip, and returns how many.
  Load give(int stop, Load most, int depth) {  // NOLINT(misc-no-recursion)
    constexpr int deepest = 1000;
    for (const int index : parts_of_.at(stop)) {
      const Part& part = parts_[index];
      if (std::exchange(trips_[part.trip].search, search_) == search_) continue;
      for (const int other : trips_[part.trip].parts) {
        const Part& rival = parts_[other];
        if (room_for(part, most) > 0 || depth > deepest) break;
        if (rival.stop != stop && *rival.units > 1)
          add(rival, -give(rival.stop, std::min(most, *rival.units - 1), depth + 1));
      }
      const Load units = room_for(part, most);
      add(part, units);
      if (units > 0) return units;
    }
    return 0;
  }

  /// The parts of a shipment are delivered in the order in which they were picked up.
  void match_deliveries(VehicleRoute& route) const {
    std::multimap<int, Load> aboard;
    for (std::size_t place = 0; place < route.size(); ++place) {
      if (instance_.is_pickup(route[place])) {
        aboard.emplace(instance_.partner(route[place]), route.units[place]);
      } else if (const auto [first, last] = aboard.equal_range(route[place]); first != last) {
        route.units[place] = first->second;
        aboard.erase(first);
      }
    }
  }

  const Instance& instance_;
  VehicleRoutes routes_;
  std::vector<Trip> trips_;
  std::vector<Part> parts_;
  std::map<int, std::vector<int>> parts_of_;  ///< By stop.
  int search_ = 0;
};

}  // namespace

Amounts likely_amounts(const Instance& instance, const Routes& routes) {
  if (!instance.has_splits()) return {};
  return amounts_of(instance, Allotment(instance, routes).settle());
}

}  // namespace ruta
