#include "ruta/bound/flows/flow_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

namespace ruta::bound {
namespace {

using Members = std::vector<int>;

/// Joins the customers along these pairs in turn, and calls visit(members) for each set so made.
template <class Visit>
void agglomerate(int nodes, const std::vector<std::tuple<double, int, int>>& pairs,
                 const Visit& visit) {
  std::vector<Members> sets(nodes);
  std::vector<int> set_of(nodes);
  std::iota(set_of.begin(), set_of.end(), 0);
  for (int node = 1; node < nodes; ++node) sets[node] = {node};
  for (const auto& [key, one, other] : pairs) {
    const auto [kept, gone] = std::pair(set_of[one], set_of[other]);
    if (kept == gone) continue;
    for (const int node : sets[gone]) set_of[node] = kept;
    Members joined;
    std::ranges::merge(sets[kept], std::exchange(sets[gone], {}), std::back_inserter(joined));
    visit(sets[kept] = std::move(joined));
  }
}

/// The rows that one solution breaks.
class Violations {
 public:
  Violations(const FlowModel& model, const std::vector<RequiredLoad>& loads,
             const std::vector<ArcFlow>& flows)
      : model_(model),
        relaxation_(model.relaxation),
        loads_(loads),
        halves_(relaxation_.size()),
        served_(model.classes.size(), std::vector<double>(relaxation_.size())) {
    for (const auto& [arc, value] : flows) {
      for (const auto& [node, other] : {std::pair(arc.from, arc.to), std::pair(arc.to, arc.from)}) {
        halves_[node].push_back({arc.vehicle_class, other, value / 2});
        if (model_.crowd(node) == 1) served_[arc.vehicle_class][node] += value / 2;
      }
    }
  }

  /// Notes the row on this set that is broken most.
  void check(const Members& nodes) {
    Members members;
    for (const int node : nodes) std::ranges::copy(model_.sites[node], std::back_inserter(members));
    std::ranges::sort(members);

    if (members.empty() || !seen_.insert(members).second) return;
    FlowRow plain = model_.row(members, 0, unlimited);
    std::vector<double> entries(model_.classes.size());
    for (const int node : members) {
      for (const Half& half : halves_[node])
        entries[half.vehicle_class] += plain.entries.covers[half.other] ? 0 : half.value;
    }
    Found best{least_violation};
    if (std::ranges::any_of(members, [this](int node) { return relaxation_.is_required(node); }))
      offer(best, plain, {}, 1, entries);
    for (std::size_t index = 0; index < loads_.size(); ++index)
      check_load(best, plain, relaxation_.freights[index], loads_[index].of(members), entries);
    if (best.violation > least_violation) on_sets_.push_back(std::move(best));
    if (entries.size() == 1 && relaxation_.rows.size() + 1 == served_[0].size() &&
        relaxation_.prizes == 0)
      return;
    for (int own = 0; own < std::ssize(entries); ++own) check_class(own, plain, entries[own]);
  }

  std::vector<FlowRow> most_broken() && {
    std::vector<FlowRow> rows;
    const std::size_t nodes = relaxation_.size();
    take(on_sets_, 30 + nodes / 3, rows);
    take(on_classes_, 10 + nodes / 8, rows);
    return rows;
  }

 private:
  static constexpr double least_violation = 0.01;

  struct Found {
    double violation = 0;
    FlowRow row;
  };

  /// Half of a flow, in the list of one of its ends.
  struct Half {
    int vehicle_class;
    int other;
    double value;
  };

  static void offer(Found& best, const FlowRow& plain, std::vector<double> weights, double least,
                    const std::vector<double>& entries) {
    if (std::ranges::count(weights, 1) == std::ssize(weights)) weights.clear();
    double violation = least;
    for (std::size_t own = 0; own < entries.size(); ++own)
      violation -= (weights.empty() ? 1 : weights[own]) * entries[own];
    if (violation <= best.violation) return;
    best = {violation, plain};
    best.row.weights = std::move(weights);
    best.row.entries.least = least;
  }

  /// The capacities that enter the set add up to its load. Entries are whole, so that is rounded
  /// with each capacity as the unit (mixed-integer rounding; Nemhauser and Wolsey 1990).
  void check_load(Found& best, const FlowRow& plain, const Freight& freight, Load load,
                  const std::vector<double>& entries) const {
    for (const Load unit : std::set(freight.capacity.begin(), freight.capacity.end())) {
      if (unit == 0 || load == 0) continue;
      const Load needed = (load + unit - 1) / unit;
      const Load rest = load - (needed - 1) * unit;
      std::vector<double> weights;
      for (const VehicleClass& vehicles : model_.classes) {
        const Load capacity = std::min(vehicles.capacity(freight), load);
        const Load whole = capacity / unit;
        weights.push_back(static_cast<double>(whole) +
                          static_cast<double>(std::min(capacity % unit, rest)) /
                              static_cast<double>(rest));
      }
      offer(best, plain, std::move(weights), static_cast<double>(needed), entries);
    }
  }

