#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// For each of some stops, the nearest others among them, nearest first. Both are given by their
/// index in that list. Found with a k-d tree unless distances come from a matrix.
class Neighbours {
 public:
  Neighbours() = default;
  /// In a large matrix it looks no further along the list than `reach`, either way.
  Neighbours(const Instance& instance, std::span<const int> stops, int most,
             int reach = most_stops);
  /// By any measure, in quadratic time.
  Neighbours(int count, int most, const std::function<double(int, int)>& proximity);

  [[nodiscard]] std::span<const int> of(int index) const {
    return {lists_.data() + index * width_, width_};
  }

  /// Adds this to every neighbour's index.
  void renumber_from(int first);

 private:
  template <class Proximity>
  void scan_all(int count, int reach, const Proximity& proximity);
  void search_tree(const Instance& instance, std::span<const int> stops);

  std::size_t width_ = 0;
  std::vector<int> lists_;
};

}  // namespace ruta
