#include "ruta/search/fast/moves/reinsertion.hpp"

#include "ruta/search/fast/moves/insertion_order.hpp"
#include "ruta/search/fast/moves/sharing.hpp"

namespace ruta {
namespace {

/// With more routes, a look at each for every node would take quadratic time.
constexpr int most_routes_scanned = 150;
/// Likewise with more stops.
constexpr int most_stops_scanned = 2000;

}  // namespace

Reinsertion::Reinsertion(Toolkit& tools)
    : tools_(tools),
      plan_(tools.plan),
      network_(tools.network),
      blinker_(tools.random),
      scanned_(2 * network_.size() + 1) {}

void Reinsertion::put_in_order(Ruin& ruin, Reach reach) {
  if (network_.has_splits()) gather_parts(plan_, ruin);
  draw_insertion_order(network_, tools_.random, ruin.removed, reach.tops_up);
}

bool Reinsertion::place_all(Ruin& ruin, Reach reach, double allowance) {
  put_in_order(ruin, reach);
  blinker_.set_period(reach.erratic ? 2 : std::min(100, 2 * network_.size()));
  if (network_.has_choices()) {
    return std::ranges::all_of(ruin.removed, [&](int node) {
      const bool may_skip = network_[node].is_optional;
      const double bound = may_skip && !reach.serves_all ? 0 : any_distance;
      return !needs_place(node) || choose(node, ruin.anchors, reach, bound) || may_skip;
    });
  }
  const bool may_give_up = network_.is_metric() && allowance < any_distance;
  double left = may_give_up ? allowance - plan_.rise() : any_distance;
  for (const int node : ruin.removed) {
    if (!needs_place(node)) continue;
    if (network_.may_split(node)) {
      const std::optional<double> added =
          Sharing(tools_, *this, node, ruin.anchors, reach).place(left);
      if (!added) return false;
      if (may_give_up) left -= *added;
      continue;
    }
    const Insertion insertion = cheapest(node, ruin.anchors, reach, left);
    if (!insertion.found() || insertion.value >= left) return false;
    apply(plan_, node, insertion);
    if (may_give_up) left -= insertion.value;
  }
  return true;
}

void Reinsertion::place_what_fits(Ruin& ruin, Reach reach) {
  put_in_order(ruin, reach);
  for (const int node : ruin.removed) {
    if (!needs_place(node) || !choose(node, ruin.anchors, reach, any_distance)) continue;
    if (const int route = plan_[node].route; std::ranges::count(latest_routes_, route) == 0) {
      std::shift_right(latest_routes_.begin(), latest_routes_.end(), 1);
      latest_routes_.front() = route;
    }
  }
  std::erase_if(ruin.removed, [this](int node) {
    return plan_.is_served(node) || !needs_place(node) || network_[node].is_optional;
  });
}

bool Reinsertion::choose(int node, std::span<const int> anchors, Reach reach, double bound) {
  if (network_.may_split(node))
    return Sharing(tools_, *this, node, anchors, reach)
        .place(bound + plan_.reward(node))
        .has_value();
  Insertion best;
  int chosen = 0;
  int member = node;
  do {
    const double reward = plan_.reward(member);
    const Insertion insertion = cheapest(member, anchors, reach, bound + reward);
    if (insertion.found() && insertion.value - reward < bound) {
      std::tie(best, chosen, bound) = std::tuple(insertion, member, insertion.value - reward);
    }
  } while ((member = network_.next_alternative(member)) != node);
  if (chosen != 0) apply(plan_, chosen, best);
  return chosen != 0;
}

/// The place that distance and overload choose is the best under all limits if it adds no penalty.
Insertion Reinsertion::cheapest(int node, std::span<const int> anchors, Reach reach, double bound) {
  if (reach.hasty || reach.guide != nullptr) return cheapest_priced(node, anchors, reach, bound);
  if (!plan_.is_limited() && !reach.thorough) return cheapest_screened(node, anchors, reach);
  const bool is_tied = network_[node].partner != 0 || network_.next_companion(node) != node;
  if (reach.thorough || is_tied || !network_.is_metric() || !network_.is_uniform() ||
      plan_.evaluator().has_slopes()) {
    return cheapest_priced(node, anchors, reach, bound);
  }
  Insertion screened = cheapest_screened(node, anchors, reach);
  if (!screened.found() || screened.value >= bound || plan_.evaluator().ignore(node))
    return screened;
  const double before = plan_.charge(screened.place.route);
  const double added =
      plan_.charge({0, screened.place.before, {&node, 1}, screened.place.after}, unlimited) -
      before;
  screened.value += added;
  return added <= 1e-6 ? screened : cheapest_priced(node, anchors, reach, bound);
}

inline Insertion Reinsertion::cheapest_screened(int node, std::span<const int> anchors,
                                                Reach reach) {
  if (reach.shuns_old_legs && plan_.former(node).route != no_route) {
    const Plan::Link& old = plan_.former(node);
    const Insertion fresh = screen(node, anchors, reach, [&](const Place& place) {
      // Not &&, which would branch unpredictably.
      return ((place.before != old.before) & (place.before != old.after) &
              (place.after != old.before) & (place.after != old.after)) != 0;
    });
    if (fresh.found()) return fresh;
  }
  const Insertion best = screen(node, anchors, reach, any_place);
  if (!blinker_.blinks()) [[likely]] {
    return best;
  }
  const Insertion second = screen(node, anchors, reach, [&](const Place& place) {
    return place.before != best.place.before || place.after != best.place.after;
  });
  return second.found() ? second : best;
}

/// For a uniform network.
template <class Admits>
Insertion Reinsertion::screen(int node, std::span<const int> anchors, Reach reach, Admits admits) {
  InsertionScan<Admits> scan(plan_, tools_.rates, node, admits);
  scan.consider(network_.nearest(node, reach.neighbours));
  scan.consider(anchors);
  const Detour best = scan.cheapest();
  const Load overload = plan_.overload_added(best.place.route, plan_.demand(node));
  const double value = best.found() ? plan_.priced(best.length, overload) : any_distance;
  if (static_cast<double>(network_[node].round_trip) < value && plan_.may_open(0)) [[unlikely]] {
    const double alone = plan_.priced(
        network_[node].round_trip, positive_part(plan_.demand(node) - network_.kind(0).capacity));
    if (alone < value) return {alone, {.route = plan_.empty_route(0)}};
  }
  return {value, best.place};
}

Insertion Reinsertion::cheapest_priced(int node, std::span<const int> anchors, Reach reach,
                                       double bound) {
  constexpr int more_neighbours = 10;
  const int shipments_neighbours = reach.hasty ? 1 : 10;
  PricedScan scan(plan_, node, bound,
                  reach.hasty || (reach.thorough && network_.size() > most_stops_scanned)
                      ? nullptr
                      : &blinker_);
  scan.try_reloads();
  scan.follow(reach.guide);
  if (!reach.thorough && !reach.hasty && reach.guide == nullptr) scan.shortlist_places();
  const Plan::Link& old = plan_.former(node);
  if (reach.shuns_old_legs && old.route != no_route) scan.shun(old.before, old.after);
  scanned_.clear();
  if (const int delivery = network_[node].partner; delivery != 0) {
    // Its old route is likely to set a bound that the others cannot beat.
    scan_route(old.route, scan);
    scan_routes_of(network_.nearest(node, shipments_neighbours), scan);
    scan_routes_of(network_.nearest(delivery, shipments_neighbours), scan);
    scan_routes_of(anchors, scan);
  } else {
    scan.beside(network_.nearest(node, reach.neighbours + more_neighbours));
    scan.beside(anchors);
    if (network_.has_reloads() && !reach.hasty &&
        scan.best().value > static_cast<double>(network_[node].round_trip))
      scan_between_trips(scan);
  }
  for (int other = node; (other = network_.next_companion(other)) != node;)
    scan_routes_of({&other, 1}, scan);
  if (const int usual = network_[node].usual_kind; usual >= 0) scan_kind(usual, scan);
  if (reach.thorough) scan_further(node, scan);
  if (reach.hasty && !scan.best().found()) scan_latest_routes(scan);
  scan_vehicles(node, scan);
  if (reach.thorough) scan_any_route(scan);
  if (scan.best().found() || !reach.shuns_old_legs) return scan.best();
  return cheapest_priced(node, anchors, {reach.neighbours}, bound);
}

/// The nearest few that are free to serve it.
void Reinsertion::scan_vehicles(int node, PricedScan& scan) {
  constexpr int most_ranked_tried = 6;
  const std::span<const int> kinds = network_.kinds_near(node, most_stops);
  int left = kinds.size() > Network::few_kinds ? most_ranked_tried : network_.kinds();
  for (std::size_t rank = 0; rank < kinds.size() && plan_.used() < plan_.fleet(); ++rank) {
    if (!plan_.has_spare(kinds[rank])) continue;
    scan.alone(kinds[rank]);
    if (!network_.is_barred(kinds[rank], node) && --left <= 0 && scan.best().found()) return;
  }
}

void Reinsertion::scan_kind(int kind, PricedScan& scan) {
  for (int route = 1; route < plan_.slots() && !plan_.has_spare(kind); ++route) {
    if (plan_.kind(route) == kind) scan_route(route, scan);
  }
  scan.alone(kind);
}

/// Until a place is found. In a large plan, it begins anywhere and gives up.
void Reinsertion::scan_any_route(PricedScan& scan) {
  const int routes = plan_.slots() - 1;
  const bool is_large = network_.size() > most_stops_scanned;
  const int count = is_large ? 1 + routes * (most_stops_scanned / 4) / network_.size() : routes;
  const int first = is_large && !scan.best().found() ? tools_.random.below(routes) : 0;
  for (int index = 0; index < std::min(count, routes) && !scan.best().found(); ++index)
    scan_route(1 + (first + index) % routes, scan);
}

void Reinsertion::scan_latest_routes(PricedScan& scan) {
  for (const int route : latest_routes_) {
    if (route < plan_.slots() && !scan.best().found()) scan_route(route, scan);
  }
}

void Reinsertion::scan_further(int node, PricedScan& scan) {
  const std::span<const int> near = network_.neighbours(node);
  if (!near.empty() && scan.best().value <= network_.distance(node, near[near.size() / 3])) return;
  if (plan_.slots() <= most_routes_scanned && network_.size() <= most_stops_scanned) {
    for (int route = 1; route < plan_.slots(); ++route) scan_route(route, scan);
    return;
  }
  scan_routes_of(near, scan);
  for (const int route : plan_.touched()) scan_route(route, scan);
}

/// Where a new trip could go: beside the reloads and the ends of routes.
void Reinsertion::scan_between_trips(PricedScan& scan) {
  const auto sample = [&](int first, int count, const auto& visit) {
    const int step = 1 + count / (network_.is_tabulated() ? most_routes_scanned : 10);
    for (int index = tools_.random.below(step); index < count; index += step) visit(first + index);
  };
  const int first_reload = network_.first_reload();
  sample(first_reload, network_.size() - first_reload, [&](int reload) {
    scan.beside({&reload, 1});
  });
  sample(1, plan_.slots() - 1, [&](int route) {
    scan.beside(std::array{plan_.vehicle(route).first, plan_.vehicle(route).last});
  });
}

void Reinsertion::scan_routes_of(std::span<const int> nodes, PricedScan& scan) {
  for (const int node : nodes) scan_route(plan_[node].route, scan);
}

void Reinsertion::scan_route(int route, PricedScan& scan) {
  if (route == no_route || !plan_.is_used(route) || scanned_.contains(route)) return;
  scanned_.add(route);
  scan.along(route);
}

}  // namespace ruta
