#include "ruta/search/fast/strategy/partition.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "ruta/evaluation/network/network.hpp"

namespace ruta {
namespace {

class Splitter {
 public:
  Splitter(const Instance& instance, Random& random) : unit_(instance), random_(random) {}

  std::vector<VehicleRoutes> split(VehicleRoutes routes, int parts) {
    groups_.clear();
    halve(routes, std::min(parts, static_cast<int>(routes.size())));
    return std::move(groups_);
  }

 private:
  void halve(std::span<VehicleRoute> routes, int parts) {
    if (parts == 1) {
      groups_.emplace_back(std::move_iterator(routes.begin()), std::move_iterator(routes.end()));
      return;
    }
    sort_across(routes);
    // An uneven cut now and then keeps the borders from falling in the same places.
    const int left_parts = std::clamp(
        static_cast<int>(std::lround(parts * (0.3 + 0.4 * random_.unit()))), 1, parts - 1);
    const double share = (left_parts + 0.5 * (random_.unit() - 0.5)) / parts;
    const double wanted = share * count_stops(routes);
    std::size_t left = 0;
    for (double stops = 0; stops < wanted; ++left)
      stops += static_cast<double>(routes[left].size());
    left = std::clamp<std::size_t>(left, left_parts, routes.size() - (parts - left_parts));
    halve(routes.first(left), left_parts);
    halve(routes.subspan(left), parts - left_parts);
  }

  /// Sorts along the line between two stops far apart.
  void sort_across(std::span<VehicleRoute> routes) {
    const auto any_stop = [&] {
      return middle(routes[random_.below(static_cast<int>(routes.size()))]);
    };
    int near_pole = any_stop();
    int far_pole = any_stop();
    for (int tries = 0; tries < 3; ++tries) {
      const int a = any_stop();
      const int b = any_stop();
      if (unit_.distance(a, b) > unit_.distance(near_pole, far_pole))
        std::tie(near_pole, far_pole) = std::pair(a, b);
    }
    std::vector<std::pair<double, VehicleRoute>> keyed;
    for (VehicleRoute& route : routes) {
      double key = 0;
      for (const std::size_t quarter : {1, 2, 3}) {
        const int stop = route[route.size() * quarter / 4];
        key += std::pow(unit_.distance(near_pole, stop), 2) -
               std::pow(unit_.distance(far_pole, stop), 2);
      }
      keyed.emplace_back(key, std::move(route));
    }
    std::ranges::stable_sort(keyed, {}, &std::pair<double, VehicleRoute>::first);
    for (std::size_t index = 0; index < routes.size(); ++index)
      routes[index] = std::move(keyed[index].second);
  }

  static int middle(const Route& route) { return route[route.size() / 2]; }

