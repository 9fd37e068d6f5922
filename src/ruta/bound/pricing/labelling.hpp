#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "ruta/bound/pricing/memories.hpp"
#include "ruta/bound/pricing/reduced_costs.hpp"

namespace ruta::bound {

/// An arc, in the list of the node that it leaves.
struct Step {
  int to = 0;
  double cost = 0;
  double time = 0;
};
using Steps = std::vector<std::vector<Step>>;

/// All that the search for one class's routes goes by.
struct Pricing {
  const Relaxation& relaxation;
  const VehicleClass& vehicles;
  const Neighbourhoods& neighbourhoods;
  const RuleMemory& rules;
  const ReducedCosts& costs;
  Goal& goal;
};

/// A path from the depot, or one to it.
struct Label {
  double cost = 0;
  double time = 0;  ///< On leaving. Backwards with windows, the latest start of service, negated.
  Load load = 0;
  Neighbourhoods::Memory memory = 0;
  int node = depot;
  int parent = -1;
  RuleMemory::State rules;
  SmallSet half_met;
};

/// Finds the paths in one direction that no other dominates, in order of their progress: the time
/// where the day has an end, and else the load.
class Labelling {
 public:
  struct Limits {
    double progress = unlimited;  ///< Paths beyond this are kept, but not extended.
    std::size_t labels = 0;
    int buckets = 400;
    /// Above 0, a node takes only the cheapest so many paths in each bucket, which is quick but may
    /// miss the best.
    int width = 0;
    /// The other direction, if it has been run. Paths that it cannot complete within `slack` are
    /// dropped.
    const Labelling* opposite = nullptr;
    double slack = unlimited;
  };

  /// The steps have reduced costs, and lead backwards unless `is_forward`.
  Labelling(const Pricing& pricing, const Steps& steps, bool is_forward);

  /// False if there were too many labels.
  bool run(const Limits& limits);

  [[nodiscard]] const std::vector<Label>& labels() const { return labels_; }
  [[nodiscard]] const Steps& steps() const { return steps_; }
  [[nodiscard]] double progress(const Label& label) const {
    return by_time_ ? label.time : static_cast<double>(label.load);
  }
  /// The progress halfway through a route.
  [[nodiscard]] double halfway() const { return (first_progress_ + last_progress_) / 2; }
  /// The most that the other direction's part of a route can have, beside this much.
  [[nodiscard]] double room_after(double own) const {
    return by_time_ ? -own : last_progress_ - own;
  }
  /// The nodes from the label's own back to the depot.
  [[nodiscard]] Path trace(int label) const;
  /// The label's time, load and rules after the step, or false if it breaks any.
  bool advance(Label& label, const Step& step) const;

  /// The label that best completes `other`, which is of the opposite direction, after `step`. The
  /// route's cost replaces `cost`; -1 if none is under that. With `takes_first`, any will do.
  int join_if(const Label& other, const Step& step, double& cost, const auto& accepts,
              bool takes_first) const;
  /// The same with no further test.
  int join(const Label& other, const Step& step, double& cost, bool takes_first = false) const;

  /// Works out least_to_reach().
  void survey_ends();
  /// No path that has this progress or less before it steps to the node costs less on getting
  /// there.
  [[nodiscard]] double least_to_reach(int node, double most_progress) const {
    return most_progress > reach_ ? -unlimited : reaching_[cell(node, most_progress)];
  }

 private:
  static constexpr int table_columns = 48;

  struct Candidate {
    double cost;
    int parent;
    int step;
  };

  /// What most comparisons need of a label, so that they read one run of memory.
  struct Entry {
    double cost;
    double time;
    Load load;
    Neighbourhoods::Memory memory;
    int label;
  };

  [[nodiscard]] int slot(double progress, int slots) const {
    return static_cast<int>(
        std::clamp((progress - first_progress_) * density_ * slots, 0.0, slots - 1.0));
  }
  [[nodiscard]] std::size_t cell(int node, double progress) const {
    return static_cast<std::size_t>(node) * table_columns + slot(progress, table_columns);
  }
  void extend(int index, const Limits& limits);
  void settle(const Candidate& candidate, const Limits& limits);
  [[nodiscard]] bool is_dominated(const Label& label, const std::vector<Entry>& rivals) const;
  bool is_shortlisted(int node, int bucket, double cost, const Limits& limits);
  void lower_ceilings(std::size_t first_label);
  void tabulate();

  const Pricing& pricing_;
  const Steps& steps_;
  bool by_time_;
  std::vector<TrueTimeSegment> hours_;
  double first_progress_;
  double last_progress_;
  double density_;
  double join_time_;  ///< The most that two parts' times and the drive between them may come to.
  double reach_ = 0;  ///< All labels up to this progress are known.

  std::vector<Label> labels_;
  /// By node, then by who is waiting; the cheapest last, where most are added.
  std::vector<std::map<RuleMemory::Nodes, std::vector<Entry>>> entries_;
  std::vector<std::vector<Candidate>> buckets_;
  std::size_t queued_ = 0;  ///< In the buckets.
  /// By node: a path that costs this much is dominated, whatever it remembers.
  std::vector<double> ceilings_;
  std::vector<double>
      shortlists_;                ///< By bucket, then node: Limits::width costs, the dearest first.
  std::vector<double> cheapest_;  ///< By node, then progress: of the labels with no more.
  std::vector<double> reaching_;
};

int Labelling::join_if(const Label& other, const Step& step, double& cost, const auto& accepts,
                       bool takes_first) const {
  const double start = other.cost + step.cost;
  if (start + cheapest_[cell(step.to, room_after(progress(other)))] >= cost) return -1;
  const Load room = pricing_.vehicles.capacity() - other.load;
  const double time_left = join_time_ - other.time - step.time;
  const Neighbourhoods::Memory shared =
      pricing_.neighbourhoods.carry(other.memory, other.node, step.to);
  const auto partners = entries_[step.to].find(pricing_.rules.companions(other.rules.waiting));
  if (partners == entries_[step.to].end()) return -1;
  int best = -1;
  for (std::size_t place = partners->second.size(); place-- > 0;) {
    const Entry& entry = partners->second[place];
    if (start + entry.cost >= cost) break;
    if (entry.load > room || entry.time > time_left || (entry.memory & shared) != 0) continue;
    const Label& label = labels_[entry.label];
    const double total =
        start + entry.cost + (label.half_met & other.half_met).sum(pricing_.costs.penalties());
    if (total >= cost || !pricing_.rules.keeps_limits(other.rules.counted, label.rules.counted) ||
        !accepts(label))
      continue;
    cost = total;
    best = entry.label;
    if (takes_first) break;
  }
  return best;
}

}  // namespace ruta::bound
