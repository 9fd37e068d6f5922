#include "ruta/search/fast/strategy/population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <utility>
#include "ruta/search/fast/strategy/fleet_trial.hpp"
#include "ruta/search/fast/strategy/offspring.hpp"

namespace ruta {
namespace {

using tuning::Cooling;

/// The best number of members is in proportion to this. Many stops and long routes gain more from
/// one slow cooling than from several quick ones.
double room_for_members(int stops, const VehicleRoutes& routes, double shakes_per_stop) {
  const double stops_per_route = stops / std::max(1.0, static_cast<double>(routes.size()));
  return std::sqrt(shakes_per_stop) / stops / std::cbrt(stops_per_route);
}

class Population {
 public:
  Population(ThreadPool& pool, const VehicleRoutes& start)
      : pool_(pool),
        run_(pool[0].run()),
        network_(run_.instance(), start, left_out(run_.instance(), start),
                 {.leaves_out = misses_any(run_.instance(), start)}),
        parameters_(network_),
        leg_(typical_leg(run_.instance(), start)),
        fewest_routes_(std::max(1, fleet_lower_bound(run_.instance()))) {
    for (int index = 0; index < pool.size(); ++index) {
      reproductions_.push_back(std::make_unique<Reproduction>(network_, pool[index], start, leg_));
    }
    start_ = best_ = reproductions_[0]->judge(network_.to_nodes(start));
  }

  void evolve() {
    constexpr double fewest_shakes_in_prelude = 2000;
    shakes_per_node_ = pilot();
    // Larger removals are slower, but leave basins that small ones do not: a long run affords them.
    const double breadth =
        std::clamp(std::pow(shakes_per_node_ / 1000, 0.25), 1.0, parameters_.most_breadth);
    for (const auto& reproduction : reproductions_) reproduction->rescale(leg_, breadth);
    // A long run begins with shorter ones, so that it is worth stopping at any time.
    for (const double until : {0.03, 0.095}) {
      if (shakes_per_node_ * (until - pool_.fraction()) > fewest_shakes_in_prelude)
        run_generation(until);
    }
    for (double spread = 1; pool_.fraction() < 1 && !is_settled(); spread = 3)
      run_generation(1, spread);
    if (is_settled()) run_.declare_converged();
  }

 private:
  /// Anneals a new population, and improves it until that fraction of the run or until it has
  /// converged. With more `spread`, its members start from a wider range of heats.
  void run_generation(double until, double spread = 1) {
    const double length = until - pool_.fraction();
    const int members = size_for(shakes_per_node_ * length);
    const double hot = parameters_.heat * affordable_heat(shakes_per_node_ * length / members);
    // Where stops lie in clusters, it takes far more than a typical leg to change which clusters
    // share a route. A large population can afford to try.
    const Cooling cooling{hot, std::min(hot / 2, parameters_.members_cold),
                          spread * std::max(1.0, members / 4.0)};
    const double share = members == 1 || !pool_[0].uses(Lever::population)
                             ? tuning::lone_member_share
                             : parameters_.members_share;
    const double span = share * length * pool_.size() / members;
    const bool is_first = members_.empty();
    members_.clear();
    while (std::ssize(members_) < members && !is_settled()) add_members(cooling, span);
    if (!is_first) members_.push_back({best_, fleet()});

    const double from = gained_at_ = pool_.fraction();
    const double patience = std::max(0.2 * length, 500 / shakes_per_node_);
    for (double now = from; now < until && !is_settled(); now = pool_.fraction()) {
      if (now > gained_at_ + patience && now + patience < until) return;
      cull(members, (now - from) / (until - from));
      // A newcomer is only worth its time while there is more left for its offspring.
      if (now + 3 * span < until && drop_redundant()) add_members(cooling, span);
      reproduce();
    }
  }

  /// More time is of no use once so many annealings have ended at the best solution.
  [[nodiscard]] bool is_settled() const {
    return run_.options().stops_when_converged && times_best_found_ >= 8;
  }

  [[nodiscard]] int fleet() const {
    return run_.options().fewest_vehicles && !network_.has_choices()
               ? static_cast<int>(best_.routes.size())
               : run_.fleet();
  }

