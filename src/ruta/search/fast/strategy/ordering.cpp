#include "ruta/search/fast/strategy/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/evaluation/network/neighbours.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/routing/long_route/long_route.hpp"
#include "ruta/search/fast/strategy/partition.hpp"

namespace ruta {
namespace {

using Pairs = std::vector<std::pair<int, int>>;

/// Some consecutive stops of a route and the calls on either side, as LongRoute numbers them.
class Places {
 public:
  Places(const Instance& instance, std::span<const int> calls)
      : instance_(instance), stops_(calls.begin(), calls.end()) {}

  [[nodiscard]] int size() const { return static_cast<int>(stops_.size()); }
  [[nodiscard]] int operator[](int place) const { return stops_[place]; }
  [[nodiscard]] Cost distance(int from, int to) const {
    return instance_.leg_distance(stops_[from], stops_[to]);
  }

  /// Each stop's nearest, and ever fewer stops' nearest among themselves, for the gaps between
  /// clusters. The start and the end may be beside any stop.
  [[nodiscard]] Pairs near_pairs(Random& random) const {
    std::vector<int> sample(size() - 2);
    std::iota(sample.begin(), sample.end(), 1);
    Pairs pairs;
    for (const int place : sample) pairs.insert(pairs.end(), {{0, place}, {place, size() - 1}});
    const Neighbours nearest =
        neighbours_of(sample, instance_.problem().metric == Metric::matrix ? 12 : 8);
    for (const int place : sample) {
      for (const int other : nearest.of(place - 1)) pairs.emplace_back(place, other + 1);
    }
    random.shuffle(sample);
    while (sample.size() > 8) {
      sample.resize(sample.size() / 3);
      const Neighbours far = neighbours_of(sample, 6);
      for (int index = 0; index < std::ssize(sample); ++index) {
        for (const int other : far.of(index))
          pairs.push_back(drawn_together(nearest, sample[index], sample[other]));
      }
    }
    return pairs;
  }

 private:
  [[nodiscard]] Neighbours neighbours_of(Route places, int most) const {
    for (int& place : places) place = stops_[place];
    return {instance_, places, most};
  }

  /// Moves each end to a neighbour that is nearer to the other, for as long as there is one.
  [[nodiscard]] std::pair<int, int> drawn_together(const Neighbours& nearest, int one,
                                                   int other) const {
    Cost least = distance(one, other);
    for (int idle = 0; idle < 2; std::swap(one, other)) {
      ++idle;
      for (const int index : nearest.of(one - 1)) {
        const Cost length = distance(index + 1, other);
        if (length >= least || index + 1 == other) continue;
        std::tie(least, one, idle) = std::tuple(length, index + 1, 0);
      }
    }
    return {one, other};
  }

  const Instance& instance_;
  Route stops_;
};

/// The first and the last call of each long stretch whose stops may be served in any shorter order:
/// they carry nothing but deliveries, and all are open from its start to its end.
Pairs free_stretches(const Instance& instance, const Journey& journey) {
  constexpr int fewest_stops = 30;
  if (journey.vehicle.terms.profile) return {};
  const auto last = static_cast<int>(journey.calls.size()) - 1;
  Pairs found;
  for (auto from = static_cast<int>(journey.vehicle.locked.size()); from < last;) {
    double closes = unlimited;
    int to = from + 1;
    for (; to < last; ++to) {
      const Stop& stop = instance.problem().stops[journey.calls[to]];
      closes = std::min(closes, stop.window.closes);
      if (stop.is_depot || !stop.collect.empty() || instance.partner(journey.calls[to]) >= 0 ||
          stop.window.opens > journey.times[from].departure ||
          closes < journey.times[to + 1].arrival)
        break;
    }
    if (to - from > fewest_stops) found.emplace_back(from, to);
    from = to;
  }
  return found;
}

class Ordering {
 public:
  Ordering(ThreadPool& pool, VehicleRoutes& routes, double until)
      : pool_(pool),
        instance_(pool[0].run().instance()),
        routes_(routes),
        from_(pool.fraction()),
        until_(until),
        is_symmetric_(has_symmetric_legs(instance_.problem())) {
    for (int route = 0; route < std::ssize(routes); ++route) {
      const Journey journey(instance_, routes[route], routes[route].kind);
      for (const auto& [from, to] : free_stretches(instance_, journey)) {
        pieces_.push_back(
            {route, from, {instance_, std::span(journey.calls).subspan(from, to - from + 1)}});
        stops_ += to - from - 1;
      }
    }
  }

  /// Of the stops served.
  [[nodiscard]] double share_ordered() const { return stops_ / count_stops(routes_); }

