#pragma once

#include <array>
#include <span>

#include "ruta/problem/solution.hpp"

namespace ruta::paper {

/// The four moves between routes of the paper's section 3.2.
enum class Neighbourhood {
  relocate,        ///< One stop goes to the other route.
  swap,            ///< Two stops change routes.
  chain,           ///< Two pairs of consecutive stops change routes.
  ejection_chain,  ///< An end of one route changes with either end of the other.
};

inline constexpr std::array neighbourhoods{Neighbourhood::relocate, Neighbourhood::swap,
                                           Neighbourhood::chain, Neighbourhood::ejection_chain};

/// Consecutive positions in a route.
struct Stretch {
  int begin = 0;
  int size = 0;

  [[nodiscard]] std::span<const int> of(const Route& route) const {
    return std::span(route).subspan(begin, size);
  }
};

/// Every move exchanges a stretch of one route for a stretch of another; either may be empty.
struct Move {
  std::array<Stretch, 2> leaving;
  bool reversed = false;  ///< Both stretches arrive back to front.
};

using RoutePair = std::array<Route, 2>;

/// Numbers the moves of one neighbourhood between two routes, which must outlive it.
class Moves {
 public:
  Moves(Neighbourhood neighbourhood, const Route& first, const Route& second);

  [[nodiscard]] int count() const;
  [[nodiscard]] Move operator[](int number) const;
  /// The number of the ejection chain that takes so many stops from the first route's end, and so
  /// many from the second's end or else its start.
  [[nodiscard]] int ejection_chain(int from_first, int from_second, bool from_start) const;

  /// False for a move of nothing, or of two whole routes.
  [[nodiscard]] bool changes_allocation(const Move& move) const;
  /// Writes what route `side`, 0 or 1, becomes.
  void apply(const Move& move, int side, Route& result) const;
  void apply(const Move& move, RoutePair& results) const;

 private:
  Neighbourhood neighbourhood_;
  std::array<const Route*, 2> routes_;
  int first_;  ///< The sizes of the two routes.
  int second_;
};

}  // namespace ruta::paper
