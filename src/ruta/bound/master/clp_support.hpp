#pragma once

#include <ClpSimplex.hpp>
#include <algorithm>
#include <vector>

// What both linear programmes need to work with Clp.
namespace ruta::bound {

/// In Clp's units, which are chosen so that its tolerances suit any scale of costs.
inline constexpr double usual_row_price = 100;

inline double finite(double limit) {
  return std::clamp(limit, -COIN_DBL_MAX, COIN_DBL_MAX);
}

/// Sparse vectors, end to end, as Clp takes them.
struct Vectors {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<double> lower;
  std::vector<double> upper;

  void add(int index, double value) {
    if (value == 0) return;
    indices.push_back(index);
    values.push_back(value);
  }
  void close(double least, double most) {
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
    lower.push_back(finite(least));
    upper.push_back(finite(most));
  }
  [[nodiscard]] int size() const { return static_cast<int>(lower.size()); }

  void append_as_rows(ClpSimplex& lp) const {
    lp.addRows(size(), lower.data(), upper.data(), starts.data(), indices.data(), values.data());
  }
  void append_as_columns(ClpSimplex& lp, const std::vector<double>& costs) const {
    lp.addColumns(size(), lower.data(), upper.data(), costs.data(), starts.data(), indices.data(),
                  values.data());
  }
};

/// Removes the items that are marked, and returns their indices from `first`.
template <class Item>
std::vector<int> take_marked(std::vector<Item>& items, const std::vector<bool>& is_marked,
                             int first) {
  std::vector<int> taken;
  std::size_t kept = 0;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (is_marked[index]) {
      taken.push_back(first + static_cast<int>(index));
    } else {
      std::swap(items[kept++], items[index]);
    }
  }
  items.resize(kept);
  return taken;
}

}  // namespace ruta::bound
