#include <algorithm>
#include <set>

#include "ruta/api/route_trial.hpp"
#include "ruta/api/side_faults.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/strict_json.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

/// The stop, or its shipment from the pickup.
Route ends_of(const Instance& instance, int stop) {
  const int partner = instance.partner(stop);
  if (partner < 0) return {stop};
  return instance.is_pickup(stop) ? Route{stop, partner} : Route{partner, stop};
}

/// The plan without a stop, and what the whole of it says to an offer.
class PlanWithout {
 public:
  PlanWithout(const Instance& instance, const Request& request, const Assessment& plan,
              const Route& ends)
      : instance_(instance),
        routes_(plan.routes),
        ends_(ends),
        before_(routes_),
        amounts_(plan.amounts) {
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
    for (int vehicle = 0; vehicle < std::ssize(routes_); ++vehicle) {
      if (routes_[vehicle] == before_[vehicle]) continue;
      std::ranges::move(new_faults(instance, carrier(vehicle), before_[vehicle], routes_[vehicle]),
                        std::back_inserter(left_behind_));
    }
    for (int vehicle = 0; instance.problem().balance && vehicle < std::ssize(routes_); ++vehicle)
      largest_ = std::max(largest_, measure_of(vehicle));
    // Without the stop, a side constraint may be unable to judge the plan at all.
    if (SideChecker::is_needed(request.search.model))
      side_cost_ = side_.emplace(instance, request.search.model).check(before_, side_faults_);
  }

  [[nodiscard]] Offer offer_of(int vehicle) {
    const auto cost_of = [&](const Route& route) {
      return route.empty() ? 0 : route_totals(instance_, route, vehicle).cost;
    };
    // Taking the stop out may leave a closed leg.
    const double without = cost_of(routes_[vehicle]);
    const double given = without < unlimited ? without : cost_of(before_[vehicle]);
    return best_offer(
        instance_, carrier(vehicle), Route(routes_[vehicle]), given < unlimited ? given : 0, ends_,
        [this](Offer& it) { judge(it); }, side_ || instance_.problem().balance);
  }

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

 private:
  [[nodiscard]] Carrier carrier(int vehicle) const {
    Carrier found{vehicle};
    for (std::size_t place = 0; const std::vector<double>& part : amounts_on(amounts_, vehicle)) {
      const int stop = before_[vehicle][place++];
      if (std::ranges::count(ends_, stop) == 0) found.parts.emplace(stop, part);
    }
    return found;
  }

  [[nodiscard]] double measure_of(int vehicle) const {
    const Route& route = routes_[vehicle];
    return balanced_measure(instance_, route, route_totals(instance_, route, vehicle),
                            carrier(vehicle).amounts_along(instance_, route));
  }

  void judge(Offer& offer) {
    std::swap(routes_[offer.vehicle], offer.route);
    const std::optional<int> most = instance_.problem().vehicles;
    if (offer.route.empty() && most && routes_in_use(routes_) > *most)
      offer.obstacles.push_back(
          {"too_many_routes", fmt::format("there may be at most {} routes", *most)});
    if (!instance_.rules().empty()) add_rules(offer);
    if (instance_.is_locked(ends_.front())) add_locks(offer);
    for (Fault fault : left_behind_) {
      fault.message = fmt::format("{} needs it: {}", route_name(instance_, fault.route.value_or(0)),
                                  fault.message);
      if (fault.route != offer.vehicle) offer.obstacles.push_back(std::move(fault));
    }
    if (instance_.problem().balance)
      offer.extra_cost +=
          instance_.balance_weight() * std::max(0.0, measure_of(offer.vehicle) - largest_);
    if (side_ && offer.obstacles.empty()) add_side(offer);
    std::swap(routes_[offer.vehicle], offer.route);
  }

  void add_locks(Offer& offer) const {
    const Routes& locks = instance_.problem().locked;
    for (std::size_t vehicle = 0; vehicle < locks.size(); ++vehicle) {
      const Route& lock = locks[vehicle];
      if (std::ranges::count(lock, ends_.front()) > 0 &&
          std::ranges::mismatch(lock, routes_[vehicle]).in1 != lock.end())
        offer.obstacles.push_back({"lock", "it is locked", instance_.id(ends_.front())});
    }
  }

  void add_side(Offer& offer) {
    const double cost = side_->check(routes_, offer.obstacles);
    if (offer.obstacles.empty()) offer.extra_cost += cost - side_cost_;
    std::erase_if(offer.obstacles, [&](const Fault& it) {
      return it.route && it.route != offer.vehicle &&
             std::ranges::count(side_faults_, it.message, &Fault::message) > 0;
    });
  }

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
  const Amounts& amounts_;  ///< Of those.
  double largest_ = 0;      ///< Of the routes' measures under Problem::balance.
  std::vector<const Rule*> broken_;
  std::vector<Fault> left_behind_;  ///< On the routes that lose a stop.
  std::optional<SideChecker> side_;
  std::vector<Fault> side_faults_;  // These two are of the plan as it was given.
  double side_cost_ = 0;
};

}  // namespace

Suggestion suggest(const Instance& instance, const Request& request, const Assessment& plan,
                   const std::string& id) {
  const Routes& routes = plan.routes;
  const std::optional<int> stop = io::StopIds(instance.problem()).find(id);
  if (!stop || !instance.is_customer(*stop))
    io::refuse_at("stop", io::in_quotes(id) + " is no customer's id");
  Suggestion suggestion{*stop};
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (std::ranges::count(routes[vehicle], *stop) > 0) suggestion.vehicle = vehicle;
  }
  const Route ends = ends_of(instance, *stop);
  for (const int other : instance.alternatives(ends.front())) {
    const auto serves = [&](const Route& route) { return std::ranges::count(route, other) > 0; };
    if (other != ends.front() && std::ranges::any_of(routes, serves)) suggestion.replaced = other;
  }
  translating_gecodes_errors([&] {
    PlanWithout rest(instance, request, plan, ends);
    for (const int vehicle : rest.vehicles()) suggestion.offers.push_back(rest.offer_of(vehicle));
  });
  std::ranges::stable_sort(suggestion.offers, {}, [](const Offer& it) {
    return std::pair(!it.obstacles.empty(), it.extra_cost);
  });
  return suggestion;
}

}  // namespace ruta::api