  DistanceUnit unit_;
  Random& random_;
  std::vector<VehicleRoutes> groups_;
};

/// Stops that a shipment, a group or a rule ties together must be in one part, so the parts of
/// served ones that unserved ones tie are joined.
void deal_left_out(const Instance& instance, Route left_out, std::vector<Part>& parts,
                   Random& random) {
  boost::disjoint_sets_with_storage<> ties(instance.size() + parts.size());
  for (const int stop : instance.customers()) {
    ties.union_set(stop, instance.alternatives(stop).front());
    if (instance.partner(stop) >= 0) ties.union_set(stop, instance.partner(stop));
  }
  for (const Rule& rule : instance.rules()) {
    for (const int stop : rule.kind == Rule::Kind::together ? rule.stops : Route{})
      ties.union_set(stop, rule.stops.front());
  }
  for (int index = 0; index < std::ssize(parts); ++index) {
    for (const Route& route : parts[index].routes) {
      for (const int stop : route) {
        // The parts of a split order may be in any.
        if (instance.is_customer(stop) && instance.units(stop) == 1)
          ties.union_set(stop, instance.size() + index);
      }
    }
  }
  std::vector<int> part_of(instance.size() + parts.size(), -1);
  for (int index = 0; index < std::ssize(parts); ++index) {
    int& first = part_of[ties.find_set(instance.size() + index)];
    if (first < 0) first = index;
    if (first != index)
      std::ranges::move(std::exchange(parts[index].routes, {}),
                        std::back_inserter(parts[first].routes));
  }
  // A part gets only so many that it could do without. The others wait for another round.
  constexpr int waits = -2;
  std::vector<std::ptrdiff_t> room;
  for (const Part& part : parts) room.push_back(200 + 2 * count_stops(part.routes));
  random.shuffle(left_out);
  for (const int stop : left_out) {
    int& part = part_of[ties.find_set(stop)];
    if (part == -1) {
      part = nearest_part(instance, parts, stop, random);
      if (std::ssize(parts[part].left_out) >= room[part]) part = waits;
    }
    if (part != waits) parts[part].left_out.push_back(stop);
  }
}

/// What does not divide evenly goes to other parts each time. The last vehicle of a kind goes
/// where its depot is, since many may each have their own.
void deal_vehicles(const Instance& instance, const std::vector<int>& unused, int spare,
                   std::vector<Part>& parts, Random& random) {
  const auto count = static_cast<int>(parts.size());
  const int first = random.below(count);
  const auto share = [&](int total, int part, int turn) {
    return total / count + ((part + turn) % count < total % count ? 1 : 0);
  };
  for (Part& part : parts) part.stock.assign(unused.size(), 0);
  for (int kind = 0; kind < std::ssize(unused); ++kind) {
    const int start = instance.fleet().kinds()[kind].start;
    if (unused[kind] == 1 && start != anywhere && unused.size() > Network::few_kinds) {
      ++parts[nearest_part(instance, parts, start, random)].stock[kind];
      continue;
    }
    for (int part = 0; part < count; ++part)
      parts[part].stock[kind] = share(unused[kind], part, first + kind);
  }
  const bool is_bound = spare < std::reduce(unused.begin(), unused.end());
  for (int index = 0; index < count; ++index) {
    Part& part = parts[index];
    const int dealt = std::reduce(part.stock.begin(), part.stock.end());
    part.fleet =
        static_cast<int>(part.routes.size()) + (is_bound ? share(spare, index, first) : dealt);
    for (const VehicleRoute& route : part.routes) ++part.stock[route.kind];
  }
}

}  // namespace

int count_stops(std::span<const VehicleRoute> routes) {
  std::size_t stops = 0;
  for (const Route& route : routes) stops += route.size();
  return static_cast<int>(stops);
}

int nearest_part(const Instance& instance, const std::vector<Part>& parts, int stop,
                 Random& random) {
  constexpr int samples = 4;
  std::pair<Cost, int> nearest{no_limit, 0};
  for (int index = 0; index < std::ssize(parts); ++index) {
    const VehicleRoutes& routes = parts[index].routes;
    for (int sample = 0; sample < samples && !routes.empty(); ++sample) {
      const Route& route = routes[random.below(static_cast<int>(routes.size()))];
      nearest = std::min(nearest, {instance.leg_distance(
                                       stop, route[random.below(static_cast<int>(route.size()))]),
                                   index});
    }
  }
  return nearest.second;
}

std::vector<VehicleRoutes> partition(const Instance& instance, VehicleRoutes routes, int parts,
                                     Random& random) {
  return Splitter(instance, random).split(std::move(routes), parts);
}

VehicleRoutes by_neighbourhood(const Instance& instance, VehicleRoutes routes, Random& random) {
  const auto pairs = static_cast<int>(routes.size() / 2);
  if (pairs < 2) return routes;
  VehicleRoutes ordered;
  for (VehicleRoutes& group : partition(instance, std::move(routes), pairs, random))
    std::ranges::move(group, std::back_inserter(ordered));
  return ordered;
}

std::vector<Part> split_problem(const Instance& instance, VehicleRoutes routes, int parts,
                                int spare, Random& random) {
  const Route unserved = left_out(instance, routes);
  std::vector<int> unused;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) unused.push_back(kind.count);
  for (const VehicleRoute& route : routes) --unused[route.kind];
  std::vector<Part> split;
  if (routes.empty()) split.emplace_back();
  for (VehicleRoutes& group : routes.empty()
                                  ? std::vector<VehicleRoutes>{}
                                  : partition(instance, std::move(routes), parts, random)) {
    split.push_back({.routes = std::move(group)});
  }
  if (!unserved.empty()) deal_left_out(instance, unserved, split, random);
  deal_vehicles(instance, unused, spare, split, random);
  return split;
}

}  // namespace ruta
