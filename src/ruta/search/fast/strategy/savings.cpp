#include "ruta/search/fast/strategy/savings.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "ruta/evaluation/network/neighbours.hpp"
#include "ruta/evaluation/segments/load_segment.hpp"
#include "ruta/evaluation/segments/time_segment.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

/// A path between two customers, summarised so that two are joined in constant time.
struct Segment {
  int head = 0;
  int tail = 0;
  int stops = 1;
  Cost length = 0;  ///< With service where that counts.
  TimeSegment times;
};

/// Paessens' (1988) form of a saving. The plain one joins stops round the depot, where good routes
/// run away from it.
double merit(Cost home, Cost outward, Cost leg) {
  constexpr double shape = 2;
  constexpr double radial_bonus = 1.2;
  return static_cast<double>(home + outward) - shape * static_cast<double>(leg) +
         radial_bonus * static_cast<double>(std::abs(home - outward));
}

struct Saving {
  float amount;
  int from;
  int to;
};

/// The customers along a Z-order curve, so that the next one's neighbours are in the cache.
Route along_curve(const Instance& instance) {
  Route stops = instance.customers();
  if (instance.problem().metric == Metric::matrix || stops.size() < 5000) return stops;
  const double per_cell = diameter_bound(instance.problem()) / 32'768;
  const Point centre = embed(instance.problem(), instance.depot());
  const double scale =
      (is_on_earth(instance.problem()) ? 6400 : 1) * resolution(instance.problem());
  std::vector<std::pair<std::uint32_t, int>> keyed;
  for (const int stop : stops) {
    const Point at = embed(instance.problem(), stop);
    const auto cell = [&](double offset) {
      return static_cast<std::uint32_t>(
          std::clamp(offset * scale / per_cell + 32'768, 0.0, 65'535.0));
    };
    const auto [x, y] = std::pair(cell(at.x - centre.x), cell(at.y - centre.y));
    std::uint32_t key = 0;
    for (int bit = 0; bit < 16; ++bit) key |= ((x >> bit & 1) << 1 | (y >> bit & 1)) << 2 * bit;
    keyed.emplace_back(key, stop);
  }
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, stops.begin(), &std::pair<std::uint32_t, int>::second);
  return stops;
}

class Savings {
 public:
  explicit Savings(const Instance& instance)
      : instance_(instance),
        customers_(along_curve(instance)),
        reversible_(instance.symmetric() && !instance.has_windows() &&
                    instance.problem().shipments.empty()),
        segments_(instance.size()),
        cargo_(instance.dimensions(), std::vector<LoadSegment>(instance.size())),
        segment_at_(instance.size(), inner),
        links_(instance.size(), {inner, inner}) {
    for (const int stop : instance.customers()) begin_segment(stop);
    for (const Shipment& shipment : instance.problem().shipments) join_shipment(shipment);
  }

  /// Joins segments whose ends are near, greatest saving first. False if it joined none.
  bool join_nearby(int fleet) {
    const int before = count_;
    for (const Saving& saving : sorted_savings()) try_join(saving.from, saving.to, count_ > fleet);
    return count_ < before;
  }

  [[nodiscard]] Routes routes() const {
    Routes routes;
    for (const int head : instance_.customers()) {
      if (segment_at_[head] == inner || segments_[segment_at_[head]].head != head) continue;
      Route& route = routes.emplace_back();
      for (int previous = inner, stop = head; stop != inner;) {
        route.push_back(stop);
        const int next = links_[stop][links_[stop][0] == previous ? 1 : 0];
        previous = std::exchange(stop, next);
      }
    }
    return routes;
  }

 private:
  static constexpr int inner = -1;

  void begin_segment(int stop) {
    const Time service = instance_.service(stop);
    segments_[stop] = {stop, stop, 1, instance_.length_includes_service() ? service : 0,
                       TimeSegment::call(instance_.opens(stop), instance_.closes(stop), service)};
    for (int d = 0; d < instance_.dimensions(); ++d) {
      cargo_[d][stop] = LoadSegment::call(instance_, stop, d);
    }
    segment_at_[stop] = stop;
    ++count_;
  }

  void join_shipment(const Shipment& shipment) {
    const auto [pickup, delivery] = std::pair(shipment.pickup, shipment.delivery);
    join(pickup, delivery, followed_by(segments_[pickup], segments_[delivery]));
  }

