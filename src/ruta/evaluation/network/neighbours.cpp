#include "ruta/evaluation/network/neighbours.hpp"

#include <nanoflann.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "ruta/problem/metric.hpp"

namespace ruta {
namespace {

/// The points as nanoflann reads them.
struct PointCloud {
  std::vector<std::array<double, 3>> points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t index, std::size_t axis) const {
    return points[index][axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

using KdTree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, PointCloud>,
                                                   PointCloud, 3, unsigned>;

/// Moves each point a hair. Otherwise many stops at one address would all get the same few
/// neighbours, and the tree could not tell them apart.
PointCloud distinct_points(const Instance& instance, std::span<const int> stops) {
  std::minstd_rand random;  // NOLINT(cert-msc*): the same every time.
  const auto nudged = [&](double value) {
    return value +
           1e-9 * (1 + std::abs(value)) * static_cast<double>(random()) / std::minstd_rand::modulus;
  };
  PointCloud cloud;
  cloud.points.reserve(stops.size());
  for (const int stop : stops) {
    const Point point = embed(instance.problem(), stop);
    cloud.points.push_back({nudged(point.x), nudged(point.y), point.z});
  }
  return cloud;
}

}  // namespace

/// Ties go to the next in the list, or many stops at one address would share the same few.
template <class Proximity>
void Neighbours::scan_all(int count, int reach, const Proximity& proximity) {
  lists_.reserve(width_ * count);
  std::vector<std::pair<double, int>> nearest;
  const auto keep_nearest = [&] {
    const auto last = nearest.begin() + static_cast<std::ptrdiff_t>(width_) - 1;
    std::ranges::nth_element(nearest, last);
    nearest.resize(width_);
    return nearest.back().first;
  };
  for (int index = 0; index < count; ++index) {
    nearest.clear();
    double bar = unlimited;
    for (int ahead = 1; ahead < count; ++ahead) {
      if (ahead == reach) ahead = std::max(ahead, count - reach);
      const int other = index + ahead;
      const double gap = proximity(index, other < count ? other : other - count);
      if (gap >= bar && nearest.size() >= width_) continue;
      nearest.emplace_back(gap, ahead);
      if (nearest.size() == 3 * width_) bar = keep_nearest();
    }
    keep_nearest();
    std::ranges::sort(nearest);
    for (const auto& [gap, ahead] : nearest) lists_.push_back((index + ahead) % count);
  }
}

Neighbours::Neighbours(const Instance& instance, std::span<const int> stops, int most, int reach)
    : width_(std::clamp(static_cast<int>(stops.size()) - 1, 0, most)) {
  if (width_ == 0) return;
  if (instance.problem().metric != Metric::matrix) {
    search_tree(instance, stops);
    return;
  }
  const std::vector<double>& matrix = instance.problem().distances;
  const auto count = static_cast<int>(stops.size());
  // Reading a large matrix down its columns as well would take several times as long.
  if (count > 1500) {
    scan_all(count, reach, [&](int one, int other) {
      return matrix[static_cast<std::size_t>(stops[one]) * instance.size() + stops[other]];
    });
    return;
  }
  scan_all(count, count, [&](int one, int other) {
    return std::min(instance.true_distance(stops[one], stops[other]),
                    instance.true_distance(stops[other], stops[one]));
  });
}

void Neighbours::renumber_from(int first) {
  for (int& index : lists_) index += first;
}

void Neighbours::search_tree(const Instance& instance, std::span<const int> stops) {
  lists_.reserve(width_ * stops.size());
  const PointCloud cloud = distinct_points(instance, stops);
  const KdTree tree(3, cloud);
  std::vector<unsigned> found(width_ + 1);
  std::vector<double> distances(width_ + 1);
  for (const std::array<double, 3>& point : cloud.points) {
    tree.knnSearch(point.data(), found.size(), found.data(), distances.data());
    lists_.insert(lists_.end(), found.begin() + 1, found.end());  // The first is the point itself.
  }
}

Neighbours::Neighbours(int count, int most, const std::function<double(int, int)>& proximity)
    : width_(std::clamp(count - 1, 0, most)) {
  if (width_ > 0) scan_all(count, count, proximity);
}

}  // namespace ruta
