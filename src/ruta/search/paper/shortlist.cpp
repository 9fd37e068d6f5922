#include "ruta/search/paper/shortlist.hpp"

#include <algorithm>
#include <utility>

namespace ruta::paper {

Shortlister::Shortlister(RouteBook& book, Referee& referee, std::function<bool()> should_stop)
    : book_(book),
      referee_(referee),
      should_stop_(std::move(should_stop)),
      bounds_(book, should_stop_) {}

Shortlist Shortlister::shortlist(const Pairing& pairing) {
  bounds_.trim();
  Shortlist list;
  if (pairing.neighbourhood == Neighbourhood::ejection_chain) {
    list_ejection_chains(pairing, false, list);
    list_ejection_chains(pairing, true, list);
  } else if (pairing.neighbourhood == Neighbourhood::relocate) {
    const auto outward = static_cast<int>(pairing.routes[0]->stops.size());
    list_exchanges(pairing, 0, outward, list);
    list_exchanges(pairing, outward, pairing.moves.count(), list);
  } else {
    list_exchanges(pairing, 0, pairing.moves.count(), list);
  }
  std::ranges::make_heap(list, std::greater());
  return list;
}

bool Shortlister::reprice(const Pairing& pairing, const Move& move, Candidate& candidate) const {
  Price price;
  for (const int side : {0, 1}) {
    const OrderedRoute& route = *pairing.routes[side];
    const auto leaving = move.leaving[side].of(route.stops);
    const auto arriving = move.leaving[1 - side].of(pairing.routes[1 - side]->stops);
    const Time service = route.service - book_.service(leaving) + book_.service(arriving);
    const bool used = route.stops.size() + arriving.size() > leaving.size();
    price = price + book_.price(candidate.lengths[side], service, used);
  }
  candidate.change = price - pairing.price();
  return candidate.change < Price{};
}

/// The moves numbered from `begin` to `end` all exchange stretches of the same sizes, two at most.
void Shortlister::list_exchanges(const Pairing& pairing, int begin, int end, Shortlist& list) {
  if (begin == end) return;
  const auto& [first, second] = pairing.routes;
  const auto [from_first, from_second] = pairing.moves[begin].leaving;
  const auto& first_rests = bounds_.remainders(*first, from_first.size);
  const auto& second_rests = bounds_.remainders(*second, from_second.size);
  const auto to_first = bounds_.arrivals(second->stops, from_second.size, first->stops);
  const auto to_second = bounds_.arrivals(first->stops, from_first.size, second->stops);

  constexpr int moves_between_polls = 1024;
  for (int number = begin; number < end; ++number) {
    if ((number - begin) % moves_between_polls == 0 && should_stop_()) return;
    const Move move = pairing.moves[number];
    const int i = move.leaving[0].begin;
    const int j = move.leaving[1].begin;
    Candidate candidate{.lengths = {InsertionBounds::rough(first_rests[i], to_first[j]),
                                    InsertionBounds::rough(second_rests[j], to_second[i])},
                        .move = number};
    if (!reprice(pairing, move, candidate) || !pairing.moves.changes_allocation(move)) continue;
    candidate.lengths = {bounds_.tight(first_rests[i], to_first[j]),
                         bounds_.tight(second_rests[j], to_second[i])};
    if (reprice(pairing, move, candidate)) list.push_back(candidate);
  }
}

/// These moves have no cheap bound, but few of them fit. A refusal also covers every move that puts
/// more stops in the same route, so the rest lie between two edges that move one way only.
void Shortlister::list_ejection_chains(const Pairing& pairing, bool from_start, Shortlist& list) {
  const Moves& moves = pairing.moves;
  const auto first_size = static_cast<int>(pairing.routes[0]->stops.size());
  const auto second_size = static_cast<int>(pairing.routes[1]->stops.size());
  const auto refused = [&](int side, int given, int taken) {
    if (!referee_.refusals_are_hereditary()) return false;
    moves.apply(moves[moves.ejection_chain(given, taken, from_start)], side, route_);
    return !referee_.admits_route(route_);
  };
  int fewest = 0;
  int most = 0;
  for (int given = 0; given <= first_size; ++given) {
    while (most < second_size && !refused(0, given, most + 1)) ++most;
    while (fewest <= most && refused(1, given, fewest)) ++fewest;
    for (int taken = fewest; taken <= most; ++taken) {
      Candidate candidate{.move = moves.ejection_chain(given, taken, from_start)};
      const Move move = moves[candidate.move];
      if (moves.changes_allocation(move) && reprice(pairing, move, candidate)) {
        list.push_back(candidate);
      }
    }
  }
}

}  // namespace ruta::paper
