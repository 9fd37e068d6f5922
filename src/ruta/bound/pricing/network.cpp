#include "ruta/bound/pricing/network.hpp"

#include <cmath>
#include <set>

namespace ruta::bound {
namespace {

constexpr std::size_t most_pricing_labels = 1'000'000;

Steps reversed(const Steps& steps) {
  Steps back(steps.size());
  for (int from = 0; from < std::ssize(steps); ++from) {
    for (const Step& step : steps[from]) back[step.to].push_back({from, step.cost, step.time});
  }
  return back;
}

/// Paths from both ends. Where a route costs the same either way round, one search serves for both.
class TwoWay {
 public:
  TwoWay(const Pricing& pricing, const Steps& steps)
      : back_steps_(pricing.vehicles.is_symmetric() ? Steps{} : reversed(steps)),
        forward_(pricing, steps, true),
        has_bonds_(!pricing.rules.parties().empty()) {
    if (!back_steps_.empty()) backward_.emplace(pricing, back_steps_, false);
  }

  Labelling& forward() { return forward_; }
  Labelling& backward() { return backward_ ? *backward_ : forward_; }
  [[nodiscard]] std::size_t labels() const {
    return forward_.labels().size() + (backward_ ? backward_->labels().size() : 0);
  }

  /// Each as far as the middle of a route.
  bool meet(Network::Search search) {
    Labelling::Limits limits{forward_.halfway(), most_pricing_labels};
    // The cheapest paths are seldom those that can still find their companions.
    if (search != Network::Search::exact && !has_bonds_) {
      limits.buckets = search == Network::Search::greedy ? 32 : 96;
      limits.width = search == Network::Search::greedy ? 2 : 5;
    }
    if (!forward_.run(limits)) return false;
    limits.progress = forward_.room_after(limits.progress);
    return !backward_ || backward_->run(limits);
  }

  /// Each to the end, but only with paths that the other's halves can complete within the slack.
  bool cross(TwoWay& halves, double slack) {
    halves.forward().survey_ends();
    if (backward_) halves.backward().survey_ends();
    Labelling::Limits limits{
        .labels = most_pricing_labels, .opposite = &halves.backward(), .slack = slack};
    if (!forward_.run(limits)) return false;
    forward_.survey_ends();
    limits.opposite = &forward_;
    if (backward_ && !backward_->run(limits)) return false;
    if (backward_) backward_->survey_ends();
    return true;
  }

