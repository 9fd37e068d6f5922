#include "ruta/search/fast/moves/route_sketch.hpp"

#include <algorithm>

#include "ruta/problem/bounds.hpp"

namespace ruta {

RouteSketch::RouteSketch(const Plan& plan)
    : plan_(plan), network_(plan.network()), calls_(network_.size() + 1) {
  const Instance& instance = network_.instance();
  const bool has_loads = instance.dimensions() > 0;
  if (has_loads) capacity_ = capacity_bound(instance, 0).most;
  for (int node = 0; node < network_.size(); ++node) {
    const Network::Node& it = network_[node];
    terms_.push_back({it.opens, it.closes, it.service,
                      has_loads && it.partner != 0 ? instance.shipped(it.stop, 0) : 0,
                      network_.is_delivery(node) ? it.partner : node});
  }
  const Window shift = instance.fleet().kinds().front().terms.shift;
  terms_[0] = {network_.time_unit().up(shift.opens), network_.time_unit().down(shift.closes)};
}

void RouteSketch::draw(int route, std::span<const int> without) {
  const int one = without.empty() ? 0 : without.front();
  const int other = without.empty() ? 0 : without.back();
  Call* call = calls_.data();
  *call = {.leaves = terms_[0].opens};
  for (int node = plan_.vehicle(route).first; node != 0; node = plan_[node].after) {
    const Terms& it = terms_[node];
    if (it.task == one || it.task == other) continue;
    const Time time = drive(call->node, node);
    call[1] = {node, time, std::max(call->leaves + time, it.opens) + it.service, 0,
               call->load + it.shipped};
    ++call;
  }
  call[1] = {.drive = drive(call->node, 0), .latest = terms_[0].closes};
  size_ = call - calls_.data() + 2;
  for (; call != calls_.data(); --call) {
    const Terms& it = terms_[call->node];
    call->latest = std::min(it.closes, call[1].latest - call[1].drive - it.service);
  }
}

Insertion RouteSketch::place(int task, int route, std::span<const int> without) {
  draw(route, without);
  Insertion best;
  const Terms& it = terms_[task];
  for (std::size_t next = 1; next < size_ && calls_[next - 1].leaves <= it.closes; ++next) {
    const auto [before, after] = std::tie(calls_[next - 1], calls_[next]);
    if (after.latest < it.opens + it.service || before.load + it.shipped > capacity_) continue;
    const Time leaves = serve(task, before.leaves + drive(before.node, task));
    if (leaves + drive(task, after.node) > after.latest) continue;
    if (network_[task].partner != 0) {
      follow_pickup(task, next, leaves, route, best);
    } else if (const auto value = static_cast<double>(detour(before.node, task, after.node));
               value < best.value) {
      best = {value, {route, before.node, after.node}};
    }
  }
  return best;
}

/// Drives on from a pickup just before this call, and tries its delivery before each.
void RouteSketch::follow_pickup(int pickup, std::size_t first, Time leaves, int route,
                                Insertion& best) const {
  const int delivery = network_[pickup].partner;
  const Place start{route, calls_[first - 1].node, calls_[first].node};
  const Cost first_detour = detour(start.before, pickup, start.after);
  int here = pickup;
  for (std::size_t next = first; next < size_ && leaves <= terms_[delivery].closes; ++next) {
    const Call& call = calls_[next];
    if (serve(delivery, leaves + drive(here, delivery)) + drive(delivery, call.node) <=
        call.latest) {
      const auto value = static_cast<double>(first_detour + detour(here, delivery, call.node));
      if (value < best.value) best = {value, start, {route, calls_[next - 1].node, call.node}};
    }
    if (call.load + terms_[pickup].shipped > capacity_) return;
    leaves = serve(call.node, leaves + (next == first ? drive(pickup, call.node) : call.drive));
    here = call.node;
  }
}

}  // namespace ruta
