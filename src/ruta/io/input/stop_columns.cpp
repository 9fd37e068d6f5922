#include "ruta/io/input/stop_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ruta::io {
namespace {

/// DEMAND, DEMAND2 and so on, which are loads whatever --capacity says.
bool is_numbered_demand(std::string_view key) {
  constexpr std::string_view stem = "DEMAND";
  return key.starts_with(stem) && std::ranges::all_of(key.substr(stem.size()), is_digit);
}

bool is_load(std::string_view key) {
  return key.starts_with("DEMAND") ||
         is_among(key, {"WEIGHT", "WEIGHTKG", "VOLUME", "VOLUMEM3", "PALLETS", "QUANTITY", "LOAD"});
}

StopColumns recognise_columns(const Row& header) {
  StopColumns columns{
      .id = find_column(header, {"ID", "STOPID", "CUSTOMERID", "CUSTNO", "NAME", "CUSTOMER", "STOP",
                                 "CUSTOMERNAME", "STOPNAME"}),
      .x = find_column(header, {"LONGITUDE", "LON", "LNG", "LONG"}),
      .y = find_column(header, {"LATITUDE", "LAT"}),
      .opens = find_column(
          header, {"OPENS", "OPEN", "EARLIEST", "READY", "READYTIME", "TWSTART", "TWEARLY",
                   "WINDOWSTART", "TIMEWINDOWSTART", "STARTTIME", "OPENTIME", "OPENINGTIME",
                   "EARLIESTTIME", "TIMEFROM", "WINDOWOPEN", "TWOPEN", "START"}),
      .closes = find_column(
          header, {"CLOSES", "CLOSE", "LATEST", "DUE", "DUETIME", "DUEDATE", "TWEND", "TWLATE",
                   "WINDOWEND", "TIMEWINDOWEND", "ENDTIME", "CLOSETIME", "CLOSINGTIME",
                   "LATESTTIME", "TIMETO", "WINDOWCLOSE", "TWCLOSE", "END", "DEADLINE"}),
      .window = find_column(header, {"WINDOW", "TIMEWINDOW"}),
      .service = find_column(
          header, {"SERVICETIME", "SERVICEMINUTES", "SERVICEMIN", "SERVICEDURATION", "SERVICE"}),
      .deliver_to = find_column(header, {"DELIVERTO"}),
      .pickup_from = find_column(header, {"PICKUPFROM"})};
  const auto x = find_column(header, {"X", "XCOORD"});
  const auto y = find_column(header, {"Y", "YCOORD"});
  columns.geographic = (columns.x && columns.y) || ((columns.x || columns.y) && !(x && y));
  if (!columns.geographic) {
    columns.x = x;
    columns.y = y;
  }
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (is_load(column_key(header.cells[column]))) columns.loads.push_back(column);
  }
  return columns;
}

std::string list_columns(const Row& header, const std::vector<std::size_t>& columns) {
  constexpr std::size_t most_listed = 12;
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    if (names.size() < most_listed) names.push_back(in_quotes(header.cells[column]));
  }
  return fmt::format("{}{}", fmt::join(names, ", "), columns.size() > most_listed ? ", ..." : "");
}

/// Beside a demand, a column such as "weight" is a load only if --capacity has a value for it.
void match_capacities(StopColumns& columns, const Row& header, const Text& file,
                      const std::vector<double>& capacity) {
  std::vector<std::size_t>& loads = columns.loads;
  if (loads.size() == capacity.size()) return;
  if (loads.empty()) file.fail(header.line, "--capacity is given, but no column is named demand");
  std::vector<std::size_t> demands = loads;
  std::erase_if(demands,
                [&](auto column) { return !is_numbered_demand(column_key(header.cells[column])); });
  if (capacity.empty() || demands.size() != capacity.size()) {
    file.fail(header.line, "give the vehicles' capacity with --capacity: one value for {}{}",
              loads.size() > 1 ? "each of " : "", list_columns(header, loads));
  }
  loads = demands;
}

void check_locations(const StopColumns& columns, const Row& header, const Text& file,
                     const ReadOptions& options) {
  if (columns.x.has_value() != columns.y.has_value()) {
    const char* x = columns.geographic ? "longitude" : "x";
    const char* y = columns.geographic ? "latitude" : "y";
    file.fail(header.line, "there is a column for {} but none for {}", columns.x ? x : y,
              columns.x ? y : x);
  }
  if (!columns.x && options.matrix.empty()) {
    file.fail(header.line,
              "the table needs the columns x and y, or latitude and longitude, or --matrix");
  }
}

void check_repeats(const StopColumns& columns, const Row& header, const Text& file) {
  for (const std::size_t column : columns.used()) {
    const std::string& name = header.cells[column];
    if (std::ranges::count(header.cells, upper_case(name), upper_case) > 1) {
      file.fail(header.line, "two columns are named {}", in_quotes(name));
    }
  }
  if (columns.window && (columns.opens || columns.closes)) {
    file.fail(header.line, "give windows in one column or in two, not both ways");
  }
}

void note_unused(const StopColumns& columns, const Row& header, const Text& file) {
  const std::vector<std::size_t> used = columns.used();
  std::vector<std::size_t> unused;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (!header.cells[column].empty() && std::ranges::count(used, column) == 0) {
      unused.push_back(column);
    }
  }
  if (!unused.empty()) file.note("columns not used: " + list_columns(header, unused));
}

}  // namespace

std::vector<std::size_t> StopColumns::used() const {
  std::vector<std::size_t> all = loads;
  for (const Column& column : {id, x, y, opens, closes, window, service, deliver_to, pickup_from}) {
    if (column) all.push_back(*column);
  }
  return all;
}

int count_stop_columns(const Row& row) {
  return static_cast<int>(recognise_columns(row).used().size());
}

StopColumns stop_columns(const Row& header, const Text& file, const ReadOptions& options) {
  StopColumns columns = recognise_columns(header);
  check_locations(columns, header, file, options);
  match_capacities(columns, header, file, options.capacity);
  check_repeats(columns, header, file);
  note_unused(columns, header, file);
  if (!columns.id) file.note("no column is named id or name, so the stops are numbered from 0");
  if (columns.loads.size() > 1) {
    file.note(fmt::format("the capacities {} are for {}", fmt::join(options.capacity, ", "),
                          list_columns(header, columns.loads)));
  }
  return columns;
}

}  // namespace ruta::io
