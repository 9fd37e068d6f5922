#include <algorithm>
#include <set>

#include "ruta/api/assessment.hpp"
#include "ruta/api/side_faults.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/strict_json.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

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
  RouteTrial(const Instance& instance, int vehicle, const Route& route, const Route& ends)
      : instance_(instance),
        vehicle_(vehicle),
        kind_(instance.fleet()[vehicle]),
        route_(route),
        ends_(ends),
        cost_(route.empty() ? 0 : route_totals(instance, route, vehicle).cost),
        faults_(route.empty() ? std::vector<Violation>{} : check_route(instance, route, vehicle)) {}

  /// `judge` may add the obstacles and the cost that the route alone does not show.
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
    const int locked = std::min(last, static_cast<int>(kind_.locked.size()));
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
    for (Violation& found : check_route(instance_, route, vehicle_)) {
      const auto covers = [&](const Violation& old) {
        return old.code == found.code && old.stop == found.stop && old.amount >= found.amount;
      };
      found.route = vehicle_;
      if (std::ranges::none_of(faults_, covers))
        offer.obstacles.push_back(fault_of(found, instance_));
    }
    return offer;
  }

  const Instance& instance_;
  int vehicle_;
  const Fleet::Kind& kind_;
  const Route& route_;
  const Route& ends_;
  double cost_;
  std::vector<Violation> faults_;
};

/// The stop, or its shipment from the pickup.
Route ends_of(const Instance& instance, int stop) {
  const int partner = instance.partner(stop);
  if (partner < 0) return {stop};
  return instance.is_pickup(stop) ? Route{stop, partner} : Route{partner, stop};
}

/// The plan without a stop, and what the whole of it says to an offer.
class PlanWithout {
 public:
  PlanWithout(const Instance& instance, const Request& request, Routes routes, const Route& ends)
      : instance_(instance), routes_(std::move(routes)), ends_(ends), before_(routes_) {
    // Another stop of its group makes way for it.
    for (const int other : instance.alternatives(ends.front())) {
      for (const int end : ends_of(instance, other)) {
        for (Route& route : routes_) std::erase(route, end);
      }
    }
    for (Route& route : routes_) {
      if (std::ranges::none_of(route, [&](int it) { return instance.is_customer(it); }))
        route.clear();
    }
    broken_ = broken_rules(instance, routes_);
    if (SideChecker::is_needed(request.search.model)) side_.emplace(instance, request.search.model);
  }

  [[nodiscard]] bool has_side() const { return side_.has_value(); }

  /// Those in use, the one that had the stop, and a spare one of each kind.
  std::vector<int> vehicles() {
    const Fleet& fleet = instance_.fleet();
    const int count = fleet.is_numbered() ? fleet.size() : static_cast<int>(routes_.size()) + 1;
    routes_.resize(std::max<std::size_t>(routes_.size(), count));
    before_.resize(routes_.size());
    std::vector<int> chosen;
    std::set<int> spare_kinds;
    for (int vehicle = 0; vehicle < count; ++vehicle) {
      if (!before_[vehicle].empty() || spare_kinds.insert(fleet.kind_of(vehicle)).second)
        chosen.push_back(vehicle);
    }
    return chosen;
  }

  [[nodiscard]] const Route& route(int vehicle) const { return routes_[vehicle]; }

  void judge(Offer& offer) {
    std::swap(routes_[offer.vehicle], offer.route);
    const std::optional<int> most = instance_.problem().vehicles;
    if (offer.route.empty() && most && routes_in_use(routes_) > *most)
      offer.obstacles.push_back(
          {"too_many_routes", fmt::format("there may be at most {} routes", *most)});
    if (!instance_.problem().rules.empty()) add_rules(offer);
    if (instance_.is_locked(ends_.front()) && routes_[offer.vehicle] != before_[offer.vehicle])
      offer.obstacles.push_back({"lock", "it is locked", instance_.id(ends_.front())});
    if (side_ && offer.obstacles.empty())
      offer.extra_cost += side_->check(routes_, offer.obstacles);
    std::swap(routes_[offer.vehicle], offer.route);
  }

 private:
  void add_rules(Offer& offer) const {
    for (const Rule* rule : broken_rules(instance_, routes_)) {
      if (std::ranges::count(broken_, rule) == 0)
        offer.obstacles.push_back({"rule", "it would break " + describe(instance_, *rule)});
    }
  }

  const Instance& instance_;
  Routes routes_;
  const Route& ends_;
  Routes before_;
  std::vector<const Rule*> broken_;
  std::optional<SideChecker> side_;
};

}  // namespace

Suggestion suggest(const Instance& instance, const Request& request, const Routes& routes,
                   const std::string& id) {
  const std::optional<int> stop = io::StopIds(instance.problem()).find(id);
  if (!stop || !instance.is_customer(*stop))
    io::refuse_at("stop", io::in_quotes(id) + " is no customer's id");
  Suggestion suggestion{*stop};
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (std::ranges::count(routes[vehicle], *stop) > 0) suggestion.vehicle = vehicle;
  }
  const Route ends = ends_of(instance, *stop);
  translating_gecodes_errors([&] {
    PlanWithout plan(instance, request, routes, ends);
    for (const int vehicle : plan.vehicles()) {
      const bool costs_length =
          !is_paid_by_time(instance.fleet()[vehicle].terms) && !plan.has_side();
      suggestion.offers.push_back(RouteTrial(instance, vehicle, plan.route(vehicle), ends)
                                      .best([&](Offer& it) { plan.judge(it); }, costs_length));
    }
  });
  std::ranges::stable_sort(suggestion.offers, {}, [](const Offer& it) {
    return std::pair(!it.obstacles.empty(), it.extra_cost);
  });
  return suggestion;
}

}  // namespace ruta::api
