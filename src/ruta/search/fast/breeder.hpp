#pragma once

#include <optional>
#include <span>

#include "ruta/search/fast/annealing.hpp"
#include "ruta/search/fast/graft.hpp"

namespace ruta {

/// One solution of a population.
struct Member {
  Candidate solution;
  int fleet = 0;  ///< The most routes that it and its children may have.
  /// It has nothing more to learn from a member at least as good, and so little to offer either.
  bool is_redundant = false;
};

/// One worker's means of making members and improving them.
class Breeder {
 public:
  /// `leg` is the scale of temperatures.
  Breeder(const Network& network, Worker& worker, double leg);

  void rescale(double leg);
  [[nodiscard]] std::pair<int, Cost> rank(const Candidate& candidate) const {
    return bench_.rank(candidate);
  }

  /// Anneals `start` into a new solution of at most `fleet` routes, which may be fewer than it has.
  /// The search is feasible about `feasible_share` of the time. Nothing if it never is.
  std::optional<Candidate> make_founder(const Routes& start, int fleet, double feasible_share,
                                        Schedule schedule);

  /// Breeds from one member for a short while, with the others as donors. A child that is better
  /// takes its parent's place.
  Member improve(std::span<const Member> members, int index);

 private:
  bool squeeze(Routes routes, int fleet);
  std::optional<Candidate> make_child(Member& member, const Member* donor);
  void polish(Candidate& candidate);

  Workbench bench_;
  Grafter grafter_;
  double leg_;
  ExcessPrice price_;
  Race race_;
};

}  // namespace ruta
