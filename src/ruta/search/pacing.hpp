#pragma once

#include <functional>

#include "ruta/search/run.hpp"

namespace ruta {

/// The most seconds that a run takes if it is given no limit.
double most_default_seconds(const Instance& instance);

/// For a run that was given no limit. An annealing must know how long it has, so `search` is run in
/// rounds, each from the best plan and longer than all before it, for as long as that pays.
void search_while_it_pays(Run& run, const std::function<void(Run&)>& search);

/// Adds a note if the time limit ended the run while its plan was still improving fast.
void note_if_cut_short(Run& run);

}  // namespace ruta
