#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/network/shifts.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// How long a route's shift lasts, from one segment. That is all there is to know of a route with
/// no break, on which each stop has one window and nothing more to it. For any other it is a lower
/// bound, which spares Schedule most of the moves that would be too long or wait too much.
class Duration {
 public:
  struct Result {
    ShiftFinding finding;
    bool is_exact = false;
  };

  /// A head or a tail.
  struct Part {
    TimeSegment segment;
    Time work = 0;
    bool is_exact = true;

    [[nodiscard, gnu::always_inline]] Part then(Time drive, const Part& next) const {
      return {segment.then(drive, next.segment), work + drive + next.work,
              is_exact && next.is_exact};
    }
  };

  explicit Duration(const Network& network);
  static bool is_always_exact(const Network& network) {
    return !network.features().has_any(
        {Feature::breaks, Feature::several_windows, Feature::handling, Feature::releases});
  }

  void update(const RouteChange& route);
  [[nodiscard]] Result of(const Splice& splice) const;

  [[nodiscard]] const Part& head(int node) const { return heads_[node]; }
  [[nodiscard]] const Part& call(int node) const { return calls_[node]; }
  [[nodiscard]] const Part& tail(int node) const { return tails_[node]; }
  /// Of a whole route.
  [[nodiscard]] ShiftFinding judge(int kind, const Part& day) const;

 private:
  struct Kind {
    Shift::Terms terms;
    Wages wages;
  };

  const Network& network_;
  std::vector<Kind> kinds_;
  std::vector<Part> calls_;
  std::vector<Part> heads_;
  std::vector<Part> tails_;
};

}  // namespace ruta
