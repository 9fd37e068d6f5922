#pragma once

#include <map>
#include <memory>

#include "ruta/models/allocation_space.hpp"

namespace ruta::models {

/// A propagated space, with the packing that it refers to.
struct Model {
  std::shared_ptr<const Packing> packing;
  std::unique_ptr<AllocationSpace> space;  ///< Null if it failed, or if it is too large.
  bool too_large = false;
};

/// Posts the packing and propagates.
Model build_model(Packing packing, const ModelOptions& options, Statistics& statistics);

/// Models of every customer, kept for the sizes of fleet that were last asked about.
class FullModels {
 public:
  FullModels(const Requirements& requirements, const ModelOptions& options, Statistics& statistics)
      : requirements_(requirements), options_(options), statistics_(statistics) {}

  /// A clone with the stops of each route that has any on a vehicle of their own.
  Model with(const Routes& routes);

 private:
  const Model& root_for(int vehicles);

  const Requirements& requirements_;
  const ModelOptions& options_;
  Statistics& statistics_;
  std::map<int, Model> roots_;
  int uses_ = 0;
};

}  // namespace ruta::models
