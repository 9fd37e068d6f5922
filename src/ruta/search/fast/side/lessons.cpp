#include "ruta/search/fast/side/lessons.hpp"

#include <algorithm>

#include "ruta/search/fast/parameters.hpp"

namespace ruta {

bool Lessons::learn(SideConstraint& constraint, const VehicleRoute& route) {
  if (mistakes_ > 1 || conflicts_.size() >= tuning::most_conflicts || !attempts_.is_due())
    return false;
  std::optional<Conflict> conflict = constraint.explain(route, mistakes_ == 0, effort_);
  if (conflict && !conflict->is_sum() && conflict->limit > 1 &&
      ++among_several_ > tuning::most_conflicts_among_several)
    conflict.reset();
  attempts_.note(!conflict);
  if (!conflict) return false;
  conflicts_.push_back(std::move(*conflict));
  ++version_;
  return true;
}

void Lessons::audit(const VehicleRoute& route) {
  if (!audits_.is_due()) return;
  const bool is_refused = std::ranges::any_of(constraints_.each(), [&](const auto& constraint) {
    return constraint->sees_stops() && !constraint->judge(route).is_admitted();
  });
  audits_.note(is_refused);
  if (is_refused) return;
  ++version_;
  if (loosen_sums(route)) return;
  conflicts_.clear();
  among_several_ = 0;
  ++mistakes_;
}

bool Lessons::loosen_sums(const VehicleRoute& admitted) {
  bool has_loosened = false;
  for (Conflict& conflict : conflicts_) {
    if (!conflict.is_sum() || !conflict.binds(admitted.kind)) continue;
    const int weight = conflict.weight_of(admitted);
    has_loosened = has_loosened || weight > conflict.limit;
    conflict.limit = std::max(conflict.limit, weight);
  }
  return has_loosened;
}

}  // namespace ruta