  /// A short annealing that finds the scales of price and temperature. Returns how many shakes for
  /// each customer the pool can expect to make in the whole run.
  double pilot() {
    Worker& worker = pool_[0];
    const double from = worker.fraction();
    const std::int64_t shakes_before = worker.statistics().shakes;
    add_members(tuning::pilot_cooling, tuning::pilot_share * (1 - from));
    members_.clear();
    start_ = best_;
    made_ = failed_squeezes_ = 0;
    leg_ = typical_leg(run_.instance(), network_.to_stops(best_.routes));
    const auto shakes = static_cast<double>(worker.statistics().shakes - shakes_before);
    const double now = worker.fraction();
    return pool_.size() * shakes / std::max(1e-9, now - from) / network_.size();
  }

  [[nodiscard]] int size_for(double shakes_per_node) const {
    const double wanted =
        parameters_.size_factor * room_for_members(network_.size(), best_.routes, shakes_per_node);
    const double most = pool_[0].uses(Lever::population) ? 40 : 1;
    const double affordable = std::clamp(shakes_per_node / 80, 1.0, most);
    const int size = static_cast<int>(std::clamp(std::round(wanted), 1.0, affordable));
    return (size + pool_.size() - 1) / pool_.size() * pool_.size();
  }

  /// A hot annealing drifts to more routes than a cold one would want, and seldom gives one up. So
  /// members take turns: free, held to the best solution's number of routes, and held to one fewer
  /// until that has failed twice.
  [[nodiscard]] int fleet_of_member(int number) const {
    if (number % 3 == 0 || !pool_[0].uses(Lever::route_control)) return fleet();
    if (network_.has_choices()) return fleet();  // The number of routes says little.
    const auto routes = static_cast<int>(best_.routes.size());
    const bool squeezes = number % 3 == 2 && failed_squeezes_ < 2 && routes > fewest_routes_;
    return squeezes ? routes - 1 : routes;
  }

  /// The members that are free to choose their number of routes do, once the pilot is over.
  [[nodiscard]] bool tries_fewer_routes(int number) const {
    return shakes_per_node_ > 0 && number % 3 == 0 && pool_[0].uses(Lever::route_control) &&
           !run_.options().fewest_vehicles && network_.greatest_bonus() == 0 &&
           is_vehicle_dear(network_, best_);
  }

  /// Under windows, no shake changes the order in which a route takes its districts, unless there
  /// are many routes to trade tails with. So members must differ in that from their start.
  [[nodiscard]] bool begins_afresh(int number) const {
    return shakes_per_node_ > 0 && number > 0 && network_.has(Feature::windows) &&
           std::ssize(best_.routes) <= tuning::most_routes_begun_afresh;
  }

  /// Has each worker anneal a new member, for this share of the run.
  void add_members(const Cooling& cooling, double span) {
    const double until = std::min(1.0, pool_.fraction() + span);
    std::vector<int> fleets(pool_.size());
    for (int worker = 0; worker < pool_.size(); ++worker) {
      fleets[worker] = fleet_of_member(made_ + worker);
    }
    const bool is_strict = is_tight_;
    const bool is_tolerant =
        Tolerance::suits(pool_[0], best_.routes, shakes_per_node_ * span / pool_.size());
    std::vector<std::optional<Candidate>> results(pool_.size());
    pool_.share(pool_.size(), [&](int worker, int /*task*/) {
      // Irrational steps spread any number of members evenly over both ranges.
      const auto place = [&](double step) { return std::fmod(step * (made_ + worker), 1); };
      const double feasible_share =
          std::lerp(parameters_.least_feasible_share, parameters_.most_feasible_share,
                    std::fmod(0.5 + place(0.618), 1));
      const CoolingSchedule schedule{
          .hot = (is_strict ? tuning::strict_heat : 1) * cooling.hot *
                 std::pow(cooling.spread, place(0.414)) * leg_,
          .cold = cooling.cold * leg_,
          .until = until,
          .stage = is_tolerant && !tries_fewer_routes(made_ + worker)
                       ? std::optional(CoolingStage{})
                       : std::nullopt,
          .stays_feasible = is_strict && fleets[worker] >= std::ssize(start_.routes),
          .fewest_routes = fewest_routes_,
          .tries_fewer_routes = tries_fewer_routes(made_ + worker),
          .publish_below = best_.rank};
      results[worker] = reproductions_[worker]->make_member(
          start_.routes, {fleets[worker], feasible_share, begins_afresh(made_ + worker)}, schedule);
    });
    made_ += pool_.size();
    for (int worker = 0; worker < pool_.size(); ++worker) {
      if (!results[worker] && fleets[worker] < std::ssize(best_.routes)) ++failed_squeezes_;
      is_tight_ = is_tight_ || (!results[worker] && run_.options().fewest_vehicles &&
                                fleets[worker] >= std::ssize(best_.routes));
      members_.push_back(results[worker] ? Member{*results[worker], fleets[worker]}
                                         : Member{best_, fleet(), true});
      keep_if_best(members_.back().solution);
      if (results[worker] && results[worker]->rank == best_.rank) ++times_best_found_;
    }
  }