  [[nodiscard]] std::vector<Saving> sorted_savings() const {
    std::vector<int> ends = customers_;
    std::erase_if(ends, [this](int stop) { return segment_at_[stop] == inner; });
    const int width = ends.size() <= 40'000 ? 60 : 20;
    const Neighbours neighbours(instance_, ends, width);
    const int depot = instance_.depot();
    std::vector<Cost> outward;
    outward.reserve(ends.size());
    for (const int stop : ends) outward.push_back(instance_.distance(depot, stop));
    std::vector<Saving> savings;
    savings.reserve(ends.size() * neighbours.of(0).size());
    for (int index = 0; index < std::ssize(ends); ++index) {
      const int from = ends[index];
      const Cost home = instance_.distance(from, depot);
      for (const int neighbour : neighbours.of(index)) {
        const int to = ends[neighbour];
        // A pair of mutual neighbours is listed once, unless direction matters.
        if (reversible_ && neighbour < index &&
            std::ranges::count(neighbours.of(neighbour), index) > 0)
          continue;
        const double amount = merit(home, outward[neighbour], instance_.distance(from, to));
        savings.push_back({static_cast<float>(amount), from, to});
      }
    }
    std::ranges::sort(savings, std::greater{}, &Saving::amount);
    return savings;
  }

  void try_join(int from, int to, bool even_at_a_loss) {
    const int first = segment_at_[from];
    const int second = segment_at_[to];
    if (first == inner || second == inner || first == second) return;
    Segment& a = segments_[first];
    Segment& b = segments_[second];
    if (reversible_ && a.tail != from) std::swap(a.head, a.tail);
    if (reversible_ && b.head != to) std::swap(b.head, b.tail);
    if (a.tail != from || b.head != to || instance_.is_closed(from, to)) return;
    for (int d = 0; d < instance_.dimensions(); ++d) {
      if (cargo_[d][first].then(cargo_[d][second]).peak() > instance_.capacity(d)) return;
    }
    const int depot = instance_.depot();
    if (!even_at_a_loss && instance_.distance(from, to) >
                               instance_.distance(from, depot) + instance_.distance(depot, to))
      return;
    const Segment joined = followed_by(a, b);
    if (is_feasible(joined)) join(first, second, joined);
  }

  [[nodiscard]] Segment followed_by(const Segment& a, const Segment& b) const {
    return {.head = a.head,
            .tail = b.tail,
            .stops = a.stops + b.stops,
            .length = a.length + instance_.distance(a.tail, b.head) + b.length,
            .times = a.times.then(instance_.travel_time(a.tail, b.head), b.times)};
  }

  [[nodiscard]] bool is_feasible(const Segment& segment) const {
    const int depot = instance_.depot();
    const TimeSegment hours = TimeSegment::call(instance_.opens(depot), instance_.closes(depot), 0);
    const TimeSegment day = hours.then(instance_.travel_time(depot, segment.head), segment.times)
                                .then(instance_.travel_time(segment.tail, depot), hours);
    const Cost length = instance_.distance(depot, segment.head) + segment.length +
                        instance_.distance(segment.tail, depot);
    return day.warp == 0 && length <= instance_.max_length() &&
           segment.stops <= instance_.problem().max_stops.value_or(most_stops);
  }

  void join(int first, int second, const Segment& joined) {
    const int from = segments_[first].tail;
    const int to = segments_[second].head;
    links_[from][links_[from][0] == inner ? 0 : 1] = to;
    links_[to][links_[to][0] == inner ? 0 : 1] = from;
    segment_at_[from] = segment_at_[to] = inner;
    segment_at_[joined.head] = segment_at_[joined.tail] = first;
    segments_[first] = joined;
    for (std::vector<LoadSegment>& cargo : cargo_) cargo[first] = cargo[first].then(cargo[second]);
    --count_;
  }

  const Instance& instance_;
  Route customers_;
  bool reversible_;
  int count_ = 0;
  std::vector<Segment> segments_;
  std::vector<std::vector<LoadSegment>> cargo_;
  std::vector<int> segment_at_;            ///< By stop: the segment that it ends, or `inner`.
  std::vector<std::array<int, 2>> links_;  ///< Unordered, so that reversing a segment is free.
};

}  // namespace

bool suits_savings(const Instance& instance) {
  return supports::savings.admits(features_of(instance)) && !instance.fleet().is_numbered() &&
         instance.service(instance.depot()) == 0;
}

Routes savings_routes(const Instance& instance, int fleet) {
  Savings savings(instance);
  // Each pass looks among the ends still open, and so further afield.
  while (savings.join_nearby(fleet)) {
  }
  return savings.routes();
}

}  // namespace ruta