  /// A class enters the set to serve any member, and often enough for the loads that it brings.
  void check_class(int own, const FlowRow& plain, double entries) {
    const Members& members = plain.entries.members;
    const std::vector<double>& served = served_[own];
    const int most_served = std::ranges::max(members, {}, [&](int node) { return served[node]; });
    if (served[most_served] == 0) return;
    std::pair best(served[most_served], std::vector<FlowRow::Charge>{{most_served, 1}});
    for (const Freight& freight : relaxation_.freights) {
      const auto capacity = static_cast<double>(model_.classes[own].capacity(freight));
      decltype(best) by_load;
      for (const int node : capacity > 0 ? members : Members{}) {
        const bool crosses = !plain.entries.covers[relaxation_.partner(node)];
        const double share =
            static_cast<double>(freight.weight[node] + (crosses ? freight.shipped[node] : 0)) /
            capacity;
        by_load.first += share * served[node];
        if (share > 0 && model_.crowd(node) == 1) by_load.second.push_back({node, share});
      }
      if (by_load.first > best.first) best = std::move(by_load);
    }
    if (best.first - entries < 5 * least_violation) return;
    on_classes_.push_back({best.first - entries, model_.row_of_class(own, members, unlimited)});
    on_classes_.back().row.charges = std::move(best.second);
  }

  /// Small sets make sparse rows, and of sets that are much alike one will do.
  static void take(std::vector<Found>& found, std::size_t most, std::vector<FlowRow>& rows) {
    std::ranges::stable_sort(found, std::greater(), [](const Found& it) {
      return it.violation / std::sqrt(std::sqrt(std::ssize(it.row.entries.members)));
    });
    const std::size_t first = rows.size();
    for (Found& it : found) {
      if (rows.size() == first + most) break;
      const auto is_alike = [&](const FlowRow& other) {
        return other.weights == it.row.weights &&
               are_much_alike(it.row.entries.members, other.entries);
      };
      if (std::none_of(rows.begin() + static_cast<std::ptrdiff_t>(first), rows.end(), is_alike))
        rows.push_back(std::move(it.row));
    }
  }

  const FlowModel& model_;
  const Relaxation& relaxation_;
  const std::vector<RequiredLoad>& loads_;
  std::vector<std::vector<Half>> halves_;    ///< By node.
  std::vector<std::vector<double>> served_;  ///< By class, then node; 0 in a crowd.
  std::set<Members> seen_;

  std::vector<Found> on_sets_;
  std::vector<Found> on_classes_;
};

}  // namespace

Flows undirected(const FlowModel& model, const std::vector<ArcFlow>& flows) {
  Flows both(model.relaxation.size());
  const auto join = [&](int one, int other, double value) {
    if (one != depot) add_flow(both, one, other, value);
    if (other != depot) add_flow(both, other, one, value);
  };
  for (const auto& [arc, value] : flows) {
    if (arc.from != arc.to) join(arc.from, arc.to, value);
  }
  for (const std::vector<int>& site : model.sites) {
    for (std::size_t next = 1; next < site.size(); ++next) join(site[next - 1], site[next], 1);
  }
  return both;
}

FlowSeparation::FlowSeparation(const FlowModel& model, Goal& goal) : model_(model), goal_(goal) {
  const Relaxation& relaxation = model.relaxation;
  for (const Freight& freight : relaxation.freights) loads_.emplace_back(relaxation, freight);
  std::vector<std::tuple<double, int, int>> pairs;
  for (int one = 1; one < relaxation.size(); ++one) {
    for (int other = 1; other < one; ++other) {
      const Leg leg =
          relaxation.instance.true_leg(0, relaxation.stop_of[one], relaxation.stop_of[other]);
      pairs.emplace_back(leg.distance, one, other);
    }
  }
  std::ranges::sort(pairs);
  const Members all = model.customers();
  agglomerate(relaxation.size(), pairs, [&](const Members& members) {
    clusters_.push_back(members);
    if (relaxation.instance.problem().shipments.empty()) return;
    std::ranges::set_difference(all, members, std::back_inserter(clusters_.emplace_back()));
  });
}

std::vector<FlowRow> FlowSeparation::cuts_off(const std::vector<ArcFlow>& flows) const {
  const Relaxation& relaxation = model_.relaxation;
  Violations violations(model_, loads_, flows);

  const auto check = [&](const Members& members) { violations.check(members); };
  std::ranges::for_each(clusters_, check);
  const Flows both = undirected(model_, flows);
  for (std::size_t index = 0; index < loads_.size(); ++index) {
    const auto [least, most] = std::ranges::minmax(relaxation.freights[index].capacity);
    for (const Load capacity : std::set{least > 0 ? least : most, most}) {
      goal_.poll();
      for (const auto& [members, lack] :
           crowded_sets(relaxation, loads_[index], std::max<Load>(capacity, 1), both))
        check(members);
    }
  }
  // The sets that the greatest flows hold together: of all classes, and of each.
  std::map<int, std::vector<std::tuple<double, int, int>>> pairs;
  for (int node = 1; node < relaxation.size(); ++node) {
    for (const auto& [other, flow] : both[node]) {
      if (other > node) pairs[-1].emplace_back(-flow, node, other);
    }
  }
  for (const auto& [arc, value] : flows) {
    if (model_.classes.size() > 1 && arc.from != depot && arc.to != depot)
      pairs[arc.vehicle_class].emplace_back(-value, arc.from, arc.to);
  }
  for (auto& [own, joined] : pairs) {
    goal_.poll();
    std::ranges::sort(joined);
    agglomerate(relaxation.size(), joined, check);
  }
  return std::move(violations).most_broken();
}

}  // namespace ruta::bound
