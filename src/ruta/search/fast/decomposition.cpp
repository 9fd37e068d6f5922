#include "ruta/search/fast/decomposition.hpp"

#include <algorithm>
#include <cmath>

#include "ruta/search/fast/annealing.hpp"

namespace ruta {
namespace {

int count_stops(std::span<const Route> routes) {
  std::size_t stops = 0;
  for (const Route& route : routes) stops += route.size();
  return static_cast<int>(stops);
}

/// Splits routes into groups by halving. It needs distances only, so it serves matrices too.
class Splitter {
 public:
  Splitter(const Instance& instance, Random& random) : instance_(instance), random_(random) {}

  std::vector<Routes> split(Routes routes, int parts) {
    groups_.clear();
    halve(routes, std::min(parts, static_cast<int>(routes.size())));
    return std::move(groups_);
  }

 private:
  void halve(std::span<Route> routes, int parts) {  // NOLINT(misc-no-recursion)
    if (parts == 1) {
      groups_.emplace_back(std::move_iterator(routes.begin()), std::move_iterator(routes.end()));
      return;
    }
    sort_across(routes);
    // An uneven cut now and then keeps the borders from falling in the same places.
    const int left_parts = std::clamp(
        static_cast<int>(std::lround(parts * (0.3 + 0.4 * random_.unit()))), 1, parts - 1);
    const double share = (left_parts + 0.5 * (random_.unit() - 0.5)) / parts;
    const double wanted = share * count_stops(routes);
    std::size_t left = 0;
    for (double stops = 0; stops < wanted; ++left)
      stops += static_cast<double>(routes[left].size());
    left = std::clamp<std::size_t>(left, left_parts, routes.size() - (parts - left_parts));
    halve(routes.first(left), left_parts);
    halve(routes.subspan(left), parts - left_parts);
  }

  /// Sorts along the line between two stops far apart.
  void sort_across(std::span<Route> routes) {
    const auto any_stop = [&] {
      return middle(routes[random_.below(static_cast<int>(routes.size()))]);
    };
    int near_pole = any_stop();
    int far_pole = any_stop();
    for (int tries = 0; tries < 3; ++tries) {
      const int a = any_stop();
      const int b = any_stop();
      if (instance_.distance(a, b) > instance_.distance(near_pole, far_pole))
        std::tie(near_pole, far_pole) = std::pair(a, b);
    }
    std::vector<std::pair<double, Route>> keyed;
    for (Route& route : routes) {
      double key = 0;
      for (const std::size_t quarter : {1, 2, 3}) {
        const int stop = route[route.size() * quarter / 4];
        key += std::pow(instance_.true_distance(near_pole, stop), 2) -
               std::pow(instance_.true_distance(far_pole, stop), 2);
      }
      keyed.emplace_back(key, std::move(route));
    }
    std::ranges::sort(keyed);
    for (std::size_t index = 0; index < routes.size(); ++index)
      routes[index] = std::move(keyed[index].second);
  }

  static int middle(const Route& route) { return route[route.size() / 2]; }

  const Instance& instance_;
  Random& random_;
  std::vector<Routes> groups_;
};

class Decomposition {
 public:
  Decomposition(Crew& crew, Routes routes)
      : crew_(crew),
        run_(crew[0].run()),
        routes_(std::move(routes)),
        leg_(typical_leg(run_.instance(), routes_)),
        stops_per_route_(run_.instance().size() / static_cast<double>(routes_.size())),
        from_(crew.fraction()),
        prices_(crew.size(), first_price(crew[0], leg_)) {}

  void anneal_all() {
    while (crew_.fraction() < 1) {
      const double now = crew_.fraction();
      const double span = (1 - from_) / rounds();
      cool_round(now, now + 1.5 * span > 1 ? 1 : now + span);
      crew_[0].publish(routes_);
    }
  }

 private:
  /// How many shakes for each customer the run will have made, at a nominal speed if it is timed.
  [[nodiscard]] double shakes_per_stop() const {
    constexpr double shakes_per_second = 150'000;
    const Options& options = run_.options();
    const double shakes = options.iterations ? static_cast<double>(*options.iterations)
                                             : options.time_limit.value_or(0) * shakes_per_second;
    return crew_.size() * shakes / run_.instance().size();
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
        static_cast<int>(std::ceil(run_.instance().size() / group_stops / crew_.size()));
    const int spare =
        run_.options().fewest_vehicles ? 0 : run_.fleet() - static_cast<int>(routes_.size());
    std::vector<Routes> groups = Splitter(run_.instance(), crew_[0].random())
                                     .split(std::move(routes_), turns * crew_.size());
    const auto count = static_cast<int>(groups.size());
    const int turns_taken = (count + crew_.size() - 1) / crew_.size();

    crew_.share(count, [&](int worker, int index) {
      const int turn = index / crew_.size();
      const int own_spare = spare / count + (index < spare % count ? 1 : 0);
      // A heat that suits the towns would leave the country frozen.
      const double leg = std::sqrt(leg_ * typical_leg(run_.instance(), groups[index]));
      cool_group(worker, groups[index], own_spare,
                 {.hot = leg * temperature(from),
                  .cold = leg * temperature(until),
                  .until = std::lerp(from, until, (turn + 1.0) / turns_taken),
                  .unfinished = until < 1});
    });
    routes_.clear();
    for (Routes& group : groups) std::ranges::move(group, std::back_inserter(routes_));
  }

  void cool_group(int worker, Routes& group, int spare, const Schedule& schedule) {
    if (crew_[worker].fraction() >= schedule.until) return;
    const Network network(run_.instance(), group);
    Workbench bench(network, crew_[worker]);
    bench.load(network.to_nodes(group), static_cast<int>(group.size()) + spare);
    if (const auto cooled = anneal(bench, prices_[worker], schedule)) {
      group = network.to_stops(cooled->routes);
    }
  }

  Crew& crew_;
  Run& run_;
  Routes routes_;
  double leg_;
  double stops_per_route_;
  double from_;
  std::vector<ExcessPrice> prices_;
};

}  // namespace

void anneal_by_parts(Crew& crew, Routes routes) {
  Decomposition(crew, std::move(routes)).anneal_all();
}

}  // namespace ruta
