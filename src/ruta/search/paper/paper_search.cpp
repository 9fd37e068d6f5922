#include "ruta/search/paper/paper_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/controller.hpp"
#include "ruta/search/paper/descent.hpp"
#include "ruta/search/paper/region_shake.hpp"
#include "ruta/search/paper/shaking.hpp"
#include "ruta/search/paper/start.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace paper {
namespace {

/// Iterations spent on getting a fleet's routes within the limit on length, before it grows.
constexpr int iterations_per_fleet = 10;

/// The paper's shaking, descent and acceptance, for the controller.
class Method {
 public:
  Method(Run& run, CapacityModel& model)
      : run_(run),
        model_(model),
        options_(run.options()),
        statistics_(run.record().statistics),
        book_(run.instance(), options_, statistics_, poll()),
        neighbourhoods_(chosen_neighbourhoods(options_)),
        referee_(run.instance(), options_, model, run.confirming_effort()),
        shaking_(run.instance(), options_, referee_, poll()),
        region_shake_(options_, model, book_, poll()),
        descent_(book_, referee_, poll(), for_descent(neighbourhoods_)) {}

  void search_from(const Routes& groups) {
    const int fleet = options_.fewest_vehicles ? static_cast<int>(groups.size()) : run_.fleet();
    accept(book_.plan(groups, fleet));
    if (options_.paper.first_descent || too_long()) descend_from(incumbent_);
    grow_fleet_while_too_long();
    variable_neighbourhood_search(*this);
    if (too_long()) note_violations();
  }

  [[nodiscard]] int neighbourhoods() const { return static_cast<int>(neighbourhoods_.size()); }

  bool begin_iteration() {
    if (incumbent_.size() < 2 || run_.expired()) return false;
    if (trials_left_) return too_long() && (*trials_left_)-- > 0;
    if (options_.iterations && statistics_.iterations >= *options_.iterations) return false;
    ++statistics_.iterations;
    return true;
  }

  bool shake(int k) {
    Routes shaken = incumbent_.stops();
    if (shaken.size() < 2 || !shake_by(neighbourhoods_[k], shaken)) return false;
    ++statistics_.shakes;
    referee_.confirm_accepted(shaken);
    current_ = book_.plan(shaken, incumbent_.fleet);
    return true;
  }

  void descend() { descent_.descend(current_); }

  bool move_or_not() {
    const bool better = current_.price() < incumbent_.price();
    if (better) accept(current_);
    return better;
  }

 private:
  std::function<bool()> poll() {
    return [this] {
      run_.report(statistics_.iterations);
      return run_.expired();
    };
  }

  bool shake_by(const NamedNeighbourhood& neighbourhood, Routes& routes) {
    if (neighbourhood.basic) return shaking_.shake(routes, *neighbourhood.basic);
    if (neighbourhood.move) return shaking_.shake(routes, neighbourhood);
    return region_shake_.shake(routes, shaking_.random()) && referee_.admits(routes) &&
           referee_.admits_together(routes);
  }

  [[nodiscard]] bool too_long() const { return incumbent_.price().excess > 0; }

  void accept(const Plan& plan) {
    incumbent_ = plan;
    if (too_long()) return;
    const Routes routes = plan.stops();
    referee_.confirm_incumbent(routes);
    offer(routes);
    if (options_.fewest_vehicles) incumbent_ = book_.plan(routes, plan.vehicles());
  }

  /// The method knows routes only as sets of stops, so Gecode matches them to vehicles.
  void offer(const Routes& routes) {
    const Instance& instance = run_.instance();
    const std::vector<int> kinds = model_.match(routes).value();
    VehicleRoutes matched;
    for (std::size_t index = 0; index < routes.size(); ++index)
      matched.push_back({routes[index], kinds[index]});
    const Routes solution = by_vehicle(instance, matched);
    // Gecode gives rounded loads the benefit of the doubt.
    if (instance.fleet().is_numbered() && !violations(instance, solution).empty()) return;
    if (run_.side_cost(matched, model_.side())) run_.offer(solution, statistics_.iterations);
  }

  void descend_from(const Plan& plan) {
    current_ = plan;
    descend();
    move_or_not();
  }

  /// Gecode's fleet takes no account of length. A fleet that is over by less than one route's worth
  /// gets some iterations, which are not counted, before it is given another vehicle.
  void grow_fleet_while_too_long() {
    while (too_long() && incumbent_.vehicles() == incumbent_.fleet &&
           incumbent_.fleet < run_.fleet() && !run_.expired()) {
      if (incumbent_.price().excess < run_.instance().max_length()) {
        trials_left_ = iterations_per_fleet;
        variable_neighbourhood_search(*this);
        trials_left_.reset();
        if (!too_long()) return;
      }
      incumbent_ = book_.plan(incumbent_.stops(), incumbent_.fleet + 1);
      descend_from(incumbent_);
    }
  }

