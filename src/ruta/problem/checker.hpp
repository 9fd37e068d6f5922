#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"
#include "ruta/problem/violation.hpp"

namespace ruta {

/// A break as it is taken, on the way to a stop or while waiting there.
struct TakenBreak {
  double begins = 0;
  double ends = 0;
};

/// What happens at one stop, in the user's units.
struct Visit {
  int stop = 0;
  double distance = 0;  ///< Driven so far.
  double arrival = 0;
  double wait = 0;
  double departure = 0;
  std::vector<double> load;        ///< On board when leaving, by dimension.
  std::vector<TakenBreak> breaks;  ///< Since the last visit; for a route's last, also after it.
  double begins = 0;               ///< Its service.
  double late = 0;                 ///< By how much that is after the stop's last window.
  std::optional<double> ride;      ///< At the delivery of a shipment that has a longest ride.
  std::vector<double> amount;      ///< Where the order may be split: this visit's part of it.
};

/// What a route or a plan costs, in the user's money.
struct CostParts {
  double distance = 0;
  double fixed = 0;
  double time = 0;  ///< Wages but for overtime, and pay for service.
  double overtime = 0;
  double late = 0;
  double changes = 0;  ///< For stops that are not on their usual vehicles.
  double balance = 0;
  double prizes = 0;  ///< Those forgone.
  double total = 0;
};

/// What a route comes to, in the user's units.
struct RouteTotals {
  double length = 0;
  double duration = 0;
  double cost = 0;
  CostParts parts;
  double overtime = 0;
  int late_stops = 0;
};

// `vehicle` is the route's index in its solution, which matters only if Fleet::is_numbered().
// Without it, the route is the first vehicle's. Without amounts, every order is whole.

/// The route's visits: its start, each stop and reload, and its end, but for a start or an end that
/// is open. The vehicle leaves at the cheapest time, and of those as late as it can without
/// ending later.
std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route, int vehicle,
                             const RouteAmounts& amounts = {});
std::vector<Visit> itinerary(const Instance& instance, std::span<const int> route);

RouteTotals route_totals(const Instance& instance, std::span<const int> route, int vehicle);

/// The route's measure under Problem::balance.
double balanced_measure(const Instance& instance, std::span<const int> route,
                        const RouteTotals& totals, const RouteAmounts& amounts = {});

CostParts cost_parts(const Instance& instance, const Routes& routes, const Amounts& amounts = {});

/// The most that the vehicle has on board, by dimension, in the user's units.
std::vector<double> peak_load(const Instance& instance, std::span<const int> route,
                              const RouteAmounts& amounts = {});

/// Each limit that the route breaks by itself. Works from the unscaled problem, so it also checks
/// the scaling.
std::vector<Violation> check_route(const Instance& instance, std::span<const int> route,
                                   int vehicle, const RouteAmounts& amounts = {});
/// Their sentences.
std::vector<std::string> route_violations(const Instance& instance, std::span<const int> route,
                                          int vehicle);
std::vector<std::string> route_violations(const Instance& instance, std::span<const int> route);

/// The rules that these routes break. A stop on no route breaks none.
std::vector<const Rule*> broken_rules(const Instance& instance, const Routes& routes);

/// Each violation of the whole problem; none if the routes are a solution. Where orders may be
/// split and no amounts are given, it looks for some that fit.
std::vector<Violation> check_plan(const Instance& instance, const Routes& routes,
                                  const Amounts& amounts = {});
/// Their sentences.
std::vector<std::string> violations(const Instance& instance, const Routes& routes,
                                    const Amounts& amounts = {});

struct Unserved {
  int stop = 0;
  std::string reason;
};

/// The customers that the routes leave out, but for those whose group is served.
std::vector<Unserved> unserved(const Instance& instance, const Routes& routes);
/// The same for a run's plan, which may have left some out for lack of time.
std::vector<Unserved> unserved_in(const Instance& instance, const Record& record);

}  // namespace ruta
