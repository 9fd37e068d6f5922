#include "ruta/search/fast/moves/insertion.hpp"

#include <cassert>

namespace ruta {

void apply(Plan& plan, int node, const Insertion& insertion) {
  [[maybe_unused]] const Prediction prediction(plan, insertion.value);
  plan.insert(node, insertion.place);
  if (plan.network()[node].is_pickup) {
    Place leg = insertion.delivery;
    if (leg.before == insertion.place.before) leg.before = node;
    plan.insert(plan.network()[node].partner, leg);
  }
  assert(prediction.came_true());
}

PricedScan::PricedScan(Plan& plan, int node, double bound, Blinker* blinker)
    : plan_(plan),
      network_(plan.network()),
      timing_(plan.limits().timing()),
      node_(node),
      delivery_(network_[node].partner),
      demand_(plan.demand(node) + plan.demand(delivery_)),
      to_node_(network_.row_to(node)),
      from_node_(network_.row_from(node)),
      blinker_(blinker),
      best_{bound} {}

inline PricedScan::Host PricedScan::host(int route) {
  const double overload = plan_.priced(0, positive_part(demand_ - plan_.vehicle(route).room));
  if (network_.is_metric() && overload >= best_.value) return {.least = any_distance};
  const double penalty = plan_.penalty(route);
  return {penalty, overload, network_.is_metric() ? overload : overload - penalty};
}

inline void PricedScan::offer(double value, Place place, Place delivery) {
  if (value >= best_.value) return;
  const auto is_shunned = [&](int node) { return node == place.before || node == place.after; };
  if (std::ranges::any_of(shunned_, is_shunned)) return;
  if (blinker_ == nullptr || !blinker_->blinks()) best_ = {value, place, delivery};
}

[[gnu::always_inline]] inline void PricedScan::price(const Host& host, Place place, Cost length) {
  const auto detour = static_cast<double>(length);
  if (detour + host.least >= best_.value) return;
  const double enough = best_.value - detour - host.overload + host.penalty;
  const double penalty = plan_.penalty({place.before, {&node_, 1}, place.after}, enough);
  if (penalty < enough) offer(detour + host.overload + (penalty - host.penalty), place, {});
}

void PricedScan::beside(std::span<const int> anchors, int except) {
  for (const int anchor : anchors) {
    const Plan::Link& link = plan_[anchor];
    if (link.route == no_route || link.route == except) continue;
    const Cost ahead = to_node_[link.before] + from_node_[anchor] - link.arriving;
    const Cost behind = to_node_[anchor] + from_node_[link.after] - link.leaving;
    if (network_.is_metric() && static_cast<double>(std::min(ahead, behind)) >= best_.value)
      continue;
    const Host there = host(link.route);
    price(there, plan_.leg_before(anchor), ahead);
    price(there, plan_.leg_after(anchor), behind);
  }
}

void PricedScan::along(int route) {
  const Host there = host(route);
  if (there.least >= any_distance) return;
  for (Place leg{route, 0, plan_.vehicle(route).first};; leg = plan_.leg_after(leg.after)) {
    if (delivery_ != 0) {
      price_deliveries(there, leg);
    } else {
      price(
          there, leg,
          to_node_[leg.before] + from_node_[leg.after] - network_.distance(leg.before, leg.after));
    }
    if (leg.after == 0) return;
  }
}

void PricedScan::alone() {
  if (plan_.used() >= plan_.fleet()) return;
  if (network_.is_metric() && static_cast<double>(network_[node_].round_trip) >= best_.value)
    return;
  along(plan_.empty_route());
}

/// Drives on from the pickup, and tries the delivery before each node reached. The clock is carried
/// along, so that only the places that distance and time allow are priced in full.
void PricedScan::price_deliveries(const Host& host, Place pickup) {
  const bool metric = network_.is_metric();
  Cost detour = to_node_[pickup.before] + from_node_[pickup.after] -
                network_.distance(pickup.before, pickup.after);
  if (metric && static_cast<double>(detour) + host.least >= best_.value) return;

  const double warp_price = plan_.prices()[Limit::time_warp];
  const auto is_beaten = [&](Cost length, Time warp) {
    const double penalty = warp_price * static_cast<double>(warp);
    return static_cast<double>(length) + host.overload + (penalty - host.penalty) >= best_.value;
  };
  Timing::Clock clock;
  if (timing_ != nullptr) {
    clock = timing_->visit(timing_->after(pickup.before),
                           network_.travel_time(pickup.before, node_), node_);
    const Time warp = timing_->warp(clock, network_.travel_time(node_, pickup.after), pickup.after);
    if (metric && is_beaten(detour, warp)) return;
  }
  thread_local std::vector<int> middle;
  middle.assign(1, node_);
  for (Place leg = pickup;; leg = plan_.leg_after(leg.after)) {
    const int here = middle.back();
    const Cost length = detour + network_.distance(here, delivery_) +
                        network_.distance(delivery_, leg.after) -
                        network_.distance(here, leg.after);
    Time warp = 0;
    if (timing_ != nullptr) {
      const Timing::Clock done =
          timing_->visit(clock, network_.travel_time(here, delivery_), delivery_);
      if (metric && is_beaten(detour, done.warp)) return;  // It only gets later.
      warp = timing_->warp(done, network_.travel_time(delivery_, leg.after), leg.after);
      clock = timing_->visit(clock, network_.travel_time(here, leg.after), leg.after);
    }
    if (!is_beaten(length, warp)) {
      middle.push_back(delivery_);
      const double penalty = plan_.penalty({pickup.before, middle, leg.after}, unlimited);
      offer(static_cast<double>(length) + host.overload + (penalty - host.penalty), pickup, leg);
      middle.pop_back();
    }
    if (leg.after == 0) return;
    middle.push_back(leg.after);
  }
}

}  // namespace ruta
