// The part of Network that gives split orders their nodes.

#include <algorithm>
#include <utility>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta {

/// Each order gets enough for the smallest vehicle, and one or two more. The tables grow with the
/// square of the nodes, so in a large network a small order that fits gets none.
void Network::add_spare_parts(const VehicleRoutes& routes) {
  constexpr int few_customers = 400;
  std::vector<std::pair<int, Load>> served(first_spare_);  // Visits, and their units.
  for (const VehicleRoute& route : routes) {
    for (std::size_t place = 0; place < route.size(); ++place) {
      if (instance_.units(route[place]) == 1) continue;
      auto& [visits, units] = served[node_of(route[place])];
      ++visits;
      units += route.units.empty() ? instance_.units(route[place]) : route.units[place];
    }
  }
  parts_.resize(first_spare_);
  for (int node = kinds(); node < first_spare_; ++node) {
    const int stop = nodes_[node].stop;
    if (instance_.units(stop) == 1 || is_delivery(node)) continue;
    const auto [visits, given] = served[node];
    const Load units = visits > 0 ? given : instance_.units(stop);
    Load least = units;
    for (const int kind : stocked_kinds_) {
      const Load fitting =
          instance_.fleet().may_serve(kind, stop) ? units_that_fit(instance_, stop, kind) : 0;
      parts_[node].most_units = std::max(parts_[node].most_units, fitting);
      least = fitting > 0 ? std::min(least, fitting) : least;
    }
    const bool is_small = 8 * nodes_[node].demand < load_unit_.largest_capacity();
    const int more = customer_count() <= few_customers ? (is_small ? 1 : 2) : (is_small ? 0 : 1);
    const Load needed = (units + least - 1) / least;
    const Load most = 4 * ((units + parts_[node].most_units - 1) / parts_[node].most_units) + 8;
    add_parts(node,
              static_cast<int>(std::max<Load>(visits, std::min({units, needed + more, most}))),
              units);
  }
  for (const Node& node : nodes_) {
    const Load units = node.stop == anywhere ? 1 : instance_.units(node.stop);
    for (int d = 0; d < instance_.dimensions(); ++d) {
      const Load each = units > 1 ? share_of(instance_, node.stop, d, 1) : 0;
      unit_loads_.push_back(
          units == 1 || each * units == share_of(instance_, node.stop, d, units) ? each : -1);
    }
  }
}

/// Makes so many nodes in all of an order, or of each end of a shipment.
void Network::add_parts(int first, int count, Load units) {
  const int delivery = nodes_[first].partner;
  const Load most_units = parts_[first].most_units;
  parts_[first] = {first, 0, units, most_units};
  if (delivery != 0) parts_[delivery] = {delivery, 0, units, most_units};
  for (int last = first; --count > 0;) {
    const auto node = static_cast<int>(nodes_.size());
    parts_[std::exchange(last, node)].next = node;
    for (const int original : {first, delivery}) {
      if (original == 0) continue;
      nodes_.push_back(nodes_[original]);
      parts_.push_back({original, 0, units, most_units});
    }
    if (delivery != 0)
      std::tie(nodes_[node].partner, nodes_[node + 1].partner) = std::pair(node + 1, node);
  }
}

Load Network::share(int node, int dimension, Load units) const {
  const Load each = unit_loads_[node * instance_.dimensions() + dimension];
  return each >= 0 ? each * units : share_of(instance_, nodes_[node].stop, dimension, units);
}

/// Gives each visit to a split order a node of its own, and each delivery its pickup's partner.
void Network::tell_parts_apart(VehicleRoutes& routes) const {
  std::vector<int> latest(first_spare_);  // By first node.
  for (VehicleRoute& route : routes) {
    std::vector<std::size_t> aboard;
    const auto units_at = [&](std::size_t place) {
      return route.units.empty() ? 0 : route.units[place];
    };
    for (std::size_t place = 0; place < route.size(); ++place) {
      const int first = route[place];
      if (!may_split(first)) continue;
      if (!is_delivery(first)) {
        route[place] = latest[first] = latest[first] == 0 ? first : parts_[latest[first]].next;
        if (nodes_[first].is_pickup) aboard.push_back(place);
        continue;
      }
      const auto pickup = std::ranges::find_if(aboard, [&](std::size_t at) {
        return parts_[route[at]].first == nodes_[first].partner && units_at(at) == units_at(place);
      });
      route[place] = nodes_[route.at(pickup == aboard.end() ? route.size() : *pickup)].partner;
      aboard.erase(pickup);
    }
  }
}

}  // namespace ruta
