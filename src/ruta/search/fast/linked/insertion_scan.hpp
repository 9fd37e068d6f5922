#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "ruta/search/fast/linked/linked_plan.hpp"
#include "ruta/search/fast/linked/tariff.hpp"

namespace ruta {

/// A leg for a node, and what it adds to the length there.
struct Detour {
  LinkedPlan::Place place;
  Cost length = 0;

  [[nodiscard]] bool found() const { return place.trip != LinkedPlan::nowhere; }
};

inline constexpr auto any_place = [](const LinkedPlan::Place& /*place*/) { return true; };

/// Finds the best leg for a node that is on no trip, among the legs on either side of some other
/// nodes, the anchors. This is the search's hottest loop, and no branch in it depends on the data.
template <class Admits = decltype(any_place)>
class InsertionScan {
 public:
  /// Only legs for which admits(place) holds are looked at.
  InsertionScan(const LinkedPlan& plan, const Tariff& tariff, int node, Admits admits = {})
      : plan_(plan),
        to_node_(plan.network().row_to(node)),
        from_node_(plan.network().row_from(node)),
        demand_(plan.demand(node)),
        per_length_(tariff.per_length()),
        per_excess_(tariff.per_excess()),
        admits_(admits) {}

  [[gnu::always_inline]] void consider(std::span<const int> anchors) {
    for (const std::int64_t anchor : anchors) {
      const LinkedPlan::Vehicle& vehicle = plan_.vehicle(plan_[anchor].trip);
      const auto [ahead, behind] = detours(anchor);
      std::int64_t key = anchor + vehicle.toll;
      if constexpr (std::is_same_v<Admits, decltype(any_place)>) {
        key += std::min(ahead, behind) * per_length_;
      } else {
        key += std::min(ranked(ahead, leg_before(anchor)), ranked(behind, leg_after(anchor)));
      }
      shortest_ = std::min(shortest_, key);
      cheapest_ = std::min(cheapest_, key + positive_part(demand_ - vehicle.room) * per_excess_);
    }
  }

  /// The least detour plus priced overload.
  [[nodiscard, gnu::always_inline]] Detour cheapest() const { return unpack(cheapest_); }
  /// The least detour, whatever the overload.
  [[nodiscard, gnu::always_inline]] Detour shortest() const { return unpack(shortest_); }

 private:
  using Place = LinkedPlan::Place;

  [[nodiscard]] Place leg_before(std::int64_t anchor) const {
    return {plan_[anchor].trip, plan_[anchor].before, static_cast<int>(anchor)};
  }
  [[nodiscard]] Place leg_after(std::int64_t anchor) const {
    return {plan_[anchor].trip, static_cast<int>(anchor), plan_[anchor].after};
  }

  [[nodiscard, gnu::always_inline]] std::pair<Cost, Cost> detours(std::int64_t anchor) const {
    const LinkedPlan::Link& link = plan_[anchor];
    return {Cost{to_node_[link.before]} + from_node_[anchor] - link.arriving,
            Cost{to_node_[anchor]} + from_node_[link.after] - link.leaving};
  }

  [[nodiscard, gnu::always_inline]] std::int64_t ranked(Cost detour, const Place& place) const {
    return detour * per_length_ + (admits_(place) ? 0 : LinkedPlan::out_of_reach);
  }

  [[nodiscard, gnu::always_inline]] Detour unpack(std::int64_t key) const {
    if (key >= LinkedPlan::out_of_reach / 2) [[unlikely]] {
      return {};
    }
    const std::int64_t anchor = key & ((1 << Tariff::node_bits) - 1);
    const auto [ahead, behind] = detours(anchor);
    return ranked(ahead, leg_before(anchor)) < ranked(behind, leg_after(anchor))
               ? Detour{leg_before(anchor), ahead}
               : Detour{leg_after(anchor), behind};
  }

  const LinkedPlan& plan_;
  const std::int32_t* to_node_;
  const std::int32_t* from_node_;
  Load demand_;
  std::int64_t per_length_;
  std::int64_t per_excess_;
  Admits admits_;
  std::int64_t shortest_ = LinkedPlan::out_of_reach;
  std::int64_t cheapest_ = LinkedPlan::out_of_reach;
};

}  // namespace ruta
