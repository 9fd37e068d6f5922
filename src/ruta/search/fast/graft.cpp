#include "ruta/search/fast/graft.hpp"

#include <algorithm>

namespace ruta {
namespace {

template <class Key>
std::vector<int> indices_by(const Routes& routes, const Key& key) {
  std::vector<std::pair<double, int>> keyed;
  for (int index = 0; index < std::ssize(routes); ++index)
    keyed.emplace_back(key(routes[index]), index);
  std::ranges::sort(keyed);
  std::vector<int> indices;
  for (const auto& entry : keyed) indices.push_back(entry.second);
  return indices;
}

/// The donor's routes nearest a random node, without those that the stock has too.
Routes cut_scion(Workbench& bench, const Routes& donor) {
  const Network& network = bench.network;
  Random& random = bench.worker.random();
  const int seed = 1 + random.below(network.size() - 1);
  const auto remoteness = [&](const Route& route) {
    Cost nearest = no_limit;
    double sum = 0;
    for (const int node : route) {
      nearest = std::min(nearest, network.distance(seed, node));
      sum += static_cast<double>(network.distance(seed, node));
    }
    return static_cast<double>(nearest) + sum / static_cast<double>(route.size());
  };
  const auto is_shared = [&](const Route& route) {
    const int trip = bench.plan.trip_of(route.front());
    return bench.plan[trip].stops() == std::ssize(route) &&
           bench.plan[trip].length <= network.length(route) &&
           std::ranges::all_of(route, [&](int node) { return bench.plan.trip_of(node) == trip; });
  };
  const int most = std::clamp(static_cast<int>(donor.size()) / 2, 1, 15);
  std::vector<int> nearest = indices_by(donor, remoteness);
  nearest.resize(1 + random.below(most));
  Routes scion;
  for (const int index : nearest) {
    if (!is_shared(donor[index])) scion.push_back(donor[index]);
  }
  return scion;
}

/// Adds to `child` what is left of the stock's routes. About as many of them are dissolved as were
/// grafted, those that lost most first; their nodes are returned.
std::vector<int> add_stock(const Routes& stock, const std::vector<bool>& is_taken, int fleet,
                           Routes& child, std::vector<int>& changed) {
  const auto share_left = [&](const Route& route) {
    const auto left = std::ranges::count_if(route, [&](int node) { return !is_taken[node]; });
    return static_cast<double>(left) / static_cast<double>(route.size());
  };
  const std::ptrdiff_t grafted = std::ssize(child);
  std::vector<int> orphans;
  std::ptrdiff_t done = 0;
  for (const int index : indices_by(stock, share_left)) {
    const double left = share_left(stock[index]);
    const bool crowded = std::ssize(child) + std::ssize(stock) - done > fleet;
    const bool dissolved = crowded || left < (done < grafted ? 0.8 : 0.2);
    ++done;
    Route rest = stock[index];
    std::erase_if(rest, [&](int node) { return is_taken[node]; });
    if (dissolved || left < 1) changed.insert(changed.end(), rest.begin(), rest.end());
    if (dissolved) {
      orphans.insert(orphans.end(), rest.begin(), rest.end());
    } else {
      child.push_back(std::move(rest));
    }
  }
  return orphans;
}

}  // namespace

std::vector<int> graft(Workbench& bench, const Routes& stock, const Routes& donor, int fleet,
                       double price) {
  bench.load(stock, fleet);
  Routes child = cut_scion(bench, donor);
  if (child.empty()) return {};
  std::vector<int> changed;
  for (const Route& route : child) changed.insert(changed.end(), route.begin(), route.end());
  std::vector<bool> is_taken(bench.network.size());
  for (const int node : changed) is_taken[node] = true;

  std::vector<int> orphans = add_stock(stock, is_taken, fleet, child, changed);
  bench.plan.assign(child);
  if (!bench.reinserter->place_all(orphans, price, any_distance)) return {};
  bench.plan.commit();
  return changed;
}

}  // namespace ruta
