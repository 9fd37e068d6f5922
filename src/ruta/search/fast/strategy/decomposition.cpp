#include "ruta/search/fast/strategy/decomposition.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/evening.hpp"
#include "ruta/search/fast/strategy/partition.hpp"

namespace ruta {
namespace {

class Decomposition {
 public:
  Decomposition(ThreadPool& pool, VehicleRoutes routes)
      : pool_(pool),
        run_(pool[0].run()),
        instance_(run_.instance()),
        routes_(std::move(routes)),
        leg_(typical_leg(instance_, routes_)),
        stops_per_route_(
            static_cast<double>(instance_.size() - std::ssize(left_out(instance_, routes_))) /
            static_cast<double>(routes_.size())),
        weights_(pool.size(), PenaltyControl(instance_, routes_, leg_)) {}

  /// Anneals one small part, to learn how quick shakes are.
  VehicleRoutes pilot() && {
    const auto level = level_of(instance_, routes_, 0.1);
    split(std::max(3 * stops_per_route_, 200.0));
    const CoolingSchedule schedule{.hot = 0.1 * leg_,
                                   .cold = 0.05 * leg_,
                                   .shakes = 1000,
                                   .until = std::min(1.0, pool_.fraction() + 0.03),
                                   .level = level};
    if (auto cooled = cool_part(0, 0, schedule)) replace_routes(0, *cooled);
    return joined();
  }

  /// One cooling, which ends at that fraction of the run.
  void anneal_until(double until) {
    from_ = pool_.fraction();
    until_ = until;
    is_wide_ = suits_wide_parts();
    for (double now = from_; now < until;) {
      // On a working day the pilot's descent makes shakes seem far slower than they are.
      const double least = now == from_ && is_working_day_ ? tuning::least_rounds_of_a_day : 1;
      const double span = (until - from_) / std::max(least, rounds());
      // Wide parts become feasible only in the last round, which needs time for that.
      const double last = std::max(span / 2, is_wide_ ? 0.1 * (until - from_) : 0);
      const double next = now + span + last > until ? until : now + span;
      cool_round(now, next);
      now = std::max(next, pool_.fraction());
      is_cold_ = now >= until;
      if (!is_wide_ || (is_cold_ && is_feasible())) pool_[0].publish(routes_);
    }
  }

  /// A small part hides most of the routes that pass a stop, and cannot send spare room to where it
  /// is cheap. So where no tables are needed, parts are as wide as the threads allow, and a
  /// Tolerance steers them. Each then needs a spare vehicle, to be sure of ending feasible.
  [[nodiscard]] bool suits_wide_parts() const {
    return Plane::suits(instance_, run_.features()) && instance_.dimensions() <= 1 &&
           Tolerance::suits(pool_[0], routes_, shakes_per_stop()) &&
           !misses_any(instance_, routes_) &&
           run_.fleet() - std::ssize(routes_) >= parts_of(tuning::wide_part_stops);
  }

 private:
  [[nodiscard]] double shakes_per_stop() const {
    return (until_ - from_) * pool_.shakes_per_stop();
  }

  [[nodiscard]] bool is_feasible() const {
    return check_plan(instance_, by_vehicle(instance_, routes_, {}), {}).empty();
  }

  /// Few enough that building a part's tables costs little beside annealing it.
  [[nodiscard]] double rounds() const {
    if (is_wide_) {
      // A lone part has no borders to move, and is only numbered anew.
      const bool has_borders = parts_of(tuning::wide_part_stops) > 1;
      return std::clamp(shakes_per_stop() / 50, has_borders ? 4.0 : 1.0, has_borders ? 100.0 : 8.0);
    }
    const double of_day = instance_.problem().shipments.empty()
                              ? tuning::shakes_per_round_of_a_day
                              : tuning::shakes_per_round_with_shipments;
    const double per_round = is_working_day_ ? of_day : tuning::shakes_per_round;
    return std::clamp(std::floor(shakes_per_stop() / per_round), 1.0, 200.0);
  }

  /// Parts come out uneven, and one too large for a table is slow. A very short run cannot even
  /// afford the tables of ordinary ones.
  [[nodiscard]] double part_stops() const {
    if (is_wide_) return tuning::wide_part_stops;
    const double affordable = std::max(3 * stops_per_route_, 100 + 200 * shakes_per_stop());
    return std::min(std::clamp(20 * stops_per_route_, 400.0, 2000.0), affordable);
  }

  /// A multiple of the threads.
  [[nodiscard]] int parts_of(double stops) const {
    return pool_.size() * static_cast<int>(std::ceil(instance_.size() / stops / pool_.size()));
  }

  [[nodiscard]] double progress(double fraction) const {
    return (fraction - from_) / (until_ - from_);
  }

  /// In typical legs. The longer the routes, the more heat it takes to change their course.
  [[nodiscard]] double temperature(double fraction) const {
    const double heat = is_wide_ ? std::clamp(stops_per_route_ / 12, 1.3, 7.0)
                                 : std::clamp(stops_per_route_ / 20, 2.0, 6.0);
    const double hot = heat * affordable_heat(shakes_per_stop());
    const double cold = std::min(hot / 2, is_wide_ ? 0.035 : 0.05);
    return hot * std::pow(cold / hot, progress(fraction));
  }

  void split(double part_stops) {
    most_tabulated_ = static_cast<std::size_t>(3 * part_stops);
    leaves_out_ = misses_any(instance_, routes_);
    const int spare = run_.options().fewest_vehicles && !leaves_out_
                          ? 0
                          : run_.fleet() - static_cast<int>(routes_.size());
    Random& random = pool_[0].random();
    parts_ = split_problem(instance_, std::move(routes_), parts_of(part_stops), spare, random);
    // Nodes are numbered by their routes, and those of a wide part do not all fit the cache.
    for (Part& part : is_wide_ ? std::span(parts_) : std::span<Part>{})
      part.routes = by_neighbourhood(instance_, std::move(part.routes), random);
  }

