#include <algorithm>
#include <array>
#include <map>

#include "ruta/bound/master/cuts.hpp"

namespace ruta::bound {
namespace {

using Triple = std::array<int, 3>;

/// Which columns of a solution visit each node, and how much of them two nodes share.
class Incidence {
 public:
  Incidence(const Shares& support, int nodes) : support_(support), visits_(nodes), shared_(nodes) {
    for (int index = 0; index < std::ssize(support); ++index) {
      const auto [column, value] = support[index];
      for (const int node : column->path) visits_[node].push_back(index);
      if (value > 1 - 1e-6) continue;
      for (const int one : column->path) {
        for (const int other : column->path) {
          if (one < other) shared_[one][other] += value;
        }
      }
    }
  }

  /// Each with its left-hand side, were all nodes remembered.
  [[nodiscard]] std::vector<std::pair<double, Triple>> violated() const {
    constexpr double least = 1.05;
    std::vector<std::pair<double, Triple>> found;
    for (int a = 1; a < std::ssize(shared_); ++a) {
      for (const auto& [b, ab] : shared_[a]) {
        for (const auto& [c, bc] : shared_[b]) {
          const auto ac = shared_[a].find(c);
          if (ac == shared_[a].end() || ab + bc + ac->second < least) continue;
          double sum = 0;
          for (const int index : columns_with_two({a, b, c})) sum += support_[index].value;
          if (sum >= least) found.push_back({sum, {a, b, c}});
        }
      }
    }
    return found;
  }

  /// A column that has four visits comes twice.
  [[nodiscard]] std::vector<int> columns_with_two(const Triple& triple) const {
    std::vector<int> all;
    for (const int node : triple) {
      const auto middle = all.insert(all.end(), visits_[node].begin(), visits_[node].end());
      std::inplace_merge(all.begin(), middle, all.end());
    }
    std::vector<int> twice;
    for (std::size_t at = 0; at + 1 < all.size(); ++at) {
      if (all[at] == all[at + 1]) twice.push_back(all[at++]);
    }
    return twice;
  }

 private:
  const Shares& support_;
  std::vector<std::vector<int>> visits_;
  std::vector<std::map<int, double>> shared_;  ///< By the lesser node.
};

/// Covers the fewest nodes that let the path count as it would with all.
void remember(const Path& path, Cut& cut) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < path.size(); ++place) {
    if (std::ranges::count(cut.members, path[place]) > 0) places.push_back(place);
  }
  const bool skips_first = places.size() == 3 && places[2] - places[1] < places[1] - places[0];
  for (std::size_t first = skips_first ? 1 : 0; first + 1 < places.size(); first += 2) {
    for (std::size_t place = places[first]; place <= places[first + 1]; ++place)
      cut.covers[path[place]] = true;
  }
}

}  // namespace

Cuts subset_row_cuts(const Relaxation& relaxation, const Shares& support, std::size_t most,
                     bool remembers_all) {
  const int most_for_one_node = remembers_all ? 6 : 3;
  const Incidence incidence(support, relaxation.size());
  std::vector<std::pair<double, Triple>> violated = incidence.violated();
  std::ranges::sort(violated, std::greater());
  std::vector<int> uses(relaxation.size());
  Cuts cuts;
  for (const auto& [sum, triple] : violated) {
    if (cuts.size() == most) break;
    if (std::ranges::any_of(triple, [&](int node) { return uses[node] == most_for_one_node; }))
      continue;
    for (const int node : triple) ++uses[node];
    Cut cut = Cut::on_entries(Cut::Kind::subset_row, {triple.begin(), triple.end()},
                              relaxation.size(), -unlimited, 1);
    for (const int index : incidence.columns_with_two(triple))
      remember(support[index].column->path, cut);
    if (remembers_all) cut.covers.assign(relaxation.size(), true);
    cuts.push_back(std::make_shared<Cut>(std::move(cut)));
  }
  return cuts;
}

}  // namespace ruta::bound
