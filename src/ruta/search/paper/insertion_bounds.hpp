#pragma once

#include <array>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "ruta/search/paper/moves.hpp"
#include "ruta/search/paper/route_book.hpp"

namespace ruta::paper {

/// Lower bounds on a route's length after up to two stops leave it and up to two arrive.
///
/// Take the arrivals out of any tour, and a tour of the remaining stops is left that uses the arc
/// they were put into. The relaxation bounds such a tour for every arc at once. Nothing here
/// assumes the triangle inequality.
class InsertionBounds {
 public:
  /// An arc that stops may be put into, and a bound on the rest of any tour that uses it.
  struct Gap {
    int from = 0;
    int to = 0;
    Cost rest = 0;
  };

  /// What is left of a route when a stretch has gone.
  struct Remainder {
    Cost length = 0;            ///< No tour of it is shorter.
    std::vector<Gap> gaps;      ///< The arcs that its shortest tours may use.
    Cost elsewhere = no_limit;  ///< No tour of it that uses another arc is shorter.
  };

  /// Stops that arrive in a route, and the least that they add between any two of its places.
  struct Arrival {
    std::span<const int> stops;
    std::array<Cost, 2> alone{};
    Cost together = 0;
  };

  /// Once `should_stop` says so, all that this returns is incomplete.
  InsertionBounds(RouteBook& book, std::function<bool()> should_stop);

  /// One for each position at which a stretch of this size can begin; just one for size 0.
  const std::vector<Remainder>& remainders(const OrderedRoute& route, int size);
  /// Likewise, for the stretches that can come from `donor` to `host`.
  [[nodiscard]] std::vector<Arrival> arrivals(const Route& donor, int size,
                                              const Route& host) const;

  /// Takes constant time.
  static Cost rough(const Remainder& remainder, const Arrival& arrival);
  /// Takes time linear in the route's stops.
  [[nodiscard]] Cost tight(const Remainder& remainder, const Arrival& arrival) const;

  /// Gives back memory, if much is held. Earlier remainders are then invalid.
  void trim();

 private:
  [[nodiscard]] Cost distance(int from, int to) const { return distances_[from * size_ + to]; }
  /// The shortest way from one place to another through all of one or two stops.
  [[nodiscard]] Cost via(int from, std::span<const int> stops, int to) const;
  [[nodiscard]] Cost least_detour(const Route& places, std::span<const int> stops) const;
  [[nodiscard]] Cost in_one_gap(const Remainder& remainder, std::span<const int> stops,
                                Cost detour) const;
  Remainder remainder_of(Route stops);

  RouteBook& book_;
  std::function<bool()> should_stop_;
  int size_;
  int depot_;
  bool symmetric_;
  std::vector<Cost> distances_;
  std::unordered_map<SetKey, std::array<std::vector<Remainder>, 3>> remainders_;
  std::size_t gaps_held_ = 0;
};

}  // namespace ruta::paper
