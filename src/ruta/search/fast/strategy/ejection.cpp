#include "ruta/search/fast/strategy/ejection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include "ruta/search/fast/moves/route_sketch.hpp"

namespace ruta {
namespace {

/// Whether the typical window is a small part of the day.
bool has_narrow_windows(const Network& network) {
  constexpr double narrow = 0.15;
  const Window day = network.instance().fleet().kinds().front().terms.shift;
  int count = 0;
  for (int index = 0; index < network.customer_count(); ++index) {
    const Window hours = network.hours(network[network.customer(index)].stop);
    count += hours.closes - hours.opens < narrow * (day.closes - day.opens) ? 1 : 0;
  }
  return 2 * count > network.customer_count();
}

/// A task is a node, and a pickup stands for its shipment.
class Ejection {
 public:
  explicit Ejection(Workspace& space)
      : space_(space),
        plan_(space.plan),
        network_(space.network),
        sketch_(plan_),
        failures_(network_.size(), 1) {
    space.set_weights(prohibitive_weights());
    for (int index = 0; index < network_.customer_count(); ++index) {
      if (const int node = network_.customer(index); task_of(node) == node) tasks_.push_back(node);
    }
  }

  /// Serves the last of the absent, and appends those that made room for it.
  void step(std::vector<int>& absent) {
    const int task = absent.back();
    absent.pop_back();
    if (place_anywhere(task)) return;
    ++failures_[task];
    if (!eject(task, absent)) absent.insert(absent.begin(), task);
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

  /// The sketch's place is tried first, and is nearly always feasible.
  bool place(int task, const Insertion& sketched) {
    const int route = sketched.place.route;
    insert(plan_, task, sketched);
    if (plan_.overload(route) == 0 && !plan_.has_penalty(route)) return true;
    take_out(task);
    PricedScan scan(plan_, task, any_distance);
    scan.along(route);
    if (scan.best().found()) insert(plan_, task, scan.best());
    return scan.best().found();
  }

  bool place_anywhere(int task) {
    if (plan_.may_open(0) && keep_if(place(task, sketched_alone(task)))) return true;
    std::vector<Insertion> places;
    for (int route = 1; route < plan_.slots(); ++route) {
      if (!plan_.is_used(route)) continue;
      if (const Insertion found = sketch_.place(task, route); found.found())
        places.push_back(found);
    }
    std::ranges::stable_sort(places, {}, &Insertion::value);
    return std::ranges::any_of(places,
                               [&](const Insertion& it) { return keep_if(place(task, it)); });
  }

  Insertion sketched_alone(int task) {
    const Place empty{plan_.empty_route(0)};
    return {0, empty, network_[task].partner != 0 ? empty : Place{}};
  }

  void take_out(int task) {
    plan_.remove(task);
    if (const int delivery = network_[task].partner; delivery != 0) plan_.remove(delivery);
  }

  /// The others are one task or two, of one route.
  bool replace(int task, std::span<const int> others, std::vector<int>& absent) {
    const Insertion sketched = sketch_.place(task, plan_[others.front()].route, others);
    if (!sketched.found()) return false;
    for (const int other : others) take_out(other);
    if (!keep_if(place(task, sketched))) return false;
    absent.insert(absent.end(), others.begin(), others.end());
    return true;
  }

  /// Takes out the one or two that have failed least, of those that make room.
  bool eject(int task, std::vector<int>& absent) {
    space_.random.shuffle(tasks_);
    std::ranges::stable_sort(tasks_, {}, [this](int it) { return failures_[it]; });
    const auto makes_room = [&](int other) {
      return plan_.is_served(other) && sketch_.place(task, plan_[other].route, {&other, 1}).found();
    };
    const auto first = std::ranges::find_if(tasks_, makes_room);
    const int least = first == tasks_.end() ? std::numeric_limits<int>::max() : failures_[*first];
    return ((is_puzzle_ || first == tasks_.end()) && eject_two(task, least, absent)) ||
           std::any_of(first, tasks_.end(), [&](int other) {
             return plan_.is_served(other) && replace(task, {&other, 1}, absent);
           });
  }

  /// There are too many pairs to try them all.
  bool eject_two(int task, int failures_below, std::vector<int>& absent) {
    const int draws = is_puzzle_ ? 1000 : 300;
    using Pair = std::array<int, 2>;
    const auto failures_of = [this](Pair it) { return failures_[it[0]] + failures_[it[1]]; };
    std::vector<Pair> pairs;
    for (int draw = 0; draw < draws && failures_below > 2 * failures_[tasks_.front()]; ++draw) {
      const int one = draw % 2 == 0 ? draw_near(task) : draw_task();
      if (!plan_.is_served(one) || failures_[one] >= failures_below) continue;
      const int other = draw_from(plan_[one].route);
      if (other != one && failures_of({one, other}) < failures_below) pairs.push_back({one, other});
    }
    std::ranges::stable_sort(pairs, {}, failures_of);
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
    const Insertion there = sketch_.place(one, host, {&other, swaps ? 1U : 0U});
    if (!there.found()) return;
    const Insertion here = swaps ? sketch_.place(other, home, {&one, 1}) : Insertion{};
    if (swaps && !here.found()) return;
    take_out(one);
    if (swaps) take_out(other);
    keep_if(place(one, there) && (!swaps || place(other, here)));
  }

  /// Random moves alone make long routes ever longer, which leaves no time for another task.
  void shake() {
    constexpr double heat = 3;
    const Removal removal{.scale = space_.parameters.removal_scale};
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
    for (int move = 0; move < (is_puzzle_ ? 200 : 20); ++move) move_at_random(move % 2 == 1);
    for (int count = 0; count < (is_puzzle_ ? 1 : 2); ++count) shake();
  }

  static constexpr int neighbours = 20;

  Workspace& space_;
  Plan& plan_;
  const Network& network_;
  RouteSketch sketch_;
  /// Under narrow windows it pays to scatter tasks widely. Under wide ones the length of the day
  /// binds, and routes must stay short.
  bool is_puzzle_ = has_narrow_windows(network_);
  std::vector<int> tasks_;
  std::vector<int> failures_;  ///< By node: how often it has fitted nowhere.
  Ruin ruin_;
};

}  // namespace

bool suits_ejection(const Network& network) {
  // Without shipments, elimination by shakes finds as few routes. A small problem is better served
  // by shakes, which can rebuild all of it.
  constexpr int fewest_customers = 40;
  return network.has_shipments() && network.customer_count() >= fewest_customers &&
         network.kinds() == 1 && network.kind(0).locked.empty() && !network.has_choices() &&
         !network.has_reloads() && !network.has_splits() &&
         !network.features().has_any({Feature::rules, Feature::precedences});
}

void serve_by_ejection(Workspace& space, std::vector<int>& absent, const Patience& patience) {
  Ejection ejection(space);
  Worker& worker = space.worker;
  for (std::int64_t step = 0;
       !absent.empty() && step < patience.shakes && worker.fraction() < patience.until; ++step) {
    worker.run().report(worker.statistics().shakes++);
    ejection.step(absent);
  }
}

}  // namespace ruta
