#pragma once

#include <optional>
#include <vector>

#include "ruta/search/fast/limits/cargo.hpp"
#include "ruta/search/fast/limits/rules.hpp"
#include "ruta/search/fast/limits/timing.hpp"
#include "ruta/search/fast/limits/totals.hpp"

namespace ruta {

/// Every limit on a route but the overload, which the plan and the moves price themselves. This is
/// the one evaluator of all moves; it holds only the kinds of limit that the problem has.
class Limits {
 public:
  explicit Limits(const Network& network);

  [[nodiscard]] bool any() const { return timing_ || has_others_; }
  /// Null without windows.
  [[nodiscard]] const Timing* timing() const { return timing_ ? &*timing_ : nullptr; }

  /// Summarises a route's heads and tails, and returns its excess.
  Excess measure(std::span<const int> nodes, bool overloaded);
  /// For a node with companions.
  void set_served(int node, bool served) { rules_->set_served(node, served); }

  /// Of a route made from measured ones. Once it is known to reach `enough`, it may be too low.
  [[nodiscard, gnu::always_inline]] double penalty(const Splice& splice, const Prices& prices,
                                                   double enough) const {
    double penalty = 0;
    if (timing_) {
      const double price = prices[Limit::time_warp];
      const Time most = splice.middle.size() < 3
                            ? no_limit
                            : static_cast<Time>(std::clamp(enough / price, 0.0, 0x1p60));
      penalty = price * static_cast<double>(timing_->warp(splice, most));
    }
    return has_others_ && penalty < enough ? penalty + other_penalties(splice, prices) : penalty;
  }

 private:
  [[nodiscard]] double other_penalties(const Splice& splice, const Prices& prices) const;

  const Network& network_;
  std::optional<Timing> timing_;
  std::optional<Totals> totals_;
  std::vector<Cargo> cargo_;
  std::optional<Rules> rules_;
  bool has_others_ = false;
};

}  // namespace ruta
