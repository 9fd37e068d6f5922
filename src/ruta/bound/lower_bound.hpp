#pragma once

#include <string>
#include <vector>

#include <optional>
#include "ruta/evaluation/features.hpp"
#include "ruta/models/capacity_model.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta {

/// The search for plans, as the bound sees it.
class Incumbent {
 public:
  virtual ~Incumbent() = default;

  /// The best plan so far, by vehicle. It serves every stop that no prize or group excuses.
  virtual Routes plan() = 0;
  virtual double cost() = 0;
  /// Routes with their vehicles' kinds, which may break constraints that the bound relaxes.
  /// False if it cannot tell whether they do.
  virtual bool offer(const Routes& routes, const std::vector<int>& kinds) = 0;
  /// No plan costs less.
  virtual void raise_bound(double bound) = 0;
  /// Called every few milliseconds. The search may take a turn in it.
  virtual bool should_stop() = 0;
};

struct BoundOptions {
  int most_routes = 0;  ///< Plans with more do not count.
  double gap = 0;       ///< The share above the optimum that is close enough.
  /// Once this many paths suffice to list every route of interest, they replace pricing.
  std::size_t most_listed_paths = 200'000;
  /// With more customers than this, the multipliers price capacity cuts too.
  int most_without_relaxed_cuts = 300;
  Features side;  ///< Those of the side constraints.
  /// Whether flows take the place of the multipliers. Not set means where they suit the problem.
  std::optional<bool> takes_flows;
};

/// Raises the bound until the best plan is proved close enough, or the incumbent says stop, or
/// there is no way to go on. In the last case it returns a sentence on why.
std::string seek_bound(const Instance& instance, const BoundOptions& options, Incumbent& incumbent,
                       CapacityModel& model, Statistics& statistics);

}  // namespace ruta
