#include "ruta/search/fast/moves/trip_moves.hpp"

#include <algorithm>
#include <optional>

namespace ruta {

/// Lists the trips that are not locked and, without reloads, the empty ones between them.
void TripMoves::spell_out(int route, Tour& tour) const {
  const Network& network = plan_.network();
  tour = {route, plan_.nodes(route)};
  std::size_t begin = network.kind(tour.nodes.kind).locked.size();
  const auto add = [&](std::size_t end) {
    if (!network.has_reloads()) tour.trips.push_back({begin, begin});
    if (begin < end) tour.trips.push_back({begin, end});
  };
  int on_board = 0;
  for (std::size_t index = begin; index < tour.nodes.size(); ++index) {
    const Network::Node& it = network[tour.nodes[index]];
    if (it.partner != 0) on_board += it.is_pickup ? 1 : -1;
    const bool reloads = network.is_reload(tour.nodes[index]);
    if (on_board > 0 || (!reloads && (it.partner == 0 || network.has_reloads()))) continue;
    add(reloads ? index : index + 1);
    begin = index + 1;
  }
  add(tour.nodes.size());
  if (!network.has_reloads() && begin < tour.nodes.size())
    tour.trips.push_back({tour.nodes.size(), tour.nodes.size()});
}

/// A neighbour's half the time.
int TripMoves::other_route(int node) {
  const std::span<const int> near = plan_.network().neighbours(node);
  if (near.empty() || random_.below(2) == 0) return 1 + random_.below(plan_.slots() - 1);
  return plan_[near[random_.below(static_cast<int>(near.size()))]].route;
}

void TripMoves::work_out(Trip own, Trip other) {
  const auto append = [](Route& nodes, const Tour& tour, Trip part) {
    for (std::size_t index = part.begin; index < part.end; ++index)
      nodes.push_back(tour.nodes[index]);
  };
  at_home_.nodes.clear();
  at_host_.nodes.clear();
  if (home_.route != host_.route) {
    append(at_home_.nodes, host_, at_host_.replaced = other);
    append(at_host_.nodes, home_, at_home_.replaced = own);
    return;
  }
  if (other.end <= own.begin) std::swap(own, other);
  at_home_.replaced = {own.begin, other.end};
  for (const Trip part : {other, Trip{own.end, other.begin}, own})
    append(at_home_.nodes, home_, part);
}

double TripMoves::value_with(const Tour& tour, const Change& change, double enough) const {
  const int kind = tour.nodes.kind;
  const auto [begin, end] = change.replaced;
  const Splice splice{kind, begin == 0 ? kind : tour.nodes[begin - 1], change.nodes,
                      end == tour.nodes.size() ? kind : tour.nodes[end]};
  const double bare = plan_.bare_value(splice);
  return bare >= enough ? bare : bare + plan_.charge(splice, enough - bare);
}

void TripMoves::take_out(const Tour& tour, const Change& change) {
  for (std::size_t index = change.replaced.begin; index < change.replaced.end; ++index)
    plan_.remove(tour.nodes[index]);
}

void TripMoves::put_in(const Tour& tour, const Change& change) {
  const int kind = tour.nodes.kind;
  const auto [begin, end] = change.replaced;
  Place place{tour.route, begin == 0 ? kind : tour.nodes[begin - 1],
              end == tour.nodes.size() ? kind : tour.nodes[end]};
  for (const int node : change.nodes) {
    plan_.insert(node, place);
    place.before = node;
  }
}

void TripMoves::exchange(int node) {
  constexpr int most_tried = 16;
  const int host = other_route(node);
  if (host == no_route || !plan_.is_used(host)) return;
  plan_.charge(plan_[node].route, host);  // For their summaries.
  spell_out(plan_[node].route, home_);
  spell_out(host, host_);
  const auto index = static_cast<std::size_t>(plan_.head(node).stops - 1);
  const auto own = std::ranges::find_if(
      home_.trips, [&](Trip trip) { return trip.begin <= index && index < trip.end; });
  if (own == home_.trips.end()) return;

  const bool is_alone = home_.route == host;
  random_.shuffle(host_.trips);
  host_.trips.resize(std::min<std::size_t>(host_.trips.size(), most_tried));
  std::optional<Trip> best;
  for (double least = any_distance; const Trip other : host_.trips) {
    if (is_alone && other.begin >= own->begin && other.end <= own->end) continue;
    work_out(*own, other);
    double value = value_with(home_, at_home_, least);
    if (!is_alone && value < least) value += value_with(host_, at_host_, least - value);
    if (value < least) std::tie(least, best) = std::pair(value, other);
  }
  if (!best) return;
  work_out(*own, *best);
  take_out(home_, at_home_);
  if (!is_alone) take_out(host_, at_host_);
  put_in(home_, at_home_);
  if (!is_alone) put_in(host_, at_host_);
}

}  // namespace ruta
