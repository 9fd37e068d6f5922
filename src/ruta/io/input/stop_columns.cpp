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
      .pickup_from = find_column(header, {"PICKUPFROM"}),
      .skills = find_column(header, {"SKILLS", "SKILL", "REQUIREDSKILLS"}),
      .priority = find_column(header, {"PRIORITY"}),
      .prize = find_column(header, {"PRIZE"}),
      .release = find_column(header, {"RELEASE", "RELEASETIME"}),
      .vehicle = find_column(header, {"VEHICLE", "VEHICLEID"}),
      .group = find_column(header, {"GROUP"}),
      .role = find_column(header, {"ROLE"})};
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
                      std::size_t capacities) {
  std::vector<std::size_t>& loads = columns.loads;
  if (loads.size() == capacities) return;
  if (loads.empty()) file.fail(header.line, "--capacity is given, but no column is named demand");
  std::vector<std::size_t> demands = loads;
  std::erase_if(demands,
                [&](auto column) { return !is_numbered_demand(column_key(header.cells[column])); });
  if (capacities == 0 || demands.size() != capacities) {
    file.fail(header.line, "give the vehicles' capacity with --capacity: one value for {}{}",
              loads.size() > 1 ? "each of " : "", list_columns(header, loads));
  }
  loads = demands;
}

bool is_collection(std::string_view key) {
  return key.starts_with("COLLECT") || key == "BACKHAUL";
}

/// With a fleet, the loads are also the columns that it names, and --capacity is not needed.
void choose_loads(StopColumns& columns, const Row& header, const Text& file,
                  const ReadOptions& options, const FleetTable* fleet) {
  const std::vector<std::size_t> used = columns.used();
  for (std::size_t column = 0; fleet != nullptr && column < header.cells.size(); ++column) {
    if (fleet->has_capacity_for(header.cells[column]) && std::ranges::count(used, column) == 0)
      columns.loads.push_back(column);
  }
  std::ranges::sort(columns.loads);
  if (const auto only = find_column(header, {"COLLECT", "COLLECTION", "BACKHAUL"});
      only && columns.loads.empty()) {
    columns.loads = {*only};
    columns.has_demands = false;
  }
  if (fleet == nullptr || !options.capacity.empty()) {
    match_capacities(columns, header, file, options.capacity.size());
  } else if (fleet->has(FleetTable::Role::capacity) && !columns.loads.empty()) {
    const auto is_named = [&](std::size_t column) {
      return fleet->has_capacity_for(header.cells[column]);
    };
    if (std::ranges::none_of(columns.loads, is_named)) match_capacities(columns, header, file, 1);
  }
}

/// "collect" where there is one load, and else "collect weight" and so on.
void match_collections(StopColumns& columns, const Row& header, const Text& file) {
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const std::string key = column_key(header.cells[column]);
    if (!is_collection(key)) continue;
    const bool is_bare = is_among(key, {"COLLECT", "COLLECTION", "BACKHAUL"});
    const auto load = std::ranges::find_if(columns.loads, [&](std::size_t it) {
      return is_bare ? columns.loads.size() == 1 : key == "COLLECT" + column_key(header.cells[it]);
    });
    if (load != columns.loads.end()) {
      columns.collects.resize(columns.loads.size());
      columns.collects[load - columns.loads.begin()] = column;
    } else if (is_bare) {
      file.fail(header.line, "{} does not say which load it is; name it like \"collect {}\"",
                in_quotes(header.cells[column]), header.cells[columns.loads.front()]);
    }
  }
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
  for (const Column& column : {id, x, y, opens, closes, window, service, deliver_to, pickup_from,
                               skills, priority, prize, release, vehicle, group, role}) {
    if (column) all.push_back(*column);
  }
  for (const Column& column : collects) {
    if (column && has_demands) all.push_back(*column);
  }
  return all;
}

int count_stop_columns(const Row& row) {
  return static_cast<int>(recognise_columns(row).used().size());
}

StopColumns stop_columns(const Row& header, const Text& file, const ReadOptions& options,
                         const FleetTable* fleet) {
  StopColumns columns = recognise_columns(header);
  check_locations(columns, header, file, options);
  choose_loads(columns, header, file, options, fleet);
  match_collections(columns, header, file);
  check_repeats(columns, header, file);
  note_unused(columns, header, file);
  if (!columns.id) file.note("no column is named id or name, so the stops are numbered from 0");
  if (options.capacity.size() > 1) {
    file.note(fmt::format("the capacities {} are for {}", fmt::join(options.capacity, ", "),
                          list_columns(header, columns.loads)));
  }
  return columns;
}

}  // namespace ruta::io
