#pragma once

#include <span>
#include <vector>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/fast/insertion.hpp"
#include "ruta/search/fast/leg_scan.hpp"

namespace ruta {

/// Reinsertion tuned for one capacity and one shake. It copies the legs near the removed nodes into
/// a pool, tries the insertions there with vector instructions, and edits the plan only if the
/// shake is accepted, as few are.
class LegPool {
 public:
  LegPool(const Network& network, Plan& plan, Random& random);

  /// Whether capacity is the only constraint and the numbers fit the pool's columns.
  static bool applies(const Network& network, const CapacityModel& model);

  /// Whether the trips that a shake has touched are short enough to fit.
  [[nodiscard]] bool has_space() const;

  /// As Reinserter::place_all(), for a few nodes removed around `centre`.
  bool place_all(std::vector<int>& nodes, int centre, double price, double limit);

 private:
  struct Placement {
    int trip;
    int after;
  };

  [[nodiscard]] Load overload(Load load) const { return std::max<Load>(0, load - capacity_); }

  std::uint64_t trips_near(std::span<const int> nodes);
  void collect(std::span<const int> nodes, int centre, double price, double budget);
  void add_trip(int trip, int centre, Cost reach);
  int choose_leg(const LegQuery& query);
  void split_leg(int leg, int node, const LegQuery& query);
  void apply(std::span<const int> nodes);

  const Network& network_;
  Plan& plan_;
  Random& random_;
  Blinker blinker_;
  Load capacity_;
  LegColumns legs_;
  std::vector<Load> load_;
  std::vector<Placement> placements_;
};

}  // namespace ruta
