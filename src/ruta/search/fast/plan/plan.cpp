#include "ruta/search/fast/plan/plan.hpp"

#include <cassert>
#include <utility>

namespace ruta {

Plan::Plan(const Network& network)
    : network_(network),
      depots_(network.kinds()),
      evaluator_(network),
      is_limited_(evaluator_.any() || !network.is_uniform() || network.has_choices()),
      notes_service_(network.has_companions() || network.has_choices()),
      heads_(network.size()),
      lengths_(network.size()),
      edited_nodes_(network.size()),
      edited_routes_(2 * network.size() + 1),
      walk_(network.size()) {
  for (int node = 0; node < network.size(); ++node) demands_.push_back(network[node].demand);
  if (network.has_splits()) saved_units_ = units_ = std::vector<Load>(network.size(), 1);
  assign({}, 0);
}

void Plan::assign(const VehicleRoutes& routes, int fleet) {
  fleet_ = fleet;
  in_use_.assign(depots_, 0);
  links_.assign(network_.size(), {});
  saved_links_ = links_;
  vehicles_ = saved_vehicles_ = {{.toll = out_of_reach}};
  audits_ = saved_audits_ = {{}};
  measured_ = {0};
  sums_ = {};
  edited_nodes_.clear();
  edited_routes_.clear();
  for (int node = depots_; notes_service_ && node < network_.size(); ++node) note_service(node);
  accounts_ = {};
  for (const VehicleRoute& route : routes) add_route(route);
  commit();
}

void Plan::reserve(int routes) {
  const int count = std::max(slots(), routes + 1);
  const Vehicle unused{.grade = vehicles_[no_route].grade};
  vehicles_.resize(count, unused);
  saved_vehicles_.resize(count, unused);
  audits_.resize(count);
  saved_audits_.resize(count);
  measured_.resize(count);
}

int Plan::empty_route(int kind) {
  if (used() == slots() - 1) reserve(slots());
  int route = slots() - 1;
  while (is_used(route)) --route;
  equip(route, kind);
  return route;
}

/// For a route that is not in use, so there is nothing to undo.
void Plan::equip(int route, int kind) {
  Vehicle& vehicle = vehicles_[route];
  vehicle.kind = vehicle.first = vehicle.last = kind;
  vehicle.room = vehicle.capacity = network_.kind(kind).capacity;
}

void Plan::set_grade(int route, int grade) {
  if (route == no_route) {
    vehicles_[route].grade = saved_vehicles_[route].grade = grade;
    return;
  }
  sums_.overload -= overload(route);
  vehicles_[route].grade = grade;
  sums_.overload += overload(route);
  edited_routes_.add(route);
}

void Plan::count_heads(int route) {
  const int depots = depots_;
  Head head{.version = version(route)};
  for (int node = vehicles_[route].first; node >= depots; node = links_[node].after) {
    head.load += demands_[node];
    ++head.stops;
    heads_[node] = head;
  }
}

bool Plan::is_covered(int node) const {
  for (int other = node; (other = network_.next_alternative(other)) != node;) {
    if (is_served(other)) return true;
  }
  return is_served(node);
}

int Plan::spare_reload(int first) const {
  for (int node = first; node < first + network_.reloads_per_depot(); ++node) {
    if (!is_served(node)) return node;
  }
  return 0;
}

VehicleRoute Plan::nodes(int route) const {
  VehicleRoute nodes{{}, kind(route)};
  if (route == no_route) return nodes;
  for (int node = vehicles_[route].first; !is_depot(node); node = links_[node].after)
    nodes.push_back(node);
  for (std::size_t place = 0; !units_.empty() && place < nodes.size(); ++place)
    nodes.units.push_back(units_[nodes[place]]);
  return nodes;
}

VehicleRoutes Plan::routes() const {
  VehicleRoutes routes;
  for (int route = 1; route < slots(); ++route) {
    if (is_used(route)) routes.push_back(nodes(route));
  }
  return routes;
}

/// The depots' links and no_route's ends take the writes meant for no one, which saves branches.
[[gnu::always_inline]] inline void Plan::join(int route, int from, int to) {
  const std::int32_t distance = network_.distance(from, to);
  links_[from].after = to;
  links_[from].leaving = distance;
  links_[to].before = from;
  links_[to].arriving = distance;
  vehicles_[route & -static_cast<int>(is_depot(from))].first = to;
  vehicles_[route & -static_cast<int>(is_depot(to))].last = from;
  sums_.length += distance;
  edited_nodes_.add(from);
  edited_nodes_.add(to);
}

/// Ends every edit of a route.
[[gnu::always_inline]] inline void Plan::add_load(int route, Load change) {
  Vehicle& vehicle = vehicles_[route];
  sums_.overload += overload_of(route, vehicle.load + change) - overload(route);
  vehicle.load += change;
  vehicle.room = positive_part(vehicle.capacity - vehicle.load);
  vehicle.version = ++versions_;
  edited_routes_.add(route);
}

inline void Plan::count_use(int route, int change) {
  sums_.used += change;
  in_use_[kind(route)] += change;
}

[[gnu::always_inline]] inline Place Plan::close_gap(Place gap, Load load) {
  join(gap.route, gap.before, gap.after);
  add_load(gap.route, -load);
  if (gap.before == gap.after) [[unlikely]]
    count_use(gap.route, -1);
  return gap;
}

[[gnu::always_inline]] inline void Plan::set_route(int node, int route) {
  links_[node].route = route;
  edited_nodes_.add(node);
  if (notes_service_) note_service(node);
}

Place Plan::remove(int first, int count, std::vector<int>& removed) {
  if (is_limited_) {
    while (network_[first].is_locked && network_[links_[first].after].is_locked)
      first = links_[first].after;
    if (network_[first].is_locked && is_depot(links_[first].after)) return leg_after(first);
    if (network_[first].is_locked) first = links_[first].after;
  }
  const Link start = links_[first];
  Load load = 0;
  int node = first;
  sums_.length -= start.arriving;
  for (; count > 0 && !is_depot(node); --count, node = links_[node].after) {
    sums_.length -= links_[node].leaving;
    load += demands_[node];
    set_route(node, no_route);
    removed.push_back(node);
  }
  return close_gap({start.route, start.before, node}, load);
}

Place Plan::remove(int node) {
  const Link link = links_[node];
  sums_.length -= Cost{link.arriving} + link.leaving;
  set_route(node, no_route);
  return close_gap({link.route, link.before, link.after}, demands_[node]);
}

void Plan::insert(int node, Place place) {
  if (place.before == place.after) [[unlikely]] {
    equip(place.route, place.before);
    count_use(place.route, 1);
  }
  sums_.length -= network_.distance(place.before, place.after);
  set_route(node, place.route);
  join(place.route, place.before, node);
  join(place.route, node, place.after);
  add_load(place.route, demands_[node]);
}

void Plan::set_units(int node, Load units) {
  units_[node] = units;
  if (network_[node].demand > 0)
    demands_[node] = network_.load_unit().of(network_.share(node, 0, units));
  if (is_limited_) evaluator_.set_units(node, units, demands_[node]);
}

int Plan::add_route(const VehicleRoute& nodes) {
  const int route = empty_route(nodes.kind);
  for (std::size_t place = 0; place < nodes.size(); ++place) {
    int node = nodes[place];
    if (network_.may_split(node))
      set_units(node, nodes.units.empty() ? network_.part(node).units : nodes.units[place]);
    if (network_.is_reload(node) && !network_[node].is_locked)
      node = spare_reload(network_.node_of(network_[node].stop));
    if (node != 0) insert(node, {route, vehicles_[route].last, nodes.kind});
  }
  return route;
}

void Plan::set_kind(int route, int kind) {
  Vehicle& vehicle = vehicles_[route];
  count_use(route, -1);
  sums_.length -= Cost{links_[vehicle.first].arriving} + links_[vehicle.last].leaving;
  sums_.overload -= overload(route);
  vehicle.kind = kind;
  vehicle.capacity = network_.kind(kind).capacity;
  sums_.overload += overload(route);
  join(route, kind, vehicle.first);
  join(route, vehicle.last, kind);
  count_use(route, 1);
  add_load(route, 0);
}

void Plan::reverse(int first, int last) {
  const Place around{links_[first].route, links_[first].before, links_[last].after};
  sums_.length -= Cost{links_[first].arriving} + links_[last].leaving;
  for (int node = first; node != around.after; node = links_[node].before) {
    Link& link = links_[node];
    std::swap(link.before, link.after);
    std::swap(link.arriving, link.leaving);
    edited_nodes_.add(node);
  }
  join(around.route, around.before, last);
  join(around.route, first, around.after);
  add_load(around.route, 0);
}

/// Gives the nodes from `first` on to another route, and returns their load.
Load Plan::hand_over(int first, int route) {
  Load load = 0;
  for (int node = first; !is_depot(node); node = links_[node].after) {
    links_[node].route = route;
    load += demands_[node];
    edited_nodes_.add(node);
  }
  return load;
}

/// Puts a tail after a leg's start, and leads it to that route's own end.
void Plan::attach(Place head, int first, int last) {
  const int depot = kind(head.route);
  sums_.length -= network_.distance(head.before, head.after);
  join(head.route, head.before, is_depot(first) ? depot : first);
  if (!is_depot(first)) {
    sums_.length -= links_[last].leaving;
    join(head.route, last, depot);
  }
  count_use(head.route,
            static_cast<int>(is_used(head.route)) - static_cast<int>(head.before != head.after));
}

void Plan::exchange_tails(Place a, Place b) {
  const Load gained = hand_over(b.after, a.route) - hand_over(a.after, b.route);
  const auto [a_last, b_last] = std::pair(vehicles_[a.route].last, vehicles_[b.route].last);
  attach(a, b.after, b_last);
  attach(b, a.after, a_last);
  add_load(a.route, gained);
  add_load(b.route, -gained);
}

bool Plan::is_consistent(int route) const {
  Load load = 0;
  int last = kind(route);
  for (const int node : nodes(route)) {
    const Link& link = links_[node];
    if (link.route != route || link.before != last) return false;
    if (link.arriving != network_.distance(last, node)) return false;
    if (link.leaving != network_.distance(node, link.after)) return false;
    load += demands_[node];
    last = node;
  }
  return last == vehicles_[route].last && load == vehicles_[route].load &&
         (is_depot(last) || links_[last].after == kind(route));
}

void Plan::commit() {
  if (is_limited_) {
    refresh_touched();
    for (const int route : touched()) saved_audits_[route] = audits_[route];
    saved_accounts_ = accounts_;
  }
  for (const int node : edited_nodes()) saved_links_[node] = links_[node];
  for (const int node : units_.empty() ? std::span<const int>{} : edited_nodes())
    saved_units_[node] = units_[node];
  for (const int route : touched()) {
    assert(is_consistent(route));
    saved_vehicles_[route] = vehicles_[route];
  }
  edited_nodes_.clear();
  edited_routes_.clear();
  saved_ = sums_;
}

void Plan::undo() {
  for (const int node : edited_nodes()) links_[node] = saved_links_[node];
  for (const int node : units_.empty() ? std::span<const int>{} : edited_nodes()) {
    if (units_[node] != saved_units_[node]) set_units(node, saved_units_[node]);
  }
  for (const int route : touched()) {
    in_use_[kind(route)] -= static_cast<int>(is_used(route));
    vehicles_[route] = saved_vehicles_[route];
    in_use_[kind(route)] += static_cast<int>(is_used(route));
  }
  if (is_limited_) undo_accounts();
  edited_nodes_.clear();
  edited_routes_.clear();
  sums_ = saved_;
}

}  // namespace ruta
