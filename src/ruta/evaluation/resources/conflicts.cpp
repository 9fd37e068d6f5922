#include "ruta/evaluation/resources/conflicts.hpp"

#include <algorithm>
#include <utility>

#include "ruta/problem/mixing.hpp"

namespace ruta {

std::vector<Conflict> conflicts_in_rules(const Network& network) {
  std::vector<Conflict> conflicts;
  for (const Rule& rule : network.instance().problem().rules) {
    if (rule.kind == Rule::Kind::together) continue;
    Conflict conflict{.limit = rule.kind == Rule::Kind::apart ? 1 : rule.limit};
    for (const int stop : rule.stops) {
      if (network.has_stop(stop)) conflict.parts.push_back({stop});
    }
    if (std::ssize(conflict.parts) > conflict.limit) conflicts.push_back(std::move(conflict));
  }
  return conflicts;
}

Conflicts::Conflicts(const Network& network, std::span<const Conflict> conflicts)
    : named_(network.size()),
      nodes_(network.size()),
      parts_of_(network.size()),
      known_(1 << known_bits),
      tallies_(conflicts.size()) {
  for (const Conflict& conflict : conflicts) add(network, conflict);
  riders_.resize(conflict_of_.size());
}

void Conflicts::add(const Network& network, const Conflict& conflict) {
  const auto number = static_cast<int>(terms_.size());
  terms_.push_back(
      {conflict.limit, conflict.is_ordered, static_cast<int>(conflict_of_.size()), conflict.kinds});
  if (!conflict.kinds.empty()) kind_factor_ = mix_bits(1);
  for (const std::vector<int>& stops : conflict.parts) {
    const auto part = static_cast<int>(conflict_of_.size());
    conflict_of_.push_back(number);
    // Stops that are parts by themselves are alike too.
    const bool is_single = stops.size() == 1 && !conflict.is_ordered;
    for (const int stop : stops) {
      if (!network.has_stop(stop)) continue;  // It is on a route that stays as it is.
      const int node = network.node_of(stop);
      named_.name(node);
      parts_of_[node].push_back(part);
      nodes_[node].own.sum += mix_bits(is_single ? 2 * number + 2 : 2 * part + 3);
      if (conflict.is_ordered) nodes_[node].own.factor = 0x9E3779B97F4A7C15;
    }
  }
}

void Conflicts::update(const RouteChange& route) {
  named_.update(route);
  Hash hash = nodes_[route.last_kept_head()].head;
  for (const int node : route.new_heads()) nodes_[node].head = hash = hash.then(nodes_[node].own);
  hash = nodes_[route.first_kept_tail()].tail;
  for (const int node : Backwards{route.new_tails()})
    nodes_[node].tail = hash = nodes_[node].own.then(hash);
}

int Conflicts::count(const Splice& splice) const {
  for (const int node : named_.on(splice)) {
    for (const int part : parts_of_[node]) {
      const int conflict = conflict_of_[part];
      Tally& tally = tallies_[conflict];
      if (tally.parts.empty()) tallied_.push_back(conflict);
      if (riders_[part]++ == 0) tally.parts.push_back(part);
      // Either this stop goes, or all of the first part that came before it.
      if (const Terms& terms = terms_[conflict]; terms.is_ordered && part != terms.first_part)
        tally.out_of_order = std::min(tally.out_of_order + 1, riders_[terms.first_part]);
    }
  }
  int excess = 0;
  for (const int conflict : tallied_) {
    const std::vector<int>& kinds = terms_[conflict].kinds;
    const int own = settle(conflict);
    excess +=
        own > 0 && (kinds.empty() || std::ranges::binary_search(kinds, splice.kind)) ? own : 0;
  }
  tallied_.clear();
  return excess;
}

/// The smallest parts go. Clears the tally.
int Conflicts::settle(int conflict) const {
  Tally& tally = tallies_[conflict];
  int excess = std::exchange(tally.out_of_order, 0);
  const auto too_many =
      terms_[conflict].is_ordered ? 0 : std::ssize(tally.parts) - terms_[conflict].limit;
  if (too_many > 0) std::ranges::sort(tally.parts, {}, [this](int part) { return riders_[part]; });
  for (int rank = 0; const int part : tally.parts) {
    const int riders = std::exchange(riders_[part], 0);
    excess += rank++ < too_many ? riders : 0;
  }
  tally.parts.clear();
  return excess;
}

}  // namespace ruta
