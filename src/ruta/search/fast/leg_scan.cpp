#include "ruta/search/fast/leg_scan.hpp"

#include <limits>

// Highway includes this file once more for each instruction set. AVX-512 is left out: it lowers
// the clock of the scalar code around it by more than it saves.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ruta/search/fast/leg_scan.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ruta::HWY_NAMESPACE {

/// Reads a row at each of `count` nodes, a multiple of 16, and clears the entry after them.
HWY_INLINE void look_up(const std::int32_t* row, const std::int32_t* nodes, int count,
                        std::int32_t* distances) {
  for (int first = 0; first < count; first += 16) {
#pragma GCC unroll 16
    for (int lane = 0; lane < 16; ++lane) distances[first + lane] = row[nodes[first + lane]];
  }
  distances[count] = 0;
}

int scan_legs(LegColumns& legs, const LegQuery& query) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<std::int32_t, 8> ints;
  const hn::RebindToFloat<decltype(ints)> floats;
  const auto lanes = static_cast<int>(hn::Lanes(ints));
  const int count = legs.count;
  const auto demand = hn::Set(ints, query.demand);
  const auto price = hn::Set(floats, query.price);
  const auto loaded_trip = hn::Set(ints, query.loaded_trip);
  const auto loaded = hn::Set(ints, query.loaded);
  const auto index_bits = hn::Set(ints, LegColumns::most - 1);

  // Plain loads beat gather instructions, which microcode slows down on many processors.
  alignas(64) LegColumns::Column<std::int32_t> to_node;    // NOLINT(*-member-init)
  alignas(64) LegColumns::Column<std::int32_t> from_node;  // NOLINT(*-member-init)
  const int padded = (count + 15) / 16 * 16;
  const bool symmetric = query.to_node == query.from_node;
  look_up(query.to_node, legs.node.data(), padded, to_node.data());
  if (!symmetric) look_up(query.from_node, legs.node.data(), padded, from_node.data());
  const std::int32_t* onward = (symmetric ? to_node : from_node).data() + 1;

  auto least = hn::Set(ints, std::numeric_limits<std::int32_t>::max());
  auto index = hn::Iota(ints, 0);
  for (int first = 0; first < count; first += lanes) {
    const auto taken =
        hn::IfThenElseZero(hn::Eq(hn::Load(ints, &legs.trip[first]), loaded_trip), loaded);
    const auto room = hn::Max(hn::Sub(hn::Load(ints, &legs.room[first]), taken), hn::Zero(ints));
    hn::Store(room, ints, &legs.room[first]);
    const auto overload = hn::Max(hn::Sub(demand, room), hn::Zero(ints));

    const auto arriving = hn::ConvertTo(floats, hn::Load(ints, &to_node[first]));
    const auto leaving = hn::ConvertTo(floats, hn::LoadU(ints, onward + first));
    const auto detour = hn::Add(arriving, hn::Sub(leaving, hn::Load(floats, &legs.cost[first])));
    const auto cost = hn::Add(detour, hn::Mul(price, hn::ConvertTo(floats, overload)));

    // Positive floats sort as their bits do, so with the index in the last bits one minimum finds
    // both. Negative ones come first, if in the wrong order.
    const auto key = hn::Or(hn::AndNot(index_bits, hn::BitCast(ints, cost)), index);
    least = hn::IfThenElse(hn::Lt(index, hn::Set(ints, count)), hn::Min(least, key), least);
    index = hn::Add(index, hn::Set(ints, lanes));
  }
  return hn::GetLane(hn::MinOfLanes(ints, least)) & (LegColumns::most - 1);
}

}  // namespace ruta::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ruta {

HWY_EXPORT(scan_legs);

int cheapest_leg(LegColumns& legs, const LegQuery& query) {
  return HWY_DYNAMIC_DISPATCH(scan_legs)(legs, query);
}

}  // namespace ruta
#endif
