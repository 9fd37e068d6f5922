#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// A copy of a plan that is brought up to date by copying only the trips that changed.
class Snapshot {
 public:
  template <class AnyPlan>
  void take(const AnyPlan& plan) {
    routes_.resize(plan.slots());
    versions_.resize(plan.slots());
    for (int trip = 0; trip < plan.slots(); ++trip) {
      if (versions_[trip] == plan.version(trip)) continue;
      versions_[trip] = plan.version(trip);
      routes_[trip] = plan.nodes(trip);
    }
    cost_ = plan.length();
  }

  /// Nothing if none was taken.
  [[nodiscard]] std::optional<Candidate> candidate() const {
    if (routes_.empty()) return std::nullopt;
    Candidate candidate{routes_, cost_};
    std::erase(candidate.routes, Route{});
    return candidate;
  }

 private:
  Routes routes_;
  std::vector<std::uint64_t> versions_;
  Cost cost_ = 0;
};

}  // namespace ruta
