#include "ruta/search/fast/plan/plan.hpp"

#include <cassert>
#include <utility>

namespace ruta {
namespace {

constexpr std::uint64_t never_measured = ~std::uint64_t{0};

}  // namespace

Plan::Plan(const Network& network)
    : network_(network),
      capacity_(network.load_unit().capacity()),
      limits_(network),
      is_limited_(limits_.any()),
      has_companions_(network.has_companions()),
      heads_(network.size()),
      edited_nodes_(network.size()),
      edited_routes_(2 * network.size() + 1),
      walk_(network.size()) {
  for (int node = 0; node < network.size(); ++node) demands_.push_back(network[node].demand);
  assign({}, 0);
}

void Plan::assign(const Routes& routes, int fleet) {
  fleet_ = fleet;
  links_.assign(network_.size(), {});
  saved_links_ = links_;
  vehicles_ = saved_vehicles_ = {{.toll = out_of_reach}};
  breaches_ = saved_breaches_ = {{}};
  measured_ = {0};
  sums_ = {};
  excess_ = {};
  edited_nodes_.clear();
  edited_routes_.clear();
  for (int node = 1; has_companions_ && node < network_.size(); ++node) tell_companions(node);
  for (const Route& route : routes) add_route(route);
  commit();
}

void Plan::reserve(int routes) {
  const int count = std::max(slots(), routes + 1);
  vehicles_.resize(count, {.room = capacity_});
  saved_vehicles_.resize(count, {.room = capacity_});
  breaches_.resize(count);
  saved_breaches_.resize(count);
  measured_.resize(count);
}

int Plan::empty_route() {
  if (used() == slots() - 1) reserve(slots());
  int route = slots() - 1;
  while (vehicles_[route].first != 0) --route;
  return route;
}

Route Plan::nodes(int route) const {
  Route nodes;
  if (route == no_route) return nodes;
  for (int node = vehicles_[route].first; node != 0; node = links_[node].after) {
    nodes.push_back(node);
  }
  return nodes;
}

Routes Plan::routes() const {
  Routes routes;
  for (int route = 1; route < slots(); ++route) {
    if (vehicles_[route].first != 0) routes.push_back(nodes(route));
  }
  return routes;
}

/// The depot's link and no_route's ends take the writes meant for no one, which saves branches.
[[gnu::always_inline]] inline void Plan::join(int route, int from, int to) {
  const std::int32_t distance = network_.distance(from, to);
  links_[from].after = to;
  links_[from].leaving = distance;
  links_[to].before = from;
  links_[to].arriving = distance;
  vehicles_[route & -static_cast<int>(from == 0)].first = to;
  vehicles_[route & -static_cast<int>(to == 0)].last = from;
  sums_.length += distance;
  edited_nodes_.add(from);
  edited_nodes_.add(to);
}

/// Ends every edit of a route.
[[gnu::always_inline]] inline void Plan::add_load(int route, Load change) {
  Vehicle& vehicle = vehicles_[route];
  sums_.overload += overload_of(vehicle.load + change) - overload_of(vehicle.load);
  vehicle.load += change;
  vehicle.room = positive_part(capacity_ - vehicle.load);
  vehicle.version = ++versions_;
  edited_routes_.add(route);
}

[[gnu::always_inline]] inline Place Plan::close_gap(Place gap, Load load) {
  join(gap.route, gap.before, gap.after);
  add_load(gap.route, -load);
  sums_.used -= static_cast<int>((gap.before | gap.after) == 0);
  return gap;
}

[[gnu::always_inline]] inline void Plan::set_route(int node, int route) {
  links_[node].route = route;
  edited_nodes_.add(node);
  if (has_companions_) tell_companions(node);
}

/// A route's excess depends on which of its nodes' companions are served.
void Plan::tell_companions(int node) {
  if (network_.next_companion(node) == node) return;
  limits_.set_served(node, links_[node].route != no_route);
  for (int other = node; (other = network_.next_companion(other)) != node;) {
    if (links_[other].route == no_route) continue;
    measured_[links_[other].route] = never_measured;
    edited_routes_.add(links_[other].route);
  }
}

Place Plan::remove(int first, int count, std::vector<int>& removed) {
  const Link start = links_[first];
  Load load = 0;
  int node = first;
  sums_.length -= start.arriving;
  for (; count > 0 && node != 0; --count, node = links_[node].after) {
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
  sums_.length -= network_.distance(place.before, place.after);
  sums_.used += static_cast<int>((place.before | place.after) == 0);
  set_route(node, place.route);
  join(place.route, place.before, node);
  join(place.route, node, place.after);
  add_load(place.route, demands_[node]);
}

int Plan::add_route(std::span<const int> nodes) {
  const int route = empty_route();
  for (const int node : nodes) insert(node, {route, vehicles_[route].last, 0});
  return route;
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
  for (int node = first; node != 0; node = links_[node].after) {
    links_[node].route = route;
    load += demands_[node];
    edited_nodes_.add(node);
  }
  return load;
}

void Plan::exchange_tails(Place a, Place b) {
  const auto in_use = [](int from, int to) { return static_cast<int>((from | to) != 0); };
  sums_.used += in_use(a.before, b.after) + in_use(b.before, a.after) - in_use(a.before, a.after) -
                in_use(b.before, b.after);
  sums_.length -= Cost{network_.distance(a.before, a.after)} + network_.distance(b.before, b.after);
  const Load gained = hand_over(b.after, a.route) - hand_over(a.after, b.route);
  std::swap(vehicles_[a.route].last, vehicles_[b.route].last);
  join(a.route, a.before, b.after);
  join(b.route, b.before, a.after);
  add_load(a.route, gained);
  add_load(b.route, -gained);
}

/// Brings the route's heads up to date, and returns its nodes.
std::span<const int> Plan::walk(int route) {
  Head head{.version = version(route)};
  for (int node = vehicles_[route].first; node != 0; node = links_[node].after) {
    head.load += demands_[node];
    walk_[head.stops++] = node;
    heads_[node] = head;
  }
  return {walk_.data(), static_cast<std::size_t>(head.stops)};
}

void Plan::measure(int route) {
  const Excess excess = limits_.measure(walk(route), overload(route) > 0);
  measured_[route] = version(route);
  Breach& breach = breaches_[route];
  std::int64_t any = 0;
  for (int limit = 0; limit < limit_count; ++limit) {
    excess_[limit] += excess[limit] - breach.excess[limit];
    any |= excess[limit];
  }
  breach = {excess, any != 0};
}

void Plan::refresh_touched() {
  if (!is_limited_) return;
  for (const int route : touched()) refresh(route);
}

double Plan::added_penalty() {
  refresh_touched();
  Excess added = excess_;
  for (int limit = 0; limit < limit_count; ++limit) added[limit] -= saved_excess_[limit];
  return penalty_of(added, prices_);
}

double Plan::value() {
  refresh_touched();
  return priced(sums_.length, sums_.overload) + penalty_of(excess_, prices_);
}

unsigned Plan::broken_other_limits() {
  refresh_touched();
  unsigned broken = 0;
  for (int limit = 0; limit < limit_count; ++limit)
    broken |= (excess_[limit] > 0 ? 1U : 0U) << limit;
  return broken;
}

bool Plan::is_consistent(int route) const {
  Load load = 0;
  int last = 0;
  for (const int node : nodes(route)) {
    const Link& link = links_[node];
    if (link.route != route || link.before != last) return false;
    if (link.arriving != network_.distance(last, node)) return false;
    if (link.leaving != network_.distance(node, link.after)) return false;
    load += demands_[node];
    last = node;
  }
  return last == vehicles_[route].last && load == vehicles_[route].load;
}

void Plan::commit() {
  if (is_limited_) {
    refresh_touched();
    for (const int route : touched()) saved_breaches_[route] = breaches_[route];
    saved_excess_ = excess_;
  }
  for (const int node : edited_nodes()) saved_links_[node] = links_[node];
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
  for (const int route : touched()) vehicles_[route] = saved_vehicles_[route];
  if (is_limited_) {
    for (const int route : touched()) {
      breaches_[route] = saved_breaches_[route];
      measured_[route] = never_measured;  // Its nodes' summaries may be of other routes by now.
    }
    excess_ = saved_excess_;
  }
  for (const int node : has_companions_ ? edited_nodes() : std::span<const int>()) {
    if (network_.next_companion(node) == node) continue;
    limits_.set_served(node, links_[node].route != no_route);
  }
  edited_nodes_.clear();
  edited_routes_.clear();
  sums_ = saved_;
}

}  // namespace ruta
