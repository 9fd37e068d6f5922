#pragma once

#include "ruta/models/branchers.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/models/packing.hpp"

namespace ruta::models {

/// Depth-first searches for an allocation of every customer: the paper's section 2.1.
class FleetSearch {
 public:
  FleetSearch(const ModelOptions& options, NamedBrancher brancher, Statistics& statistics)
      : options_(options), brancher_(std::move(brancher)), statistics_(statistics) {}

  [[nodiscard]] Allocation pack(const Requirements& requirements, int vehicles,
                                const Effort& effort) const;
  [[nodiscard]] Allocation fewest_vehicles(const Requirements& requirements, int vehicles,
                                           const Effort& effort) const;

 private:
  Allocation attempt(Packing& packing, int vehicles, const NamedBrancher& brancher,
                     const Effort& effort) const;
  [[nodiscard]] Allocation search_with(const ModelOptions& options, const Packing& packing,
                                       const NamedBrancher& brancher, const Effort& effort) const;
  Allocation balance(Packing& packing, int fewest, int most, const Effort& effort) const;

  const ModelOptions& options_;
  NamedBrancher brancher_;
  Statistics& statistics_;
};

}  // namespace ruta::models
