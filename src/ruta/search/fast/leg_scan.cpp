#include "ruta/search/fast/leg_scan.hpp"

#include <limits>

// Highway includes this file once more for each instruction set.
#define HWY_DISABLED_TARGETS HWY_SSSE3
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ruta/search/fast/leg_scan.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ruta::HWY_NAMESPACE {

int scan_legs(LegColumns& legs, const LegQuery& query) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<std::int32_t, 16> ints;
  const hn::RebindToFloat<decltype(ints)> floats;
  const auto lanes = static_cast<int>(hn::Lanes(ints));
  const int count = legs.count;
  const auto demand = hn::Set(ints, query.demand);
  const auto price = hn::Set(floats, query.price);
  const auto loaded_trip = hn::Set(ints, query.loaded_trip);
  const auto loaded = hn::Set(ints, query.loaded);
  const auto index_bits = hn::Set(ints, LegColumns::most - 1);

  auto least = hn::Set(ints, std::numeric_limits<std::int32_t>::max());
  auto index = hn::Iota(ints, 0);
  for (int first = 0; first < count; first += lanes) {
    const auto taken = hn::IfThenElseZero(hn::Eq(hn::Load(ints, &legs.trip[first]), loaded_trip), loaded);
    const auto room = hn::Max(hn::Sub(hn::Load(ints, &legs.room[first]), taken), hn::Zero(ints));
    hn::Store(room, ints, &legs.room[first]);
    const auto overload = hn::Max(hn::Sub(demand, room), hn::Zero(ints));

    const auto arriving = hn::GatherIndex(ints, query.to_node, hn::Load(ints, &legs.from[first]));
    const auto leaving = hn::GatherIndex(ints, query.from_node, hn::Load(ints, &legs.to[first]));
    const auto shortcut = hn::Sub(leaving, hn::Load(ints, &legs.cost[first]));
    const auto detour = hn::Add(hn::ConvertTo(floats, arriving), hn::ConvertTo(floats, shortcut));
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
