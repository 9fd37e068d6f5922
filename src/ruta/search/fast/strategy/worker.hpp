#pragma once

#include <atomic>

#include "ruta/evaluation/plan_term.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/search/fast/side/lessons.hpp"
#include "ruta/search/random.hpp"
#include "ruta/search/run.hpp"

namespace ruta {

/// What one thread owns for the whole run. Aligned so that two never share a cache line.
class alignas(64) Worker {
 public:
  Worker(Run& run, int index);

  [[nodiscard]] Run& run() const { return run_; }
  [[nodiscard]] bool uses(Lever lever) const { return run_.options().uses(lever); }
  Random& random() { return random_; }
  Statistics& statistics() { return statistics_; }
  CapacityModel& model() { return model_; }
  Lessons& lessons() { return lessons_; }
  [[nodiscard]] std::span<const std::unique_ptr<PlanTerm>> terms() const { return terms_; }

  /// How much of the run is over, from 0 to 1.
  [[nodiscard]] double fraction() const {
    return statistics_.shakes > last_shake_.load(std::memory_order_relaxed)
               ? 1
               : run_.fraction(statistics_.shakes);
  }
  /// From any thread: the run seems over to this worker once it has made more shakes than that.
  void set_last_shake(std::int64_t shakes) { last_shake_ = shakes; }
  void note_annealing(std::int64_t shakes, double seconds) {
    annealed_shakes_ += static_cast<double>(shakes);
    annealing_seconds_ += seconds;
  }
  /// In its annealings; 0 before the first.
  [[nodiscard]] double shakes_per_second() const { return annealed_shakes_ / annealing_seconds_; }
  /// A limit for Gecode's search that also ends with the run.
  [[nodiscard]] Effort effort(std::int64_t failures) const;

  /// What the side constraints add to the cost of routes in stops; nothing if they refuse them.
  std::optional<double> side_cost(const VehicleRoutes& routes) {
    return run_.side_cost(routes, model_.side());
  }
  /// Has Gecode confirm a solution, given in the instance's stops, and hands it to the run.
  void publish(const VehicleRoutes& routes);

 private:
  Run& run_;
  Random random_;
  Statistics statistics_;
  CapacityModel model_;
  Lessons lessons_;
  std::vector<std::unique_ptr<PlanTerm>> terms_;
  double annealed_shakes_ = 0;
  double annealing_seconds_ = 1e-9;
  std::atomic<std::int64_t> last_shake_ = no_limit;
};

}  // namespace ruta
