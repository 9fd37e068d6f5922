#pragma once

#include <optional>
#include <span>

#include "ruta/search/fast/strategy/annealing.hpp"
#include "ruta/search/fast/strategy/crossover.hpp"

namespace ruta {

/// One solution of a population.
struct Member {
  Candidate solution;
  int fleet = 0;  ///< The most routes that it and its offspring may have.
  /// It has nothing more to learn from a member at least as good, and so little to offer either.
  bool is_redundant = false;
};

/// What sets a new member apart from the others.
struct MemberTerms {
  int fleet = 0;               ///< The most routes. It may be fewer than the start has.
  double feasible_share = 0;   ///< Of the time that its search should be feasible.
  bool begins_afresh = false;  ///< All of the start's nodes are first inserted anew.
};

/// One worker's means of making members and their offspring.
class Reproduction {
 public:
  /// `leg` is the scale of temperatures, and `start` any solution, in stops.
  Reproduction(const Network& network, Worker& worker, const VehicleRoutes& start, double leg);

  /// For `breadth`, see Shake::set_breadth().
  void rescale(double leg, double breadth);
  /// Of routes in nodes.
  Candidate judge(VehicleRoutes routes);

  /// Anneals `start` into a new solution.
  /// Nothing if the search is never feasible.
  std::optional<Candidate> make_member(const VehicleRoutes& start, MemberTerms terms,
                                       CoolingSchedule schedule);

  /// Makes offspring of one member for a short while, with the others as donors. One that is better
  /// takes its parent's place.
  Member improve(std::span<const Member> members, int index);

 private:
  bool squeeze(VehicleRoutes routes, int fleet);
  void rebuild(const VehicleRoutes& routes);
  std::optional<Candidate> make_offspring(Member& member, const Member* donor);

  Workspace space_;
  Crossover crossover_;
  double leg_;
  PenaltyControl control_;
};

}  // namespace ruta
