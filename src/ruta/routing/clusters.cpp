#include "ruta/routing/clusters.hpp"

#include <algorithm>

namespace ruta::routing {

// Prim's order, in which every cluster is a run of stops with a longer link at each end.
void Clusters::join_nearest_first(const CostMatrix& distances) {
  joined_.clear();
  for (int place = 1; place < distances.rows(); ++place) joined_.push_back({no_limit, place});
  for (auto next = joined_.begin() + 1; next != joined_.end(); ++next) {
    const int last = (next - 1)->place;
    for (auto other = next; other != joined_.end(); ++other) {
      other->distance = std::min(other->distance, distances(last, other->place));
    }
    std::iter_swap(next, std::ranges::min_element(next, joined_.end(), {}, &Joined::distance));
  }
}

void Clusters::find(const CostMatrix& distances) {
  join_nearest_first(distances);
  const auto count = static_cast<int>(joined_.size());
  const auto link = [&](int at) { return at < count ? joined_[at].distance : no_limit; };
  const auto add = [&](int begin, int end, Cost inside) {
    const Cost outside = std::min(link(begin), link(end));
    if (outside > inside && outside < no_limit) {
      clusters_.push_back({begin, end, static_cast<double>(outside - inside)});
    }
  };
  clusters_.clear();
  add(0, 1, 0);
  double total = 1;
  for (int at = 1; at < count; ++at) {
    add(at, at + 1, 0);
    int begin = at - 1;
    int end = at + 1;
    while (link(begin) <= link(at)) --begin;
    while (link(end) < link(at)) ++end;
    add(begin, end, link(at));
    total += static_cast<double>(link(at));
  }
  constexpr double share_of_mean_link = 0.05;
  least_moat_ = share_of_mean_link * total / count;
}

void Clusters::scale(const Eigen::VectorXd& subgradient, Eigen::VectorXd& scaled) {
  sums_.assign(joined_.size() + 1, 0);
  rises_.assign(joined_.size() + 1, 0);
  for (std::size_t i = 0; i < joined_.size(); ++i) {
    sums_[i + 1] = sums_[i] + subgradient[joined_[i].place];
  }
  for (const Cluster& cluster : clusters_) {
    const double rise = cluster.moat * (sums_[cluster.end] - sums_[cluster.begin]);
    rises_[cluster.begin] += rise;
    rises_[cluster.end] -= rise;
  }
  scaled = least_moat_ * subgradient;
  double rise = 0;
  for (std::size_t i = 0; i < joined_.size(); ++i) {
    rise += rises_[i];
    scaled[joined_[i].place] += rise;
  }
}

}  // namespace ruta::routing
