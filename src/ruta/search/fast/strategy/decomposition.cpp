#include "ruta/search/fast/strategy/decomposition.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/partition.hpp"

namespace ruta {
namespace {

class Decomposition {
 public:
  Decomposition(ThreadPool& pool, Routes routes)
      : pool_(pool),
        run_(pool[0].run()),
        routes_(std::move(routes)),
        leg_(typical_leg(run_.instance(), routes_)),
        stops_per_route_(run_.instance().size() / static_cast<double>(routes_.size())),
        from_(pool.fraction()),
        prices_(pool.size(), PriceControl(run_.instance(), routes_, leg_)) {}

  void anneal_all() {
    while (pool_.fraction() < 1) {
      const double now = pool_.fraction();
      const double span = (1 - from_) / rounds();
      cool_round(now, now + 1.5 * span > 1 ? 1 : now + span);
      pool_[0].publish(routes_);
    }
  }

 private:
  /// How many shakes for each customer the run will have made, at a nominal speed if it is timed.
  [[nodiscard]] double shakes_per_stop() const {
    constexpr double shakes_per_second = 150'000;
    const Options& options = run_.options();
    const double shakes = options.iterations ? static_cast<double>(*options.iterations)
                                             : options.time_limit.value_or(0) * shakes_per_second;
    return pool_.size() * shakes / run_.instance().size();
  }

  /// Few enough that building a group's tables costs little beside annealing it.
  [[nodiscard]] double rounds() const {
    return std::clamp(std::floor(shakes_per_stop() / 25), 1.0, 200.0);
  }

  /// In typical legs. The longer the routes, the more heat it takes to change their course.
  [[nodiscard]] double temperature(double fraction) const {
    const double hot =
        std::clamp(stops_per_route_ / 20, 2.0, 6.0) * affordable_heat(shakes_per_stop());
    const double cold = std::min(hot / 2, 0.06);
    return hot * std::pow(cold / hot, (fraction - from_) / (1 - from_));
  }

  void cool_round(double from, double until) {
    // Groups come out uneven, and one too large for a table is slow.
    const double group_stops = std::clamp(20 * stops_per_route_, 400.0, 2400.0);
    const int turns =
        static_cast<int>(std::ceil(run_.instance().size() / group_stops / pool_.size()));
    const int spare =
        run_.options().fewest_vehicles ? 0 : run_.fleet() - static_cast<int>(routes_.size());
    std::vector<Routes> groups =
        partition(run_.instance(), std::move(routes_), turns * pool_.size(), pool_[0].random());
    const auto count = static_cast<int>(groups.size());
    const int turns_taken = (count + pool_.size() - 1) / pool_.size();

    // A plug-in's constraint may tie any routes together, so then the threads meet after each turn.
    const int batch = pool_[0].model().has_plugin_constraints() ? pool_.size() : count;
    for (int first = 0; first < count; first += batch) {
      std::vector<std::optional<Routes>> cooled(std::min(batch, count - first));
      pool_.share(static_cast<int>(cooled.size()), [&](int worker, int task) {
        const int index = first + task;
        const int turn = index / pool_.size();
        // A heat that suits the towns would leave the country frozen.
        const double leg = std::sqrt(leg_ * typical_leg(run_.instance(), groups[index]));
        cooled[task] =
            cool_group(worker, groups, index, spare / count + (index < spare % count ? 1 : 0),
                       {.hot = leg * temperature(from),
                        .cold = leg * temperature(until),
                        .until = std::lerp(from, until, (turn + 1.0) / turns_taken),
                        .unfinished = until < 1});
      });
      for (int task = 0; task < std::ssize(cooled); ++task) {
        if (cooled[task]) replace_group(groups, first + task, *cooled[task]);
      }
    }
    routes_ = joined(groups);
  }

  std::optional<Routes> cool_group(int worker, const std::vector<Routes>& groups, int index,
                                   int spare, const Schedule& schedule) {
    if (pool_[worker].fraction() >= schedule.until) return std::nullopt;
    const Routes& group = groups[index];
    const Network network(run_.instance(), group);
    const bool is_tied = pool_[worker].model().has_plugin_constraints();
    Workspace space(network, pool_[worker], is_tied ? joined(groups, index) : Routes{});
    space.plan.assign(network.to_nodes(group), static_cast<int>(group.size()) + spare);
    const std::optional<Candidate> cooled = anneal(space, prices_[worker], schedule);
    return cooled ? std::optional(network.to_stops(cooled->routes)) : std::nullopt;
  }

  /// Each thread has kept the plug-ins' constraints beside the other groups as they were, which
  /// another thread may have changed since.
  void replace_group(std::vector<Routes>& groups, int index, Routes& cooled) {
    std::swap(groups[index], cooled);
    CapacityModel& model = pool_[0].model();
    if (model.has_plugin_constraints() && !model.plugins_admit(joined(groups))) {
      std::swap(groups[index], cooled);
    }
  }

  static Routes joined(const std::vector<Routes>& groups, int except = -1) {
    Routes routes;
    for (int index = 0; index < std::ssize(groups); ++index) {
      if (index != except) std::ranges::copy(groups[index], std::back_inserter(routes));
    }
    return routes;
  }

  ThreadPool& pool_;
  Run& run_;
  Routes routes_;
  double leg_;
  double stops_per_route_;
  double from_;
  std::vector<PriceControl> prices_;
};

}  // namespace

void anneal_by_parts(ThreadPool& pool, Routes routes) {
  Decomposition(pool, std::move(routes)).anneal_all();
}

}  // namespace ruta
