#pragma once

#include <functional>
#include <vector>

#include "ruta/search/paper/neighbourhoods.hpp"
#include "ruta/search/paper/referee.hpp"
#include "ruta/search/random.hpp"

namespace ruta::paper {

/// Step 4 of Algorithm 2: random feasible moves, whatever they cost.
class Shaking {
 public:
  Shaking(const Instance& instance, const Options& options, Referee& referee,
          std::function<bool()> should_stop);

  /// Makes several moves of one neighbourhood. False if it found none that is feasible.
  bool shake(Routes& solution, Neighbourhood neighbourhood);
  bool shake(Routes& solution, const AddedNeighbourhood& neighbourhood);
  Random& random() { return random_; }

 private:
  /// Whether a move may break a vehicle's limits, provided that the next ones restore them.
  enum class Overload { never, in_passing };

  /// `move` changes the routes, or returns false.
  bool walk(Routes& solution, const std::function<bool(Routes&)>& move, Overload overload);
  bool try_move(Routes& solution, Neighbourhood neighbourhood, Overload overload);
  void bring_companions(std::span<const int> moved, Route& from, Route& to) const;

  const Instance& instance_;
  Referee& referee_;
  std::function<bool()> should_stop_;
  Random random_;
  int moves_;
  /// By stop: a number shared by those that must ride together. Empty if there are none.
  std::vector<int> party_;
  Change change_;
};

}  // namespace ruta::paper
