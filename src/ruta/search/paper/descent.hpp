#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "ruta/search/paper/shortlist.hpp"

namespace ruta::paper {

/// Steps 5 to 9 of Algorithm 2: variable neighbourhood descent that always takes the best move.
///
/// It finds that move without pricing them all. Each has a lower bound on its change; the move with
/// the lowest is examined a little further, again and again, until the lowest is an exact price.
/// What is learnt about two routes is kept, so a step looks only at the pairs that changed.
class Descent {
 public:
  Descent(RouteBook& book, Referee& referee, std::function<bool()> should_stop,
          std::vector<Neighbourhood> order = {neighbourhoods.begin(), neighbourhoods.end()});

  /// Until no neighbourhood improves the plan, or until told to stop.
  void descend(Plan& plan);

  /// Makes the best feasible move, if it improves the plan. Of equal moves it takes the first by
  /// the routes' places in the plan, and then by number.
  bool improve(Plan& plan, Neighbourhood neighbourhood);

 private:
  /// A pair of routes whose shortlist is not empty.
  struct Contender {
    Shortlist* list = nullptr;
    std::array<int, 2> slots{};

    friend bool operator>(const Contender& a, const Contender& b) {
      return std::tie(a.list->front().change, a.slots) > std::tie(b.list->front().change, b.slots);
    }
  };

  struct Remembered {
    std::array<SetKey, 2> routes{};
    Shortlist list;
  };

  std::vector<Contender> contenders(const Plan& plan, Neighbourhood neighbourhood);
  /// Leaves the best move in `change_`.
  bool find_best(const Plan& plan, Neighbourhood neighbourhood);
  /// Takes the examination of `change_` one stage further. False if that rules it out.
  bool examine(const Pairing& pairing, const Move& move, Candidate& candidate);
  void forget_old_routes(const Plan& plan);

  RouteBook& book_;
  Referee& referee_;
  std::function<bool()> should_stop_;
  std::vector<Neighbourhood> order_;
  Shortlister shortlister_;
  std::unordered_map<std::uint64_t, Remembered> shortlists_;
  std::size_t held_ = 0;  ///< Lists and candidates made since old routes were last forgotten.
  Routes solution_;
  Change change_;
};

}  // namespace ruta::paper
