#include "ruta/models/full_model.hpp"

#include <algorithm>

#include "ruta/models/formulation.hpp"

namespace ruta::models {

Model build_model(Packing packing, const ModelOptions& options, Statistics& statistics) {
  Model model{.packing = std::make_shared<const Packing>(std::move(packing))};
  if (model.packing->impossible || model.packing->vehicles == 0) return model;
  model.too_large = !fits_in_memory(*model.packing, options);
  if (model.too_large) return model;
  model.space = std::make_unique<AllocationSpace>(*model.packing);
  const Formulation formulation(*model.space, options);
  if (!model.space->propagate(statistics)) model.space.reset();
  return model;
}

Model FullModels::with(const Routes& routes) {
  const auto has_vehicle = [](const Route& route) { return !route.empty(); };
  const Model& root = root_for(static_cast<int>(std::ranges::count_if(routes, has_vehicle)));
  Model model{.packing = root.packing, .too_large = root.too_large};
  if (!root.space) return model;

  model.space = root.space->duplicate();
  int vehicle = 0;
  for (const Route& route : routes) {
    for (const int stop : route) model.space->place(stop, vehicle);
    if (has_vehicle(route)) ++vehicle;
  }
  if (!model.space->propagate(statistics_)) model.space.reset();
  return model;
}

const Model& FullModels::root_for(int vehicles) {
  constexpr std::size_t most_roots = 4;
  // A propagator that a clone posts leaves a record for as long as the root lives.
  constexpr int most_uses = 4096;
  if (++uses_ == most_uses || (roots_.size() == most_roots && !roots_.contains(vehicles))) {
    roots_.clear();
    uses_ = 0;
  }
  if (!roots_.contains(vehicles)) {
    roots_[vehicles] = build_model(Packing(requirements_, vehicles), options_, statistics_);
  }
  return roots_[vehicles];
}

}  // namespace ruta::models
