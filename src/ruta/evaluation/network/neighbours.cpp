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
    return value + 1e-9 * (1 + std::abs(value)) * static_cast<double>(random()) / std::minstd_rand::modulus;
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

Neighbours::Neighbours(const Instance& instance, std::span<const int> stops, int most)
    : width_(std::clamp(static_cast<int>(stops.size()) - 1, 0, most)) {
  if (width_ == 0) return;
  if (instance.problem().metric != Metric::matrix) {
    search_tree(instance, stops);
    return;
  }
  *this = Neighbours(static_cast<int>(stops.size()), most, [&](int one, int other) {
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
  if (width_ == 0) return;
  lists_.reserve(width_ * count);
  // Ties go to the next in the list, or many stops at one address would share the same few.
  std::vector<std::pair<double, int>> others(count - 1);
  const auto last = others.begin() + static_cast<std::ptrdiff_t>(width_);
  for (int index = 0; index < count; ++index) {
    for (int ahead = 1; ahead < count; ++ahead) {
      others[ahead - 1] = {proximity(index, (index + ahead) % count), ahead};
    }
    std::nth_element(others.begin(), last - 1, others.end());
    std::sort(others.begin(), last);
    for (std::size_t rank = 0; rank < width_; ++rank) {
      lists_.push_back((index + others[rank].second) % count);
    }
  }
}

}  // namespace ruta
