#include "ruta/search/paper/insertion_bounds.hpp"

#include <algorithm>
#include <utility>

namespace ruta::paper {
namespace {

constexpr std::size_t gaps_per_place = 3;
/// Up to this many stops, a pass over all pairs of them is too short to look at the clock for.
constexpr std::size_t long_route = 50;
constexpr std::size_t most_gaps_held = 2'000'000;

int count_stretches(const Route& route, int size) {
  return size == 0 ? 1 : std::max(0, static_cast<int>(route.size()) - size + 1);
}

}  // namespace

InsertionBounds::InsertionBounds(RouteBook& book, std::function<bool()> should_stop)
    : book_(book),
      should_stop_(std::move(should_stop)),
      size_(book.instance().size()),
      depot_(book.instance().depot()),
      symmetric_(book.instance().symmetric()),
      distances_(static_cast<std::size_t>(size_) * size_) {
  for (int from = 0; from < size_; ++from) {
    for (int to = 0; to < size_; ++to) {
      if (from != to) distances_[from * size_ + to] = book.instance().distance(from, to);
    }
  }
}

const std::vector<InsertionBounds::Remainder>& InsertionBounds::remainders(
    const OrderedRoute& route, int size) {
  std::vector<Remainder>& known = remainders_[route.key][size];
  if (!known.empty()) return known;
  book_.start_from(route);
  for (int begin = 0; begin < count_stretches(route.stops, size) && !should_stop_(); ++begin) {
    Route rest = route.stops;
    rest.erase(rest.begin() + begin, rest.begin() + begin + size);
    known.push_back(remainder_of(std::move(rest)));
    gaps_held_ += known.back().gaps.size();
  }
  return known;
}

InsertionBounds::Remainder InsertionBounds::remainder_of(Route stops) {
  if (stops.empty()) return {.gaps = {{depot_, depot_, 0}}};
  const Tour tour = book_.arc_bounds(stops);
  stops.insert(stops.begin(), depot_);
  std::vector<Gap> gaps;
  gaps.reserve(tour.arc_bounds.size());
  for (std::size_t a = 0; a < stops.size(); ++a) {
    for (std::size_t b = symmetric_ ? a : 0; b < stops.size(); ++b) {
      if (a != b) gaps.push_back({stops[a], stops[b], tour.arc_bounds[a * stops.size() + b]});
    }
  }
  Remainder remainder{.length = tour.bound};
  auto end = gaps.end();
  if (gaps.size() > gaps_per_place * stops.size()) {
    end = gaps.begin() + static_cast<std::ptrdiff_t>(gaps_per_place * stops.size());
    std::ranges::nth_element(gaps, end, {}, &Gap::rest);
    remainder.elsewhere = end->rest;
  }
  remainder.gaps.assign(gaps.begin(), end);
  for (Gap& gap : remainder.gaps) gap.rest -= distance(gap.from, gap.to);
  return remainder;
}

std::vector<InsertionBounds::Arrival> InsertionBounds::arrivals(const Route& donor, int size,
                                                                const Route& host) const {
  Route places = host;
  places.push_back(depot_);
  std::vector<Arrival> all(count_stretches(donor, size));
  for (int begin = 0; size > 0 && begin < std::ssize(all); ++begin) {
    if (host.size() > long_route && should_stop_()) break;
    Arrival& arrival = all[begin];
    arrival.stops = Stretch{begin, size}.of(donor);
    arrival.together = least_detour(places, arrival.stops);
    if (size == 2) {
      arrival.alone = {
          begin > 0 ? all[begin - 1].alone[1] : least_detour(places, arrival.stops.first(1)),
          least_detour(places, arrival.stops.last(1))};
    }
  }
  return all;
}

inline Cost InsertionBounds::via(int from, std::span<const int> stops, int to) const {
  const int one = stops.front();
  const int other = stops.back();
  if (one == other) return distance(from, one) + distance(one, to);
  return std::min(distance(from, one) + distance(one, other) + distance(other, to),
                  distance(from, other) + distance(other, one) + distance(one, to));
}

Cost InsertionBounds::least_detour(const Route& places, std::span<const int> stops) const {
  Cost least = via(depot_, stops, depot_);
  for (std::size_t a = 0; a < places.size(); ++a) {
    for (std::size_t b = symmetric_ ? a : 0; b < places.size(); ++b) {
      if (a == b) continue;
      least = std::min(least, via(places[a], stops, places[b]) - distance(places[a], places[b]));
    }
  }
  return least;
}

Cost InsertionBounds::rough(const Remainder& remainder, const Arrival& arrival) {
  if (arrival.stops.size() < 2) return remainder.length + arrival.together;
  return remainder.length + std::min(arrival.together, arrival.alone[0] + arrival.alone[1]);
}

Cost InsertionBounds::tight(const Remainder& remainder, const Arrival& arrival) const {
  if (arrival.stops.empty()) return remainder.length;
  const Cost side_by_side = in_one_gap(remainder, arrival.stops, arrival.together);
  if (arrival.stops.size() == 1) return side_by_side;
  const auto [one, other] = arrival.alone;
  const Cost apart = std::max(in_one_gap(remainder, arrival.stops.first(1), one) + other,
                              in_one_gap(remainder, arrival.stops.last(1), other) + one);
  return std::min(side_by_side, apart);
}

Cost InsertionBounds::in_one_gap(const Remainder& remainder, std::span<const int> stops,
                                 Cost detour) const {
  Cost least = remainder.elsewhere + detour;
  for (const Gap& gap : remainder.gaps) {
    least = std::min(least, gap.rest + via(gap.from, stops, gap.to));
  }
  return least;
}

void InsertionBounds::trim() {
  if (gaps_held_ <= most_gaps_held) return;
  remainders_.clear();
  gaps_held_ = 0;
}

}  // namespace ruta::paper
