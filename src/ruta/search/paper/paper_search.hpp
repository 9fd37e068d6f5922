#pragma once

#include "ruta/search/run.hpp"

namespace ruta {

/// The preset's default brancher. The paper names none, but this one gives the starts that it
/// prints.
inline constexpr const char* paper_brancher = "input-order";

/// The method tries every move between every two routes, which past this size takes hours.
inline constexpr int most_paper_customers = 2000;

/// Throws InputError, naming what the paper's method cannot honour or that the problem is too
/// large.
void require_paper_support(const Run& run);

/// The paper's Algorithm 2, on one thread. Offers each new best to the run: with iteration 0 the
/// start and the first descent's result, and later ones with their iteration, counted from 1.
/// Throws InfeasibleError if Gecode proves that there is no allocation.
/// Returns whether Gecode found an allocation to start from.
bool search_paper(Run& run);

}  // namespace ruta
