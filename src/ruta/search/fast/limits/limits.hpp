#pragma once

#include <optional>
#include <vector>

#include "ruta/search/fast/limits/cargo.hpp"
#include "ruta/search/fast/limits/duration.hpp"
#include "ruta/search/fast/limits/rules.hpp"
#include "ruta/search/fast/limits/timing.hpp"
#include "ruta/search/fast/limits/totals.hpp"
#include "ruta/search/fast/limits/walk.hpp"

namespace ruta {

/// Every limit on a route but the overload, which the plan and the moves price themselves. This is
/// the one evaluator of all moves; it holds only the kinds of limit that the problem has.
class Limits {
 public:
  struct Finding {
    Excess excess{};
    double cost = 0;  ///< What CostRates miss. It counts as a penalty that breaks nothing.
  };

  explicit Limits(const Network& network);

  [[nodiscard]] bool any() const { return timing_ || has_others_; }
  /// Whether inserting the node changes no penalty, wherever it goes.
  [[nodiscard]] bool ignore(int node) const {
    return has_rules_only_ && !(rules_ && rules_->names(node));
  }
  /// Null without windows.
  [[nodiscard]] const Timing* timing() const { return timing_ ? &*timing_ : nullptr; }

  /// Summarises the heads and tails of a route that is in use.
  Finding measure(int kind, std::span<const int> nodes, bool overloaded);
  /// For a node with companions.
  void set_served(int node, bool served) { rules_->set_served(node, served); }

  /// Of a route made from measured ones. Once it is known to reach `enough`, it may be too low. It
  /// is prohibitive if a locked node would move.
  [[nodiscard, gnu::always_inline]] double penalty(const Splice& splice, const Prices& prices,
                                                   double enough) const {
    double lateness = 0;
    if (timing_) {
      const double price = prices[Limit::time_warp];
      const Time most = splice.middle.size() < 3
                            ? no_limit
                            : static_cast<Time>(std::clamp(enough / price, 0.0, 0x1p60));
      lateness = price * static_cast<double>(timing_->warp(splice, most));
    }
    return has_others_ && lateness < enough ? with_others(lateness, splice, prices, enough)
                                            : lateness;
  }

 private:
  [[nodiscard]] double with_others(double lateness, const Splice& splice, const Prices& prices,
                                   double enough) const;

  const Network& network_;
  std::optional<Timing> timing_;
  std::optional<Duration> duration_;
  std::optional<Totals> totals_;
  std::vector<Cargo> cargo_;
  std::optional<Rules> rules_;
  std::optional<Walk> walk_;  ///< With this, `timing_` and `duration_` only screen.
  bool has_locks_;
  bool has_others_ = false;
  bool has_rules_only_ = false;
};

}  // namespace ruta
