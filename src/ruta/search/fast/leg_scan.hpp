#pragma once

#include <array>
#include <cstdint>

namespace ruta {

/// Legs of several trips in no order, as columns that vector instructions can read.
struct LegColumns {
  static constexpr int most = 1024;
  using Column = std::array<std::int32_t, most>;

  alignas(64) Column from{};
  alignas(64) Column to{};
  alignas(64) Column cost{};
  alignas(64) Column trip{};
  alignas(64) Column room{};  ///< What the leg's trip can still take.
  int count = 0;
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

/// The leg with the least detour plus priced overload, to about four digits. Uses the widest vector
/// instructions that the processor has, and gives the same answer with all of them.
int cheapest_leg(LegColumns& legs, const LegQuery& query);

}  // namespace ruta
