#pragma once

#include <gecode/int.hh>
#include <optional>
#include <vector>

#include "ruta/models/allocation_space.hpp"

namespace ruta::models {

/// Gecode sums coefficients in `int`, so their total stays at or below this.
inline constexpr Load largest_total = Load{1} << 29;

Gecode::IntPropLevel gecode_level(PropagationLevel level);

/// Whether loads need only post_exact_limit(). That has no Q_v, which a plug-in may ask for.
bool uses_value_propagation(const ModelOptions& options);

/// One run of Gecode's binpacking takes time quadratic in the open items, so that a single dive
/// through a thousand takes half a minute. For so many, these are cheaper options; else empty.
std::optional<ModelOptions> options_for_many(std::size_t items, const ModelOptions& options);

/// Posts a space's packing under one propagation strategy, with the plug-ins' constraints, and
/// gives branchers its variables. To be used before the space is cloned.
class Formulation {
 public:
  Formulation(AllocationSpace& space, const ModelOptions& options);

  [[nodiscard]] AllocationSpace& space() const { return space_; }
  [[nodiscard]] const ModelOptions& options() const { return options_; }
  /// B. Under Propagation::binpacking it exists only once it is asked for.
  Gecode::BoolVar serves(int vehicle, int item);

  /// Q_v of one resource.
  struct Loads {
    Gecode::IntVarArgs by_vehicle;
    Load unit = 1;
    bool exact = true;  ///< Otherwise each weight is rounded down to a multiple of the unit.
  };
  [[nodiscard]] const Loads& loads(int dimension) const { return loads_[dimension]; }

 private:
  void post_fleet();
  void post_booleans();
  void post_group_limit(const Resource& resource);
  Loads post_loads(const Resource& resource);
  void check_once_placed(const Resource& resource, std::vector<Load> room);
  void post_sums(const Resource& resource, const Gecode::IntArgs& weights,
                 const Gecode::IntVarArgs& loads);
  [[nodiscard]] Gecode::IntVarArgs vehicles_of(const Resource& resource) const;
  Gecode::BoolVarArgs served_by(int vehicle, const Resource& resource);

  AllocationSpace& space_;
  const Packing& packing_;
  const ModelOptions& options_;
  Propagation propagation_;
  Gecode::IntPropLevel level_;
  bool by_value_;
  Gecode::BoolVarArgs serves_;  // Item by item.
  std::vector<Loads> loads_;
};

}  // namespace ruta::models
