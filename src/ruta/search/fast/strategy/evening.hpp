#pragma once

#include <optional>

#include "ruta/search/fast/strategy/workspace.hpp"

// What the strategy does about Problem::balance, which alone among the costs is no sum over routes.
// Heats are in typical legs.
namespace ruta {

/// Cuts routes of the problem's own vehicle into more, up to `fleet`, where that pays. The pieces
/// are as even as cuts can make them.
Routes spread_out(const Instance& instance, Routes routes, int fleet);

/// How many times as dear a longer route is for its share in the balance, if all are about as long.
double dearness_by_balance(const Instance& instance, const VehicleRoutes& routes);

/// That of a whole plan, under which its parts are annealed. Nothing if it is not balanced.
std::optional<BalanceLevel> level_of(const Instance& instance, const VehicleRoutes& routes,
                                     double heat);

/// Fits the level of a balanced plan to its routes as they are. There must be nothing to undo.
void fit_level(Plan& plan, double heat);

/// In money, if the plan's work were shared evenly by so many routes.
double cost_if_even(const Plan& plan, double routes);

}  // namespace ruta
