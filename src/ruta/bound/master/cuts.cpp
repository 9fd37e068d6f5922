#include "ruta/bound/master/cuts.hpp"

#include <algorithm>
#include <utility>

namespace ruta::bound {

Cut Cut::on_entries(Kind kind, std::vector<int> members, int nodes, double least, double most) {
  Cut cut{kind, std::move(members), std::vector<bool>(nodes), least, most};
  for (const int node : cut.members) cut.covers[node] = true;
  return cut;
}

int Cut::coefficient(const Path& path) const {
  int count = 0;
  bool is_open = false;
  for (const int node : path) {
    if (!covers[node]) {
      is_open = false;
    } else if (kind != Kind::subset_row) {
      count += std::exchange(is_open, true) ? 0 : 1;
    } else if (std::ranges::find(members, node) != members.end()) {
      count += std::exchange(is_open, !is_open) ? 1 : 0;
    }
  }
  return count;
}

void add_flow(Flows& flows, int from, int to, double value) {
  const auto known = std::ranges::find(flows[from], to, &std::pair<int, double>::first);
  (known == flows[from].end() ? flows[from].emplace_back(to, 0) : *known).second += value;
}

void add_flows(Flows& flows, const Path& path, double value) {
  for (std::size_t place = 0; place <= path.size(); ++place) {
    const int from = place == 0 ? depot : path[place - 1];
    const int to = place == path.size() ? depot : path[place];
    if (from != depot) add_flow(flows, from, to, value);
    if (to != depot) add_flow(flows, to, from, value);
  }
}

Flows flows_of(const Shares& support, int nodes) {
  Flows flows(nodes);
  for (const auto [column, value] : support) add_flows(flows, column->path, value);
  return flows;
}

}  // namespace ruta::bound
