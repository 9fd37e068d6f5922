#pragma once

#include "ruta/api/assessment.hpp"
#include "ruta/models/side/side_constraints.hpp"

namespace ruta::api {

/// Asks a request's side constraints about plans that are sound otherwise.
class SideChecker {
 public:
  SideChecker(const Instance& instance, const ModelOptions& options)
      : problem_(instance, options), side_(problem_.instance(), problem_.options(), unused_) {}

  static bool is_needed(const ModelOptions& options) {
    return !options.plugins.empty() || !options.constraints.empty();
  }

  /// Adds what they find to `faults`, and returns their cost.
  double check(const Routes& solution, std::vector<Fault>& faults);

 private:
  Statistics unused_;
  SideProblem problem_;
  SideConstraints side_;
};

}  // namespace ruta::api
