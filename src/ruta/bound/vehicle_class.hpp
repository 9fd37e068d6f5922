#pragma once

#include <vector>

#include "ruta/bound/relaxation.hpp"
#include "ruta/evaluation/segments/time_segment.hpp"

namespace ruta::bound {

/// A drive between two nodes. Its cost is `unlimited` if no route can have it.
struct Arc {
  double cost = unlimited;
  double time = 0;
};

/// Some kinds of vehicle as one, which can do whatever any of them can, at no greater cost.
///
/// Besides its load a route uses up "time": the clock where there are windows, or else whatever
/// limits its length.
class VehicleClass {
 public:
  /// No plan of interest has a leg that costs more than `dearest`.
  VehicleClass(const Relaxation& relaxation, std::vector<int> kinds, double dearest);

  [[nodiscard]] const std::vector<int>& kinds() const { return kinds_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] Load capacity() const { return capacity_; }
  /// The fixed cost is shared between the arcs from and to the depot. Prizes are left out.
  [[nodiscard]] Arc arc(int from, int to) const;
  /// The same between two customers, whether or not a route can have it.
  [[nodiscard]] Arc leg(int from, int to) const;
  [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }
  /// What each unit of measure() costs at least; 0 if legs are not measured so.
  [[nodiscard]] double least_rate() const;

  [[nodiscard]] bool is_timed() const { return clock_ != Clock::none; }
  [[nodiscard]] bool has_windows() const { return clock_ == Clock::windows; }
  /// The depot's are when a route may start and must end.
  [[nodiscard]] const TrueTimeSegment& hours(int node) const { return hours_[node]; }

 private:
  enum class Clock { none, windows, length };

  void choose_clock();
  void set_hours();
  [[nodiscard]] Arc drive(int kind, int from, int to) const;
  [[nodiscard]] Arc depot_arc(int node, bool is_outward) const;

  const Relaxation& relaxation_;
  const Instance& instance_;
  std::vector<int> kinds_;
  std::vector<int> drivers_;  ///< One kind for each way to drive and to be paid.
  double dearest_;
  int count_ = 0;
  Load capacity_ = 0;
  Clock clock_ = Clock::none;
  double longest_ = 0;
  bool counts_service_ = false;
  std::vector<TrueTimeSegment> hours_;
  std::vector<Arc> outward_;
  std::vector<Arc> homeward_;
  std::vector<bool> may_serve_;
  bool is_symmetric_ = true;
};

}  // namespace ruta::bound
