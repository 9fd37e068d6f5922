#pragma once

#include "ruta/evaluation/network/network.hpp"

namespace ruta {

/// The parameters of the search that are the same for every problem. Temperatures are in typical
/// legs.
namespace tuning {

// A shake.

struct Recipe {
  double split_share;
  double two_opt_share;
  double removal_scale;
};
/// A descent can mend more than reinsertion alone, and gains most where the shake was rough.
inline constexpr Recipe plain_recipe{0.01, 0.3, 0.9};
inline constexpr Recipe descents_recipe{0.02, 0.6, 1.3};
inline constexpr double mean_removed = 8;
/// Of the removals among shipments, these take all that is done at one place.
inline constexpr double visit_share = 0.8;
/// In a cluster the nearest nodes are all on a few routes, so some shakes look further.
inline constexpr double wide_share = 0.3;

// How many of a node's nearest each move looks at.

inline constexpr int insertion_neighbours = 10;
inline constexpr int wide_neighbours = 40;
inline constexpr int forced_swap_neighbours = 12;
inline constexpr int forced_two_opt_neighbours = 6;
inline constexpr int two_opt_neighbours = 5;
inline constexpr int transfer_neighbours = 12;
inline constexpr int partners_neighbours = 6;
inline constexpr int swap_partners = 48;  ///< The most stops of the other route that SWAP* tries.

// Penalty weights.

inline constexpr double legs_per_full_load = 30;  ///< The first weight of an overload.
/// The most legs a stop that fixed costs add to the weights. More would make limits walls, and it
/// is the fleet's business to save a vehicle.
inline constexpr double most_for_vehicles = 3;
/// After this share of an annealing with no feasible plan, weights rise by this power of the time
/// that passes. Once their limits are kept, they fall by this factor.
inline constexpr double infeasible_patience = 0.05;
inline constexpr double urgency = 8;
inline constexpr double relenting = 3;

// Plans with many routes; see Tolerance.

inline constexpr int many_routes = 20;
/// So many routes, and Parameters::share_tolerated of all, may break each limit as a cooling
/// begins.
inline constexpr double routes_tolerated = 3;
// Shares of the cooling. From the first, a route's grade rises while it is overloaded. By the
// second no breach is tolerated. From the third, weights rise without bound until a plan is
// feasible.
inline constexpr double pressing_from = 0.7;
inline constexpr double tolerance_until = 0.9;
inline constexpr double last_chance = 0.96;
inline constexpr double most_focus = 0.6;  ///< The share of shakes at routes that break a limit.

// The population.

struct Cooling {
  double hot;
  double cold;
  double spread = 1;  ///< Some members start up to this many times as hot.
};
inline constexpr Cooling pilot_cooling{0.3, 0.03};
inline constexpr double pilot_share = 0.02;  ///< Of the run.
inline constexpr double lone_member_share = 0.94;
inline constexpr double size_factor = 75;  ///< The number of members is in proportion to this.
inline constexpr int most_routes_begun_afresh = 4;
/// A member that may break no limit needs so many times the heat to move at all.
inline constexpr double strict_heat = 5;

// Offspring.

inline constexpr int most_routes_selected = 15;
inline constexpr double offspring_hot = 0.2;
inline constexpr double reheated_hot = 0.4;
inline constexpr double offspring_cold = 0.04;
inline constexpr double offspring_feasible_share = 0.35;
/// For each node of an offspring's new routes. A descent does the work of several.
inline constexpr int shakes_with_descent = 15;
inline constexpr int shakes_without_descent = 30;
/// A quota of shakes, not of offspring, keeps the threads in step.
inline constexpr int shakes_per_turn = 3000;

// Side constraints.

/// Of the shakes, these ask Gecode about each place that a stop might take. More do where the route
/// in hand is refused.
inline constexpr double guided_share = 0.05;
inline constexpr double guided_share_if_refused = 0.3;
inline constexpr std::int64_t side_failures = 200;  ///< In one question about a shaken plan.
inline constexpr std::size_t most_conflicts = 2000;
inline constexpr int most_conflicts_among_several = 100;

// Large problems and long routes.

inline constexpr double share_for_fleet = 0.4;  ///< Of a run that seeks the fewest vehicles.
inline constexpr double most_share_for_fleet = 0.75;
inline constexpr double shakes_per_round = 12;  ///< For each stop, between two cuts into parts.
/// Where shakes are slower, a part's tables are paid for sooner.
inline constexpr double shakes_per_round_of_a_day = 4;
inline constexpr double shakes_per_round_with_shipments = 2;
inline constexpr double least_rounds_of_a_day = 8;
inline constexpr double wide_part_stops = 20'000;
inline constexpr double shortest_tour = 50;  ///< In stops, that Lin-Kernighan orders.
inline constexpr double long_route = 400;    ///< In stops. Longer ones are cut into stretches.
inline constexpr int stretch_stops = 80;
inline constexpr int stops_in_part_of_stretches = 500;

}  // namespace tuning

/// Those that follow from the problem.
struct Parameters {
  explicit Parameters(const Network& network);

  // Shares of the shakes.
  double descent_share = 0.33;    ///< Followed by a descent.
  double fleet_share = 0;         ///< Opened by a change of vehicles.
  double trip_share = 0;          ///< Opened by an exchange of whole trips.
  double same_route_share = 0;    ///< That may take several strings from one route.
  double top_up_share = 0;        ///< Whose split orders fill the room near them first.
  double split_factor = 1;        ///< Multiplies the share that cut a route in two.
  double removal_scale = 1;       ///< Multiplies the number of stops that a shake removes.
  double most_breadth = 1.5;      ///< The most by which a long run multiplies that again.
  int shakes_between_looks = 16;  ///< At the clock; a power of two.

  bool screens_descents = false;    ///< See DescentScreen.
  bool is_erratic = false;          ///< Some reinsertions overlook many places.
  std::size_t moves_per_node = 10;  ///< The most that a descent makes.

  double share_tolerated = 0.1;  ///< See Tolerance.

  // The population.
  double heat = 1.2;           ///< At the start of a member's annealing.
  double members_cold = 0.08;  ///< At its end.
  double size_factor = tuning::size_factor;
  double members_share = 0.68;  ///< Of the run; their offspring have the rest.
  /// How often a member's search should be feasible. Members that are allowed different amounts of
  /// overload settle on different packings, which is what crossover needs.
  double least_feasible_share = 0.05;
  double most_feasible_share = 0.25;
};

}  // namespace ruta
