#include "ruta/bound/lagrangean/dual_function.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ruta::bound {

DualFunction::DualFunction(const Relaxation& relaxation, const VehicleClass& vehicles,
                           CoarseLoads loads, bool tracks_flows, Goal& goal)
    : relaxation_(relaxation),
      loads_(std::move(loads)),
      tracks_flows_(tracks_flows),
      cuts_(relaxation.size()),
      outward_(vehicles, loads_, cuts_, true, goal),
      throughs_(relaxation.size()),
      prefixes_(loads_.capacity + 1) {
  if (!vehicles.is_symmetric()) homeward_.emplace(vehicles, loads_, cuts_, false, goal);
}

double DualFunction::estimate(const Eigen::VectorXd& multipliers) {
  set_prices(multipliers);
  outward_.solve(prices_);
  if (homeward_) homeward_->solve(prices_);
  return evaluate(multipliers);
}

double DualFunction::bound(const Eigen::VectorXd& multipliers) {
  set_prices(multipliers);
  for (QPaths* paths : {&outward_, homeward_ ? &*homeward_ : nullptr}) {
    for (bool more = paths != nullptr; more; more = paths->complete(prices_)) paths->solve(prices_);
  }
  return evaluate(multipliers);
}

Path DualFunction::path_through(int node) const {
  const Through& through = throughs_[node];
  Path path;
  if (through.ratio == unlimited) return path;
  outward_.trace(node, through.outward, through.from, path);
  std::ranges::reverse(path);
  path.push_back(node);
  homeward().trace(node, through.homeward, through.to, path);
  return path;
}

void DualFunction::set_prices(const Eigen::VectorXd& multipliers) {
  prices_ = multipliers.head(relaxation_.size());
  worth_of_cuts_ = cuts_.price(multipliers.tail(std::ssize(cuts_.cuts())), prices_);
}

/// The route that gains most if each unit of load earns `rate`, with its own ratio.
DualFunction::Through DualFunction::best_at(int node, double rate, double charge) {
  const int own = loads_.weight[node];
  Prefix best;
  for (int load = own; load <= loads_.capacity; ++load) {
    const QPaths::Cell& cell = homeward().at(node, load);
    best.offer(cell.cost - rate * load, cell.from, load);
    best.offer(cell.other_cost - rate * load, cell.other_from, load);
    prefixes_[load] = best;
  }
  Through through;
  double least = unlimited;
  const auto join = [&](double cost, int from, int load) {
    const Prefix& rest = prefixes_[loads_.capacity + own - load];
    const bool turns_back = from == rest.cell.from && from != depot;
    const double value = cost - rate * load + (turns_back ? rest.cell.other_cost : rest.cell.cost);
    if (value >= least) return;
    least = value;
    through = {0, load, turns_back ? rest.other_load : rest.load, from,
               turns_back ? rest.cell.other_from : rest.cell.from};
  };
  for (int load = own; load <= loads_.capacity; ++load) {
    const QPaths::Cell& cell = outward_.at(node, load);
    join(cell.cost, cell.from, load);
    join(cell.other_cost, cell.other_from, load);
  }
  if (least == unlimited) return {};
  const int halves = through.outward + through.homeward;
  through.ratio = (least + rate * halves + charge) / (halves - own);
  return through;
}

/// Dinkelbach's method: the least ratio is the rate at which no route gains.
DualFunction::Through DualFunction::best_through(int node, double charge) {
  const double last = throughs_[node].ratio;
  Through best = best_at(node, last == unlimited ? 0 : last, charge);
  while (best.ratio < unlimited) {
    const Through next = best_at(node, best.ratio, charge);
    const bool is_same = next.outward + next.homeward == best.outward + best.homeward;
    if (next.ratio >= best.ratio) break;
    best = next;
    if (is_same) break;
  }
  return best;
}

double DualFunction::evaluate(const Eigen::VectorXd& multipliers) {
  const double charge = multipliers[depot];
  SafeSum value;
  value.add(relaxation_.prizes);
  value.add(-charge * (charge > 0 ? relaxation_.most_routes : relaxation_.fewest_routes));
  value.add(worth_of_cuts_);
  value.allow_for(multipliers.lpNorm<1>() + prices_.lpNorm<1>());
  subgradient_.setZero(multipliers.size());
  flows_.resize(relaxation_.size());
  for (auto& list : flows_) list.clear();
  row_prices_.clear();
  for (const Relaxation::Row& row : relaxation_.rows) {
    std::pair cheapest(row.is_required ? unlimited : 0, depot);
    for (const int node : row.nodes) {
      throughs_[node] = best_through(node, charge);
      const double price = multipliers[node] + loads_.weight[node] * throughs_[node].ratio;
      cheapest = std::min(cheapest, {price - relaxation_.prize(node), node});
    }
    row_prices_.push_back(cheapest.first);
    if (cheapest.first == unlimited) return -unlimited;  // The listed arcs give it no route.
    value.add(cheapest.first);
    if (cheapest.second != depot) count_visits(cheapest.second);
  }
  const double routes = subgradient_[depot];
  const double wanted =
      charge == 0 ? std::clamp<double>(routes, relaxation_.fewest_routes, relaxation_.most_routes)
                  : (charge > 0 ? relaxation_.most_routes : relaxation_.fewest_routes);
  // The charge bears on every route, so it takes shorter steps.
  subgradient_[depot] = (routes - wanted) / std::max(1.0, std::sqrt(routes));
  subgradient_.tail(std::ssize(cuts_.cuts())) = cuts_.shortfalls(flows_);
  return value.at_least();
}

void DualFunction::count_visits(int node) {
  const Through& through = throughs_[node];
  const int own = loads_.weight[node];
  const double share = static_cast<double>(own) / (through.outward + through.homeward - own);
  subgradient_[node] += 1;
  subgradient_[depot] += share;
  const Path path = path_through(node);
  for (const int visited : path) subgradient_[visited] -= share;
  if (tracks_flows_) add_flows(flows_, path, share);
}

}  // namespace ruta::bound
