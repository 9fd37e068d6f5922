#pragma once

#include <gecode/int.hh>
#include <gecode/search.hh>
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

/// Depth-first search with the space's branchers, then over whatever they leave undecided. With
/// `on_solution` it goes on after each, and returns the last.
SearchResult search(AllocationSpace& space, const ModelOptions& options, const Effort& effort,
                    Statistics& statistics,
                    const std::function<void(const AllocationSpace&)>& on_solution = {});

class EffortStop : public Gecode::Search::Stop {
 public:
  explicit EffortStop(const Effort& effort) : effort_(effort) {}

  bool stop(const Gecode::Search::Statistics& done, const Gecode::Search::Options&) override {
    return static_cast<std::int64_t>(done.fail) > effort_.failures ||
           (effort_.should_stop && effort_.should_stop());
  }

 private:
  const Effort& effort_;
};

void add_work(Statistics& statistics, const Gecode::Search::Statistics& work);

/// Whether a space for this packing has a reasonable size.
bool fits_in_memory(const Packing& packing, const ModelOptions& options);

}  // namespace ruta::models
