#pragma once

#include <cmath>

#include "ruta/search/fast/moves/insertion_scan.hpp"
#include "ruta/search/fast/moves/splicer.hpp"
#include "ruta/search/fast/parameters.hpp"
#include "ruta/search/fast/plan/lift.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// A plan, and what every move on it uses.
struct Toolkit {
  Toolkit(const Network& its_network, Random& its_random)
      : network(its_network),
        random(its_random),
        parameters(network),
        plan(network),
        splicer(plan),
        rates(network) {
    set_weights(prohibitive_weights());
  }

  void set_weights(const PenaltyWeights& weights) {
    plan.set_weights(weights);
    rates.set_price(weights[Limit::overload]);
  }

  const Network& network;
  Random& random;
  Parameters parameters;
  Plan plan;
  Splicer splicer;
  KeyRates rates;
};

/// For assertions: whether the plan's value has changed as a move predicted, while this lived.
class Prediction {
 public:
  Prediction(Plan& plan, double change) : plan_(plan), change_(change) {
#ifndef NDEBUG
    before_ = plan.value();
    in_doubt_ = is_in_doubt();
#endif
  }

  [[nodiscard]] bool came_true() const {
    const double error = std::abs(plan_.value() - before_ - change_);
    return in_doubt_ || is_in_doubt() ||
           error <= 1e-2 + 1e-9 * (std::abs(before_) + std::abs(change_));
  }

 private:
  /// What the checker will say of a route within the rounding of a limit is not predicted, nor is
  /// the load of a locked pickup on the trips after its delivery, nor just how late a shift is.
  [[nodiscard]] bool is_in_doubt() const {
    const Instance& instance = plan_.network().instance();
    if (instance.has_reloads() && !instance.problem().locked.empty()) return true;
    const auto breaks = [this](Limit limit) {
      return (plan_.broken_limits() >> static_cast<int>(limit) & 1) != 0;
    };
    return breaks(Limit::rounding) ||
           (breaks(Limit::time_warp) && Schedule::applies(plan_.network()));
  }

  Plan& plan_;
  double change_;
  double before_ = 0;
  bool in_doubt_ = false;
};

}  // namespace ruta
