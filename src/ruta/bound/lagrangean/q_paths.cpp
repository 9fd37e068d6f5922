#include "ruta/bound/lagrangean/q_paths.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

namespace ruta::bound {
namespace {

constexpr int block_size = 32;
constexpr std::size_t nearest_listed = 12;
constexpr std::size_t most_added_links = 6;

/// The most by which leaving[q] + cost undercuts arriving[q].
double greatest_gain(std::span<const double> leaving, double cost,
                     std::span<const double> arriving) {
  const Eigen::Map<const Eigen::ArrayXd> from(leaving.data(), std::ssize(arriving));
  const Eigen::Map<const Eigen::ArrayXd> to(arriving.data(), std::ssize(arriving));
  return (to - from).maxCoeff() - cost;
}

/// Stand for no path in differences, where two infinities would make no number.
constexpr double never_leaves = 2e300;
constexpr double never_arrives = 1e300;

}  // namespace

CoarseLoads::CoarseLoads(const Relaxation& relaxation, Load fine_capacity,
                         std::int64_t most_cells) {
  const Load steps = std::max<Load>(most_cells / relaxation.size(), 16);
  const Load unit = (fine_capacity + steps - 1) / steps + (fine_capacity == 0 ? 1 : 0);
  std::vector<std::pair<double, int>> by_worth;
  for (const Load fine : relaxation.weight) {
    weight.push_back(fine == 0 ? 0
                               : static_cast<int>(std::clamp<Load>(fine / unit, 1, most_cells)));
    if (fine > 0)
      by_worth.emplace_back(weight.back() / static_cast<double>(fine), weight.size() - 1);
  }
  // The most that a route can weigh, by the linear relaxation of its knapsack.
  std::ranges::sort(by_worth, std::greater());
  double room = static_cast<double>(fine_capacity);
  double most = 1e-6;
  for (const auto& [worth, node] : by_worth) {
    const double taken = std::min(room, static_cast<double>(relaxation.weight[node]));
    most += worth * taken;
    room -= taken;
  }
  capacity = static_cast<int>(most);
}

void QPaths::Cell::offer(double offered, int node) {
  if (offered >= other_cost) return;
  if (offered < cost) {
    if (node != from) std::tie(other_cost, other_from) = std::pair(cost, from);
    std::tie(cost, from) = std::pair(offered, node);
  } else if (node != from) {
    std::tie(other_cost, other_from) = std::pair(offered, node);
  }
}

QPaths::QPaths(const VehicleClass& vehicles, const CoarseLoads& loads, const RelaxedCuts& cuts,
               bool is_outward, Goal& goal)
    : vehicles_(vehicles),
      loads_(loads),
      cuts_(cuts),
      is_outward_(is_outward),
      goal_(goal),
      size_(static_cast<int>(loads.weight.size())),
      blocks_((size_ - 2) / block_size + 1),
      links_(size_),
      from_depot_(size_),
      nearest_in_block_(static_cast<std::size_t>(size_) * blocks_, INFINITY),
      cells_(index(size_, 0)) {
  for (int node = 1; node < size_; ++node) {
    if (node % 32 == 0) goal.poll();
    from_depot_[node] = cost(depot, node);
    list_nearest(node);
  }
}

void QPaths::list_nearest(int node) {
  std::vector<Link>& links = links_[node];
  for (int from = 1; from < size_; ++from) {
    const double arc = cost(from, node);
    if (arc == unlimited) continue;
    float& nearest =
        nearest_in_block_[static_cast<std::size_t>(node) * blocks_ + (from - 1) / block_size];
    if (arc < nearest) nearest = std::nextafter(static_cast<float>(arc), -INFINITY);
    if (links.size() == nearest_listed && arc >= links.back().cost) continue;
    links.insert(std::ranges::upper_bound(links, arc, {}, &Link::cost), {from, arc});
    if (links.size() > nearest_listed) links.pop_back();
  }
}

void QPaths::solve(const Eigen::VectorXd& prices) {
  // A cell holds half of its own node's price, so leaving it earns the other half.
  for (int node = 1; node < size_; ++node) {
    for (Link& link : links_[node])
      link.priced = link.cost + cuts_.toll(node, link.from) - prices[link.from] / 2;
  }
  for (int load = 1; load <= loads_.capacity; ++load) {
    if (size_ > 2000) goal_.poll();
    for (int node = 1; node < size_; ++node) {
      const int before = load - loads_.weight[node];
      if (before < 0) continue;
      Cell cell;
      if (before == 0) cell.offer(from_depot_[node], depot);
      for (const Link& link : before > 0 ? std::span(links_[node]) : std::span<Link>())
        cell.offer(at(link.from, before).cost_not_from(node) + link.priced, link.from);
      cell.cost -= prices[node] / 2;
      cell.other_cost -= prices[node] / 2;
      cells_[index(node, load)] = cell;
    }
  }
}

std::vector<QPaths::Link> QPaths::missing_links(int node, const std::vector<double>& leaving,
                                                const std::vector<double>& leaving_blocks,
                                                const Eigen::VectorXd& prices) const {
  std::vector<double> arriving;
  for (int load = loads_.weight[node]; load <= loads_.capacity; ++load)
    arriving.push_back(std::min(at(node, load).other_cost + prices[node] / 2, never_arrives));
  std::vector<std::pair<double, Link>> gains;
  for (int block = 0; block < blocks_ && !arriving.empty(); ++block) {
    const double nearest = nearest_in_block_[static_cast<std::size_t>(node) * blocks_ + block];
    if (greatest_gain(std::span(leaving_blocks).subspan(index(block, 0)), nearest, arriving) <= 0)
      continue;
    for (int from = 1 + block * block_size; from < std::min(size_, 1 + (block + 1) * block_size);
         ++from) {
      const double gain = greatest_gain(std::span(leaving).subspan(index(from, 0)), 0, arriving);
      if (gain <= nearest) continue;
      const double arc = cost(from, node);
      if (gain > arc && gain > arc + cuts_.toll(node, from) &&
          std::ranges::count(links_[node], from, &Link::from) == 0)
        gains.push_back({std::min(gain, never_arrives / 1e285) - arc, {from, arc}});
    }
  }
  std::ranges::sort(gains, std::greater(), [](const auto& it) { return it.first; });
  std::vector<Link> links;
  for (const auto& [gain, link] : std::span(gains).first(std::min(gains.size(), most_added_links)))
    links.push_back(link);
  return links;
}

bool QPaths::complete(const Eigen::VectorXd& prices) {
  std::vector<double> leaving(cells_.size(), never_leaves);
  std::vector<double> leaving_blocks(index(blocks_, 0), never_leaves);
  for (int node = 1; node < size_; ++node) {
    for (int load = 1; load <= loads_.capacity; ++load) {
      const double least = leaving[index(node, load)] =
          std::min(at(node, load).cost - prices[node] / 2, never_leaves);
      double& of_block = leaving_blocks[index((node - 1) / block_size, load)];
      of_block = std::min(of_block, least);
    }
  }
  bool has_added = false;
  for (int node = 1; node < size_; ++node) {
    if (node % 32 == 0) goal_.poll();
    const std::vector<Link> missing = missing_links(node, leaving, leaving_blocks, prices);
    links_[node].insert(links_[node].end(), missing.begin(), missing.end());
    has_added = has_added || !missing.empty();
  }
  return has_added;
}

void QPaths::trace(int node, int load, int from, Path& path) const {
  while (from != depot) {
    path.push_back(from);
    load -= loads_.weight[node];
    const Cell& cell = at(from, load);
    node = std::exchange(from, cell.from == node ? cell.other_from : cell.from);
  }
}

}  // namespace ruta::bound
