#pragma once

#include <optional>
#include <vector>

#include "ruta/io/input/csv.hpp"
#include "ruta/io/input/fleet_table.hpp"

namespace ruta::io {

/// Which column of a table of stops holds what.
struct StopColumns {
  using Column = std::optional<std::size_t>;

  Column id;
  Column x;  ///< Or the longitude.
  Column y;  ///< Or the latitude.
  bool geographic = false;
  std::vector<std::size_t> loads;  ///< A column of collections stands in where there is no demand.
  bool has_demands = true;
  Column opens;
  Column closes;
  Column window;  ///< Both in one cell, 09:00-12:00, or several such.
  Column service;
  Column deliver_to;
  Column pickup_from;
  std::vector<Column> collects;  ///< One for each load, or none.
  Column skills;
  Column priority;
  Column prize;
  Column release;
  Column vehicle;
  Column group;
  Column role;

  /// The columns that are read.
  [[nodiscard]] std::vector<std::size_t> used() const;
};

/// How many columns of a table of stops the row names.
int count_stop_columns(const Row& row);

/// Refuses a header that is ambiguous or does not fit the options. Notes the unused columns.
StopColumns stop_columns(const Row& header, const Text& file, const ReadOptions& options,
                         const FleetTable* fleet);

}  // namespace ruta::io
