#pragma once

#include <gecode/int.hh>
#include <memory>

#include "ruta/models/capacity_model.hpp"
#include "ruta/models/packing.hpp"

namespace ruta::models {

/// A packing's variables R. Formulation posts B, Q_v and the constraints, which keep them alive.
class AllocationSpace : public Gecode::Space {
 public:
  /// The packing needs a vehicle, and must outlive this space and its clones.
  explicit AllocationSpace(const Packing& items);
  AllocationSpace(AllocationSpace& other);
  Gecode::Space* copy() override { return new AllocationSpace(*this); }

  /// Runs the propagators to their fixpoint. False if the space fails.
  bool propagate(Statistics& statistics);
  /// Needs a fixpoint.
  std::unique_ptr<AllocationSpace> duplicate();
  void place(int stop, int vehicle);
  /// Needs every item placed.
  [[nodiscard]] Allocation allocation() const;

  const Packing& packing;
  Gecode::IntVarArray vehicle_of;  ///< R, by item.
  Gecode::IntVarArray auxiliary;   ///< Plug-ins' variables that need search.
};

struct SearchResult {
  Verdict verdict = Verdict::unknown;
  std::unique_ptr<AllocationSpace> solution;
};

/// Depth-first search with the space's branchers, then over whatever they leave undecided.
SearchResult search(AllocationSpace& space, const ModelOptions& options, const Effort& effort,
                    Statistics& statistics);

/// Whether a space for this packing has a reasonable size.
bool fits_in_memory(const Packing& packing, const ModelOptions& options);

}  // namespace ruta::models
