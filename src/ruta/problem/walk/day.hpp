#pragma once

#include <cstdint>
#include <vector>

#include "ruta/problem/walk/history.hpp"
#include "ruta/problem/walk/traffic.hpp"

namespace ruta {

/// All that the timing of one route depends on, in the user's numbers. To lay one out, fill `calls`
/// and call complete().
struct Day {
  struct Call {
    /// The first call of a route.
    static Call start(const Instance& instance, int kind);
    /// A stop or a reload.
    static Call visit(const Instance& instance, int kind, int from, int stop);
    static Call end(const Instance& instance, int kind, int from);

    Drive drive;
    double service = 0;
    double opens = 0;
    double due = unlimited;  ///< When its last window closes.
    double deadline = unlimited;
    double late_cost = 0;
    double max_ride = unlimited;
    const Stop* with_windows = nullptr;  ///< The stop, if it has several.
    int stop = anywhere;
    // complete() sets these.
    int ride = -1;                ///< The one that ends here.
    std::uint64_t barred = 0;     ///< A bit for each break that may not come on the way here.
    bool has_riders = false;      ///< On the way here.
    bool is_last_chance = false;  ///< A break may be worse on the next leg than on this.
  };

  /// A shipment that has a longest ride.
  struct Ride {
    int boarding = 0;  ///< A call.
    int alighting = 0;
    double most = 0;
  };

  explicit Day(const Instance& its_instance);
  void complete(int its_kind);

  [[nodiscard]] bool is_plain() const { return rest == nullptr && terms->breaks->empty(); }
  /// Whether a shorter day is a better one, even within its limit.
  [[nodiscard]] bool prices_duration() const {
    return terms->cost_per_time > 0 || terms->overtime_cost > 0 || is_balanced;
  }

  const Instance& instance;
  Traffic traffic;
  bool is_balanced;  ///< By duration.
  std::vector<Call> calls;

  int kind = 0;
  const Vehicle* terms = nullptr;
  const RestRule* rest = nullptr;  ///< Null also if this day is too short to need one.
  std::vector<Ride> rides;
  double least_work = 0;  ///< Its services, and its drives at their quickest.
  const History* history = nullptr;
  int done = 0;             ///< The last call that is history.
  double sets_off = 0;      ///< From there, no sooner than this.
  bool is_excused = false;  ///< It only goes home, so it is held to no limit on time.

 private:
  void resume();
  [[nodiscard]] double time_to_turn_back(double now) const;
  void await_releases();
  void list_rides();
  void bar_breaks();
};

}  // namespace ruta
