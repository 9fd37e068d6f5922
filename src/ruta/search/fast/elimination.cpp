#include "ruta/search/fast/elimination.hpp"

#include <algorithm>

#include "ruta/search/controller.hpp"
#include "ruta/search/fast/string_removal.hpp"

namespace ruta {
namespace {

/// Christiaens and Vanden Berghe's fleet minimisation, with Gecode's search as a second way to
/// reinsert where loads alone are in the way.
class Elimination {
 public:
  Elimination(Workbench& bench, std::vector<int>& absent, const Patience& patience)
      : bench_(bench),
        absent_(absent),
        patience_(patience),
        absences_(bench.network.size(), 1),
        searches_(bench.worker.model().has_side_constraints() ||
                  !order_matters(bench.network.instance())) {}

  static int neighbourhoods() { return 1; }

  bool begin_iteration() {
    Worker& worker = bench_.worker;
    worker.run().report(worker.statistics().shakes);
    // The first few are allowed whatever the limits, or a run with no time left could give nothing.
    constexpr int always_allowed = 3;
    return !absent_.empty() && (shakes_ < always_allowed || (shakes_ < patience_.shakes &&
                                                             worker.fraction() < patience_.until));
  }

  bool shake(int /*neighbourhood*/) {
    ++bench_.worker.statistics().shakes;
    removed_ = absent_;
    if (shakes_++ == 0) return true;  // They may fit as things are.
    Random& random = bench_.worker.random();
    const int seed = random.below(2) == 0 ? absent_[random.below(static_cast<int>(absent_.size()))]
                                          : 1 + random.below(bench_.network.size() - 1);
    remove_strings(bench_.network, bench_.plan, random, seed, removed_);
    return true;
  }

  void descend() {
    constexpr int search_interval = 256;
    constexpr std::int64_t search_failures = 50;
    rebuilt_ =
        searches_ && shakes_ % search_interval == 2
            ? bench_.reinserter->place_by_search(removed_, bench_.worker.effort(search_failures))
            : bench_.reinserter->place_what_fits(removed_);
  }

  bool move_or_not() {
    if (rebuilt_ && (removed_.size() < absent_.size() || weight(removed_) <= weight(absent_))) {
      bench_.plan.commit();
      absent_ = removed_;
    } else {
      bench_.plan.undo(absent_);
    }
    for (const int node : absent_) ++absences_[node];
    return false;
  }

 private:
  [[nodiscard]] std::int64_t weight(const std::vector<int>& nodes) const {
    std::int64_t sum = 0;
    for (const int node : nodes) sum += absences_[node];
    return sum;
  }

  Workbench& bench_;
  std::vector<int>& absent_;
  Patience patience_;
  std::vector<std::int64_t> absences_;
  bool searches_;
  std::int64_t shakes_ = 0;
  std::vector<int> removed_;
  bool rebuilt_ = false;
};

}  // namespace

bool order_matters(const Instance& instance) {
  return instance.has_windows() || instance.max_length() != no_limit;
}

bool serve_absent(Workbench& bench, std::vector<int>& absent, const Patience& patience) {
  Elimination elimination(bench, absent, patience);
  variable_neighbourhood_search(elimination);
  return absent.empty();
}

void withdraw_vehicle(Workbench& bench, std::vector<int>& absent) {
  Plan& plan = bench.plan;
  int shortest = plan.first_empty();
  for (int trip = 0; trip < plan.slots(); ++trip) {
    if (plan[trip].empty()) continue;
    if (plan[shortest].empty() || plan[trip].stops() < plan[shortest].stops()) shortest = trip;
  }
  plan.remove(shortest, 0, plan[shortest].stops(), absent);
  plan.set_fleet(plan.used());
  bench.reinserter->settle();
  plan.commit();
}

}  // namespace ruta
