#include "ruta/models/branchers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "ruta/models/catalogue.hpp"
#include "ruta/models/formulation.hpp"
#include "ruta/models/heuristics.hpp"
#include "ruta/models/plugin_model.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::models {
namespace {

Gecode::IntVarArgs largest_first(const AllocationSpace& space) {
  Gecode::IntVarArgs vehicles;
  for (const int item : space.packing.largest_first) vehicles << space.vehicle_of[item];
  return vehicles;
}

void post_input_order(Formulation& model) {
  AllocationSpace& space = model.space();
  Gecode::branch(space, space.vehicle_of, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
}

void post_first_fit(Formulation& model) {
  AllocationSpace& space = model.space();
  Gecode::branch(space, largest_first(space), Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
}

void post_failure_driven(Formulation& model) {
  AllocationSpace& space = model.space();
  Gecode::branch(space, largest_first(space), Gecode::INT_VAR_CHB_SIZE_MAX(),
                 Gecode::INT_VAL_MIN());
}

void post_sweep(Formulation& model) {
  branch_on_placements(model.space(), sweep(model.space().packing));
}

std::function<void(Formulation&)> placing_by(Placement (*heuristic)(const PartialPacking&)) {
  return [heuristic](Formulation& model) { branch_on_placements(model.space(), heuristic); };
}

std::vector<NamedBrancher> all_branchers(const std::vector<Extension>& from_plugins) {
  std::vector<NamedBrancher> branchers{
      {"input-order", "stops in the file's order, on the first vehicle with room",
       post_input_order},
      {"first-fit", "largest demand first, on the first vehicle with room", post_first_fit},
      {"failure-driven", "the stop most involved in recent failures first", post_failure_driven},
      {"best-fit", "largest demand first, on the fullest vehicle; breaks symmetry",
       placing_by(best_fit)},
      {"worst-fit", "largest demand first, on the emptiest vehicle; balances loads",
       placing_by(worst_fit)},
      {"fullest-fill", "one vehicle at a time, filled as full as subset sums allow",
       placing_by(fullest_fill)},
      {"sweep", "stops by their bearing from the depot, neighbours together", post_sweep},
  };
  for (const Extension& added : from_plugins) {
    if (std::ranges::count(branchers, added.name, &NamedBrancher::name) > 0) {
      throw InputError(
          fmt::format("plug-in {}: there is already a brancher '{}'", added.file, added.name));
    }
    branchers.push_back({added.name, added.description,
                         [added](Formulation& model) { post_extension(model, added, false); }});
  }
  return branchers;
}

}  // namespace

NamedBrancher find_brancher(const std::string& name, const std::vector<Extension>& from_plugins) {
  std::vector<std::string> names;
  for (const NamedBrancher& brancher : all_branchers(from_plugins)) {
    if (brancher.name == name) return brancher;
    names.push_back(brancher.name);
  }
  throw InputError(
      fmt::format("unknown brancher '{}'; choose from {}", name, fmt::join(names, ", ")));
}

}  // namespace ruta::models

namespace ruta {

std::vector<Entry> list_branchers(const std::vector<std::string>& plugins) {
  std::vector<Entry> entries;
  for (const auto& brancher : models::all_branchers(models::load_plugins(plugins).branchers)) {
    entries.push_back({brancher.name, brancher.description});
  }
  return entries;
}

void check_brancher(const std::string& name, const std::vector<std::string>& plugins) {
  if (name != annotation_brancher)
    models::find_brancher(name, models::load_plugins(plugins).branchers);
}

bool needs_every_stop(const ModelOptions& options) {
  const models::Extensions added = models::load_plugins(options.plugins);
  return options.brancher == annotation_brancher || !options.plugin_propagation.empty() ||
         std::ranges::count(added.branchers, options.brancher, &models::Extension::name) > 0 ||
         !std::ranges::all_of(added.constraints, &models::Extension::sees_plan);
}

void check_propagation(const std::string& name, const std::vector<std::string>& plugins) {
  if (std::ranges::count(models::load_plugins(plugins).propagations, name,
                         &models::Extension::name) > 0)
    return;
  std::vector<std::string> names;
  for (const Entry& entry : list_propagations(plugins)) names.push_back(entry.name);
  throw InputError(
      fmt::format("unknown `propagation` '{}'; choose from {}", name, fmt::join(names, ", ")));
}

std::vector<Entry> list_propagations(const std::vector<std::string>& plugins) {
  std::vector<Entry> entries{
      {"paper", "Booleans tied to R by implications and at-most-one; a sum for each vehicle"},
      {"channel", "Booleans tied to R by channel; the sums, and the total of all loads"},
      {"binpacking", "Gecode's global binpacking constraint on R"}};
  for (const models::Extension& added : models::load_plugins(plugins).propagations)
    entries.push_back({added.name, added.description});
  return entries;
}

}  // namespace ruta
