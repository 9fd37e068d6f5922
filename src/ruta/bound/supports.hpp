#pragma once

#include "ruta/evaluation/support.hpp"

/// What each part of the lower bound makes of each feature. An omission here would be a false
/// proof.
namespace ruta::bound::supports {

using enum Feature;

/// The routes and the flows that the bound ranges over include every feasible one, at no more than
/// its cost. Some of the relaxed features are counted in part.
inline constexpr Support relaxation{
    .honoured = {backhauls, windows, own_speeds, profiles, closed_legs, fixed_costs, distance_rates,
                 own_ends, kinds, skills, rules, prizes, alternatives},
    .relaxed = {loads,          collections,   shipments,     reloads,      several_windows,
                releases,       breaks,        break_loads,   max_duration, max_driving_time,
                handling,       max_length,    max_distance,  max_odometer, max_stops,
                wages,          service_costs, locks,         unserved,     side_allocation,
                side_order,     side_costs,    empty_returns, late_costs,   traffic,
                rests,          rides,         overtime,      change_costs, balance,
                balanced_hours, precedences},
    .refused = {splits, underway}};

/// Whether the cheapest order in which the relaxation can serve some stops settles their true cost.
inline constexpr Support cheapest_order{
    .honoured = {loads, backhauls, windows, own_speeds, profiles, closed_legs, max_length,
                 max_distance, max_stops, fixed_costs, distance_rates, own_ends, kinds, skills,
                 rules, prizes, alternatives, unserved, side_allocation},
    .refused = {collections,     shipments,    reloads,
                several_windows, releases,     breaks,
                break_loads,     max_duration, max_driving_time,
                handling,        max_odometer, wages,
                service_costs,   locks,        side_order,
                side_costs,      splits,       empty_returns,
                late_costs,      traffic,      rests,
                rides,           underway,     overtime,
                change_costs,    balance,      balanced_hours,
                precedences}};

/// Whether every plan's cost is a multiple of one grain, if the rates and the prizes are.
inline constexpr Support whole_costs{
    .honoured = {fixed_costs, distance_rates, prizes},
    .relaxed = {loads,        collections,   backhauls,       shipments,
                reloads,      windows,       several_windows, releases,
                breaks,       break_loads,   max_duration,    max_driving_time,
                handling,     own_speeds,    closed_legs,     max_length,
                max_distance, max_odometer,  max_stops,       own_ends,
                kinds,        skills,        locks,           rules,
                alternatives, unserved,      side_allocation, side_order,
                splits,       empty_returns, traffic,         rests,
                rides,        underway,      precedences},
    .refused = {profiles, wages, service_costs, side_costs, late_costs, overtime, change_costs,
                balance, balanced_hours}};

}  // namespace ruta::bound::supports
