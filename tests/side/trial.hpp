#pragma once

#include <gtest/gtest.h>

#include "ruta/problem/errors.hpp"
#include "ruta/search/solve.hpp"
#include "side/plans.hpp"

namespace ruta::testing {

/// Solves one problem with a side constraint in several ways, and holds each against enumeration.
class Trial {
 public:
  Trial(const Problem& problem, ModelOptions model, SideOracle oracle)
      : instance_(problem),
        model_(std::move(model)),
        oracle_(std::move(oracle)),
        optimum_(least_cost(problem, oracle_)) {}

  [[nodiscard]] bool has_a_plan() const { return optimum_ < unlimited; }

  /// Whatever it returns or proves must be true. Returns whether that is the optimum.
  bool expect_sound(Options options) {
    options.model = model_;
    options.threads = std::max(1, options.threads);
    try {
      last_ = solve(instance_, options);
    } catch (const InfeasibleError& error) {
      EXPECT_FALSE(has_a_plan()) << error.what();
      last_ = {.proved_optimal = true};
      return true;
    }
    if (last_.status != Status::feasible) return !has_a_plan();
    EXPECT_NEAR(whole_cost(instance_.problem(), oracle_, last_.routes).value_or(-1e9), last_.cost,
                1e-6);
    EXPECT_LE(last_.lower_bound.value_or(optimum_), optimum_ + 1e-6);
    const bool is_optimal = last_.cost < optimum_ + 1e-6;
    EXPECT_TRUE(is_optimal || !last_.proved_optimal);
    return is_optimal;
  }

  [[nodiscard]] bool was_proved() const { return last_.proved_optimal; }

 private:
  Instance instance_;
  ModelOptions model_;
  SideOracle oracle_;
  double optimum_;
  Record last_;
};

}  // namespace ruta::testing
