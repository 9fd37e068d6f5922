#include "ruta/search/fast/moves/insertion.hpp"

#include <cassert>
#include <utility>

#include "ruta/evaluation/pickup_cursor.hpp"

namespace ruta {

void apply(Plan& plan, int node, const Insertion& insertion) {
  [[maybe_unused]] const Prediction prediction(
      plan, insertion.value - insertion.bias - plan.reward(node));
  insert(plan, node, insertion);
  assert(prediction.came_true());
}

void insert(Plan& plan, int node, const Insertion& insertion) {
  plan.insert(node, insertion.place);
  if (insertion.delivery.route != no_route) {
    Place leg = insertion.delivery;
    if (leg.before == insertion.place.before) leg.before = node;
    plan.insert(plan.network()[node].partner, leg);
  } else if (insertion.reload != 0) {
    const int reload = plan.spare_reload(insertion.reload);
    plan.insert(reload, insertion.reloads_first ? plan.leg_before(node) : plan.leg_after(node));
  }
}

PricedScan::PricedScan(Plan& plan, int node, double bound, Blinker* blinker)
    : plan_(plan),
      network_(plan.network()),
      node_(node),
      delivery_(network_[node].partner),
      demand_(plan.demand(node) + plan.demand(delivery_)),
      to_node_(network_.row_to(node)),
      from_node_(network_.row_from(node)),
      blinker_(blinker),
      has_slopes_(network_.is_metric() &&
                  (plan.evaluator().punctuality() != nullptr || plan.evaluator().has_slopes())),
      best_{bound} {}

inline PricedScan::Host PricedScan::host(int route) {
  const Plan::Vehicle& vehicle = plan_.vehicle(route);
  const Network::Kind& kind = network_.kind(vehicle.kind);
  const double toll = plan_.priced(0, plan_.overload_added(route, demand_)) +
                      (plan_.is_used(route) ? 0 : kind.fixed);
  const double service = plan_.evaluator().service_charge(vehicle.kind, node_) +
                         plan_.evaluator().service_charge(vehicle.kind, delivery_);
  const double least =
      toll + service +
      (network_.is_barred(vehicle.kind, node_) ? plan_.weights()[Limit::barred] : 0) +
      (network_.is_barred(vehicle.kind, delivery_) ? plan_.weights()[Limit::barred] : 0);
  if (network_.is_metric() && least - plan_.waiting_cost(route) >= best_.value)
    return {.least = prohibitive};
  const double charge = plan_.charge(route);
  const double sunk = plan_.sunk_cost(route);
  // The node's own service is paid for already, and may take the place of waiting too.
  const double relief = network_.is_metric() ? plan_.waiting_cost(route) : charge - sunk;
  Host host{vehicle.kind, kind.rate, charge, sunk + service, toll, least - relief, kind.rate};
  if (has_slopes_) add_slopes(host, route);
  return host;
}

void PricedScan::add_slopes(Host& host, int route) const {
  const Evaluator& evaluator = plan_.evaluator();
  if (const Punctuality* punctuality = evaluator.punctuality();
      punctuality != nullptr && plan_.is_used(route)) {
    const Splice whole{host.kind, plan_.vehicle(route).last, {}, host.kind};
    host.unpunctuality = punctuality->priced(punctuality->of(whole), plan_.weights());
  }
  const Evaluator::Slope slope = evaluator.slope(plan_.finding(route), node_, delivery_);
  host.steepness += slope.per_length;
  host.least += slope.for_nodes;
}

inline bool PricedScan::is_shunned(const Place& place) const {
  return std::ranges::any_of(shunned_,
                             [&](int node) { return node == place.before || node == place.after; });
}

inline void PricedScan::offer(const Insertion& insertion) {
  if (insertion.value >= best_.value) return;
  if (is_shunned(insertion.place)) return;
  if (blinker_ != nullptr && blinker_->blinks()) return;
  const double bias = guide_ == nullptr ? 0 : guide_->bias(node_, insertion);
  if (insertion.value + bias >= best_.value) return;
  best_ = insertion;
  best_.value += best_.bias = bias;
}

void PricedScan::shortlist_places() {
  shortlists_ = network_.instance().is_walked() &&
                network_.customer_count() >= Forecast::fewest_stops * plan_.used();
}

void PricedScan::add_finalist(Finalist finalist) {
  constexpr std::size_t most = 4;
  if (is_shunned(finalist.insertion.place)) return;
  if (finalists_.empty()) walked_value_ = best_.value;
  const auto value_of = [](const Finalist& it) { return it.insertion.value; };
  const auto place = std::ranges::upper_bound(finalists_, value_of(finalist), {}, value_of);
  finalists_.insert(place, std::move(finalist));
  if (finalists_.size() > most) finalists_.pop_back();
  if (finalists_.size() == most) best_.value = value_of(finalists_.back());
}

void PricedScan::judge_finalists() {
  best_.value = walked_value_;
  for (auto& [insertion, bare_value, kind, middle] : finalists_) {
    if (insertion.value >= best_.value) break;
    const Place& last = delivery_ != 0 ? insertion.delivery : insertion.place;
    const double enough = best_.value - bare_value;
    const double charge = plan_.charge({kind, insertion.place.before, middle, last.after}, enough);
    insertion.value = bare_value + charge;
    if (charge < enough) offer(insertion);
  }
  finalists_.clear();
}

/// The insertion's value lacks the charge of the route that it makes, which is returned.
[[gnu::always_inline]] inline double PricedScan::try_place(Insertion insertion,
                                                           const Splice& splice) {
  const double bare_value = insertion.value;
  const double enough = best_.value - bare_value;
  const double charge = shortlists_ ? plan_.evaluator().charge(splice, plan_.weights(), enough,
                                                               Evaluator::Care::guess)
                                    : plan_.charge(splice, enough);
  if (charge >= enough || (insertion.reload != 0 && plan_.spare_reload(insertion.reload) == 0))
    return charge;
  insertion.value += charge;
  if (shortlists_) [[unlikely]] {
    add_finalist(
        {insertion, bare_value, splice.kind, {splice.middle.begin(), splice.middle.end()}});
  } else {
    offer(insertion);
  }
  return charge;
}

[[gnu::always_inline]] inline void PricedScan::price(const Host& host, Place place, Cost length) {
  const double detour = host.rate * static_cast<double>(length);
  const double least = host.steepness * static_cast<double>(length) + host.least;
  if (least >= best_.value) return;
  const Splice splice{host.kind, place.before, {&node_, 1}, place.after};
  if (const Punctuality* punctuality = has_slopes_ ? plan_.evaluator().punctuality() : nullptr) {
    if (least + punctuality->priced(punctuality->of(splice), plan_.weights()) -
            host.unpunctuality >=
        best_.value)
      return;
  }
  const double penalty = try_place({detour + host.toll - host.charge, place}, splice);
  if (tries_reloads_ && penalty > host.sunk) price_with_reloads(host, place);
}

/// The node then begins a trip or ends one. A trip has a customer, so no reload goes beside
/// another.
void PricedScan::price_with_reloads(const Host& host, Place place) {
  for (const int first : network_.kind(host.kind).reloads) {
    for (const bool reloads_first : {true, false}) {
      const bool unloads =
          !reloads_first && plan_.is_depot(place.after) && network_.has(Feature::empty_returns);
      // A vehicle that has left may turn back at once.
      const bool turns_back = reloads_first && plan_.is_depot(place.before) &&
                              network_.instance().history(host.kind) != nullptr;
      if (!network_.is_customer(reloads_first ? place.before : place.after) && !unloads &&
          !turns_back)
        continue;
      const std::array middle = reloads_first ? std::array{first, node_} : std::array{node_, first};
      const Cost length = Cost{network_.distance(place.before, middle[0])} +
                          network_.distance(middle[0], middle[1]) +
                          network_.distance(middle[1], place.after) -
                          network_.distance(place.before, place.after);
      const double value = host.rate * static_cast<double>(length) + host.toll - host.charge;
      if (value >= best_.value) continue;
      try_place({value, place, {}, first, reloads_first},
                {host.kind, place.before, middle, place.after});
    }
  }
}

void PricedScan::beside(std::span<const int> anchors, int except) {
  const double least_rate = network_.is_metric() ? network_.rates().least_rate : 0;
  Host there;
  int hosts_route = no_route;
  for (const int anchor : anchors) {
    const Plan::Link& link = plan_[anchor];
    if (link.route == no_route || link.route == except) continue;
    const Cost ahead = to_node_[link.before] + from_node_[anchor] - link.arriving;
    const Cost behind = to_node_[anchor] + from_node_[link.after] - link.leaving;
    if (network_.is_metric() &&
        least_rate * static_cast<double>(std::min(ahead, behind)) >= best_.value)
      continue;
    if (std::exchange(hosts_route, link.route) != link.route) there = host(link.route);
    price(there, plan_.leg_before(anchor), ahead);
    price(there, plan_.leg_after(anchor), behind);
  }
}

void PricedScan::along(int route) {
  const Host there = host(route);
  if (there.least >= prohibitive) return;
  if (delivery_ != 0) return price_shipments(there, route);
  for (Place leg{route, there.kind, plan_.vehicle(route).first};;
       leg = plan_.leg_after(leg.after)) {
    price(there, leg,
          to_node_[leg.before] + from_node_[leg.after] - network_.distance(leg.before, leg.after));
    if (plan_.is_depot(leg.after)) return;
  }
}

void PricedScan::alone(int kind) {
  const Network::Kind& it = network_.kind(kind);
  const double least = it.fixed + it.rate * static_cast<double>(to_node_[kind] + from_node_[kind]);
  if (!plan_.may_open(kind) || (network_.is_metric() && least >= best_.value)) return;
  along(plan_.empty_route(kind));
}

/// Calls visit(leg) in the route's order. On a very long one, only for the legs at its ends and
/// beside the neighbours of the shipment's, if it has any of those.
template <class Visit>
void PricedScan::for_likely_legs(int route, const Visit& visit) {
  constexpr int long_route = 200;
  constexpr int neighbours = 12;
  const Plan::Vehicle& vehicle = plan_.vehicle(route);
  visit(Place{route, vehicle.kind, vehicle.first});
  if (!plan_.is_used(route)) return;
  std::vector<int> starts;
  const auto add_beside = [&](int near) {
    if (plan_[near].route != route) return;
    starts.push_back(near);
    if (near != vehicle.first) starts.push_back(plan_[near].before);
  };
  if (plan_.head(vehicle.last).stops > long_route) {
    for (const int near : network_.nearest(node_, neighbours)) add_beside(near);
    // While a first plan is made, those numbered just before it are the nearest that are served.
    for (int near = node_; starts.empty() && near > std::max(0, node_ - long_route); near -= 5)
      add_beside(near);
  }
  if (starts.empty()) {
    for (int node = vehicle.first; !plan_.is_depot(node); node = plan_[node].after)
      visit(plan_.leg_after(node));
    return;
  }
  starts.push_back(vehicle.last);
  for (const int near : network_.nearest(delivery_, neighbours)) add_beside(near);
  std::ranges::sort(starts, {}, [this](int node) { return plan_.head(node).stops; });
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  for (const int node : starts) visit(plan_.leg_after(node));
}

/// Lists the route's legs with the detours of either end, so that a pickup is followed only if some
/// delivery after it is near enough.
void PricedScan::price_shipments(const Host& host, int route) {
  thread_local std::vector<ShipmentLeg> legs;
  legs.clear();
  const Network::Row to_delivery = network_.row_to(delivery_);
  const Network::Row from_delivery = network_.row_from(delivery_);
  const Cost between = from_node_[delivery_];
  for_likely_legs(
      route, [&](Place leg) __attribute__((always_inline)) {
        const Cost direct = plan_.is_depot(leg.before) ? network_.distance(leg.before, leg.after)
                                                       : plan_[leg.before].leaving;
        const auto [to_pickup, onward] = std::pair(to_node_[leg.before], from_delivery[leg.after]);
        legs.push_back({leg, to_pickup + from_node_[leg.after] - direct,
                        to_delivery[leg.before] + onward - direct,
                        to_pickup + between + onward - direct});
      });
  for (std::size_t index = legs.size() - 1; index-- > 0;)
    legs[index].least_later = std::min(legs[index + 1].delivery, legs[index + 1].least_later);
  const Timing* timing = plan_.evaluator().timing();
  for (std::span<const ShipmentLeg> rest = legs; !rest.empty(); rest = rest.subspan(1)) {
    const ShipmentLeg& first = rest.front();
    const auto least = static_cast<double>(std::min(first.both, first.pickup + first.least_later));
    if (host.steepness * least + host.least >= best_.value) continue;
    if (timing != nullptr && network_.is_metric()) {
      const Time late = timing->visit(timing->after(first.place.before), 0, node_).warp;
      const double lateness = plan_.weights()[Limit::time_warp] * static_cast<double>(late);
      if (host.toll + host.sunk + lateness - host.charge >= best_.value)
        return;  // It only gets later.
    }
    price_deliveries(host, rest);
  }
}

/// Drives on from a pickup on the first of these legs. Only the places that distance, time and load
/// allow are priced in full.
void PricedScan::price_deliveries(const Host& host, std::span<const ShipmentLeg> legs) {
  const Place pickup = legs.front().place;
  const auto value_of = [&](Cost length, double charge) {
    return host.rate * static_cast<double>(length) + host.toll + (charge - host.charge);
  };
  const auto is_beaten = [&](Cost length, double penalty) {
    return value_of(length, host.sunk + penalty) >= best_.value;
  };
  PickupCursor cursor(plan_.evaluator(), network_, plan_.weights(), host.kind, pickup.before);
  cursor.advance(node_);
  cursor.board();
  if (network_.is_metric() && is_beaten(legs.front().pickup, cursor.lateness(pickup.after))) return;
  const bool knows_lateness = has_slopes_ && plan_.evaluator().punctuality() != nullptr;
  const auto room_at = [&](Cost length) {
    return best_.value - host.steepness * static_cast<double>(length) - host.least;
  };
  const double later = knows_lateness ? cursor.unpunctuality(pickup.after) - host.unpunctuality : 0;
  thread_local std::vector<int> middle;
  middle.assign(1, node_);
  for (const ShipmentLeg& leg : legs) {
    for (int here = middle.back(); &leg != legs.data() && here != leg.place.before;) {
      here = here == node_ ? pickup.after : plan_[here].after;
      middle.push_back(here);
      cursor.advance(here);
    }
    const Cost length = middle.size() == 1 ? leg.both : legs.front().pickup + leg.delivery;
    const Cost least = std::min(length, legs.front().pickup + leg.least_later);
    if (is_beaten(least, cursor.penalty()) || (knows_lateness && later >= room_at(least))) return;
    if (room_at(length) > 0 &&
        !(knows_lateness && cursor.unpunctuality(delivery_, leg.place.after) - host.unpunctuality >=
                                room_at(length)) &&
        !is_beaten(length, cursor.penalty(delivery_, leg.place.after)) &&
        !is_beaten(length, cursor.shift_charge(delivery_, leg.place.after))) {
      middle.push_back(delivery_);
      try_place({value_of(length, 0), pickup, leg.place},
                {host.kind, pickup.before, middle, leg.place.after});
      middle.pop_back();
    }
  }
}

}  // namespace ruta
