#include "ruta/search/paper/paper_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/controller.hpp"
#include "ruta/search/paper/descent.hpp"
#include "ruta/search/paper/shaking.hpp"
#include "ruta/search/paper/start.hpp"
#include "ruta/evaluation/vehicle_route.hpp"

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
        referee_(run.instance(), options_, model),
        shaking_(run.instance(), options_, referee_, poll()),
        descent_(book_, referee_, poll()) {}

  void search_from(const Routes& groups) {
    const int fleet = options_.fewest_vehicles ? static_cast<int>(groups.size()) : run_.fleet();
    accept(book_.plan(groups, fleet));
    if (options_.paper.first_descent || too_long()) descend_from(incumbent_);
    grow_fleet_while_too_long();
    variable_neighbourhood_search(*this);
    if (too_long()) note_violations();
  }

  static int neighbourhoods() { return static_cast<int>(paper::neighbourhoods.size()); }

  bool begin_iteration() {
    if (incumbent_.size() < 2 || run_.expired()) return false;
    if (trials_left_) return too_long() && (*trials_left_)-- > 0;
    if (options_.iterations && statistics_.iterations >= *options_.iterations) return false;
    ++statistics_.iterations;
    return true;
  }

  bool shake(int k) {
    Routes shaken = incumbent_.stops();
    if (shaken.size() < 2 || !shaking_.shake(shaken, paper::neighbourhoods[k])) return false;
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
    run_.offer(solution, statistics_.iterations);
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
  Referee referee_;
  Shaking shaking_;
  Descent descent_;
  Plan incumbent_;
  Plan current_;
  std::optional<int> trials_left_;
};

}  // namespace
}  // namespace paper

namespace {

/// The paper's vehicles may differ in capacity, and in nothing else.
std::optional<std::string> beyond_the_paper(const Instance& instance) {
  const Problem& problem = instance.problem();
  std::optional<std::string> found;
  const auto note = [&](bool present, const char* feature) {
    if (present && !found) found = feature;
  };
  note(!problem.locked.empty(), "locked routes");
  note(problem.allow_unserved, "--allow-unserved");
  note(instance.has_reloads(), "reloading");
  note(instance.fleet().bars_any(), "skills or required vehicles");
  for (const Stop& stop : problem.stops) {
    note(stop.prize > 0, "prizes");
    note(!stop.group.empty(), "groups of stops");
    note(!stop.collect.empty(), "collections");
    note(stop.release > 0, "release times");
  }
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    const Vehicle& terms = kind.terms;
    note(
        kind.start != problem.depot || kind.end != (problem.open_routes ? anywhere : problem.depot),
        "a vehicle's own start or end");
    note(terms.fixed_cost != 0 || terms.cost_per_distance != 1 || terms.cost_per_time != 0,
         "vehicles' costs");
    note(std::min(terms.max_duration.value_or(unlimited), terms.shift.closes) != unlimited ||
             !terms.breaks->empty(),
         "shifts or breaks");
    note(terms.max_distance != unlimited || terms.max_driving_time != unlimited ||
             terms.max_stops != problem.max_stops,
         "a vehicle's own limits");
    note(terms.profile.has_value(), "a vehicle's own matrix");
    note(has_extras(terms), "a vehicle's own handling, pay for service or odometer");
  }
  return found;
}

}  // namespace

void require_paper_support(const Instance& instance) {
  const auto refuse = [](const std::string& cause) {
    throw InputError(fmt::format("--preset paper {}; use --preset fast", cause));
  };
  const auto closes = [](const Stop& stop) { return last_closing(stop) != unlimited; };
  if (std::ranges::any_of(instance.problem().stops, closes)) refuse("cannot honour time windows");
  if (!instance.problem().shipments.empty()) refuse("cannot honour paired pickups and deliveries");
  if (const auto feature = beyond_the_paper(instance)) refuse("cannot honour " + *feature);
  if (std::ssize(instance.customers()) > most_paper_customers) {
    refuse(fmt::format("takes at most {} customers, and this problem is too large with {}",
                       most_paper_customers, instance.customers().size()));
  }
}

void search_paper(Run& run) {
  Record& record = run.record();
  CapacityModel model(run.instance(), run.options().model, record.statistics);
  if (model.has_plugin_constraints() && run.instance().fleet().kinds().size() > 1) {
    throw InputError(
        "--preset paper cannot honour a plug-in's constraint on a mixed fleet; use --preset fast");
  }
  const std::optional<Allocation> start = paper::first_allocation(run, model);
  if (!start) return;
  paper::Method(run, model).search_from(start->groups);
  record.fleet_proved_minimal =
      start->proved_minimal && routes_in_use(run.plan()) == std::ssize(start->groups);
}

}  // namespace ruta
