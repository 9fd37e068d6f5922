#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "ruta/problem/diagnostic.hpp"
#include "ruta/problem/instance.hpp"
#include "ruta/problem/replanning.hpp"
#include "ruta/problem/roads.hpp"

namespace ruta {

/// What a column of a table means, as in --column "Time slot=window".
struct ColumnRole {
  std::string name;  ///< Or its number from the left: "#3".
  std::string role;  ///< It may have a unit: "service (s)".
};

/// A square matrix that is not in a file. Its values must outlive the reading.
struct MatrixInMemory {
  std::span<const double> values;  ///< Row by row.
  /// The stop of each row and of each column. Empty means all stops, in their order.
  std::vector<std::string> row_ids;
  std::vector<std::string> column_ids;
};

/// A table that is not in a file, with the columns that a file would have.
struct TableInMemory {
  /// Text is read as a file's cell is, so it may be a time, a window or a list.
  using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;

  struct Column {
    std::string name;
    std::vector<Cell> cells;  ///< It may end early.
  };

  std::vector<Column> columns;
};

/// The options that are members of Problem too, with costs for each hour and not each unit of time.
struct DayOptions {
  struct TimedFile {
    double from = 0;
    std::filesystem::path file;
  };

  std::optional<double> late_cost;
  std::optional<double> max_late;
  std::optional<double> overtime_after;
  std::optional<double> overtime_cost;
  std::vector<Congestion> traffic;
  std::vector<TimedFile> travel_times_from;
  std::optional<RestRule> rest;  ///< One in two parts is the EU's, and is in minutes.
  std::optional<double> max_ride;
  bool split = false;
  bool return_empty = false;
  std::optional<Balance> balance;
  std::filesystem::path familiar;  ///< A plan, which gives each of its stops a usual vehicle.
  std::optional<double> change_cost;
  std::string now;               ///< A number or a time of day, which may have a date.
  std::filesystem::path driven;  ///< With `now`, the plan that is being driven.
};

/// What a file leaves open, and constraints to add to it. An option overrides what the file says;
/// one that cannot apply to the file is refused. Empty means not given.
struct ReadOptions {
  /// --rounding. Matrices and TSPLIB's types other than EUC_2D and EUC_3D keep their own values.
  std::optional<Rounding> rounding;
  std::vector<double> capacity;        ///< --capacity, by load dimension.
  std::optional<std::string> depot;    ///< --depot, an id.
  std::filesystem::path matrix;        ///< --matrix, distances by id.
  std::filesystem::path travel_times;  ///< --travel-times, by id; minutes with clock times.
  /// --speed. Per hour with clock times or latitude and longitude, else per unit of time.
  std::optional<double> speed;
  std::string encoding;                ///< --encoding of the text files: "cp1250".
  std::optional<char> decimal_mark;    ///< --decimal-mark in tables, '.' or ','.
  std::optional<int> vehicles;         ///< --vehicles N.
  bool open_routes = false;            ///< --open-routes.
  std::optional<int> max_stops;        ///< --max-stops.
  std::optional<double> max_length;    ///< --max-length.
  std::filesystem::path rules;         ///< --rules.
  std::filesystem::path fleet;         ///< --fleet, a table of vehicles.
  std::optional<double> max_duration;  ///< --max-duration.
  std::vector<Break> breaks;           ///< --break.
  bool clock_times = false;            ///< One of the times here was given with a unit.
  bool reload = false;                 ///< --reload.
  bool collections_last = false;       ///< --collections-last.
  bool allow_unserved = false;         ///< --allow-unserved.
  std::filesystem::path lock;          ///< --lock, a plan.
  /// The column of the stops that each of `capacity` is for. Empty means from left to right.
  std::vector<std::string> capacity_names;
  std::vector<ColumnRole> columns;  ///< --column.
  std::string sheet;                ///< --sheet.
  /// --depot-at: the latitude and the longitude, or x and y. The depot is then the first stop.
  std::optional<std::pair<double, double>> depot_at;
  std::optional<Window> depot_hours;  ///< --depot-hours.
  std::optional<double> service;      ///< --service, for customers that state none.
  RoadSource roads;                   ///< --osrm, --valhalla or --ors.
  /// Comma-separated UTF-8 or a plan, and matrices, that are read in place of the files of these
  /// names. Messages show a name such as "<stops>" without its brackets, and count its rows from 0.
  std::map<std::filesystem::path, std::string> tables;
  std::map<std::filesystem::path, MatrixInMemory> matrices;
  /// The columns that side constraints read. Their cells go into Stop::data and Vehicle::data.
  std::vector<std::string> model_columns;
  /// Tables, and the bytes of whole files, that are likewise read in place of the files.
  std::map<std::filesystem::path, TableInMemory> typed_tables;
  std::map<std::filesystem::path, std::string> files;
  bool is_sealed = false;  ///< Only what is in memory may be read.
  std::string name;        ///< Of a problem that states none. Default: its file's.
  DayOptions day;
  /// Times of day in minutes, from each of which `roads_at` gives the travel times.
  std::vector<double> departures;
  TimedRoadSource roads_at;
  Geocoder geocoder;          ///< For the stops of a table that have an address and no coordinates.
  bool keeps_tables = false;  ///< For Reading::tables.
};

/// A table as it was found, for a program in which the user corrects it.
struct TableReading {
  struct Column {
    std::string name;
    std::string role;      ///< Empty if the reading failed before it had one.
    std::string doubt;     ///< Why it stops the reading: "looks like a constraint".
    bool is_idle = false;  ///< It is not understood, and gets a warning.
  };

