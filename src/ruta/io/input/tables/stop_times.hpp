#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "ruta/io/input/cells/time_values.hpp"
#include "ruta/io/input/tables/stop_columns.hpp"

namespace ruta::io {

/// Reads the windows, service and release times of a table of stops. It must observe every row, and
/// then be settled, before it reads any.
class StopTimes {
 public:
  StopTimes(const Text& file, const StopColumns& columns) : file_(file), columns_(columns) {}

  void observe(const Row& row);
  /// `needs_minutes` if the table's distances or the other input are tied to hours and minutes.
  void settle(const Values& values, bool needs_minutes);
  /// Returns whether the row states a service time.
  bool read(const Row& row, Stop& stop);
  /// Tells the problem what its times are in, and warns of bare numbers that look like no minutes.
  void conclude(Problem& problem, const ReadOptions& options) const;

  [[nodiscard]] bool has_overnight_windows() const { return times_->has_overnight_windows(); }

 private:
  [[nodiscard]] std::vector<const Column*> filled_columns() const;
  [[nodiscard]] std::optional<Unit> common_unit() const;
  [[nodiscard]] Notation notation(const Column* column) const;
  std::optional<double> limit(const Row& row, const Column* column);
  void check_bare_moments(bool in_minutes) const;
  void check_service(const Problem& problem) const;

  const Text& file_;
  const StopColumns& columns_;
  TimeSurvey survey_;
  std::vector<Notation> notations_;  ///< By column.
  std::vector<const Column*> moments_ = columns_.moments();
  /// Where nothing else has a unit, the table's times stay in the one that they are all in.
  std::optional<Unit> own_unit_;
  std::optional<TimeValues> times_;
  /// For each column of windows, its distinct cells. Tables repeat a few, which are slow to parse.
  std::vector<std::unordered_map<std::string, std::optional<std::vector<Window>>>> slots_{
      columns_.windows.size()};
};

}  // namespace ruta::io
