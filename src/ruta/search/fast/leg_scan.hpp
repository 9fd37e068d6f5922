#pragma once

#include <array>
#include <cstdint>

namespace ruta {

/// Stretches of several trips end to end, as columns that vector instructions can read. Leg i goes
/// from node[i] to node[i + 1], so one distance serves two legs.
struct LegColumns {
  static constexpr int most = 1024;
  /// The cost of what is no leg, such as the step between two stretches: no detour is longer.
  static constexpr float gap = -1e30F;

  template <class Cell>
  using Column = std::array<Cell, most + 32>;  // A vector may start at the last entry.

  alignas(64) Column<std::int32_t> node{};
  alignas(64) Column<float> cost{};
  alignas(64) Column<std::int32_t> trip{};
  alignas(64) Column<std::int32_t> room{};  ///< What the leg's trip can still take.
  int count = 0;                            ///< The last entry is a gap.
};

/// One node in search of a leg.
struct LegQuery {
  const std::int32_t* to_node = nullptr;  ///< Distances, by the other node.
  const std::int32_t* from_node = nullptr;
  std::int32_t demand = 0;
  float price = 0;
  /// The previous insertion, which is taken out of its trip's room on the way.
  std::int32_t loaded_trip = -1;
  std::int32_t loaded = 0;
};

/// The leg with the least detour plus priced overload, to about four digits. Uses the best vector
/// instructions that the processor has, and gives the same answer with all of them.
int cheapest_leg(LegColumns& legs, const LegQuery& query);

}  // namespace ruta
