#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/input/tables/columns.hpp"
#include "ruta/io/read.hpp"

namespace ruta::io {

class Files;

/// A table of vehicles. A table of stops needs to know something of it, and it needs the stops, so
/// it is read in two steps.
class FleetTable {
 public:
  FleetTable(const Text& file, const ReadOptions& options);
  FleetTable(const FleetTable&) = delete;
  FleetTable& operator=(const FleetTable&) = delete;

  /// Whether a column of the stops is a load for which this table has a capacity by name.
  [[nodiscard]] bool has_capacity_for(const Heading& load) const {
    return capacity_column(load) != nullptr;
  }
  [[nodiscard]] bool has(Role role) const { return roles_.contains(role); }
  /// Whether some shift or duration is written like 8:00.
  [[nodiscard]] bool has_clock_times() const;
  /// The ids of the stops where vehicles start, end or reload; the first vehicle's start first.
  [[nodiscard]] std::vector<std::string> places() const;
  /// A stop for each start or end that is given by its coordinates.
  [[nodiscard]] std::vector<Stop> sites(bool are_degrees) const;
  /// Whether this is the id of a row, or of one vehicle of a row.
  [[nodiscard]] bool names_vehicle(std::string_view id) const;

  /// The matrices that its rows name.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  /// Gives the problem its fleet, with speeds in the problem's distance per hour where they name a
  /// unit, and else as they are written.
  void add_to(Problem& problem, const ReadOptions& options, Files& files) const;

 private:
  class Reader;

  /// Two coordinates as they are written, with the latitude or y first.
  struct Site {
    std::string id;
    std::size_t line = whole_file;
    bool is_one_cell = false;
  };
  using Coordinates = std::pair<std::string, std::string>;

  void sort_columns();
  void find_sites();
  [[nodiscard]] std::optional<Coordinates> coordinates(const Row& row, Role role) const;
  /// The id of the row's start or end, as it is stated or as sites() has it.
  [[nodiscard]] Piece place(const Row& row, Role role) const;
  /// Paths count from this table's folder.
  [[nodiscard]] std::filesystem::path path_of(std::string_view name) const;
  [[nodiscard]] const Column* column(Role role) const;
  [[nodiscard]] Piece cell(const Row& row, Role role) const { return cell_of(row, column(role)); }
  [[nodiscard]] const Column* capacity_column(const Heading& load) const;

  const Text& file_;
  Table table_;
  Columns columns_;
  std::vector<Row> rows_;
  std::map<Role, const Column*> roles_;
  std::map<Coordinates, Site> sites_;
  /// Those that may be capacities: the columns so named, and any with numbers and no other role.
  std::vector<const Column*> numbers_;
};

bool has_fleet_table(const Text& file, const ReadOptions& options);

}  // namespace ruta::io