 private:
  Steps back_steps_;
  Labelling forward_;
  std::optional<Labelling> backward_;
  bool has_bonds_;
};

struct Joint {
  double cost = 0;
  int forward = 0;
  int backward = -1;
};

/// For each forward path, its best completion if that has a negative cost. A path that is short of
/// the middle is only taken home, since its extensions have labels of their own.
std::vector<Joint> best_joints(const Labelling& forward, const Labelling& backward, Goal& goal) {
  std::vector<Joint> joints;
  for (int index = 1; index < std::ssize(forward.labels()); ++index) {
    if (index % 2048 == 0) goal.poll();
    const Label& label = forward.labels()[index];
    const bool is_past_middle = forward.progress(label) > forward.halfway();
    Joint joint{.forward = index};
    for (const Step& step : forward.steps()[label.node]) {
      if (step.to != depot && !is_past_middle) break;
      if (const int other = backward.join(label, step, joint.cost); other >= 0)
        joint.backward = other;
    }
    if (joint.backward >= 0) joints.push_back(joint);
  }
  std::ranges::sort(joints, {}, &Joint::cost);
  return joints;
}

/// By node, then by step: whether some route within the slack takes it.
std::vector<std::vector<bool>> useful_steps(const Labelling& forward, const Labelling& backward,
                                            double slack, Goal& goal) {
  std::vector<std::vector<bool>> is_useful;
  for (const std::vector<Step>& steps : forward.steps()) is_useful.emplace_back(steps.size());
  for (std::size_t index = 0; index < forward.labels().size(); ++index) {
    if (index % 1024 == 0) goal.poll();
    const Label& label = forward.labels()[index];
    if (label.node != depot &&
        label.cost +
                backward.least_to_reach(label.node, forward.room_after(forward.progress(label))) >
            slack)
      continue;
    const std::vector<Step>& steps = forward.steps()[label.node];
    for (std::size_t number = 0; number < steps.size(); ++number) {
      double cost = std::nextafter(slack, unlimited);
      if (!is_useful[label.node][number] && backward.join(label, steps[number], cost, true) >= 0)
        is_useful[label.node][number] = true;
    }
  }
  return is_useful;
}

const Step* find_step(const Steps& steps, int from, int to) {
  const auto found = std::ranges::lower_bound(steps[from], to, {}, &Step::to);
  return found != steps[from].end() && found->to == to ? &*found : nullptr;
}

}  // namespace

Network::Network(const Setting& setting, const VehicleClass& any_vehicle)
    : setting_(setting), neighbourhoods_(setting.relaxation, any_vehicle) {
  for (const VehicleClass& vehicles : setting.classes) {
    Steps steps(setting.relaxation.size());
    for (int from = 0; from < std::ssize(steps); ++from) {
      setting.goal.poll();
      for (int to = 0; to < std::ssize(steps); ++to) {
        if (const Arc arc = vehicles.arc(from, to); arc.cost < unlimited)
          steps[from].push_back({to, arc.cost, arc.time});
      }
    }
    steps_.push_back(std::make_shared<const Steps>(std::move(steps)));
  }
}

std::size_t Network::arcs() const {
  std::size_t count = 0;
  for (const auto& steps : steps_) {
    for (const std::vector<Step>& list : *steps) count += list.size();
  }
  return count;
}

Pricing Network::pricing(int vehicle_class, const ReducedCosts& costs) const {
  return {
      setting_.relaxation, setting_.classes[vehicle_class], neighbourhoods_, setting_.rules, costs,
      setting_.goal};
}

std::optional<Column> Network::column_of(Path path, int vehicle_class) const {
  if (path.empty() || !neighbourhoods_.allow(path) || !setting_.rules.allow(path))
    return std::nullopt;
  const VehicleClass& vehicles = setting_.classes[vehicle_class];
  double cost = 0;
  double time = vehicles.hours(depot).earliest;
  Load load = 0;
  for (std::size_t place = 0; place <= path.size(); ++place) {
    const int to = place == path.size() ? depot : path[place];
    const Step* step = find_step(*steps_[vehicle_class], place == 0 ? depot : path[place - 1], to);
    if (step == nullptr) return std::nullopt;
    cost += step->cost - setting_.relaxation.prize(to);
    load += vehicles.weight(to);
    const auto [leaves, warp] = vehicles.hours(to).reached_at(time + step->time);
    if (warp > 0 || load > vehicles.capacity()) return std::nullopt;
    time = leaves;
  }
  if (vehicles.is_symmetric() && path.back() < path.front()) std::ranges::reverse(path);
  return Column{std::move(path), vehicle_class, cost};
}

/// A search that need not be exact takes only each node's best few arcs, and those of the depot.
Steps Network::priced_steps(int vehicle_class, const ReducedCosts& costs, Search search) const {
  const std::size_t kept = search == Search::greedy ? 10 : 20;
  Steps steps(steps_[vehicle_class]->size());
  std::vector<Step> all;
  for (int from = 0; from < std::ssize(steps); ++from) {
    all = (*steps_[vehicle_class])[from];
    for (Step& step : all) step.cost += costs.of_arc(vehicle_class, from, step.to);
    if (search != Search::exact && from != depot && all.size() > kept) {
      // The way home stays first.
      const auto end = all.begin() + static_cast<std::ptrdiff_t>(kept);
      std::ranges::nth_element(all.begin() + 1, end, all.end(), {}, &Step::cost);
      all.erase(end, all.end());
    }
    steps[from] = all;
  }
  return steps;
}

Priced Network::price(int vehicle_class, const ReducedCosts& costs, Search search) {
  const Pricing terms = pricing(vehicle_class, costs);
  const Steps steps = priced_steps(vehicle_class, costs, search);
  TwoWay paths(terms, steps);
  const bool is_complete = paths.meet(search);
  if (search == Search::exact) labels_ = paths.labels();
  Priced priced{.is_exact = is_complete && search == Search::exact};
  if (!is_complete) return priced;

  const std::size_t most_columns = 30 + steps.size() / 2;
  const double noise = 1e-9 * setting_.goal.best_cost();
  std::set<Path> seen;
  std::vector<int> uses(steps.size());
  for (const Joint& joint : best_joints(paths.forward(), paths.backward(), setting_.goal)) {
    const Label& first_part = paths.forward().labels()[joint.forward];
    priced.least = std::min(priced.least, joint.cost);
    priced.least_ratio =
        std::min(priced.least_ratio, joint.cost / static_cast<double>(first_part.load));
    // Routes in many places move the master further than many variants of the best.
    if (joint.cost > -noise || priced.columns.size() == most_columns || uses[first_part.node] > 12)
      continue;
    Path path = paths.forward().trace(joint.forward);
    std::ranges::reverse(path);
    std::ranges::copy(paths.backward().trace(joint.backward), std::back_inserter(path));
    std::optional<Column> column = column_of(std::move(path), vehicle_class);
    if (!column || !seen.insert(column->path).second) continue;
    for (const int node : column->path) ++uses[node];
    priced.columns.push_back(std::move(*column));
  }
  return priced;
}

std::optional<std::vector<Column>> Network::reduce(const ReducedCosts& costs, double slack,
                                                   std::size_t most_labels) {
  std::vector<Column> routes;
  for (int vehicle_class = 0; vehicle_class < std::ssize(steps_); ++vehicle_class) {
    if (!reduce_class(vehicle_class, costs, slack, most_labels, routes)) most_labels = 0;
  }
  return most_labels > 0 ? std::optional(std::move(routes)) : std::nullopt;
}

bool Network::reduce_class(int vehicle_class, const ReducedCosts& costs, double slack,
                           std::size_t most_labels, std::vector<Column>& routes) {
  const Pricing terms = pricing(vehicle_class, costs);
  const Steps steps = priced_steps(vehicle_class, costs, Search::exact);
  TwoWay halves(terms, steps);
  TwoWay paths(terms, steps);
  if (!halves.meet(Search::exact) || !paths.cross(halves, slack)) return false;

  const auto is_useful = useful_steps(paths.forward(), paths.backward(), slack, setting_.goal);
  const Steps& before = *steps_[vehicle_class];
  Steps after(before.size());
  for (int from = 0; from < std::ssize(before); ++from) {
    for (std::size_t number = 0; number < before[from].size(); ++number) {
      const Step& step = before[from][number];
      // Rounding must not make a symmetric network lose an arc one way only.
      const bool is_useful_back =
          terms.vehicles.is_symmetric() &&
          is_useful[step.to][find_step(before, step.to, from) - before[step.to].data()];
      if (is_useful[from][number] || is_useful_back) after[from].push_back(step);
    }
  }
  steps_[vehicle_class] = std::make_shared<const Steps>(std::move(after));
  return paths.labels() < most_labels && list_routes(terms, vehicle_class, paths.forward(),
                                                     paths.backward(), slack, most_labels, routes);
}

}  // namespace ruta::bound
