#include "ruta/search/fast/strategy/elimination.hpp"

#include <algorithm>

#include "ruta/search/controller.hpp"

namespace ruta {
namespace {

/// Christiaens and Vanden Berghe's fleet minimisation, with Gecode's search as a second way to
/// reinsert where loads and rules alone are in the way.
class Elimination {
 public:
  Elimination(Workspace& space, std::vector<int>& absent, const Patience& patience)
      : space_(space),
        plan_(space.plan),
        absent_(absent),
        patience_(patience),
        absences_(space.network.size(), 1),
        searches_(!order_matters(space.network.instance()) && !space.network.has_choices()) {
    space.set_weights(prohibitive_weights());
  }

  static int neighbourhoods() { return 1; }

  bool begin_iteration() {
    Worker& worker = space_.worker;
    worker.run().report(worker.statistics().shakes);
    // The first few are allowed whatever the limits, or a run with no time left could give nothing.
    const int always_allowed = space_.network.size() <= 500 ? 3 : 1;
    return !absent_.empty() && (shakes_ < always_allowed ||
                                (spent_ < patience_.shakes && worker.fraction() < patience_.until));
  }

  bool shake(int /*neighbourhood*/) {
    ++space_.worker.statistics().shakes;
    ruin_.clear();
    ruin_.removed = absent_;
    spent_ += 1 + std::ssize(absent_);
    if (shakes_++ == 0) return true;  // They may fit as things are.
    Random& random = space_.random;
    const Network& network = space_.network;
    const int seed = random.below(2) == 0
                         ? absent_[random.below(static_cast<int>(absent_.size()))]
                         : network.customer(random.below(network.customer_count()));
    remove_strings(plan_, random, seed, {}, ruin_);
    return true;
  }

  void descend() {
    constexpr int search_interval = 256;
    constexpr std::int64_t search_failures = 50;
    if (searches_ && shakes_ % search_interval == 2 && is_whole()) {
      rebuilt_ = space_.allocator.reinsert(ruin_.removed, search_failures);
      ruin_.clear();
    } else if ((rebuilt_ = mends_removal())) {
      space_.reinsertion.place_what_fits(ruin_, Reinsertion::everywhere);
    }
  }

  bool move_or_not() {
    const std::vector<int>& left = ruin_.removed;
    if (rebuilt_ && (left.size() < absent_.size() || weight(left) <= weight(absent_)) &&
        plan_.is_feasible()) {
      plan_.commit();
      absent_ = left;
    } else {
      plan_.undo();
    }
    for (const int node : absent_) ++absences_[node];
    return false;
  }

 private:
  /// Gecode must be told of every node, and some may be waiting for a later call.
  [[nodiscard]] bool is_whole() const {
    const Network& network = space_.network;
    const auto heads_task = [&](int node) {
      return network.is_customer(node) && !network.is_delivery(node);
    };
    std::ptrdiff_t unserved = 0;
    for (int node = 0; node < network.size(); ++node)
      unserved += heads_task(node) && !plan_.is_served(node) ? 1 : 0;
    return unserved == std::ranges::count_if(ruin_.removed, heads_task);
  }

  /// A removal breaks a limit where it ends a shortcut, or takes a reload or a trip's last
  /// delivery. The rest of such a route goes too.
  bool mends_removal() {
    for (std::size_t index = 0; plan_.is_limited() && index < plan_.touched().size(); ++index) {
      const int route = plan_.touched()[index];
      if (plan_.charge(route) >= any_distance)
        cut_out(plan_, plan_.vehicle(route).first, most_stops, ruin_);
    }
    return plan_.is_feasible();
  }

  [[nodiscard]] std::int64_t weight(const std::vector<int>& nodes) const {
    std::int64_t sum = 0;
    for (const int node : nodes) sum += absences_[node];
    return sum;
  }

  Workspace& space_;
  Plan& plan_;
  std::vector<int>& absent_;
  Patience patience_;
  std::vector<std::int64_t> absences_;
  bool searches_;
  std::int64_t shakes_ = 0;
  std::int64_t spent_ = 0;  ///< In ordinary shakes: each absent node costs about one more.
  Ruin ruin_;
  bool rebuilt_ = false;
};

}  // namespace

bool order_matters(const Instance& instance) {
  return instance.is_order_limited() || instance.has_reloads() || instance.has_splits() ||
         instance.problem().collections != Collections::mixed;
}

bool serve_absent(Workspace& space, std::vector<int>& absent, const Patience& patience) {
  Elimination elimination(space, absent, patience);
  variable_neighbourhood_search(elimination);
  return absent.empty();
}

bool withdraw_vehicle(Plan& plan, std::vector<int>& absent) {
  int shortest = no_route;
  int fewest = most_stops;
  for (int route = 1; route < plan.slots(); ++route) {
    const int last = plan.vehicle(route).last;
    if (!plan.is_used(route) || !plan.network().kind(plan.kind(route)).locked.empty()) continue;
    if (plan.head(last).stops >= fewest) continue;
    fewest = plan.head(last).stops;
    shortest = route;
  }
  if (shortest == no_route) return false;
  plan.remove(plan.vehicle(shortest).first, fewest, absent);
  const Network& network = plan.network();
  if (network.has_splits()) {
    Ruin ruin{.removed = std::move(absent)};
    gather_parts(plan, ruin);
    absent = std::move(ruin.removed);
  }
  std::erase_if(absent,
                [&](int node) { return network.is_reload(node) || network.is_delivery(node); });
  plan.set_fleet(plan.used());
  plan.commit();
  return true;
}

}  // namespace ruta
