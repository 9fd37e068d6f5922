#include "ruta/bound/pricing/memories.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace ruta::bound {
namespace {

constexpr std::uint8_t no_place = 32;
constexpr std::size_t first_neighbours = 8;
constexpr std::size_t most_neighbours = 24;

}  // namespace

Neighbourhoods::Neighbourhoods(const Relaxation& relaxation, const VehicleClass& vehicles)
    : lists_(relaxation.size()), places_(lists_.size() * lists_.size(), no_place) {
  for (int node = 1; node < relaxation.size(); ++node) {
    std::vector<std::pair<double, int>> nearest;
    for (int other = 1; other < relaxation.size(); ++other) {
      const double cycle = vehicles.arc(node, other).cost + vehicles.arc(other, node).cost;
      if (cycle < unlimited) nearest.emplace_back(cycle, other);
    }
    const std::size_t count = std::min(nearest.size(), first_neighbours - 1);
    std::ranges::partial_sort(nearest, nearest.begin() + static_cast<std::ptrdiff_t>(count));
    add(node, node);
    for (std::size_t index = 0; index < count; ++index) add(node, nearest[index].second);
  }
  std::vector<int> lightest;
  for (int node = 1; node < relaxation.size(); ++node) {
    if (relaxation.weight[node] == 1) lightest.push_back(node);
  }
  for (const int node : lightest.size() <= most_weightless ? lightest : std::vector<int>{}) {
    for (const int other : lightest) add(node, other);
  }
}

void Neighbourhoods::add(int node, int other) {
  if (bit(node, other) != 0) return;
  places_[node * lists_.size() + other] = static_cast<std::uint8_t>(lists_[node].size());
  lists_[node].push_back(other);
}

Neighbourhoods::Memory Neighbourhoods::carry(Memory memory, int from, int to) const {
  Memory carried = 0;
  for (; memory != 0; memory &= memory - 1)
    carried |= bit(to, lists_[from][std::countr_zero(memory)]);
  return carried;
}

bool Neighbourhoods::allow(const Path& path) const {
  Memory memory = 0;
  for (int last = depot; const int node : path) {
    if ((memory & bit(last, node)) != 0) return false;
    memory = carry(memory, last, node) | 1U;
    last = node;
  }
  return true;
}

bool Neighbourhoods::grow(const Shares& support) {
  constexpr std::ptrdiff_t longest_cycle = 8;
  bool has_grown = false;
  for (const Share& share : support) {
    const Path& path = share.column->path;
    for (auto first = path.begin(); first != path.end(); ++first) {
      const auto again = std::find(first + 1, path.end(), *first);
      const auto is_full = [&](int node) {
        return lists_[node].size() == most_neighbours && bit(node, *first) == 0;
      };
      if (again == path.end() || again - first > longest_cycle ||
          std::any_of(first, again, is_full))
        continue;
      std::for_each(first, again, [&](int node) { add(node, *first); });
      has_grown = true;
    }
  }
  return has_grown;
}

RuleMemory::RuleMemory(const Relaxation& relaxation) : bits_(relaxation.size()) {
  constexpr int most_nodes = 80;
  if (relaxation.size() > most_nodes) return;
  for (const Rule& rule : relaxation.instance.problem().rules) {
    const bool is_bond = rule.kind == Rule::Kind::together;
    std::vector<int> nodes;
    for (const int stop : rule.stops) {
      // A stop that is left out breaks no bond.
      const int node = relaxation.node_of[stop];
      if (!is_bond || relaxation.is_required(node)) nodes.push_back(node);
    }
    const auto added = std::ranges::count_if(nodes, [this](int node) { return bits_[node] == 0; });
    // Two trips of one vehicle may keep a bond between them.
    if (std::ssize(weights_) + added > 64 || nodes.size() < 2 ||
        (is_bond && relaxation.instance.has_reloads()))
      continue;
    Nodes members = 0;
    for (const int node : nodes) {
      if (bits_[node] == 0) {
        bits_[node] = Nodes{1} << weights_.size();
        weights_.push_back(relaxation.weight[node]);
      }
      members |= bits_[node];
    }
    if (is_bond) add_bond(members);
    if (!is_bond) limits_.emplace_back(members, rule.kind == Rule::Kind::apart ? 1 : rule.limit);
    limited_ |= is_bond ? 0 : members;
  }
  for (const Nodes bond : bonds_) {
    Path& party = parties_.emplace_back();
    for (int node = 1; node < relaxation.size(); ++node) {
      if ((bits_[node] & bond) != 0) party.push_back(node);
    }
  }
}

void RuleMemory::add_bond(Nodes members) {
  const auto overlaps = [members](Nodes bond) { return (bond & members) != 0; };
  Nodes merged = members;
  for (const Nodes bond : bonds_) merged |= overlaps(bond) ? bond : 0;
  std::erase_if(bonds_, overlaps);
  bonds_.push_back(merged);
}

bool RuleMemory::visit_ruled(State& state, Nodes bit) const {
  if ((state.waiting & bit) != 0 || !keeps_limits(state.counted, bit & limited_)) return false;
  state.counted |= bit & limited_;
  for (const Nodes bond : bonds_) {
    state.waiting |= bit & bond;
    if ((state.waiting & bond) == bond) state.waiting ^= bond;
  }
  return true;
}

RuleMemory::Nodes RuleMemory::companions(Nodes waiting) const {
  Nodes others = 0;
  for (const Nodes bond : bonds_) others |= (waiting & bond) == 0 ? 0 : bond & ~waiting;
  return others;
}

Load RuleMemory::weight_of(Nodes nodes) const {
  Load weight = 0;
  for (; nodes != 0; nodes &= nodes - 1) weight += weights_[std::countr_zero(nodes)];
  return weight;
}

bool RuleMemory::keeps_limits(Nodes one, Nodes other) const {
  if (one == 0 || other == 0) return true;
  return (one & other) == 0 && std::ranges::all_of(limits_, [&](const auto& limit) {
           return std::popcount((one | other) & limit.first) <= limit.second;
         });
}

bool RuleMemory::allow(const Path& path) const {
  State state;
  return std::ranges::all_of(path, [&](int node) { return visit(state, node); }) &&
         state.waiting == 0;
}

}  // namespace ruta::bound
