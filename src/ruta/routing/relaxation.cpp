#include "ruta/routing/relaxation.hpp"

#include <cstdint>

namespace ruta::routing {
namespace {

/// Tells when an ascent has stopped closing the gap between its bounds.
class Stagnation {
 public:
  explicit Stagnation(int patience) : patience_(patience) {}

  bool reached(double gap) {
    constexpr double progress = 0.9;
    if (gap < progress * last_gap_) {
      last_gap_ = gap;
      idle_ = 0;
    }
    return patience_ > 0 && ++idle_ > patience_;
  }

 private:
  int patience_;
  int idle_ = 0;
  double last_gap_ = unlimited;
};

}  // namespace

void Relaxation::reset(const CostMatrix& distances, const Order& order, Cost cutoff) {
  distances_ = &distances;
  graph_.assign(distances);
  best_tour_ = order;
  upper_ = tour_length(distances, order);
  cutoff_ = cutoff;
  clusters_found_ = false;
}

Cost Relaxation::ascend(CostVector& multipliers, const Neighbours& neighbours,
                        const Schedule& schedule, StopPoll& poll) {
  const std::int64_t work = std::int64_t{graph_.nodes()} * graph_.nodes() / 2;
  Stagnation stagnation(schedule.patience);
  // The factor holds steady while three steps in five raise the bound, and else shrinks.
  const double regrowth = 1 + (1 / schedule.rho - 1) * 0.6;
  double delta = options_.delta;
  Cost best = 0;
  trial_ = multipliers;
  blend_.setZero(graph_.nodes());
  direction_.setZero(graph_.nodes());
  for (int k = 1;; ++k) {
    if (!tree_.span(graph_, trial_, neighbours)) {
      return no_limit;
    }
    const bool rose = k == 1 || tree_.value() > best;
    if (rose) {
      best = tree_.value();
      multipliers = trial_;
    }
    delta = rose ? std::min(options_.delta, delta * regrowth) : delta * schedule.rho;

    const double norm = tree_.subgradient().squaredNorm();
    const bool is_tour = norm == 0;
    if ((is_tour || norm < options_.xi) && walk_tree() < upper_) {
      keep_polished_walk(poll);
    }
    observe(schedule, k, best);

    const double gap = gap_above(best);
    if (is_tour || graph_.ceiling(best) >= goal() || k >= schedule.steps ||
        stagnation.reached(gap) || poll.stop_after(work)) {
      if (!rose) {
        tree_.span(graph_, multipliers, neighbours);
      }
      return graph_.ceiling(best);
    }
    // The paper's target, L-bar, lies a share alpha of the way from the best bound to the tour.
    const double below_target = static_cast<double>(best - tree_.value()) + options_.alpha * gap;
    step(trial_, delta * below_target, schedule);
  }
}

/// How far the bound may yet rise. To pass a cutoff it need not aim at a tour far above that.
double Relaxation::gap_above(Cost bound) const {
  const auto to_tour = static_cast<double>(upper_ * graph_.unit() - bound);
  if (cutoff_ >= upper_) return to_tour;
  const Cost cutoff = std::max(Cost{0}, cutoff_);
  return std::min(to_tour, 2 * static_cast<double>(cutoff * graph_.unit() - bound));
}

void Relaxation::observe(const Schedule& schedule, int k, Cost best) const {
  if (schedule.trace != nullptr) {
    schedule.trace->emplace_back(static_cast<double>(best) / static_cast<double>(graph_.unit()),
                                 upper_);
  }
  if (schedule.usage != nullptr) {
    Eigen::MatrixXd& usage = *schedule.usage;
    if (k == 1) usage.setZero(graph_.nodes(), graph_.nodes());
    usage(0, 0) += k;
    tree_.for_each_edge([&](int a, int b) { usage(b, a) = usage(a, b) += k; });
  }
}

/// Moves the multipliers as far as would raise the bound by `rise`, if the tree stayed the same.
void Relaxation::step(CostVector& multipliers, double rise, const Schedule& schedule) {
  const Eigen::VectorXd& subgradient = tree_.subgradient();
  if (schedule.clustered && graph_.stops_are_nodes()) {
    if (!std::exchange(clusters_found_, true)) clusters_.find(*distances_);
    clusters_.scale(subgradient, scaled_);
  } else {
    scaled_ = subgradient;
  }
  blend_ = subgradient + schedule.deflection * blend_;
  direction_ = scaled_ + schedule.deflection * direction_;
  const double size = rise / std::max(direction_.dot(blend_), scaled_.dot(subgradient));
  const Cost limit = graph_.multiplier_limit();
  const auto reach = static_cast<double>(limit);
  multipliers += (size * direction_).cwiseMax(-reach).cwiseMin(reach).cast<Cost>();
  multipliers = multipliers.cwiseMax(-limit).cwiseMin(limit);
}

Cost Relaxation::walk_tree() {
  tree_.walk(graph_.places(), walk_);
  return orient(*distances_, walk_);
}

void Relaxation::keep_polished_walk(StopPoll& poll) {
  polish(*distances_, walk_, poll);
  const Cost length = tour_length(*distances_, walk_);
  if (length < upper_) {
    upper_ = length;
    best_tour_ = walk_;
  }
}

void Relaxation::polish_best_tour(StopPoll& poll) {
  walk_ = best_tour_;
  keep_polished_walk(poll);
}

void Relaxation::polish_tree(StopPoll& poll) {
  walk_tree();
  keep_polished_walk(poll);
}

}  // namespace ruta::routing
