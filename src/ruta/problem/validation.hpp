#pragma once

#include "ruta/problem/problem.hpp"

namespace ruta {

/// These stops of a problem, in this order and with their matrices, but with no vehicles and
/// nothing that ties one stop to a vehicle or to another stop.
Problem with_stops_only(const Problem& problem, const std::vector<int>& stops);

/// A stop with no goods, at the place of another and on its terms.
Stop copy_of(const Stop& stop);
/// For stops that were appended to a problem which had `size`: gives each the legs and the handling
/// of its original. `originals` has an entry for every stop.
void give_places_to_copies(Problem& problem, std::size_t size, const std::vector<int>& originals);

/// Fills in empty ids and demands and clears the matrices' diagonals. Throws InputError if the
/// problem is malformed; one that is merely impossible passes.
Problem validated(Problem problem);

// Its parts for vehicles. The first marks their depots, and sets the problem's capacity to the
// largest if it has none.
void validate_vehicles(Problem& problem);
void validate_locks(const Problem& problem);
/// Its part for lateness, traffic, rides, the order of stops, balance and planning again.
void validate_day(Problem& problem);

}  // namespace ruta
