#include "ruta/search/paper/neighbourhoods.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "ruta/problem/errors.hpp"

namespace ruta::paper {

std::vector<NamedNeighbourhood> all_neighbourhoods(const ModelOptions& options) {
  std::vector<NamedNeighbourhood> all{
      {{"relocate", "moves one stop to another route"}, Neighbourhood::relocate},
      {{"swap", "exchanges two stops of different routes"}, Neighbourhood::swap},
      {{"chain", "exchanges two consecutive stops with two of another route"},
       Neighbourhood::chain},
      {{"ejection-chain", "exchanges the ends of two routes"}, Neighbourhood::ejection_chain},
      {{"region", "Gecode searches for the best other allocation of some nearby stops"}}};
  for (AddedNeighbourhood& added : added_neighbourhoods(options)) {
    if (std::ranges::count(all, added.name, &NamedNeighbourhood::name) > 0)
      throw InputError(fmt::format(
          "a plug-in adds the neighbourhood '{}', but there is one already", added.name));
    all.push_back({std::move(added)});
  }
  return all;
}

std::vector<NamedNeighbourhood> chosen_neighbourhoods(const Options& options) {
  const std::vector<NamedNeighbourhood> all = all_neighbourhoods(options.model);
  if (options.paper.neighbourhoods.empty())
    return {all.begin(), all.begin() + neighbourhoods.size()};
  std::vector<NamedNeighbourhood> chosen;
  for (const std::string& name : options.paper.neighbourhoods) {
    const auto found = std::ranges::find(all, name, &NamedNeighbourhood::name);
    if (found == all.end()) {
      std::vector<std::string> names(all.size());
      std::ranges::transform(all, names.begin(), &NamedNeighbourhood::name);
      throw InputError(
          fmt::format("unknown neighbourhood '{}'; choose from {}", name, fmt::join(names, ", ")));
    }
    chosen.push_back(*found);
  }
  return chosen;
}

std::vector<Neighbourhood> for_descent(const std::vector<NamedNeighbourhood>& chosen) {
  std::vector<Neighbourhood> basic;
  for (const NamedNeighbourhood& it : chosen) {
    if (it.basic) basic.push_back(*it.basic);
  }
  return basic.empty() ? std::vector(neighbourhoods.begin(), neighbourhoods.end()) : basic;
}

}  // namespace ruta::paper
