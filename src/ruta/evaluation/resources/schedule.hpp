#pragma once

#include <array>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/network/shifts.hpp"
#include "ruta/evaluation/route_links.hpp"
#include "ruta/evaluation/splice.hpp"

namespace ruta {

/// The whole timing of a route, for what Timing does not know: breaks, several windows, handling,
/// and how long the shift lasts. The timelines of a head or a tail are worked out when a move first
/// asks for them, and kept while that part of the route stays as it is.
///
/// With release times, limits on the load during a break, or one break's window within another's, a
/// head depends on what follows it. Such a route is timed from its start.
class Schedule {
 public:
  /// What timelines are compared by. The earliest end is quicker, and tells the time warp as well,
  /// but the day that it finds may be longer than need be.
  enum class Aim { earliest_end, shortest_day };

  Schedule(const Network& network, const RouteLinks& links, Aim aim);
  static bool applies(const Network& network);

  /// Forgets the heads and tails that have changed.
  void update(const RouteChange& route);
  [[nodiscard]] ShiftFinding of(const Splice& splice) const;

 private:
  struct Kind {
    /// The second and later ones are for days that begin too late to owe some of the breaks.
    std::vector<Shift> shifts;
    Shift backwards;
    TimeSegment start;
    Wages wages;
    bool is_summarised = true;
  };

  /// A node's timelines: of the head that ends with it, or the tail that begins with it.
  struct Summary {
    bool is_known = false;
    Timelines timelines;
  };

  void add_kind(int index, Aim aim);
  [[nodiscard]] Call call(int kind, int from, int node, bool mirrored) const;
  [[nodiscard]] Summary& tail_after(int from, int node) const;
  [[nodiscard]] const Timelines& head(int kind, int node) const;
  [[nodiscard]] const Timelines& tail(int kind, int from, int node) const;
  [[nodiscard]] Shift::Day from_summaries(const Splice& splice) const;
  [[nodiscard]] Shift::Day from_start(const Splice& splice) const;
  [[nodiscard]] Shift::Day from_start(int kind, const Shift& shift) const;
  [[nodiscard]] Time loading_time(std::size_t call) const;

  const Network& network_;
  const RouteLinks& links_;
  std::vector<Kind> kinds_;
  bool has_handling_;
  std::vector<int> first_window_;                    ///< By node, and one more.
  std::array<std::vector<TimeSegment>, 2> windows_;  ///< As they are, and mirrored.
  mutable std::vector<Summary> heads_;
  /// With handling there is a second set, for a vehicle that is at the node's site already.
  mutable std::vector<Summary> tails_;
  // For the route in hand.
  mutable std::array<Timelines, 2> spare_;
  mutable std::vector<TimeSegment> altered_call_;
  mutable std::vector<int> nodes_;
  mutable std::vector<std::uint64_t> barred_;  ///< By call: the breaks, on the way to it.
};

}  // namespace ruta