  /// The population shrinks as the run goes on, so that the last effort goes to the best.
  void cull(int members, double progress) {
    const double wanted = members * (1 - 0.6 * progress);
    std::ranges::stable_sort(members_, {}, [](const Member& one) { return one.solution.rank; });
    const double kept = std::max({wanted + 0.5, 2.0, 1.0 * pool_.size()});
    members_.resize(std::min(members_.size(), static_cast<std::size_t>(kept)));
  }

  /// Drops one redundant member for each worker if there are so many, but never the first,
  /// which cull() has made the best.
  bool drop_redundant() {
    const auto is_redundant = [](const Member& member) { return member.is_redundant; };
    if (std::count_if(members_.begin() + 1, members_.end(), is_redundant) < pool_.size()) {
      return false;
    }
    std::stable_partition(members_.begin() + 1, members_.end(), std::not_fn(is_redundant));
    members_.resize(members_.size() - pool_.size());
    return true;
  }

  /// Each worker improves a member of its own, reading the others as they were.
  void reproduce() {
    std::vector<int> order(members_.size());
    std::iota(order.begin(), order.end(), 0);
    pool_[0].random().shuffle(order);
    std::vector<Member> improved(pool_.size());
    pool_.share(pool_.size(), [&](int worker, int /*task*/) {
      improved[worker] = reproductions_[worker]->improve(members_, order[worker]);
    });
    for (int worker = 0; worker < pool_.size(); ++worker) {
      keep_if_best(improved[worker].solution);
      members_[order[worker]] = std::move(improved[worker]);
    }
  }

  void keep_if_best(const Candidate& candidate) {
    if (candidate.rank >= best_.rank) return;
    if (candidate.rank.routes < best_.rank.routes ||
        (candidate.routes.size() < best_.routes.size() && is_vehicle_dear(network_, best_)))
      start_ = candidate;
    best_ = candidate;
    gained_at_ = pool_.fraction();
    times_best_found_ = 0;
    pool_[0].publish(network_.to_stops(best_.routes));
  }

  ThreadPool& pool_;
  Run& run_;
  Network network_;
  Parameters parameters_;
  double leg_;
  int fewest_routes_;
  std::vector<std::unique_ptr<Reproduction>> reproductions_;
  std::vector<Member> members_;
  Candidate start_;  ///< What every new member is annealed from.
  Candidate best_;
  /// On the fewest vehicles, a plan that has once broken a limit may never be mended. This is set
  /// when that has happened, and members then stay feasible.
  bool is_tight_ = false;
  int made_ = 0;
  int failed_squeezes_ = 0;
  int times_best_found_ = 0;  ///< By members annealed apart.
  double gained_at_ = 0;
  double shakes_per_node_ = 0;  ///< In the whole run.
};

}  // namespace

bool affords_population(ThreadPool& pool, const VehicleRoutes& start) {
  const int stops = pool[0].run().instance().size();
  const double members =
      tuning::size_factor * room_for_members(stops, start, pool.shakes_per_stop());
  return std::cmp_less(stops, Network::most_tabulated) && members >= std::max(2, pool.size());
}

void evolve_population(ThreadPool& pool, const VehicleRoutes& start) {
  Population(pool, start).evolve();
}

}  // namespace ruta