  void note_violations() {
    if (run_.has_plan()) return;
    for (const auto& route : incumbent_.routes) {
      for (const std::string& violation : route_violations(run_.instance(), route->stops)) {
        run_.note("in a route of the best plan found, " + violation);
      }
    }
  }

  Run& run_;
  CapacityModel& model_;
  const Options& options_;
  Statistics& statistics_;
  RouteBook book_;
  std::vector<NamedNeighbourhood> neighbourhoods_;
  Referee referee_;
  Shaking shaking_;
  RegionShake region_shake_;
  Descent descent_;
  Plan incumbent_;
  Plan current_;
  std::optional<int> trials_left_;
};

}  // namespace
}  // namespace paper

namespace {

/// In the user's words.
std::string wording_of(Features obstacles) {
  using enum Feature;
  constexpr std::array<std::pair<Features, const char*>, 28> wordings{{
      {{side_order}, "a side constraint on positions or times"},
      {{side_costs}, "a side constraint's cost"},
      {{underway}, "`now`"},
      {{splits}, "`split`"},
      {{late_costs}, "`late_cost` or `max_late`"},
      {{overtime}, "overtime"},
      {{traffic}, "`traffic` or `travel_times_from`"},
      {{rests}, "`rest`"},
      {{rides}, "`max_ride`"},
      {{balance}, "`balance`"},
      {{change_costs}, "`change_cost`"},
      {{precedences}, "a stop that must come after another"},
      {{empty_returns}, "`return_empty`"},
      {{shipments}, "paired pickups and deliveries"},
      {{locks}, "locked routes"},
      {{unserved}, "`allow_unserved`"},
      {{reloads}, "reloading"},
      {{skills}, "skills or required vehicles"},
      {{prizes}, "prizes"},
      {{alternatives}, "groups of stops"},
      {{collections}, "collections"},
      {{releases}, "release times"},
      {{own_ends}, "a vehicle's own start or end"},
      {{fixed_costs, distance_rates, wages}, "vehicles' costs"},
      {{windows, max_duration, breaks}, "shifts or breaks"},
      {{max_distance, max_driving_time, max_stops}, "a vehicle's own limits"},
      {{profiles}, "a vehicle's own matrix"},
      {{handling, service_costs, max_odometer},
       "a vehicle's own handling, pay for service or odometer"},
  }};
  for (const auto& [features, wording] : wordings) {
    if (obstacles.has_any(features)) return wording;
  }
  return "all of this problem's constraints";
}

}  // namespace

void require_paper_support(const Run& run) {
  const Instance& instance = run.instance();
  paper::chosen_neighbourhoods(run.options());
  const auto refuse = [](const std::string& cause) {
    throw InputError(fmt::format("`preset` paper {}; use `preset` fast", cause));
  };
  const auto closes = [](const Stop& stop) { return last_closing(stop) != unlimited; };
  if (std::ranges::any_of(instance.problem().stops, closes))
    refuse("cannot honour time windows" +
           (instance.is_walked() ? ", nor " + wording_of(run.features()) : ""));
  Features obstacles = supports::paper.obstacles_among(run.features());
  for (const Fleet::Kind& kind : instance.fleet().kinds())
    obstacles.add(Feature::max_stops, kind.terms.max_stops != instance.problem().max_stops);
  if (!obstacles.empty()) refuse("cannot honour " + wording_of(obstacles));
  if (std::ssize(instance.customers()) > most_paper_customers) {
    refuse(fmt::format("takes at most {} customers, and this problem is too large with {}",
                       most_paper_customers, instance.customers().size()));
  }
}

bool search_paper(Run& run) {
  Record& record = run.record();
  CapacityModel model(run.instance(), run.options().model, record.statistics);
  if (model.has_side_constraints() && run.instance().fleet().kinds().size() > 1) {
    throw InputError(
        "`preset` paper cannot honour a side constraint on a mixed fleet; use `preset` fast");
  }
  const std::optional<Allocation> start = paper::first_allocation(run, model);
  // The search lets an allocation pass where a side constraint is hard to settle.
  if (!start || !run.side_cost(by_kind(run.instance(), start->groups), model.side())) return false;
  paper::Method(run, model).search_from(start->groups);
  record.fleet_proved_minimal =
      start->proved_minimal && routes_in_use(run.plan()) == std::ssize(start->groups);
  return true;
}

}  // namespace ruta
