#include <cmath>
#include <unordered_map>
#include <utility>

#include "ruta/bound/pricing/network.hpp"
#include "ruta/problem/checker.hpp"

namespace ruta::bound {
namespace {

/// Extends paths without cycles, a node at a time, for as long as some backward path completes them
/// within the slack (Baldacci, Christofides and Mingozzi 2008).
class RouteListing {
 public:
  RouteListing(const Pricing& pricing, int vehicle_class, const Labelling& forward,
               const Labelling& backward, double slack)
      : pricing_(pricing),
        class_(vehicle_class),
        forward_(forward),
        backward_(backward),
        over_slack_(std::nextafter(slack, unlimited)),
        paths_{{forward.labels().front()}} {}

  bool list(std::size_t most_labels, std::vector<Column>& routes) && {
    for (std::size_t index = 0, level_end = 0; index < paths_.size(); ++index) {
      if (index % 256 == 0) pricing_.goal.poll();
      if (paths_.size() > most_labels) return false;
      if (index == level_end) {
        rivals_.clear();
        level_end = paths_.size();
      }
      if (!paths_[index].is_beaten) extend(static_cast<int>(index));
    }
    for (const int index : finished_) {
      if (index % 256 == 0) pricing_.goal.poll();
      add_route(index, routes);
    }
    return true;
  }

 private:
  struct Partial {
    Label label;  ///< With the least reduced cost of the paths that it has beaten, too.
    SmallSet nodes;
    double true_cost = 0;
    int rival = -1;  ///< The last one before it with the same nodes and end.
    bool is_beaten = false;
  };

  struct Hash {
    std::size_t operator()(const std::pair<SmallSet, int>& key) const {
      return key.first.hash() + key.second;
    }
  };

  void extend(int index) {
    const Partial path = paths_[index];
    for (const Step& step : forward_.steps()[path.label.node]) {
      if (step.to == depot) {
        double cost = over_slack_;
        if (backward_.join(path.label, step, cost) >= 0) finished_.push_back(index);
      } else if (!path.nodes.has(step.to) && can_complete(path, step)) {
        add(path, index, step);
      }
    }
  }

  [[nodiscard]] bool can_complete(const Partial& path, const Step& step) const {
    const auto is_apart = [&](const Label& rest) {
      const std::vector<int>& neighbours = pricing_.neighbourhoods.of(rest.node);
      for (Neighbourhoods::Memory memory = rest.memory; memory != 0; memory &= memory - 1) {
        if (path.nodes.has(neighbours[std::countr_zero(memory)])) return false;
      }
      return true;
    };
    double cost = over_slack_;
    return backward_.join_if(path.label, step, cost, is_apart, true) >= 0;
  }

  void add(Partial path, int parent, const Step& step) {
    Label& label = path.label;
    if (!forward_.advance(label, step)) return;
    path.true_cost += pricing_.vehicles.arc(label.node, step.to).cost;
    label.cost += step.cost + pricing_.costs.pay_at(step.to, label.half_met);
    label.node = step.to;
    label.parent = parent;
    path.nodes.insert(step.to);
    if (pricing_.relaxation.cheapest_order_serves && !survives_rivals(path)) return;
    paths_.push_back(path);
  }

  /// A plan may swap a path for one that beats it, so the winner must get as far as either could.
  bool survives_rivals(Partial& path) {
    const auto takes_over = [](Partial& winner, const Partial& loser) {
      if (winner.true_cost > loser.true_cost || winner.label.time > loser.label.time) return false;
      winner.label.cost = std::min(winner.label.cost, loser.label.cost);
      winner.label.half_met = winner.label.half_met & loser.label.half_met;
      return true;
    };
    int& last = rivals_.try_emplace({path.nodes, path.label.node}, -1).first->second;
    for (int index = last; index >= 0; index = paths_[index].rival) {
      Partial& rival = paths_[index];
      if (rival.is_beaten) continue;
      if (takes_over(rival, path)) return false;
      rival.is_beaten = takes_over(path, rival);
    }
    path.rival = std::exchange(last, static_cast<int>(paths_.size()));
    return true;
  }

  /// The checker has the last word on what is feasible, and on what it costs.
  void add_route(int index, std::vector<Column>& routes) {
    const Relaxation& relaxation = pricing_.relaxation;
    const Instance& instance = relaxation.instance;
    Column column{.vehicle_class = class_};
    for (int at = index; at > 0; at = paths_[at].label.parent)
      column.path.push_back(paths_[at].label.node);
    std::ranges::reverse(column.path);
    for (const int node : column.path) column.cost -= relaxation.prize(node);
    const Route stops = relaxation.stops_of(column.path);
    const Fleet::Kind& kind = instance.fleet().kinds()[pricing_.vehicles.kinds().front()];
    const int vehicle = kind.vehicles.empty() ? 0 : kind.vehicles.front();
    column.cost +=
        relaxation.cheapest_order_serves
            ? paths_[index].true_cost + pricing_.vehicles.arc(column.path.back(), depot).cost
            : route_totals(instance, stops, vehicle).cost;
    const std::pair key(paths_[index].nodes, depot);
    const auto known = listed_.find(key);
    if (known != listed_.end() && routes[known->second].cost <= column.cost) return;
    if (std::ranges::mismatch(kind.locked, stops).in1 != kind.locked.end() ||
        !route_violations(instance, stops, vehicle).empty())
      return;
    const auto [entry, is_new] = listed_.emplace(key, routes.size());
    (is_new ? routes.emplace_back() : routes[entry->second]) = std::move(column);
  }

  const Pricing& pricing_;
  int class_;
  const Labelling& forward_;
  const Labelling& backward_;
  double over_slack_;
  std::vector<Partial> paths_;
  std::vector<int> finished_;
  std::unordered_map<std::pair<SmallSet, int>, int, Hash>
      rivals_;  ///< Among paths one longer than those in hand.
  std::unordered_map<std::pair<SmallSet, int>, std::size_t, Hash> listed_;
};

}  // namespace

bool list_routes(const Pricing& pricing, int vehicle_class, const Labelling& forward,
                 const Labelling& backward, double slack, std::size_t most_labels,
                 std::vector<Column>& routes) {
  return RouteListing(pricing, vehicle_class, forward, backward, slack).list(most_labels, routes);
}

}  // namespace ruta::bound
