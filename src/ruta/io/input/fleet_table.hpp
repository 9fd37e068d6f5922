#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/input/csv.hpp"
#include "ruta/io/read.hpp"

namespace ruta::io {

/// A table of vehicles. A table of stops needs to know something of it, and it needs the stops, so
/// it is read in two steps.
class FleetTable {
 public:
  enum class Role {
    id,
    count,
    capacity,
    depot,
    start,
    end,
    opens,
    closes,
    shift,
    max_duration,
    max_distance,
    max_driving_time,
    max_stops,
    fixed_cost,
    cost_per_distance,
    cost_per_hour,
    speed,
    matrix,
    travel_times,
    skills,
    breaks,
    reload,
    max_reloads
  };

  explicit FleetTable(const Text& file);

  /// Whether a column of the stops is a load for which this table has a capacity by name.
  [[nodiscard]] bool has_capacity_for(std::string_view column) const;
  [[nodiscard]] bool has(Role role) const { return columns_.contains(role); }
  /// The ids of the stops where vehicles start, end or reload; the first vehicle's start first.
  [[nodiscard]] std::vector<std::string> places() const;
  /// Whether this is the id of a row, or of one vehicle of a row.
  [[nodiscard]] bool names_vehicle(std::string_view id) const;

  /// The matrices that its rows name.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  /// Gives the problem its fleet, but with speeds as they are written.
  void add_to(Problem& problem, const ReadOptions& options) const;

 private:
  class Reader;

  void sort_other_columns();
  /// Paths count from this table's folder.
  [[nodiscard]] std::filesystem::path path_of(std::string_view name) const;
  [[nodiscard]] Piece cell(const Row& row, Role role) const;
  [[nodiscard]] std::optional<std::size_t> capacity_column(std::string_view load) const;

  const Text& file_;
  Row header_;
  char separator_ = ',';
  std::vector<Row> rows_;
  std::map<Role, std::size_t> columns_;
  /// The columns with no role that hold numbers or times.
  std::vector<std::size_t> other_numbers_;
};

}  // namespace ruta::io
