#pragma once

#include <string>
#include <vector>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"
#include "support/naive_day.hpp"

namespace ruta::testing {

/// The problem's depots must say that they are, but for Problem::depot.
inline bool is_depot(const Problem& problem, int stop) {
  return stop == problem.depot || problem.stops[stop].is_depot;
}

inline bool has(const Route& route, int stop) {
  return std::ranges::find(route, stop) != route.end();
}

/// One vehicle of a problem, which judges routes by plain arithmetic and with no code of the
/// solver's. With breaks, a longest duration or a cost of time, all times must be whole.
class NaiveVehicle {
 public:
  /// Every vehicle that could be used, in the order of a solution's routes.
  static std::vector<NaiveVehicle> all_of(const Problem& problem);

  /// `unlimited` if the route is infeasible, and perhaps if it costs `enough` or more.
  [[nodiscard]] double cost(const Route& route, double enough = unlimited) const;
  /// False only if no route that begins so is feasible.
  [[nodiscard]] bool may_begin(const Route& route) const;
  /// Whether it is known to judge every route as the other does.
  [[nodiscard]] bool is_like(const NaiveVehicle& other) const {
    return row_ == other.row_ && !is_singled_out_ && !other.is_singled_out_;
  }
  [[nodiscard]] const Route& locked() const { return locked_; }
  [[nodiscard]] const Route& reloads_at() const { return reloads_at_; }

 private:
  struct Drive {
    double distance = 0;
    double time = 0;
  };

  NaiveVehicle(const Problem& problem, int row, int ordinal, std::size_t number);

  [[nodiscard]] Drive drive(int from, int to) const;
  [[nodiscard]] Drive drive_to(const Route& route, std::size_t index) const;
  [[nodiscard]] bool may_visit(int stop) const;
  [[nodiscard]] bool keeps_counts(const Route& route) const;
  [[nodiscard]] bool keeps_order(const Route& route) const;
  [[nodiscard]] bool keeps_capacity(const Route& route, std::size_t dimension) const;
  [[nodiscard]] bool keeps_lengths(const Route& route, Drive total) const;
  [[nodiscard]] NaiveDay day_without_end(const Route& route) const;

  const Problem& problem_;
  int row_;
  Vehicle terms_;
  std::string id_;
  int start_;
  int end_;
  Route locked_;
  Route reloads_at_;
  bool is_singled_out_ = false;
};

}  // namespace ruta::testing
