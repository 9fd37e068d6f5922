#pragma once

#include <optional>

#include "ruta/models/added_neighbourhoods.hpp"
#include "ruta/search/options.hpp"
#include "ruta/search/paper/moves.hpp"

namespace ruta::paper {

/// One of the paper's four, a plug-in's, or with neither of those the region shake.
struct NamedNeighbourhood : AddedNeighbourhood {
  std::optional<Neighbourhood> basic;
};

/// Throws InputError for a bad plug-in, or a name that is taken.
std::vector<NamedNeighbourhood> all_neighbourhoods(const ModelOptions& options);
/// Those that the options name, in that order; by default the paper's. Throws InputError for an
/// unknown name.
std::vector<NamedNeighbourhood> chosen_neighbourhoods(const Options& options);
/// Those that a descent goes through: the paper's among the chosen, or all four if none is.
std::vector<Neighbourhood> for_descent(const std::vector<NamedNeighbourhood>& chosen);

}  // namespace ruta::paper
