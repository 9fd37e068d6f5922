#include "ruta/bound/goal.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/bound/supports.hpp"

namespace ruta::bound {
namespace {

double grain_of(const Instance& instance, Features side) {
  const double scale = instance.cost_scale();
  const auto is_whole = [](double value) { return value == std::round(value); };
  const auto keeps_grain = [&](const Fleet::Kind& kind) {
    const Vehicle& it = kind.terms;
    return is_whole(it.cost_per_distance) && is_whole(it.fixed_cost * scale);
  };
  const bool has_grain = supports::whole_costs.admits(features_of(instance) | side) &&
                         instance.distances_are_exact() && scale <= 1e4 &&
                         std::ranges::all_of(instance.fleet().kinds(), keeps_grain) &&
                         std::ranges::all_of(instance.problem().stops, [&](const Stop& it) {
                           return is_whole(it.prize * scale);
                         });
  return has_grain ? 1 / scale : 0;
}

}  // namespace

Goal::Goal(const Instance& instance, const BoundOptions& options, Incumbent& incumbent)
    : incumbent_(incumbent),
      gap_(options.gap),
      side_(options.side),
      grain_(grain_of(instance, side_)),
      best_cost_(incumbent.cost()) {
  // Beyond this a double no longer tells multiples of the grain apart with room to spare.
  if (best_cost_ > 1e11 * grain_) grain_ = 0;
}

bool Goal::is_settled_by_routes() const {
  if (has_doubt_) return false;
  return supports::cheapest_order.admits(side_);
}

double Goal::target() const {
  const double least = best_cost_ / (1 + gap_);
  if (grain_ == 0 || gap_ == 0) return least;
  return std::min(best_cost_, grain_ * std::ceil(least / grain_ * (1 - 2e-15)));
}

double Goal::limit() const {
  if (grain_ > 0) return target() - 0.998 * grain_;
  return target() == 0 ? -1 : target() - std::min(1e-9 * target(), 1e-6);
}

void Goal::raise(double bound) {
  if (bound <= bound_ && !is_met()) return;
  bound_ = std::max(bound_, bound);
  const double rounded = grain_ == 0 ? bound_ : grain_ * std::ceil(bound_ / grain_ - 1e-3);
  // What lies above the limit has not been looked at.
  incumbent_.raise_bound(is_met() ? target() : std::min(rounded, target()));
}

void Goal::poll() {
  const bool stops = incumbent_.should_stop();
  best_cost_ = std::min(best_cost_, incumbent_.cost());
  if (is_met()) raise(bound_);
  if (stops || is_met()) throw Stopped{};
}

void Goal::offer(const Routes& routes, const std::vector<int>& kinds) {
  has_doubt_ = !incumbent_.offer(routes, kinds) || has_doubt_;
  best_cost_ = std::min(best_cost_, incumbent_.cost());
}

}  // namespace ruta::bound
