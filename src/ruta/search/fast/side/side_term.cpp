#include "ruta/search/fast/side/side_term.hpp"

#include "ruta/search/fast/parameters.hpp"

namespace ruta {

std::int64_t SideTerm::ask_about_routes(View& plan, bool& is_charged) {
  const VehicleRoutes& routes = plan.routes();
  const int version = lessons_.version();
  std::int64_t excess = 0;
  for (std::size_t index = plan.first_changeable(); index < routes.size(); ++index) {
    if (routes[index].empty()) continue;
    if (has_taught_ && plan.is_charged(index)) {
      is_charged = true;
      if (lessons_.version() == version) lessons_.audit(routes[index]);
    } else if (const SideFinding found = constraint_.judge(routes[index]); !found.is_admitted()) {
      excess += found.excess;
      // One lesson at a time: it may account for the other routes too.
      if (lessons_.version() == version && lessons_.learn(constraint_, routes[index]))
        has_taught_ = true;
    }
  }
  of_routes_.note(excess == 0);
  return excess;
}

PlanTerm::Finding SideTerm::estimate(View& plan, const Finding* before) {
  const Finding last = before != nullptr ? *before : Finding{};
  const bool must_ask = before == nullptr || last.excess() > 0;
  const bool asks_whole = of_whole_.is_due() || must_ask || constraint_.has_cost();
  const bool asks_routes =
      constraint_.sees_stops() && (of_routes_.is_due() || before == nullptr || last.of_routes > 0);
  // While single routes are refused, what the whole would say is taken to be as it was.
  Finding found{.of_whole = last.of_whole, .cost = last.cost, .is_presumed = true};
  bool is_charged = false;
  if (asks_routes) found.of_routes = ask_about_routes(plan, is_charged);
  if (!asks_whole || found.of_routes > 0) return found;
  const VehicleRoutes& routes = plan.routes();
  for (std::size_t index = plan.first_changeable();
       has_taught_ && !is_charged && index < routes.size(); ++index)
    is_charged = plan.is_charged(index);
  if (is_charged) return found;

  const SideFinding whole = constraint_.judge(routes, {tuning::side_failures, effort_.should_stop});
  if (!whole.is_admitted() && !asks_routes && constraint_.sees_stops())
    found.of_routes = ask_about_routes(plan, is_charged);
  if (found.of_routes > 0) return found;
  of_whole_.note(whole.is_admitted());
  return {.of_whole = whole.excess, .cost = whole.is_admitted() ? whole.cost : last.cost};
}

std::optional<double> SideTerm::confirm(const VehicleRoutes& routes) {
  const SideFinding whole = constraint_.judge(routes, effort_);
  if (whole.is_admitted()) return whole.cost;
  of_routes_.note(false);
  of_whole_.note(false);
  return std::nullopt;
}

bool SideTerm::can_guide() const {
  return constraint_.sees_stops() && (constraint_.has_cost() || of_routes_.is_wary());
}

PlanTerm::Finding SideTerm::of_route(const VehicleRoute& route) {
  const SideFinding found = constraint_.judge(route);
  return {.of_routes = found.excess, .cost = found.cost};
}

}  // namespace ruta
