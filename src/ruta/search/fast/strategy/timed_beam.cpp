#include "ruta/search/fast/strategy/timed_beam.hpp"

#include <algorithm>
#include <bitset>
#include <unordered_set>

#include "ruta/evaluation/segments/time_segment.hpp"
#include "ruta/search/random.hpp"

namespace ruta {
namespace {

/// How far ahead of its turn, in the order of closing, a stop may be served.
constexpr int horizon = 128;

constexpr int narrowest = 8;
constexpr int widest = 2048;

/// Every level is kept for going back, so the labels made are bounded, and the memory with them.
constexpr std::int64_t spare_labels = 1'000'000;
constexpr std::int64_t labels_per_stop = 100;

/// The end of a partial route. Stops are known by their rank in the order of closing.
struct Label {
  int here = 0;  ///< A position in the problem.
  int parent = 0;
  int first = 0;                ///< The first stop that is still to be served.
  std::bitset<horizon> served;  ///< From `first` on.
  std::uint64_t signature = 0;  ///< Of the set of stops served.
  double clock = 0;
  double credit = 0;
};

struct Extension {
  double score;
  double clock;
  int label;
  int rank;
};

class Beam {
 public:
  Beam(const Instance& instance, int vehicle, const Route& stops)
      : instance_(instance),
        kind_(instance.fleet().kind_of(vehicle)),
        stops_(stops),
        size_(static_cast<int>(stops.size())),
        levels_{{{.here = instance.fleet()[vehicle].start,
                  .clock = instance.fleet()[vehicle].terms.shift.opens}}} {
    for (int rank = 0; rank < size_; ++rank) credits_.push_back(credit_of(rank));
  }

  /// Most of a route is easy, so the beam is narrow, and goes back to widen only where it dies.
  std::optional<Route> search(const std::function<bool()>& should_stop) {
    std::int64_t labels_left = spare_labels + labels_per_stop * size_;
    for (int width = narrowest, died_at = 0; depth() < size_; labels_left -= width) {
      if (width > widest || labels_left < 0 || should_stop()) return std::nullopt;
      if (depth() > died_at) width = narrowest;
      if (extend(width)) continue;
      died_at = std::max(died_at, depth());
      width *= 4;
      levels_.resize(1 + std::max(0, depth() - 40 - width / 8));
    }
    return route();
  }

 private:
  [[nodiscard]] int depth() const { return static_cast<int>(levels_.size()) - 1; }
  [[nodiscard]] const Stop& stop(int rank) const { return instance_.problem().stops[stops_[rank]]; }
  [[nodiscard]] double drive(int from, int rank) const {
    return instance_.true_leg(kind_, from, stops_[rank]).time;
  }

  /// Labels of one level have served different stops. So that they compare fairly, each is credited
  /// with the time that its stops would take any route, and with how soon they close.
  [[nodiscard]] double credit_of(int rank) const {
    constexpr double urgency = 0.05;
    const Window& own = stop(rank).window;
    double nearest = unlimited;
    for (int other = std::max(0, rank - horizon); other < std::min(size_, rank + horizon);
         ++other) {
      const double time = drive(stops_[other], rank);
      if (other != rank && stop(other).window.opens + time <= own.closes)
        nearest = std::min(nearest, std::max(time, own.opens - stop(other).window.closes));
    }
    const double closes = own.closes < unlimited ? own.closes : own.opens;
    return stop(rank).service + (nearest < unlimited ? nearest : 0) - urgency * closes;
  }

  /// Adds a level of at most `width` labels, unless no route can go on.
  bool extend(int width) {
    std::vector<Extension> heap = extensions();
    const auto is_worse = [](const Extension& a, const Extension& b) { return a.score > b.score; };
    std::ranges::make_heap(heap, is_worse);
    std::vector<Label> level;
    std::unordered_set<std::uint64_t> seen;
    for (; !heap.empty() && std::ssize(level) < width; heap.pop_back()) {
      std::ranges::pop_heap(heap, is_worse);
      Label label = past(heap.back().label, heap.back().rank);
      label.here = stops_[heap.back().rank];
      label.clock = heap.back().clock;
      // Of two labels with the same stops and the same end, the earlier has come first.
      if (can_go_on(label) && seen.insert(label.signature + label.here).second)
        level.push_back(label);
    }
    if (level.empty()) return false;
    levels_.push_back(std::move(level));
    return true;
  }

  [[nodiscard]] std::vector<Extension> extensions() const {
    std::vector<Extension> found;
    for (int index = 0; const Label& label : levels_.back()) {
      const double due = stop(label.first).window.closes;
      for (int rank = label.first; rank < std::min(size_, label.first + horizon); ++rank) {
        const Stop& next = stop(rank);
        if (next.window.opens > due || label.served[rank - label.first]) continue;
        const auto [clock, warp] =
            first_call_at(next).reached_at(label.clock + drive(label.here, rank));
        if (warp > 0) continue;
        found.push_back({clock - label.credit - credits_[rank], clock, index, rank});
      }
      ++index;
    }
    return found;
  }

  /// A label of the last level, with one more stop off its list.
  [[nodiscard]] Label past(int parent, int rank) const {
    Label label = levels_.back()[parent];
    label.parent = parent;
    label.signature += mix_bits(rank + 1);
    label.credit += credits_[rank];
    label.served.set(rank - label.first);
    for (; label.served[0]; label.served >>= 1) ++label.first;
    return label;
  }

  /// Whether each of the next few to close can still be reached in time.
  [[nodiscard]] bool can_go_on(const Label& label) const {
    constexpr int looked_at = 8;
    for (int rank = label.first; rank < std::min(size_, label.first + looked_at); ++rank) {
      if (!label.served[rank - label.first] &&
          label.clock + drive(label.here, rank) > stop(rank).window.closes)
        return false;
    }
    return true;
  }

  [[nodiscard]] Route route() const {
    Route route;
    for (int level = depth(), index = 0; level > 0; --level) {
      route.push_back(levels_[level][index].here);
      index = levels_[level][index].parent;
    }
    std::ranges::reverse(route);
    return route;
  }

  const Instance& instance_;
  int kind_;
  const Route& stops_;
  int size_;
  std::vector<double> credits_;
  std::vector<std::vector<Label>> levels_;  ///< By the number of stops done, the best label first.
};

}  // namespace

std::optional<Route> order_by_beam(const Instance& instance, int vehicle, const Route& stops,
                                   const std::function<bool()>& should_stop) {
  return Beam(instance, vehicle, stops).search(should_stop);
}

}  // namespace ruta
