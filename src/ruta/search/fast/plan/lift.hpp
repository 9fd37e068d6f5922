#pragma once

#include "ruta/search/fast/plan/plan.hpp"

namespace ruta {

/// Holds a node out of its route while moves are priced, at a fraction of the cost of removing and
/// inserting it. Only the links and the room show it; the plan must not be edited meanwhile.
class Plan::Lift {
 public:
  [[gnu::always_inline]] Lift(Plan& plan, int node)
      : plan_(plan), node_(node), link_(plan[node]), charge_(plan.charge(link_.route)) {
    const std::int32_t gap = plan.network_.distance(link_.before, link_.after);
    saving_ = Cost{link_.arriving} + link_.leaving - gap;
    link_up(link_.before, link_.after, gap);
    show(no_route, plan.demand(node));
  }
  [[gnu::always_inline]] ~Lift() {
    link_up(link_.before, node_, link_.arriving);
    link_up(node_, link_.after, link_.leaving);
    show(link_.route, 0);
  }
  Lift(const Lift&) = delete;
  Lift& operator=(const Lift&) = delete;

  [[nodiscard]] int node() const { return node_; }
  [[nodiscard]] Place gap() const { return {link_.route, link_.before, link_.after}; }
  /// How much shorter the route is without the node.
  [[nodiscard]] Cost saving() const { return saving_; }
  /// Of the route with the node.
  [[nodiscard]] double charge() const { return charge_; }

 private:
  void link_up(int from, int to, std::int32_t distance) {
    plan_.links_[from].after = to;
    plan_.links_[from].leaving = distance;
    plan_.links_[to].before = from;
    plan_.links_[to].arriving = distance;
  }

  void show(int route, Load freed) {
    plan_.links_[node_].route = route;
    Vehicle& vehicle = plan_.vehicles_[link_.route];
    vehicle.room = positive_part(vehicle.capacity - vehicle.load + freed);
  }

  Plan& plan_;
  int node_;
  Link link_;
  double charge_;
  Cost saving_ = 0;
};

}  // namespace ruta
