#include "ruta/search/fast/strategy/stretch_annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/problem/checker.hpp"
#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/partition.hpp"
#include "ruta/search/fast/strategy/stretches.hpp"

namespace ruta {
namespace {

/// One cutting of the routes, and a step of cooling for each part.
class StretchRound {
 public:
  StretchRound(ThreadPool& pool, const VehicleRoutes& routes)
      : pool_(pool),
        instance_(pool[0].run().instance()),
        routes_(routes),
        stretches_(cut_into_stretches(instance_, routes, tuning::stretch_stops, pool[0].random())) {
    VehicleRoutes pieces;
    for (const Stretch& it : stretches_) {
      const auto stops = routes[it.route].begin();
      stops_.emplace_back(stops + it.first, stops + it.end);
      // The kind carries the stretch's number through the partition.
      pieces.push_back({stops_.back(), static_cast<int>(pieces.size())});
    }
    if (pieces.empty()) return;
    const int turns = 1 + instance_.size() / tuning::stops_in_part_of_stretches / pool.size();
    for (VehicleRoutes& group : partition(instance_, pieces, turns * pool.size(), pool[0].random()))
      parts_.push_back({.routes = std::move(group)});
    for (const int stop : left_out(instance_, routes)) {
      if (instance_.partner(stop) >= 0 || instance_.alternatives(stop).size() > 1) continue;
      parts_[nearest_part(instance_, parts_, stop, pool[0].random())].left_out.push_back(stop);
    }
  }

  /// The temperatures are in typical legs. Returns a solution.
  VehicleRoutes cool(const CoolingSchedule& schedule) && {
    std::vector<double> sizes;
    for (const Part& part : parts_) sizes.push_back(count_stops(part.routes));
    const std::vector<double> deadlines = pool_.deadlines(sizes, pool_.fraction(), schedule.until);
    std::vector<Routes> cooled(parts_.size());
    pool_.share(static_cast<int>(parts_.size()), [&](int worker, int task) {
      CoolingSchedule own = schedule;
      own.until = deadlines[task];
      cooled[task] = cool_part(pool_[worker], parts_[task], own);
    });
    adopt(cooled, 0, cooled.size());
    return joined();
  }

 private:
  Routes cool_part(Worker& worker, const Part& part, CoolingSchedule schedule) const {
    if (worker.fraction() >= schedule.until) return {};
    std::vector<const Stretch*> stretches;
    for (const VehicleRoute& piece : part.routes) stretches.push_back(&stretches_[piece.kind]);
    const StretchProblem problem(instance_, routes_, stretches, part.left_out);
    const Instance& instance = problem.instance();
    const Network network(instance, problem.routes(), left_out(instance, problem.routes()),
                          {.leaves_out = misses_any(instance, problem.routes())});
    Workspace space(network, worker);
    space.plan.assign(network.to_nodes(problem.routes()), static_cast<int>(stretches.size()));
    PenaltyControl control(instance, problem.routes(), typical_leg(instance, problem.routes()));
    schedule.hot *= control.leg();
    schedule.cold *= control.leg();
    const std::optional<Candidate> best = anneal(space, control, schedule);
    return best ? problem.in_whole(network.to_stops(best->routes)) : Routes{};
  }

  /// Takes these parts' new stretches if the whole is then a solution, and else tries each half.
  void adopt(std::vector<Routes>& cooled, std::size_t first, std::size_t end) {
    const auto trade = [&] {
      for (std::size_t part = first; part < end; ++part) {
        for (std::size_t piece = 0; piece < cooled[part].size(); ++piece)
          std::swap(stops_[parts_[part].routes[piece].kind], cooled[part][piece]);
      }
    };
    trade();
    if (is_sound(joined())) return;
    trade();
    if (end - first < 2 || pool_[0].run().overdue()) return;
    adopt(cooled, first, std::midpoint(first, end));
    adopt(cooled, std::midpoint(first, end), end);
  }

  [[nodiscard]] bool is_sound(const VehicleRoutes& routes) const {
    return violations(instance_, by_vehicle(instance_, routes)).empty() &&
           missed_weight(instance_, {routes.begin(), routes.end()}) <=
               missed_weight(instance_, {routes_.begin(), routes_.end()}) &&
           pool_[0].side_cost(routes).has_value();
  }

  [[nodiscard]] VehicleRoutes joined() const {
    VehicleRoutes routes;
    std::size_t next = 0;
    for (const VehicleRoute& old : routes_) {
      routes.push_back({{}, old.kind});
      Route& route = routes.back();
      int done = 0;
      for (; next < stretches_.size() && &routes_[stretches_[next].route] == &old; ++next) {
        route.insert(route.end(), old.begin() + done, old.begin() + stretches_[next].first);
        route.insert(route.end(), stops_[next].begin(), stops_[next].end());
        done = stretches_[next].end;
      }
      route.insert(route.end(), old.begin() + done, old.end());
    }
    return routes;
  }

  ThreadPool& pool_;
  const Instance& instance_;
  const VehicleRoutes& routes_;
  std::vector<Stretch> stretches_;
  Routes stops_;  ///< By stretch.
  std::vector<Part> parts_;
};

}  // namespace

void anneal_by_stretches(ThreadPool& pool, VehicleRoutes& routes, double until) {
  if (pool.needs_pilot() && !pool[0].run().options().iterations) {
    const double end = std::lerp(pool.fraction(), until, 0.02);
    routes = StretchRound(pool, routes).cool({.hot = 0.05, .cold = 0.04, .until = end});
  }
  const double from = pool.fraction();
  const double shakes = (until - from) * pool.shakes_per_stop();
  const double rounds = std::clamp(std::floor(shakes / 10), 2.0, 100.0);
  const double hot = affordable_heat(shakes);
  const auto temperature = [&](double fraction) {
    return hot * std::pow(std::min(0.5, 0.04 / hot), (fraction - from) / (until - from));
  };
  const double span = (until - from) / rounds;
  for (double now = from; now < until; now = std::max(now, pool.fraction())) {
    const double next = now + 1.5 * span > until ? until : now + span;
    routes = StretchRound(pool, routes)
                 .cool({.hot = temperature(now),
                        .cold = temperature(next),
                        .until = next,
                        .unfinished = next < until});
    pool[0].publish(routes);
    now = next;
  }
}

}  // namespace ruta
