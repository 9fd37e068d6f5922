#include "ruta/search/fast/strategy/ejection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace ruta {
namespace {

/// A task is a node, and a pickup stands for its shipment.
class Ejection {
 public:
  explicit Ejection(Workspace& space)
      : space_(space), plan_(space.plan), network_(space.network), failures_(network_.size(), 1) {
    space.set_weights(prohibitive_weights());
    for (int index = 0; index < network_.customer_count(); ++index) {
      if (const int node = network_.customer(index); task_of(node) == node) tasks_.push_back(node);
    }
  }

  /// Serves the last of the absent, and appends those that made room for it.
  void step(std::vector<int>& absent) {
    const int task = absent.back();
    absent.pop_back();
    if (keep_if(place_anywhere(task))) return;
    ++failures_[task];
    if (!eject_one(task, absent) && !eject_two(task, absent)) absent.insert(absent.begin(), task);
    perturb();
  }

 private:
  [[nodiscard]] int task_of(int node) const {
    return network_.is_delivery(node) ? network_[node].partner : node;
  }

  bool keep_if(bool succeeded) {
    const bool keeps = succeeded && plan_.is_feasible();
    keeps ? plan_.commit() : plan_.undo();
    return keeps;
  }

  bool take_best(int task, PricedScan& scan) {
    if (scan.best().found()) insert(plan_, task, scan.best());
    return scan.best().found();
  }

  bool place_on(int route, int task) {
    PricedScan scan(plan_, task, any_distance);
    scan.along(route);
    return take_best(task, scan);
  }

  bool place_anywhere(int task) {
    PricedScan scan(plan_, task, any_distance);
    for (int route = 1; route < plan_.slots(); ++route) {
      if (plan_.is_used(route)) scan.along(route);
    }
    scan.alone(0);
    return take_best(task, scan);
  }

  void take_out(int task) {
    plan_.remove(task);
    if (const int delivery = network_[task].partner; delivery != 0) plan_.remove(delivery);
  }

  /// The others are of one route.
  bool replace(int task, std::span<const int> others, std::vector<int>& absent) {
    const int route = plan_[others.front()].route;
    for (const int other : others) take_out(other);
    if (!keep_if(place_on(route, task))) return false;
    absent.insert(absent.end(), others.begin(), others.end());
    return true;
  }

  bool eject_one(int task, std::vector<int>& absent) {
    space_.random.shuffle(tasks_);
    std::ranges::stable_sort(tasks_, {}, [this](int it) { return failures_[it]; });
    return std::ranges::any_of(tasks_, [&](int other) {
      return plan_.is_served(other) && replace(task, {&other, 1}, absent);
    });
  }

  /// There are too many pairs to try them all.
  bool eject_two(int task, std::vector<int>& absent) {
    constexpr int draws = 300;
    using Pair = std::array<int, 2>;
    std::vector<Pair> pairs;
    for (int draw = 0; draw < draws; ++draw) {
      const int one = draw % 2 == 0 ? draw_near(task) : draw_task();
      const int other = plan_.is_served(one) ? draw_from(plan_[one].route) : one;
      if (other != one) pairs.push_back({one, other});
    }
    std::ranges::stable_sort(pairs, {},
                             [this](Pair it) { return failures_[it[0]] + failures_[it[1]]; });
    return std::ranges::any_of(pairs, [&](const Pair& it) { return replace(task, it, absent); });
  }

  int draw_task() { return tasks_[space_.random.below(static_cast<int>(tasks_.size()))]; }

  int draw_from(int route) {
    const Plan::Vehicle& vehicle = plan_.vehicle(route);
    int node = vehicle.first;
    for (int steps = space_.random.below(plan_.head(vehicle.last).stops); steps > 0; --steps)
      node = plan_[node].after;
    return task_of(node);
  }

  /// Near either of its ends.
  int draw_near(int task) {
    const int delivery = network_[task].partner;
    const int end = delivery != 0 && space_.random.below(2) == 0 ? delivery : task;
    const std::span<const int> near = network_.nearest(end, neighbours);
    return near.empty() ? task : task_of(near[space_.random.below(static_cast<int>(near.size()))]);
  }

  /// Moves a task to a neighbour's route, or swaps the two, whatever that costs.
  void move_at_random(bool swaps) {
    const int one = draw_task();
    const int other = draw_near(one);
    const int home = plan_[one].route;
    const int host = plan_[other].route;
    if (home == no_route || host == no_route || home == host) return;
    take_out(one);
    if (swaps) take_out(other);
    keep_if(place_on(host, one) && (!swaps || place_on(home, other)));
  }

  /// Random moves alone make long routes ever longer, which leaves no time for another task.
  void shake() {
    constexpr double heat = 3;
    constexpr Removal removal{.scale = 0.65};
    const int seed = draw_task();
    if (!plan_.is_served(seed)) return;
    const double leg = static_cast<double>(plan_.length()) / network_.size();
    const double allowance = -heat * leg * std::log(space_.random.unit());
    ruin_.clear();
    remove_strings(plan_, space_.random, seed, removal, ruin_);
    keep_if(plan_.is_feasible() &&
            space_.reinsertion.place_all(ruin_, {.neighbours = neighbours}, allowance));
  }

  void perturb() {
    constexpr int moves = 20;
    constexpr int shakes = 2;
    for (int move = 0; move < moves; ++move) move_at_random(move % 2 == 1);
    for (int count = 0; count < shakes; ++count) shake();
  }

  static constexpr int neighbours = 20;

  Workspace& space_;
  Plan& plan_;
  const Network& network_;
  std::vector<int> tasks_;
  std::vector<int> failures_;  ///< By node: how often it has fitted nowhere.
  Ruin ruin_;
};

}  // namespace

bool suits_ejection(const Network& network) {
  // A small problem is better served by shakes, which can rebuild all of it.
  constexpr int fewest_customers = 40;
  return network.has_shipments() && network.customer_count() >= fewest_customers &&
         network.kinds() == 1 && network.kind(0).locked.empty() && !network.has_choices() &&
         !network.has_reloads() && !network.has_splits() &&
         !network.features().has_any({Feature::rules, Feature::precedences});
}

void serve_by_ejection(Workspace& space, std::vector<int>& absent, double until) {
  Ejection ejection(space);
  for (Worker& worker = space.worker; !absent.empty() && worker.fraction() < until;) {
    worker.run().report(worker.statistics().shakes++);
    ejection.step(absent);
  }
}

}  // namespace ruta
