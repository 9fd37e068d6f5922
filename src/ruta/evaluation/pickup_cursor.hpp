#pragma once

#include <array>

#include "ruta/evaluation/evaluator.hpp"

namespace ruta {

/// Follows a route from a pickup that is put into it, and tells in constant time the least penalty
/// for each place of the delivery. It knows time warp, waiting and the first few loads.
class PickupCursor {
 public:
  /// The head must be summarised. The cursor begins at its end.
  PickupCursor(const Evaluator& evaluator, const Network& network, const PenaltyWeights& weights,
               int kind, int head)
      : network_(network),
        weights_(weights),
        timing_(evaluator.timing()),
        duration_(evaluator.duration()),
        punctuality_(evaluator.punctuality()),
        cargo_(evaluator.cargo().first(std::min(evaluator.cargo().size(), most_loads))),
        kind_(kind),
        here_(head) {
    if (timing_ != nullptr) clock_ = timing_->after(head);
    if (duration_ != nullptr) day_ = duration_->head(head);
    if (punctuality_ != nullptr) in_traffic_ = punctuality_->after(head);
    for (std::size_t load = 0; load < cargo_.size(); ++load) loads_[load] = cargo_[load].head(head);
  }

  [[gnu::always_inline]] void advance(int node) {
    const Time time = drive(here_, node);
    if (timing_ != nullptr) clock_ = timing_->visit(clock_, time, node);
    if (duration_ != nullptr) day_ = day_.then(time, duration_->call(node));
    if (punctuality_ != nullptr) in_traffic_ = punctuality_->visit(in_traffic_, kind_, here_, node);
    if (network_.has(Feature::rides)) riding_ += time + network_[node].service;
    for (std::size_t load = 0; load < cargo_.size(); ++load)
      cargo_[load].extend(loads_[load], kind_, node);
    here_ = node;
  }

  /// The pickup is the node to which it has just advanced.
  void board() {
    if (!network_.has(Feature::rides)) return;
    const double most = network_.instance().max_ride(network_[here_].stop);
    riding_ = -network_.time_unit().down(most) - network_.time_unit().slack();
  }

  /// Punctuality's price of the route, if the vehicle went straight on by this tail.
  [[nodiscard, gnu::always_inline]] double unpunctuality(int tail) const {
    return punctuality_->priced(punctuality_->finish(in_traffic_, kind_, here_, tail), weights_);
  }

  /// Likewise, if it delivers first.
  [[nodiscard, gnu::always_inline]] double unpunctuality(int delivery, int tail) const {
    const Punctuality::Clock done = punctuality_->visit(in_traffic_, kind_, here_, delivery);
    return punctuality_->priced(punctuality_->finish(done, kind_, delivery, tail), weights_);
  }

  /// Of the route so far, which only grows.
  [[nodiscard, gnu::always_inline]] double penalty() const {
    std::int64_t excess = 0;
    for (std::size_t load = 0; load < cargo_.size(); ++load)
      excess += cargo_[load].excess(loads_[load], kind_);
    return priced(clock_.warp + positive_part(riding_), excess);
  }

  /// For the lateness alone, if the vehicle went straight on by this tail.
  [[nodiscard, gnu::always_inline]] double lateness(int tail) const {
    return timing_ == nullptr ? 0 : priced(timing_->warp(clock_, drive(here_, tail), tail), 0);
  }

  /// Of the whole route, if the vehicle delivers now and goes on by this tail.
  [[nodiscard, gnu::always_inline]] double penalty(int delivery, int tail) const {
    Time warp = 0;
    if (timing_ != nullptr) {
      const Timing::Clock done = timing_->visit(clock_, drive(here_, delivery), delivery);
      warp = timing_->warp(done, drive(delivery, tail), tail);
    }
    std::int64_t excess = 0;
    for (std::size_t load = 0; load < cargo_.size(); ++load) {
      Cargo::Part head = loads_[load];
      cargo_[load].extend(head, kind_, delivery);
      excess += cargo_[load].excess(head, kind_, tail);
    }
    if (network_.has(Feature::rides)) warp += positive_part(riding_ + drive(here_, delivery));
    return priced(warp, excess);
  }

  /// Likewise, for its shift: the penalty if that is late or too long, and the wages for waiting.
  [[nodiscard]] double shift_charge(int delivery, int tail) const {
    if (duration_ == nullptr) return 0;
    const Duration::Part done = day_.then(drive(here_, delivery), duration_->call(delivery));
    const ShiftFinding day =
        duration_->judge(kind_, done.then(drive(delivery, tail), duration_->tail(tail)));
    return priced(day.excess, 0) + day.waiting + day.avoidable;
  }

 private:
  static constexpr std::size_t most_loads = 3;

  [[nodiscard, gnu::always_inline]] Time drive(int from, int to) const {
    return network_.travel_time(kind_, from, to);
  }
  [[nodiscard]] double priced(Time warp, std::int64_t excess) const {
    return weights_[Limit::time_warp] * static_cast<double>(warp) +
           weights_[Limit::cargo] * static_cast<double>(excess);
  }

  const Network& network_;
  const PenaltyWeights& weights_;
  const Timing* timing_;
  const Duration* duration_;
  const Punctuality* punctuality_;
  std::span<const Cargo> cargo_;
  int kind_;
  int here_;
  Timing::Clock clock_;
  Duration::Part day_;
  Punctuality::Clock in_traffic_;
  Time riding_ = 0;  ///< By how much the ride is too long so far, without any waiting.
  std::array<Cargo::Part, most_loads> loads_;
};

}  // namespace ruta
