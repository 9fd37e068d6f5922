#include "ruta/evaluation/network/units.hpp"

#include "ruta/problem/bounds.hpp"

namespace ruta {

LoadUnit::LoadUnit(const Instance& instance)
    : instance_(instance), applies_(instance.dimensions() > 0 && !instance.has_reloads()) {
  if (!applies_) return;
  for (const int stop : instance.customers()) total_ += instance.demand(stop, 0);
  const Load most = std::min(total_, capacity_bound(instance, 0).most);
  if (most > std::numeric_limits<std::int32_t>::max()) unit_ = most >> 22;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const Bound bound = capacity_bound(instance, 0, kind.terms.capacity[0]);
    is_exact_ = is_exact_ && (total_ <= bound.safe || (unit_ == 1 && bound.safe == bound.most));
    largest_ = std::max(largest_, capacity(kind));
  }
}

Load LoadUnit::capacity(const Fleet::Kind& kind) const {
  if (!applies_) return 0;
  return std::min(total_, capacity_bound(instance_, 0, kind.terms.capacity[0]).most) / unit_;
}

}  // namespace ruta