  std::string file;
  char separator = ',';
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;  ///< One may be shorter or longer than the header.
  std::vector<std::size_t> lines;              ///< Of the rows.
  std::vector<std::size_t> lines_of_stops;     ///< By position; 0 for one that has no row.
};

/// What the readers have to tell the user, in sentences.
struct Reading {
  std::vector<std::string> understood;  ///< Each column's role, and the units.
  /// Guesses, and what looks like a mistake. Show these even where output is unwanted.
  std::vector<std::string> warnings;
  /// A warning says that the times look like another unit, so a lack of solutions proves little.
  bool times_in_doubt = false;
  std::vector<std::string> notes;
  /// Files that the options do not name, but the table of vehicles does.
  std::vector<std::filesystem::path> other_files;
  std::optional<Routes> plan;  ///< To start from: the problem's own, or the one being driven.
  std::vector<Diagnostic> diagnostics;         ///< The warnings and the notes again, as data.
  Amounts amounts;                             ///< Of `plan`.
  std::map<std::string, TableReading> tables;  ///< "stops" and "vehicles", if they are kept.
};

/// Reads a VRPLIB, TSPLIB, Solomon, Li & Lim or VROOM file, a table of stops, a workbook or what
/// format_problem() wrote, whichever the content is. Throws InputError, naming the file, the line
/// and the cause; `reading` then has what was found until then.
Instance read_instance(const std::filesystem::path& file, const ReadOptions& options,
                       Reading& reading);

/// The same, with the warnings and the notes added to one list.
Instance read_instance(const std::filesystem::path& file, const ReadOptions& options = {},
                       std::vector<std::string>* notes = nullptr,
                       std::vector<std::filesystem::path>* other_files = nullptr);

/// Routes as a file states them. They are not checked: a stop may be missing or repeated.
struct StatedSolution {
  Routes routes;  ///< By vehicle if the fleet is numbered; otherwise none is empty.
  std::optional<double> cost;
  std::vector<std::string> unknown_stops;     ///< Left out of `routes`: no customer has that id.
  std::vector<std::string> unknown_vehicles;  ///< Their routes are left out.
  /// A sentence for each route that is said to start or end at a depot other than its vehicle's.
  std::vector<std::string> wrong_depots;
  Amounts amounts;  ///< Where orders may be split. If the file has none, they are a guess.
  /// By route: when it begins at its start, at each stop and at its end; or nothing.
  std::vector<std::vector<double>> begins;
  /// By route: what is on board on leaving its start and each stop; or nothing.
  Amounts loads;
  Route aboard;  ///< The stops whose goods it says are on their vehicles already.
  /// The parts of split orders that it lists as stops of their own, and the problem does not.
  std::vector<OrderPart> parts;
};

/// Reads CVRPLIB's format, which gives positions, or ruta's .json, .csv or .xlsx, which give ids.
/// Throws InputError.
StatedSolution read_solution(const std::filesystem::path& file, const Instance& instance,
                             const std::string& encoding = {});

}  // namespace ruta
