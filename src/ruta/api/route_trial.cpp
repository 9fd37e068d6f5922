#include "ruta/api/route_trial.hpp"

#include <algorithm>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta::api {
namespace {

std::vector<Violation> violations_of(const Instance& instance, const Carrier& carrier,
                                     const Route& route) {
  return route.empty() ? std::vector<Violation>{}
                       : check_route(instance, route, carrier.vehicle,
                                     carrier.amounts_along(instance, route));
}

std::vector<Fault> faults_beyond(std::vector<Violation> known, const Instance& instance,
                                 const Carrier& carrier, const Route& route) {
  using enum Violation::Code;
  std::vector<Fault> faults;
  for (Violation& found : violations_of(instance, carrier, route)) {
    // Several loads, and several limits on length, share a code.
    const bool is_shared = found.code == capacity || found.code == length;
    const auto old = std::ranges::find_if(known, [&](const Violation& it) {
      return it.code == found.code && it.stop == found.stop &&
             (is_shared ? it.amount == found.amount : it.amount >= found.amount);
    });
    found.route = carrier.vehicle;
    if (old == known.end()) {
      faults.push_back(fault_of(found, instance));
    } else {
      known.erase(old);
    }
  }
  return faults;
}

/// Where a stop goes, or a shipment's two ends, as indices in the route without them.
struct Placing {
  double detour = 0;
  int first = 0;
  int second = 0;
  std::optional<int> reload;  ///< At this depot, between the new stops and the old ones.
};

/// Tries a stop at the places of one vehicle's route, the shortest detours first.
class RouteTrial {
 public:
  RouteTrial(const Instance& instance, const Carrier& carrier, const Route& route, double cost,
             const Route& ends)
      : instance_(instance),
        carrier_(carrier),
        kind_(instance.fleet()[vehicle_]),
        route_(route),
        ends_(ends),
        cost_(cost),
        faults_(violations_of(instance, carrier, route)) {}

  Offer best(const std::function<void(Offer&)>& judge, bool costs_length) const {
    // Past these, a longer detour is tried only for as long as none is feasible.
    constexpr std::size_t most_compared = 40;
    std::optional<Offer> best;
    std::size_t tried = 0;
    for (const Placing& placing : placings()) {
      Offer offer = offer_at(placing);
      if (offer.obstacles.empty()) judge(offer);
      if (!best || rank_of(offer) < rank_of(*best)) best = std::move(offer);
      const bool is_enough = ++tried >= most_compared || costs_length;
      if (best->obstacles.empty() ? is_enough : is_hopeless(*best)) break;
    }
    return std::move(best).value_or(Offer{});
  }

 private:
  static std::pair<std::size_t, double> rank_of(const Offer& offer) {
    return {offer.obstacles.size(), offer.extra_cost};
  }

  /// Whether no other place would mend it.
  [[nodiscard]] bool is_hopeless(const Offer& offer) const {
    const bool has_one_load =
        ends_.size() == 1 && kind_.terms.reloads_at.value_or(Route{}).empty() &&
        instance_.problem().shipments.empty() && std::ranges::none_of(offer.route, [&](int stop) {
          return !instance_.problem().stops[stop].collect.empty();
        });
    return std::ranges::any_of(offer.obstacles, [&](const Fault& it) {
      return it.code == "barred_stop" || it.code == "too_many_stops" || it.code == "rule" ||
             it.code == "too_many_routes" || (it.code == "capacity" && has_one_load);
    });
  }

  [[nodiscard]] double detour(int place, std::span<const int> stops) const {
    const int kind = instance_.fleet().kind_of(vehicle_);
    const auto leg = [&](int from, int to) {
      return std::min(instance_.true_leg(kind, from, to).distance, 1e100);
    };
    const int before = place == 0 ? kind_.start : route_[place - 1];
    const int after = place == std::ssize(route_) ? kind_.end : route_[place];
    return leg(before, stops.front()) + (stops.size() > 1 ? leg(stops[0], stops[1]) : 0) +
           leg(stops.back(), after) - leg(before, after);
  }

  [[nodiscard]] std::vector<Placing> placings() const {
    const auto last = static_cast<int>(route_.size());
    const auto locked =
        static_cast<int>(std::ranges::mismatch(route_, kind_.locked).in1 - route_.begin());
    const std::span ends(ends_);
    std::vector<Placing> all;
    for (int first = locked; first <= last; ++first) {
      all.push_back({detour(first, ends), first, first});
      for (int second = first + 1; ends.size() > 1 && second <= last; ++second)
        all.push_back({detour(first, ends.first(1)) + detour(second, ends.last(1)), first, second});
    }
    std::ranges::stable_sort(all, {}, &Placing::detour);
    for (const int depot : route_.empty() ? Route{} : kind_.terms.reloads_at.value_or(Route{})) {
      all.push_back({0, last, last, depot});
      if (locked == 0) all.push_back({0, 0, 0, depot});
    }
    return all;
  }

  [[nodiscard]] Offer offer_at(const Placing& placing) const {
    Offer offer{vehicle_, route_};
    Route& route = offer.route;
    if (ends_.size() > 1) route.insert(route.begin() + placing.second, ends_.back());
    route.insert(route.begin() + placing.first, ends_.front());
    if (placing.reload)
      route.insert(route.begin() + (placing.first == 0 ? std::ssize(ends_) : placing.first),
                   *placing.reload);
    offer.extra_cost = route_totals(instance_, route, vehicle_).cost - cost_;
    offer.obstacles = faults_beyond(faults_, instance_, carrier_, route);
    return offer;
  }

  const Instance& instance_;
  const Carrier& carrier_;
  int vehicle_ = carrier_.vehicle;
  const Fleet::Kind& kind_;
  const Route& route_;
  const Route& ends_;
  double cost_;
  std::vector<Violation> faults_;
};

}  // namespace

RouteAmounts Carrier::amounts_along(const Instance& instance, const Route& route) const {
  RouteAmounts amounts;
  auto left = parts;
  for (const int stop : instance.has_splits() ? route : Route{}) {
    const auto [first, last] = left.equal_range(stop);
    amounts.push_back(first == last ? order_of(instance, stop)
                                    : std::move(left.extract(first).mapped()));
  }
  return amounts;
}

std::vector<Fault> new_faults(const Instance& instance, const Carrier& carrier, const Route& before,
                              const Route& after) {
  return faults_beyond(violations_of(instance, carrier, before), instance, carrier, after);
}

Offer best_offer(const Instance& instance, const Carrier& carrier, const Route& route,
                 double cost_before, const Route& ends, const std::function<void(Offer&)>& judge,
                 bool adds_cost) {
  const bool costs_length = !adds_cost && !instance.is_walked() &&
                            !is_paid_by_time(instance.fleet()[carrier.vehicle].terms);
  return RouteTrial(instance, carrier, route, cost_before, ends).best(judge, costs_length);
}

}  // namespace ruta::api
