#include "ruta/search/fast/strategy/crossover.hpp"

#include <algorithm>
#include <iterator>

namespace ruta {
namespace {

constexpr int most_draws = 24;
constexpr std::size_t most_selections_remembered = 200'000;

}  // namespace

std::vector<int> Crossover::cross(const VehicleRoutes& receiver, const VehicleRoutes& donor) {
  const std::optional<RouteSelection> selection = select(receiver, donor);
  saw_new_selection_ = selection.has_value();
  if (!selection) return {};

  if (used_.size() >= most_selections_remembered) used_.clear();
  used_.insert(selection->signature());
  if (!take(*selection, receiver, donor)) {
    plan_.undo();
    return {};
  }
  std::vector<int> nodes = nodes_of_new_routes();
  plan_.commit();
  return nodes;
}

std::optional<RouteSelection> Crossover::select(const VehicleRoutes& receiver,
                                                const VehicleRoutes& donor) {
  const Network& network = space_.network;
  Random& random = space_.random;
  const int most =
      std::clamp(static_cast<int>(donor.size()) * 2 / 3, 1, tuning::most_routes_selected);
  RouteSelection selection(network, receiver, donor);
  for (int draw = 0; draw < most_draws; ++draw) {
    const int node = network.customer(random.below(network.customer_count()));
    if (selection.grow(node, 1 + random.below(most), random) &&
        !used_.contains(selection.signature()))
      return selection;
  }
  return std::nullopt;
}

/// False if the routes do not fit the fleet.
bool Crossover::take(const RouteSelection& selection, const VehicleRoutes& receiver,
                     const VehicleRoutes& donor) {
  make_way(selection, receiver);
  donated_.clear();
  for (const int route : selection.routes()) {
    const VehicleRoute& nodes = donor[route];
    if (!plan_.has_spare(nodes.kind) && !free_vehicle(nodes)) return false;
    if (plan_.used() >= plan_.fleet()) return false;
    donated_.push_back(plan_.version(plan_.add_route(nodes)));
  }
  if (space_.network.has_splits()) orphan_uneven_orders();
  if (space_.network.has_reloads()) remove_idle_reloads(plan_);
  for (const int route : plan_.touched()) {
    orphans_.anchors.push_back(plan_.vehicle(route).first);
    orphans_.anchors.push_back(plan_.vehicle(route).last);
  }
  constexpr int reach = 30;
  return space_.reinsertion.place_all(orphans_, {.neighbours = reach}, any_distance);
}

/// The parents may have split an order in different ways, so that its parts no longer add up.
void Crossover::orphan_uneven_orders() {
  const Network& network = space_.network;
  const auto is_even = [&](int order) {
    Load units = 0;
    for (int part = order; part != 0; part = network.part(part).next) {
      if (network[part].partner != 0 && plan_[part].route != plan_[network[part].partner].route)
        return false;
      units += plan_.is_served(part) ? plan_.units(part) : 0;
    }
    return plan_.is_served(order) && units == network.part(order).units;
  };
  std::erase_if(orphans_.removed, [&](int node) { return network.may_split(node); });
  for (const int node : plan_.edited_nodes()) {
    if (network.may_split(node) && !network.is_delivery(node) && !is_even(network.part(node).first))
      orphans_.removed.push_back(node);
  }
}

/// Finds a vehicle for a route whose kind has none to spare: the one of that kind that has kept
/// fewest stops trades for a spare kind, or else is dissolved.
bool Crossover::free_vehicle(const VehicleRoute& nodes) {
  int smallest = no_route;
  const auto stops = [this](int route) { return plan_.head(plan_.vehicle(route).last).stops; };
  for (int route = 1; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route) || plan_.kind(route) != nodes.kind ||
        std::ranges::count(donated_, plan_.version(route)) > 0)
      continue;
    if (smallest == no_route || stops(route) < stops(smallest)) smallest = route;
  }
  if (smallest == no_route) return false;
  const Network& network = space_.network;
  const bool is_locked = !network.kind(nodes.kind).locked.empty();
  for (int kind = 0; !is_locked && kind < network.kinds(); ++kind) {
    if (!plan_.has_spare(kind) || network.kind(kind).capacity < plan_.vehicle(smallest).load)
      continue;
    plan_.set_kind(smallest, kind);
    return true;
  }
  // A locked route has lost its locked customers to the selection, but not its reloads.
  for (const int node : plan_.nodes(smallest)) {
    plan_.remove(node);
    orphans_.removed.push_back(node);
  }
  return true;
}

/// Takes the selected nodes off their routes. About as many routes are dissolved as are selected,
/// those that lose most first, and what is left of them becomes orphans.
void Crossover::make_way(const RouteSelection& selection, const VehicleRoutes& receiver) {
  std::vector<std::pair<double, int>> by_share_left;
  for (const int loser : selection.losers()) {
    const auto stops = static_cast<double>(receiver[loser].size());
    by_share_left.emplace_back(1 - selection.taken(loser) / stops, loser);
  }
  std::ranges::sort(by_share_left);

  orphans_.clear();
  const auto selected = static_cast<int>(selection.routes().size());
  int done = 0;
  for (const auto& [left, loser] : by_share_left) {
    const bool crowded = plan_.used() + selected > plan_.fleet();
    const int route = loser + 1;
    if (crowded || left < (done++ < selected ? 0.8 : 0.2)) {
      plan_.remove(plan_.vehicle(route).first, space_.network.size(), orphans_.removed);
    }
    for (const int node : receiver[loser]) {
      if (selection.has(node) && plan_.is_served(node)) plan_.remove(node);
    }
  }
  std::erase_if(orphans_.removed, [&](int node) { return selection.has(node); });
}

/// Where the selection fits exactly there are none, and its own nodes stand in.
std::vector<int> Crossover::nodes_of_new_routes() const {
  std::vector<int> mended;
  std::vector<int> intact;
  for (const int route : plan_.touched()) {
    const bool is_intact = std::ranges::count(donated_, plan_.version(route)) > 0;
    std::ranges::copy(plan_.nodes(route), std::back_inserter(is_intact ? intact : mended));
  }
  std::vector<int> nodes = mended.empty() ? intact : mended;
  const Network& network = space_.network;
  std::erase_if(nodes, [&](int node) { return network.is_reload(node); });
  return nodes;
}

}  // namespace ruta