  void cool_round(double from, double until) {
    CoolingSchedule round{.unfinished = until < until_,
                          .resumes = !is_cold_ && !is_wide_,
                          .ignore_start = is_wide_,
                          .level = level_of(instance_, routes_, temperature(until))};
    if (is_wide_) round.stage = {progress(from), progress(until)};
    split(part_stops());
    // These follow the speed of shaking, which the threads go on measuring.
    const double hot = temperature(from);
    const double cold = temperature(until);
    const auto count = static_cast<int>(parts_.size());
    std::vector<double> sizes;
    for (const Part& part : parts_)
      sizes.push_back(count_stops(part.routes) + static_cast<int>(part.left_out.size()));
    const std::vector<double> deadlines = pool_.deadlines(sizes, from, until);

    // A side constraint may tie any routes together, so then the threads meet after each turn.
    const int batch = is_tied() ? pool_.size() : count;
    for (int first = 0; first < count; first += batch) {
      std::vector<std::optional<VehicleRoutes>> cooled(std::min(batch, count - first));
      pool_.share(static_cast<int>(cooled.size()), [&](int worker, int task) {
        // A heat that suits the towns would leave the country frozen.
        const double leg = std::sqrt(leg_ * typical_leg(instance_, parts_[first + task].routes));
        CoolingSchedule schedule = round;
        schedule.hot = leg * hot;
        schedule.cold = leg * cold;
        schedule.until = deadlines[first + task];
        cooled[task] = cool_part(worker, first + task, schedule);
      });
      for (int task = 0; task < std::ssize(cooled); ++task) {
        if (cooled[task]) replace_routes(first + task, *cooled[task]);
      }
    }
    routes_ = joined();
  }

  std::optional<VehicleRoutes> cool_part(int worker, int index, const CoolingSchedule& schedule) {
    if (pool_[worker].fraction() >= schedule.until) return std::nullopt;
    const Part& part = parts_[index];
    const Network network(instance_, part.routes, part.left_out,
                          {leaves_out_, part.stock, most_tabulated_});
    if (network.customer_count() == 0) return std::nullopt;
    Workspace space(network, pool_[worker], is_tied() ? joined(index) : VehicleRoutes{});
    space.plan.assign(network.to_nodes(part.routes), part.fleet);
    // Larger removals are slower, but pay on long routes and in a long run.
    if (is_wide_)
      space.shake.set_breadth(
          std::clamp(std::pow(shakes_per_stop() * stops_per_route_ / 8000, 0.25), 1.0, 1.6));
    // Room on a vehicle is worth more far from the depot, where a stop costs more to serve.
    const double legs_per_stop = static_cast<double>(space.plan.length()) / network.size() / leg_;
    const double remoteness = std::pow(std::clamp(legs_per_stop / 3, 0.01, 100.0), 0.7);
    weights_[worker].scale(Limit::overload, remoteness);
    const std::optional<Candidate> cooled = anneal(space, weights_[worker], schedule);
    weights_[worker].scale(Limit::overload, 1 / remoteness);
    if (is_wide_ && (schedule.unfinished || !cooled)) return network.to_stops(space.plan.routes());
    return cooled ? std::optional(network.to_stops(cooled->routes)) : std::nullopt;
  }

  /// Each thread has kept the side constraints beside the other parts as they were, which
  /// another thread may have changed since.
  void replace_routes(int index, VehicleRoutes& cooled) {
    std::swap(parts_[index].routes, cooled);
    if (!is_tied()) return;
    if (!pool_[0].side_cost(joined())) std::swap(parts_[index].routes, cooled);
  }

  [[nodiscard]] bool is_tied() const { return pool_[0].model().has_side_constraints(); }

  [[nodiscard]] VehicleRoutes joined(int except = -1) const {
    VehicleRoutes routes;
    for (int index = 0; index < std::ssize(parts_); ++index) {
      if (index != except) std::ranges::copy(parts_[index].routes, std::back_inserter(routes));
    }
    return routes;
  }

  ThreadPool& pool_;
  Run& run_;
  const Instance& instance_;
  VehicleRoutes routes_;
  double leg_;
  double stops_per_route_;
  bool is_working_day_ = instance_.is_walked() ||
                         run_.features().has_any(duration_features | Features{Feature::breaks});
  bool leaves_out_ = false;
  bool is_wide_ = false;  ///< See suits_wide_parts().
  std::size_t most_tabulated_ = 0;
  double from_ = 0;
  double until_ = 1;
  /// An earlier cooling has ended, and the next has yet to heat the routes.
  bool is_cold_ = false;
  std::vector<PenaltyControl> weights_;
  std::vector<Part> parts_;
};

}  // namespace

VehicleRoutes pilot_by_parts(ThreadPool& pool, VehicleRoutes routes) {
  return Decomposition(pool, std::move(routes)).pilot();
}

void anneal_by_parts(ThreadPool& pool, VehicleRoutes routes) {
  Decomposition decomposition(pool, std::move(routes));
  // A long run begins with a short one, so that it is worth stopping at any time. So does one with
  // wide parts, which has no feasible plan until its end.
  if ((pool.shakes_per_stop() > 1000 && pool.fraction() < 0.02) || decomposition.suits_wide_parts())
    decomposition.anneal_until(std::lerp(pool.fraction(), 1, 0.04));
  decomposition.anneal_until(1);
}

}  // namespace ruta
