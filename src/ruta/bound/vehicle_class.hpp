#pragma once

#include <vector>

#include "ruta/bound/relaxation.hpp"
#include "ruta/evaluation/segments/time_segment.hpp"

namespace ruta::bound {

/// A drive between two nodes. Its cost is `unlimited` if no route can have it.
struct Arc {
  double cost = unlimited;
  double time = 0;
  /// The least of a shift that it takes, with half the service at each end, and half a break at the
  /// depot.
  double work = 0;
};

Arc least_of(Arc one, Arc other);

/// When a shift lies, as to its vehicle's longest break. Only one across the break owes it.
enum class Spell { any, before_break, across_break, after_break };

/// Those that the kind's shifts may have, if it is paid for its break; otherwise Spell::any.
/// The one across the break comes first.
std::vector<Spell> spells_of(const Instance& instance, int kind);

/// Some kinds of vehicle as one, which can do whatever any of them can, at no greater cost.
///
/// Besides its load a route uses up "time": the clock where there are windows, or else whatever
/// limits its length.
class VehicleClass {
 public:
  /// No plan of interest has a leg that costs more than `dearest`. A spell is of one kind.
  VehicleClass(const Relaxation& relaxation, std::vector<int> kinds, double dearest,
               Spell spell = Spell::any);

  [[nodiscard]] const std::vector<int>& kinds() const { return kinds_; }
  /// The classes of one fleet share its vehicles. Fleets are numbered from 0, in their classes'
  /// order.
  [[nodiscard]] int fleet() const { return kinds_.front(); }
  /// Of the fleet.
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] Load capacity(const Freight& freight) const;
  /// What the node adds to a path's load. It is 0 where the day ends before a vehicle can be full,
  /// so that more paths dominate others.
  [[nodiscard]] Load weight(int node) const {
    return is_never_full_ ? 0 : relaxation_.weight[node];
  }
  /// The most work of one route.
  [[nodiscard]] double most_work() const { return most_work_; }
  [[nodiscard]] Load capacity() const { return capacity_; }
  /// The fixed cost is shared between the arcs from and to the depot. Prizes are left out.
  [[nodiscard]] Arc arc(int from, int to) const;
  /// So that the spell across the break may stand for the others too: the arc from the depot of a
  /// route that owes no break. Its work includes the hours that such a shift must do without.
  [[nodiscard]] Arc start_without_break(int node) const;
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
  void set_day(Spell spell);
  void set_hours();
  [[nodiscard]] bool can_serve(int node) const;
  [[nodiscard]] double least_gap(int from, int to) const;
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
  Window day_{unlimited, 0};
  double most_work_ = 0;
  double owed_break_ = 0;
  bool counts_service_ = false;
  std::vector<TrueTimeSegment> hours_;
  std::vector<Arc> outward_;
  std::vector<Arc> homeward_;
  std::vector<bool> may_serve_;
  bool is_symmetric_ = true;
  bool is_never_full_ = false;
};

std::vector<int> counts_of_fleets(const std::vector<VehicleClass>& classes);

}  // namespace ruta::bound
