#include "ruta/search/fast/network/units.hpp"

#include "ruta/problem/bounds.hpp"

namespace ruta {

LoadUnit::LoadUnit(const Instance& instance) : instance_(instance) {
  if (instance.dimensions() == 0) return;
  Load total = 0;
  for (const int stop : instance.customers()) total += instance.demand(stop, 0);
  const Bound bound = capacity_bound(instance, 0);
  const Load most = std::min(total, bound.most);
  if (most > std::numeric_limits<std::int32_t>::max()) unit_ = most >> 22;
  capacity_ = most / unit_;
  is_exact_ = total <= bound.safe || (unit_ == 1 && bound.safe == bound.most);
}

}  // namespace ruta
