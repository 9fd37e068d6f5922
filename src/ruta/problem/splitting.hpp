#pragma once

#include <string_view>
#include <vector>

#include "ruta/problem/vehicle_routes.hpp"

// Orders that may be shared among trips and vehicles. Such an order has some whole units of one of
// its loads, and each unit takes its share of the other loads with it.
namespace ruta {

/// By stop: why its order must stay whole whatever it says, as the end of a sentence; or nothing.
std::vector<std::string_view> reasons_not_to_split(const Problem& problem);

/// Enough visits for any sensible plan: one for each customer, and more for split orders.
int most_visits(const Problem& problem);

/// For Instance::units(). Empty if no order may be split.
std::vector<Load> units_of_orders(const Instance& instance);

/// The stop's whole order, by dimension: its demand, or else its collection, or else its shipment.
std::vector<double> order_of(const Instance& instance, int stop);

/// The most that so many of its units can come to, scaled as Instance::demand() is.
Load share_of(const Instance& instance, int stop, int dimension, Load units);

/// The most units of the stop's order that an empty vehicle of this kind holds.
Load units_that_fit(const Instance& instance, int stop, int kind);

/// Whether there is an amount of each load for each visit.
bool fit_routes(const Instance& instance, const Amounts& amounts, const Routes& routes);

/// What the routes' units come to. Each order's parts add up to it exactly.
Amounts amounts_of(const Instance& instance, const VehicleRoutes& routes);

/// The units nearest to these amounts.
std::vector<Load> units_of(const Instance& instance, const Route& route,
                           const RouteAmounts& amounts);

/// For routes that state none. They overload no trip if that can be, where one load decides it.
Amounts likely_amounts(const Instance& instance, const Routes& routes);

}  // namespace ruta
