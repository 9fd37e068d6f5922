#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// A leg for a node, and what it adds to the length there.
struct Detour {
  Place place;
  Cost length = 0;

  [[nodiscard]] bool found() const { return place.route != no_route; }
};

/// A scan ranks places by integer keys, which hold a priced detour in their high bits and a node in
/// their low ones. These are what a unit of each adds to a key.
struct KeyRates {
  explicit KeyRates(const Network& network)
      : node_mask(static_cast<std::int64_t>(std::bit_ceil(1U * network.size())) - 1) {
    // This leaves room in a key for an overload that costs thousands of the longest detours.
    constexpr std::uint64_t longest_detour = std::uint64_t{1} << 47;
    const std::uint64_t detour = std::bit_ceil(2ULL * network.distance_unit().closed());
    per_length = std::max(node_mask + 1, static_cast<std::int64_t>(longest_detour / detour));
    for (int node = 0; node < network.size(); ++node) {
      heaviest = std::max(heaviest, network[node].demand);
    }
  }

  void set_price(double price) {
    const double most = 0x1p59 / static_cast<double>(heaviest);
    const double rate = std::min(price * static_cast<double>(per_length), most);
    per_overload = static_cast<std::int64_t>(rate) & ~node_mask;
  }

  std::int64_t node_mask;
  std::int64_t per_length = 0;
  std::int64_t per_overload = 0;
  Load heaviest = 1;
};

inline constexpr auto any_place = [](const Place& /*place*/) { return true; };

/// Finds the best leg for a node that is on no route, by distance and overload alone, among the
/// legs on either side of some other nodes, the anchors. This is the search's hottest loop, and no
/// branch in it depends on the data.
template <class Admits = decltype(any_place)>
class InsertionScan {
 public:
  /// Only legs for which admits(place) holds are looked at.
  InsertionScan(const Plan& plan, const KeyRates& rates, int node, Admits admits = {})
      : plan_(plan), node_(node), demand_(plan.demand(node)), rates_(rates), admits_(admits) {}

  [[gnu::always_inline]] void consider(std::span<const int> anchors) {
    plan_.network().with_rows(
        node_, [&](auto to_node, auto from_node)
                   __attribute__((always_inline)) { consider(anchors, to_node, from_node); });
  }

  /// The least detour plus priced overload.
  [[nodiscard, gnu::always_inline]] Detour cheapest() const { return unpack(cheapest_); }
  /// The least detour, whatever the overload.
  [[nodiscard, gnu::always_inline]] Detour shortest() const { return unpack(shortest_); }

 private:
  template <class Row>
  [[gnu::always_inline]] void consider(std::span<const int> anchors, Row to_node, Row from_node) {
    for (const std::int64_t anchor : anchors) {
      const Plan::Vehicle& vehicle = plan_.vehicle(plan_[anchor].route);
      const auto [ahead, behind] = detours(anchor, to_node, from_node);
      std::int64_t key = anchor + vehicle.toll;
      if constexpr (std::is_same_v<Admits, decltype(any_place)>) {
        key += std::min(ahead, behind) * rates_.per_length;
      } else {
        key += std::min(ranked(ahead, plan_.leg_before(anchor)),
                        ranked(behind, plan_.leg_after(anchor)));
      }
      shortest_ = std::min(shortest_, key);
      key += positive_part(demand_ - vehicle.room) * vehicle.grade * rates_.per_overload;
      cheapest_ = std::min(cheapest_, key);
    }
  }

  template <class Row>
  [[nodiscard, gnu::always_inline]] std::pair<Cost, Cost> detours(std::int64_t anchor,
                                                                  const Row& to_node,
                                                                  const Row& from_node) const {
    const Plan::Link& link = plan_[anchor];
    return {Cost{to_node[link.before]} + from_node[anchor] - link.arriving,
            Cost{to_node[anchor]} + from_node[link.after] - link.leaving};
  }

  [[nodiscard, gnu::always_inline]] std::int64_t ranked(Cost detour, const Place& place) const {
    return detour * rates_.per_length + (admits_(place) ? 0 : Plan::out_of_reach);
  }

  [[nodiscard, gnu::always_inline]] Detour unpack(std::int64_t key) const {
    if (key >= Plan::out_of_reach / 2) [[unlikely]] {
      return {};
    }
    const auto anchor = static_cast<int>(key & rates_.node_mask);
    Detour best;
    plan_.network().with_rows(
        node_, [&](auto to_node, auto from_node) __attribute__((always_inline)) {
          const auto [ahead, behind] = detours(anchor, to_node, from_node);
          const auto [before, after] = std::pair(plan_.leg_before(anchor), plan_.leg_after(anchor));
          best = ranked(ahead, before) < ranked(behind, after) ? Detour{before, ahead}
                                                               : Detour{after, behind};
        });
    return best;
  }

  const Plan& plan_;
  int node_;
  Load demand_;
  KeyRates rates_;
  Admits admits_;
  std::int64_t shortest_ = Plan::out_of_reach;
  std::int64_t cheapest_ = Plan::out_of_reach;
};

}  // namespace ruta
