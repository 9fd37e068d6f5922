#include "ruta/search/fast/strategy/partition.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "ruta/search/fast/network/units.hpp"

namespace ruta {
namespace {

int count_stops(std::span<const Route> routes) {
  std::size_t stops = 0;
  for (const Route& route : routes) stops += route.size();
  return static_cast<int>(stops);
}

class Splitter {
 public:
  Splitter(const Instance& instance, Random& random) : unit_(instance), random_(random) {}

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
      if (unit_.distance(a, b) > unit_.distance(near_pole, far_pole))
        std::tie(near_pole, far_pole) = std::pair(a, b);
    }
    std::vector<std::pair<double, Route>> keyed;
    for (Route& route : routes) {
      double key = 0;
      for (const std::size_t quarter : {1, 2, 3}) {
        const int stop = route[route.size() * quarter / 4];
        key += std::pow(unit_.distance(near_pole, stop), 2) -
               std::pow(unit_.distance(far_pole, stop), 2);
      }
      keyed.emplace_back(key, std::move(route));
    }
    std::ranges::sort(keyed);
    for (std::size_t index = 0; index < routes.size(); ++index)
      routes[index] = std::move(keyed[index].second);
  }

  static int middle(const Route& route) { return route[route.size() / 2]; }

  DistanceUnit unit_;
  Random& random_;
  std::vector<Routes> groups_;
};

}  // namespace

std::vector<Routes> partition(const Instance& instance, Routes routes, int parts, Random& random) {
  return Splitter(instance, random).split(std::move(routes), parts);
}

}  // namespace ruta
