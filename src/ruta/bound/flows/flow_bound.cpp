#include "ruta/bound/flows/flow_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <span>
#include <utility>

namespace ruta::bound {
namespace {

/// A split is a row whose two limits are the sum that it has now.
bool is_fractional(double sum) {
  return std::abs(sum - std::round(sum)) > 0.02;
}

FlowRow side_of(FlowRow split, bool is_lower) {
  const double below = std::floor(split.entries.least);
  split.entries.least = is_lower ? -unlimited : below + 1;
  split.entries.most = is_lower ? below : unlimited;
  return split;
}

/// Grows a set from a node, for as long as it is entered less than twice. Returns the members at
/// which that was nearest to one and a half times, and the entries then.
std::pair<std::vector<int>, double> grow_half_entered(const Flows& flows, int seed,
                                                      std::size_t most) {
  std::vector<double> attachment(flows.size());
  std::vector<int> members;
  std::pair<std::vector<int>, double> best{{}, 0};
  double entries = 0;
  for (int next = seed; next != depot && members.size() < most && entries < 2;) {
    members.push_back(next);
    entries -= std::exchange(attachment[next], -unlimited);
    for (const auto& [other, flow] : flows[next]) {
      entries += flow / 2;
      if (other != depot) attachment[other] += flow;
    }
    if (std::abs(entries - 1.5) < std::abs(best.second - 1.5) + 0.01) best = {members, entries};
    next = static_cast<int>(std::ranges::max_element(attachment) - attachment.begin());
  }
  std::ranges::sort(best.first);
  return best;
}

}  // namespace

FlowBound::FlowBound(const Relaxation& relaxation, const std::vector<VehicleClass>& classes,
                     Goal& goal)
    : model_(relaxation, classes),
      goal_(goal),
      programme_(model_, goal),
      separation_(model_, goal) {}

double FlowBound::bound() const {
  return open_.empty() ? unlimited : open_.back().bound;
}

Multipliers FlowBound::begin() {
  Part all{.bound = -unlimited};
  tighten(all);
  keep(std::move(all));
  goal_.raise(bound());
  return {.prices = programme_.prices(), .cuts = programme_.plain_cuts()};
}

/// Adds cuts until they close little of the gap.
void FlowBound::tighten(Part& part) {
  constexpr std::size_t most_rounds = 400;
  constexpr std::size_t rounds_between_bounds = 8;
  const bool is_root = part.decisions.empty();
  const std::size_t patience = is_root ? 8 : 3;
  const auto is_little = [&](double change, double value) {
    return change <= (is_root ? 0.01 : 0.02) * std::abs(goal_.limit() - value);
  };
  for (std::vector<double> values; values.size() < most_rounds;) {
    const double value = values.emplace_back(programme_.solve());
    const bool tails_off =
        values.size() > patience && is_little(value - values[values.size() - 1 - patience], value);
    std::vector<FlowRow> cuts;
    if (!tails_off && value <= goal_.limit()) cuts = separation_.cuts_off(programme_.flows());
    if (cuts.empty() || (is_root && values.size() % rounds_between_bounds == 1)) {
      values.back() = take_bound(part, value);
      // If new arcs have lowered the value much, they may break other cuts.
      if (part.bound > goal_.limit() ||
          (cuts.empty() && is_little(value - values.back(), values.back())))
        return;
    } else if (const double bound = programme_.price(); is_root) {
      goal_.raise(bound);
    }
    if (!cuts.empty()) programme_.add_cuts(std::move(cuts));
  }
  take_bound(part, programme_.solve());
}

/// Takes in arcs until none would help, and returns what has become of the programme's value.
double FlowBound::take_bound(Part& part, double value) {
  constexpr int most_passes = 100;
  double bound = programme_.price();
  for (int pass = 0; programme_.has_new_arcs() && pass < most_passes; ++pass) {
    value = programme_.solve();
    bound = programme_.price();
  }
  part.bound = std::max(part.bound, bound);
  part.flows = programme_.flows();
  if (part.decisions.empty()) {
    goal_.raise(part.bound);
    programme_.remove_dear_arcs(bound);
  }
  return value;
}

void FlowBound::keep(Part part) {
  if (part.bound > goal_.limit()) return;
  const auto place = std::ranges::upper_bound(open_, part.bound, std::greater(), &Part::bound);
  open_.insert(place, std::move(part));
}

bool FlowBound::branch() {
  constexpr std::size_t most_open = 2000;
  if (open_.empty() || open_.size() > most_open) return false;
  std::vector<FlowRow> splits = fleet_splits(open_.back());
  if (splits.empty()) splits = set_splits(open_.back());
  if (splits.empty()) return cut_again();
  const Part part = open_.back();
  const FlowRow split = strongest(part, splits);
  std::array sides{part, part};
  for (const bool is_lower : {true, false}) {
    Part& side = sides[is_lower ? 0 : 1];
    side.decisions.push_back(side_of(split, is_lower));
    programme_.decide(side.decisions);
    tighten(side);
  }
  open_.pop_back();
  for (Part& side : sides) keep(std::move(side));
  goal_.raise(bound());
  return true;
}

/// Whole flows may break cuts that the part had no patience for.
bool FlowBound::cut_again() {
  Part part = open_.back();
  std::vector<FlowRow> cuts = separation_.cuts_off(part.flows);
  if (cuts.empty()) return false;
  programme_.decide(part.decisions);
  programme_.add_cuts(std::move(cuts));
  tighten(part);
  open_.pop_back();
  keep(std::move(part));
  goal_.raise(bound());
  return true;
}

std::vector<FlowRow> FlowBound::fleet_splits(const Part& part) const {
  const auto classes = static_cast<int>(model_.classes.size());
  std::vector<FlowRow> splits;
  for (int own = -1; own < (classes > 1 ? classes : 0); ++own) {
    FlowRow count = own < 0 ? model_.row(model_.customers(), 0, 0)
                            : model_.row_of_class(own, model_.customers(), 0);
    const double routes = count.sum(part.flows);
    count.entries.least = count.entries.most = routes;
    if (is_fractional(routes)) splits.push_back(std::move(count));
  }
  return splits;
}

std::vector<FlowRow> FlowBound::set_splits(const Part& part) const {
  constexpr std::size_t most_splits = 10;
  const Relaxation& relaxation = model_.relaxation;
  const Flows flows = undirected(model_, part.flows);
  std::set<std::pair<std::vector<int>, double>> sets;
  for (int seed = 1; seed < relaxation.size(); ++seed) {
    for (const std::size_t most : {3, 12, 50}) sets.insert(grow_half_entered(flows, seed, most));
  }
  // A set is the better the more it would cost to enter it once more or once less.
  std::vector<std::pair<double, FlowRow>> ranked;
  for (const auto& [members, estimate] : sets) {
    FlowRow split = model_.row(members, 0, 0);
    const double entries = split.entries.least = split.entries.most = split.sum(part.flows);
    if (!is_fractional(entries)) continue;
    double dearest = 0;
    for (const auto& [arc, value] : part.flows) {
      if (split.coefficient(arc) > 0)
        dearest += std::abs(value - std::round(value)) * std::sqrt(std::abs(arc.cost));
    }
    ranked.emplace_back(dearest * std::abs(entries - std::round(entries)), std::move(split));
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& it) { return it.first; });
  std::vector<FlowRow> splits;
  for (auto& entry : ranked) {
    FlowRow& split = entry.second;
    const auto overlaps = [&](const FlowRow& other) {
      const auto shared = std::ranges::count_if(
          split.entries.members, [&](int node) { return other.entries.covers[node]; });
      return 3 * shared >=
             2 * std::max(std::ssize(split.entries.members), std::ssize(other.entries.members));
    };
    if (splits.size() < most_splits && std::ranges::none_of(splits, overlaps))
      splits.push_back(std::move(split));
  }
  return splits;
}

/// The one whose two sides rise most, without new cuts.
FlowRow FlowBound::strongest(const Part& part, const std::vector<FlowRow>& splits) {
  constexpr std::size_t most_tried = 10;
  if (splits.size() == 1) return splits.front();
  programme_.decide(part.decisions);
  const double value = programme_.solve();
  const double gap = std::max(goal_.limit() - value, 1e-9 * goal_.limit());
  std::pair<double, const FlowRow*> best{-1, &splits.front()};
  for (const FlowRow& split : std::span(splits).first(std::min(splits.size(), most_tried))) {
    double score = 1;
    for (const bool is_lower : {true, false}) {
      score *= std::clamp(programme_.try_row(side_of(split, is_lower)) - value, 1e-4 * gap, gap);
      if (score * gap <= best.first) break;
    }
    if (score > best.first) best = {score, &split};
  }
  return *best.second;
}

}  // namespace ruta::bound
