#include "ruta/models/proof_search.hpp"

#include <algorithm>

namespace ruta {

VehicleChoices::VehicleChoices(const Instance& instance, std::vector<Vehicles> domains,
                               const std::vector<int>& kinds, LoadRange loads)
    : instance_(instance),
      loads_(loads),
      domains_(std::move(domains)),
      placed_on_(domains_.size(), -1),
      riders_(kinds.size()),
      of_kind_(std::ranges::max(kinds) + 1) {
  for (int vehicle = 0; vehicle < std::ssize(kinds); ++vehicle) {
    of_kind_[kinds[vehicle]].set(vehicle);
    for (std::size_t stop = 0; stop < domains_.size(); ++stop) {
      if (!domains_[stop][vehicle] || domains_[stop].count() > 1) continue;
      placed_on_[stop] = vehicle;
      ++riders_[vehicle];
    }
    unused_[vehicle] = riders_[vehicle] == 0;
  }
}

bool VehicleChoices::allow(const Route& stops, int kind) const {
  if (kind >= std::ssize(of_kind_)) return false;
  Vehicles common = of_kind_[kind];
  int placed = 0;
  int vehicle = -1;
  Load load = 0;
  for (const int stop : stops) {
    common &= domains_[stop];
    load += instance_.dimensions() > 0 ? instance_.demand(stop, 0) : 0;
    vehicle = std::max(vehicle, placed_on_[stop]);
    placed += placed_on_[stop] >= 0 ? 1 : 0;
  }
  if (placed > 0) return common.any() && placed == riders_[vehicle];
  return (common & unused_).any() && (load == 0 || (load >= loads_.least && load <= loads_.most));
}

bool search_best_first(std::unique_ptr<ProofNode> root, Statistics& statistics) {
  // Each holds a linear programme, so beyond this many the search goes depth first.
  constexpr std::size_t most_open = 100;
  std::vector<std::unique_ptr<ProofNode>> open;
  const auto keep = [&](std::unique_ptr<ProofNode> node) {
    ++statistics.proof_nodes;
    if (node->tighten(nullptr)) open.push_back(std::move(node));
  };
  const auto least = [&] { return std::ranges::min_element(open, {}, &ProofNode::bound); };
  for (keep(std::move(root)); !open.empty();) {
    const auto next = open.size() > most_open ? open.end() - 1 : least();
    const std::unique_ptr<ProofNode> node = std::move(*next);
    open.erase(next);
    if (node->bound() == unlimited) continue;
    const ProofNode::Prospect prospect = node->prepare_split();
    if (prospect == ProofNode::Prospect::stuck) return false;
    if (prospect == ProofNode::Prospect::exhausted) continue;
    for (const bool is_first : {false, true}) {
      const double others = open.empty() ? unlimited : (*least())->bound();
      std::unique_ptr<ProofNode> part =
          node->part(is_first ? others : std::min(others, node->bound()));
      part->follow_split(is_first);
      keep(std::move(part));
    }
  }
  return true;
}

}  // namespace ruta