  void order_all() {
    constexpr int rounds = 20;
    pool_.share(static_cast<int>(pieces_.size()),
                [this](int worker, int piece) { prepare(pool_[worker], pieces_[piece]); });
    for (int round = 0; round < rounds && pool_.fraction() < until_; ++round) {
      const std::vector<Span> stretches = cut_routes();
      std::vector<double> sizes;
      for (const Span& it : stretches) sizes.push_back(it.last - it.first);
      const double from = pool_.fraction();
      const std::vector<double> deadlines =
          pool_.deadlines(sizes, from, from + (until_ - from) / (rounds - round));
      pool_.share(static_cast<int>(stretches.size()), [&](int worker, int task) {
        improve(pool_[worker], stretches[task], round == 0, deadlines[task]);
      });
      keep_gains();
    }
  }

 private:
  struct Piece {
    int route;
    int first;  ///< The position of its first stop.
    Places places;
    std::optional<LongRoute> order;
  };

  /// What one thread improves at a time.
  struct Span {
    Piece* piece;
    int first;
    int last;
  };

  void prepare(Worker& worker, Piece& piece) const {
    const Places& places = piece.places;
    if (worker.fraction() >= until_) return;
    const double began = worker.run().seconds();
    const double hurries_at = std::lerp(worker.fraction(), until_, 0.15);
    piece.order.emplace(
        places.size(), is_symmetric_,
        [&places](int from, int to) { return places.distance(from, to); },
        places.near_pairs(worker.random()), [&] { return worker.fraction() >= hurries_at; });
    ++worker.statistics().lr_calls;
    worker.statistics().lr_seconds += worker.run().seconds() - began;
  }

  /// Cuts fall elsewhere each round. A route's first and last stretch add up to one, and the pool
  /// gives both to one thread.
  std::vector<Span> cut_routes() {
    constexpr int fewest_stops = 1000;
    constexpr int most_stops_at_once = 30'000;
    std::vector<Span> stretches;
    for (Piece& piece : pieces_) {
      if (!piece.order) continue;
      const int legs = piece.places.size() - 1;
      const int share = legs / most_stops_at_once / pool_.size() + 1;
      const int count =
          std::clamp(static_cast<int>(std::lround(legs / stops_ * pool_.size())) * share, 1,
                     1 + legs / fewest_stops);
      int first = 0;
      for (double cut = count > 1 ? pool_[0].random().unit() : 1; first < legs; ++cut) {
        const int last = std::min(legs, static_cast<int>(std::ceil(cut * legs / count)));
        stretches.push_back({&piece, std::exchange(first, last), last});
      }
    }
    return stretches;
  }

  void improve(Worker& worker, const Span& stretch, bool is_first, double deadline) {
    const auto should_stop = [&] { return worker.fraction() >= deadline; };
    const auto count_kick = [&] { worker.run().report(++worker.statistics().shakes); };
    const auto temperature = [&] {
      return 0.6 * std::max(0.0, (until_ - worker.fraction()) / (until_ - from_) - 0.1);
    };
    if (worker.fraction() >= until_) return;
    stretch.piece->order->improve(
        stretch.first, stretch.last, worker.random().bits(), is_first,
        {should_stop, count_kick, temperature, [&] { return worker.run().expired(); }});
  }

  void keep_gains() {
    bool has_gained = false;
    for (const Piece& piece : pieces_) {
      if (!piece.order) continue;
      const std::vector<int> order = piece.order->order();
      VehicleRoute& route = routes_[piece.route];
      VehicleRoute other = route;
      std::transform(order.begin() + 1, order.end() - 1, other.begin() + piece.first,
                     [&](int place) { return piece.places[place]; });
      if (other == route || cost_of(other) >= cost_of(route) ||
          !keeps_limits(instance_, other, other.kind))
        continue;
      route = std::move(other);
      has_gained = true;
    }
    if (has_gained) pool_[0].publish(routes_);
  }

  [[nodiscard]] double cost_of(const VehicleRoute& route) const {
    return Journey(instance_, route, route.kind).cost();
  }

  ThreadPool& pool_;
  const Instance& instance_;
  VehicleRoutes& routes_;
  double from_;
  double until_;
  bool is_symmetric_;
  std::vector<Piece> pieces_;
  double stops_ = 0;  ///< Of them all.
};

}  // namespace

double share_in_free_order(ThreadPool& pool, VehicleRoutes routes) {
  return Ordering(pool, routes, 0).share_ordered();
}

void order_long_routes(ThreadPool& pool, VehicleRoutes& routes, double until) {
  Ordering(pool, routes, until).order_all();
}

}  // namespace ruta
