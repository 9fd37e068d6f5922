#pragma once

#include <functional>
#include <tuple>
#include <vector>

#include "ruta/search/paper/insertion_bounds.hpp"
#include "ruta/search/paper/referee.hpp"

namespace ruta::paper {

/// A move that may improve two routes, as far as it has been examined.
struct Candidate {
  Price change;                   ///< At least this; exactly this once scrutiny is exact.
  std::array<Cost, 2> lengths{};  ///< Bounds on the two new routes.
  int move = 0;
  bool admitted = false;
  Scrutiny scrutiny = Scrutiny::none;

  friend bool operator>(const Candidate& a, const Candidate& b) {
    return std::tie(a.change, a.move) > std::tie(b.change, b.move);
  }
};

/// The moves of one neighbourhood between two routes that are not ruled out, as a heap with the
/// most promising on top. It stays true for as long as the two routes do.
using Shortlist = std::vector<Candidate>;

/// One neighbourhood between two routes, which must outlive it.
struct Pairing {
  Pairing(Neighbourhood chosen, const OrderedRoute& first, const OrderedRoute& second)
      : neighbourhood(chosen), routes{&first, &second}, moves(chosen, first.stops, second.stops) {}

  [[nodiscard]] Price price() const { return routes[0]->price + routes[1]->price; }

  Neighbourhood neighbourhood;
  std::array<const OrderedRoute*, 2> routes;
  Moves moves;
};

/// Draws up shortlists by bounds that take no subgradient step for any single move.
class Shortlister {
 public:
  Shortlister(RouteBook& book, Referee& referee, std::function<bool()> should_stop);

  /// The list is incomplete if told to stop.
  Shortlist shortlist(const Pairing& pairing);

  /// Sets the candidate's change from its lengths, and says whether that is an improvement.
  bool reprice(const Pairing& pairing, const Move& move, Candidate& candidate) const;

 private:
  void list_exchanges(const Pairing& pairing, int begin, int end, Shortlist& list);
  void list_ejection_chains(const Pairing& pairing, bool from_start, Shortlist& list);

  RouteBook& book_;
  Referee& referee_;
  std::function<bool()> should_stop_;
  InsertionBounds bounds_;
  Route route_;
};

}  // namespace ruta::paper
