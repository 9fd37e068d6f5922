#pragma once

#include "ruta/evaluation/support.hpp"

/// What each algorithm of the search makes of each feature.
namespace ruta::supports {

using enum Feature;

/// The evaluator and the moves of the fast preset.
inline constexpr Support annealing{
    .honoured = {loads,          collections,      backhauls,       shipments,     reloads,
                 windows,        several_windows,  releases,        breaks,        break_loads,
                 max_duration,   max_driving_time, handling,        own_speeds,    profiles,
                 closed_legs,    max_length,       max_distance,    max_odometer,  max_stops,
                 fixed_costs,    distance_rates,   wages,           service_costs, own_ends,
                 kinds,          skills,           locks,           rules,         prizes,
                 alternatives,   unserved,         side_allocation, side_order,    side_costs,
                 splits,         empty_returns,    late_costs,      traffic,       rests,
                 rides,          underway,         overtime,        change_costs,  balance,
                 balanced_hours, precedences}};

inline constexpr Support paper{
    .honoured = {loads, backhauls, own_speeds, closed_legs, max_length, max_stops, kinds, rules,
                 side_allocation},
    .refused = {collections,    shipments,      reloads,       windows,      several_windows,
                releases,       breaks,         break_loads,   max_duration, max_driving_time,
                handling,       profiles,       max_distance,  max_odometer, fixed_costs,
                distance_rates, wages,          service_costs, own_ends,     skills,
                locks,          prizes,         alternatives,  unserved,     side_order,
                side_costs,     splits,         empty_returns, late_costs,   traffic,
                rests,          rides,          underway,      overtime,     change_costs,
                balance,        balanced_hours, precedences}};

/// Savings make only a draft, which loses the stops that break a limit.
inline constexpr Support savings{
    .honoured = {loads, shipments, windows, closed_legs, max_length, max_stops},
    .relaxed = {backhauls, max_driving_time, handling, own_speeds, max_distance, max_odometer,
                rules, unserved, side_allocation, side_order, side_costs, late_costs, traffic,
                rests, rides, overtime, balance, balanced_hours, precedences},
    .refused = {collections,  reloads,       several_windows, releases,       breaks, break_loads,
                max_duration, profiles,      fixed_costs,     distance_rates, wages,  service_costs,
                own_ends,     kinds,         skills,          locks,          prizes, alternatives,
                splits,       empty_returns, underway,        change_costs}};

/// The first routes of a day with few vehicles and many windows are a draft too.
inline constexpr Support timed_start{
    .honoured = {loads, windows, own_speeds, profiles, own_ends, kinds, skills},
    .relaxed = {collections,     backhauls,      shipments,      reloads,       several_windows,
                releases,        breaks,         break_loads,    max_duration,  max_driving_time,
                handling,        closed_legs,    max_length,     max_distance,  max_odometer,
                max_stops,       fixed_costs,    distance_rates, wages,         service_costs,
                locks,           rules,          prizes,         alternatives,  unserved,
                side_allocation, side_order,     side_costs,     empty_returns, late_costs,
                traffic,         rests,          rides,          overtime,      change_costs,
                balance,         balanced_hours, precedences},
    .refused = {splits, underway}};

/// A stretch gets a share of each limit. The routes that come of them are put to the checker.
inline constexpr Support stretches{
    .honoured =
        {loads,       collections,   shipments,        reloads,      windows,    several_windows,
         breaks,      max_duration,  max_driving_time, handling,     own_speeds, profiles,
         closed_legs, max_length,    max_distance,     max_odometer, max_stops,  distance_rates,
         wages,       service_costs, own_ends,         kinds,        skills,     locks,
         prizes,      unserved},
    .relaxed = {break_loads, releases, rules, backhauls, alternatives, fixed_costs, side_allocation,
                empty_returns, traffic, rests, overtime, change_costs},
    .refused = {side_order, side_costs, splits, late_costs, rides, underway, balance,
                balanced_hours, precedences}};

/// It orders by distance those stops whose order seems free. The checker then prices the route.
inline constexpr Support lin_kernighan{
    .honoured = {closed_legs, own_ends, kinds, locks},
    .relaxed = {loads,           collections,  backhauls,       shipments,
                reloads,         windows,      several_windows, releases,
                breaks,          break_loads,  max_duration,    max_driving_time,
                handling,        own_speeds,   profiles,        max_length,
                max_distance,    max_odometer, max_stops,       fixed_costs,
                distance_rates,  wages,        service_costs,   skills,
                rules,           prizes,       alternatives,    unserved,
                side_allocation, side_costs,   empty_returns,   late_costs,
                traffic,         rests,        rides,           overtime,
                change_costs},
    .refused = {side_order, splits, underway, balance, balanced_hours, precedences}};

/// A shake that heeds only distance and the first load, and is judged in full afterwards.
inline constexpr Support blind_shake{
    .honoured = {loads},
    .relaxed = {collections,   backhauls,       reloads,      several_windows,  releases,
                breaks,        break_loads,     max_duration, max_driving_time, handling,
                own_speeds,    profiles,        closed_legs,  max_length,       max_distance,
                max_odometer,  max_stops,       fixed_costs,  distance_rates,   wages,
                service_costs, own_ends,        kinds,        skills,           rules,
                unserved,      side_allocation, side_order,   side_costs,       rests},
    .refused = {windows, shipments, locks, prizes, alternatives, splits, empty_returns, late_costs,
                traffic, rides, underway, overtime, change_costs, balance, balanced_hours,
                precedences}};

/// Enumeration prunes by what it honours, and puts each route that is left to the checker.
inline constexpr Support enumeration{
    .honoured = {loads,           collections, backhauls,       shipments,
                 reloads,         windows,     several_windows, max_driving_time,
                 own_speeds,      profiles,    closed_legs,     max_length,
                 max_distance,    max_stops,   fixed_costs,     distance_rates,
                 own_ends,        kinds,       skills,          locks,
                 rules,           prizes,      alternatives,    unserved,
                 side_allocation, side_order,  side_costs,      precedences,
                 change_costs,    balance},
    .relaxed = {releases, breaks, break_loads, max_duration, handling, max_odometer, wages,
                service_costs, empty_returns, late_costs, traffic, rests, rides, underway, overtime,
                balanced_hours},
    .refused = {splits}};

/// Its shortcut: of two beginnings through the same stops, one that is no worse in any sum and can
/// be left as soon is no worse at all.
inline constexpr Support dominance_by_sums{
    .honoured = {loads,       collections,     backhauls,    shipments,        reloads,
                 windows,     several_windows, max_duration, max_driving_time, own_speeds,
                 profiles,    closed_legs,     max_length,   max_distance,     max_stops,
                 fixed_costs, distance_rates,  wages,        own_ends,         kinds,
                 skills,      locks,           rules,        prizes,           alternatives,
                 unserved,    precedences,     change_costs, empty_returns,    overtime},
    .relaxed = {side_allocation, side_order, side_costs, balance, balanced_hours},
    .refused = {releases, breaks, break_loads, handling, max_odometer, service_costs, splits,
                late_costs, traffic, rests, rides, underway}};

/// The proof that no order of one route's stops is cheaper. It knows only distance.
inline constexpr Support order_proof{
    .honoured = {profiles, closed_legs, fixed_costs, distance_rates, own_ends, kinds},
    .relaxed = {loads,        collections,      backhauls,    shipments,  reloads,
                windows,      several_windows,  releases,     breaks,     break_loads,
                max_duration, max_driving_time, handling,     own_speeds, max_length,
                max_distance, max_odometer,     max_stops,    skills,     locks,
                rules,        prizes,           alternatives, unserved,   side_allocation,
                side_costs,   empty_returns,    traffic,      rests,      rides,
                underway,     change_costs,     balance,      precedences},
    .refused = {wages, service_costs, side_order, splits, late_costs, overtime, balanced_hours}};

}  // namespace ruta::supports
