#include "ruta/search/fast/strategy/timed_routes.hpp"

#include <algorithm>
#include <list>

#include "ruta/evaluation/segments/time_segment.hpp"
#include "ruta/search/fast/strategy/timed_beam.hpp"

namespace ruta {
namespace {

class TimedDrive {
 public:
  TimedDrive(const Instance& instance, int vehicle, double urgency)
      : instance_(instance),
        kind_(instance.fleet().kind_of(vehicle)),
        urgency_(urgency),
        here_(instance.fleet()[vehicle].start),
        clock_(instance.fleet()[vehicle].terms.shift.opens),
        room_(instance.fleet()[vehicle].terms.capacity) {}

  /// Takes the stops that it serves out of `waiting`, which is in the order of closing.
  Route serve(std::list<int>& waiting) {
    Route route;
    for (auto first = waiting.begin();;) {
      while (first != waiting.end() && begins(*first) == unlimited) ++first;
      if (first == waiting.end()) return route;
      const auto next = choose(first, waiting.end());
      clock_ = begins(*next) + stop(*next).service;
      std::ranges::transform(room_, stop(*next).demand, room_.begin(), std::minus());
      route.push_back(here_ = *next);
      if (next == first) ++first;
      waiting.erase(next);
    }
  }

 private:
  using Position = std::list<int>::iterator;

  [[nodiscard]] const Stop& stop(int position) const { return instance_.problem().stops[position]; }

  /// `unlimited` if it cannot be served next.
  [[nodiscard]] double begins(int next) const {
    const Stop& it = stop(next);
    const bool fits = std::ranges::equal(it.demand, room_, std::less_equal());
    if (!fits || !instance_.fleet().may_serve(kind_, next)) return unlimited;
    const auto [leaves, warp] =
        first_call_at(it).reached_at(clock_ + instance_.true_leg(kind_, here_, next).time);
    return warp > 0 ? unlimited : leaves - it.service;
  }

  /// Of the next few to close, but none that would make the first of them late.
  [[nodiscard]] Position choose(Position first, Position end) const {
    constexpr int most_compared = 400;
    const double due = stop(*first).window.closes;
    std::pair<double, Position> best{begins(*first), first};
    auto next = first;
    for (int left = most_compared; left > 0 && ++next != end; --left) {
      const double time = begins(*next);
      const double closes = stop(*next).window.closes;
      const double score =
          time + (due == unlimited ? 0 : urgency_ * (std::min(closes, 2 * due) - due));
      if (score < best.first &&
          time + stop(*next).service + instance_.true_leg(kind_, *next, *first).time <= due)
        best = {score, next};
    }
    return best.second;
  }

  const Instance& instance_;
  int kind_;
  double urgency_;  ///< The delay that is worth it for a stop that closes a unit of time sooner.
  int here_;
  double clock_;
  std::vector<double> room_;
};

/// The last vehicle has no other to leave a stop to, so it is worth a search that looks ahead.
void search_last_route(const Instance& instance, Route stops, Routes& routes,
                       const std::function<bool()>& should_stop) {
  const int last = static_cast<int>(routes.size()) - 1;
  std::vector<bool> is_taken(instance.size());
  for (const Route& route : std::span(routes).first(last)) {
    for (const int stop : route) is_taken[stop] = true;
  }
  std::erase_if(stops, [&](int stop) {
    return is_taken[stop] || !instance.fleet().may_serve(instance.fleet().kind_of(last), stop);
  });
  if (auto route = order_by_beam(instance, last, stops, should_stop))
    routes.back() = std::move(*route);
}

}  // namespace

Routes timed_routes(const Instance& instance, int fleet, const std::function<bool()>& should_stop) {
  Route stops = instance.customers();
  std::erase_if(stops, [&](int stop) { return instance.partner(stop) >= 0; });
  std::ranges::stable_sort(stops, {}, [&](int stop) { return instance.closes(stop); });
  Routes best;
  std::size_t fewest_left = stops.size() + 1;
  for (const double urgency : {0.01, 0.04, 0.002}) {
    std::list<int> waiting(stops.begin(), stops.end());
    Routes routes;
    while (std::ssize(routes) < fleet && !waiting.empty())
      routes.push_back(
          TimedDrive(instance, static_cast<int>(routes.size()), urgency).serve(waiting));
    if (waiting.size() < fewest_left)
      std::tie(fewest_left, best) = std::pair(waiting.size(), routes);
    if (waiting.empty()) break;
  }
  // Where stops may be left out, there need be no order that serves them all.
  const bool needs_all = !instance.problem().allow_unserved &&
                         instance.required_customers().size() == instance.customers().size();
  if (fewest_left > 0 && needs_all && !best.empty())
    search_last_route(instance, stops, best, should_stop);
  return best;
}

}  // namespace ruta
