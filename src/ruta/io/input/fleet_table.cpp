#include "ruta/io/input/fleet_table.hpp"

#include <set>

#include "ruta/io/input/numbers.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/times.hpp"
#include "ruta/io/input/values.hpp"

namespace ruta::io {
namespace {

using Role = FleetTable::Role;

std::map<Role, std::size_t> recognise_vehicle_columns(const Row& header) {
  std::map<Role, std::size_t> columns;
  const auto look_for = [&](Role role, std::initializer_list<std::string_view> keys) {
    if (const auto column = find_column(header, keys)) columns[role] = *column;
  };
  look_for(Role::id, {"ID", "VEHICLEID", "VEHICLE", "NAME", "VEHICLETYPE", "TYPE", "KIND"});
  look_for(Role::count, {"COUNT", "AVAILABLE", "NUMBER", "VEHICLES"});
  look_for(Role::capacity, {"CAPACITY"});
  look_for(Role::depot, {"DEPOT", "BASE"});
  look_for(Role::start, {"START", "STARTDEPOT", "STARTID"});
  look_for(Role::end, {"END", "ENDDEPOT", "ENDID"});
  look_for(Role::opens, {"OPENS", "SHIFTSTART", "STARTTIME", "EARLIEST", "TWSTART"});
  look_for(Role::closes, {"CLOSES", "SHIFTEND", "ENDTIME", "LATEST", "TWEND"});
  look_for(Role::shift, {"SHIFT", "WINDOW", "HOURS", "WORKINGHOURS", "TIMEWINDOW"});
  look_for(Role::max_duration, {"MAXDURATION", "MAXSHIFT"});
  look_for(Role::max_distance, {"MAXDISTANCE", "MAXLENGTH", "MAXKM", "RANGE"});
  look_for(Role::max_driving_time, {"MAXDRIVINGTIME", "MAXDRIVING", "MAXTRAVELTIME"});
  look_for(Role::max_stops, {"MAXSTOPS"});
  look_for(Role::fixed_cost, {"FIXEDCOST"});
  look_for(Role::cost_per_distance, {"COSTPERDISTANCE", "COSTPERKM"});
  look_for(Role::cost_per_hour, {"COSTPERHOUR"});
  look_for(Role::speed, {"SPEED"});
  look_for(Role::matrix, {"MATRIX"});
  look_for(Role::travel_times, {"TRAVELTIMES"});
  look_for(Role::skills, {"SKILLS", "SKILL"});
  look_for(Role::breaks, {"BREAK", "BREAKS"});
  look_for(Role::reload, {"RELOAD"});
  look_for(Role::max_reloads, {"MAXRELOADS", "RELOADS"});
  return columns;
}

/// "Max weight (kg)" and "weight_capacity" are both for the load "weight".
std::string load_key(std::string_view column) {
  std::string key = column_key(column);
  for (const std::string_view word : {"CAPACITY", "MAX"}) {
    if (key.size() > word.size() && key.starts_with(word)) key.erase(0, word.size());
    if (key.size() > word.size() && key.ends_with(word)) key.erase(key.size() - word.size());
  }
  return key;
}

bool is_remark_on_vehicle(std::string_view key) {
  return is_among(
      key, {"NOTE", "NOTES", "COMMENT", "PHONE", "MOBILE", "PLATE", "REGISTRATION", "YEAR",
            "DRIVER", "DRIVERID", "MODEL", "NAME", "TYPE", "VEHICLETYPE", "KIND", "DESCRIPTION"});
}

bool is_yes(std::string_view text) {
  return is_among(upper_case(text), {"YES", "Y", "TRUE", "ON", "1", "X"});
}

bool is_no(std::string_view text) {
  return is_among(upper_case(text), {"NO", "N", "FALSE", "OFF", "0", "NONE", "-"});
}

bool is_unlimited(std::string_view text) {
  return is_among(upper_case(text), {"UNLIMITED", "ANY", "INF", "INFINITY", "\u221E", "*"});
}

/// What a column's name has in brackets, in capitals.
std::string unit_of(std::string_view column) {
  const std::size_t bracket = column.find_first_of("([");
  if (bracket == std::string_view::npos) return {};
  column.remove_prefix(bracket + 1);
  return upper_case(trimmed(column.substr(0, column.find_first_of(")]"))));
}

/// The usual name of a unit of load, or empty if it is none that we know.
std::string_view load_unit(std::string_view column) {
  const std::string unit = unit_of(column);
  if (is_among(unit, {"KG", "KGS"})) return "kg";
  if (is_among(unit, {"T", "TON", "TONS", "TONNE", "TONNES"})) return "t";
  if (is_among(unit, {"LB", "LBS"})) return "lb";
  if (is_among(unit, {"M3", "M\u00B3", "CBM"})) return "m3";
  if (is_among(unit, {"L", "LITRES", "LITERS"})) return "l";
  return unit == "G" ? "g" : "";
}

bool names_other_unit_than_kilometres(std::string_view column) {
  const std::string unit = unit_of(column);
  return std::ranges::any_of(split_list(unit, "/ "), [](std::string_view word) {
    return is_among(word, {"M", "METRES", "METERS", "MI", "MILE", "MILES", "MPH"});
  });
}

}  // namespace

/// Turns rows into vehicles.
class FleetTable::Reader {
 public:
  Reader(const FleetTable& table, Problem& problem, const ReadOptions& options)
      : table_(table),
        file_(table.file_),
        problem_(problem),
        options_(options),
        ids_(problem.stops),
        values_(file_, survey()),
        stops_by_clock_(problem.clock_times) {}

  void read() {
    find_capacity_columns();
    check_other_columns();
    check_units();
    std::map<std::string, std::size_t> lines;
    for (const Row& row : table_.rows_) {
      const Vehicle& vehicle = problem_.fleet.emplace_back(read_vehicle(row));
      const auto [first, is_new] = lines.emplace(vehicle.id, row.line);
      if (!is_new)
        file_.fail(row.line, "the id {} is already used on line {}", in_quotes(vehicle.id),
                   first->second);
    }
    check_numbered_ids(lines);
    check_capacities();
    problem_.clock_times = problem_.clock_times || values_.clock_times();
  }

 private:
  [[nodiscard]] DecimalMark survey() const {
    DecimalMark mark(options_.decimal_mark, table_.separator_);
    for (const Row& row : table_.rows_) {
      for (const std::string& text : row.cells) mark.observe(text);
    }
    return mark;
  }

  void find_capacity_columns() {
    const std::size_t loads = problem_.stops.front().demand.size();
    for (std::size_t load = 0; load < loads; ++load) {
      const std::string name =
          load < problem_.load_names.size() ? problem_.load_names[load] : "demand";
      std::optional<std::size_t> column = table_.capacity_column(name);
      if (!column && loads == 1 && table_.has(Role::capacity))
        column = table_.columns_.at(Role::capacity);
      if (!column && problem_.capacity.empty()) {
        file_.fail(table_.header_.line,
                   "no column gives the capacity for {}; add one of that name, or give --capacity",
                   in_quotes(name));
      }
      check_load_unit(name, table_.header_[column].text);
      capacities_.push_back(column);
    }
    if (table_.has(Role::capacity) &&
        std::ranges::count(capacities_, table_.columns_.at(Role::capacity)) == 0) {
      if (loads > 0)
        file_.fail(table_.header_.line,
                   "\"capacity\" does not say which load it is for; name a column after each");
      file_.note("the capacities are not used, as the stops have no demand");
    }
  }

  void check_load_unit(std::string_view load, std::string_view capacity) const {
    if (load_unit(load).empty() || load_unit(capacity).empty()) return;
    if (load_unit(load) == load_unit(capacity)) return;
    file_.fail(table_.header_.line, "{} is not in the unit of the stops' {}", in_quotes(capacity),
               in_quotes(load));
  }

  /// A column of numbers is likely to be a limit, which must not be ignored.
  void check_other_columns() const {
    for (const std::size_t column : table_.other_numbers_) {
      if (std::ranges::count(capacities_, column) > 0) continue;
      file_.fail(table_.header_.line,
                 "the column {} is not understood, and is no load of the stops; rename it, or "
                 "remove it if the plan need not honour it",
                 in_quotes(table_.header_.cells[column]));
    }
  }

  void check_units() const {
    for (const Role role : {Role::max_duration, Role::max_driving_time}) {
      const std::string_view name = table_.cell(table_.header_, role).text;
      if (names_other_unit_than_minutes(name))
        file_.fail(table_.header_.line, "{} must be in minutes, or like 8:00", in_quotes(name));
    }
    for (const Role role : {Role::max_distance, Role::cost_per_distance, Role::speed}) {
      const std::string_view name = table_.cell(table_.header_, role).text;
      if (problem_.metric == Metric::great_circle && names_other_unit_than_kilometres(name))
        file_.fail(table_.header_.line, "{} must be in kilometres", in_quotes(name));
    }
  }

  /// A row "van" of several has the ids "van-1" and so on.
  void check_numbered_ids(const std::map<std::string, std::size_t>& lines) const {
    std::map<std::string_view, int> counts;
    for (const Vehicle& row : problem_.fleet) counts[row.id] = row.count.value_or(most_stops);
    for (const auto& [id, line] : lines) {
      const std::size_t dash = id.rfind('-');
      if (dash == std::string::npos) continue;
      const auto row = counts.find(id.substr(0, dash));
      const std::int64_t ordinal = parse_whole(id.substr(dash + 1)).value_or(0);
      if (row == counts.end() || row->second == 1 || ordinal < 1 || ordinal > row->second) continue;
      file_.fail(line, "the id {} is already that of a vehicle of the row {}", in_quotes(id),
                 in_quotes(row->first));
    }
  }

  void check_capacities() const {
    for (std::size_t load = 0; load < capacities_.size(); ++load) {
      const auto has_room = [&](const Vehicle& vehicle) { return vehicle.capacity[load] > 0; };
      if (std::ranges::any_of(problem_.fleet, has_room)) continue;
      file_.fail(table_.rows_.front().line, "{} is 0 for every vehicle",
                 in_quotes(table_.header_[capacities_[load]].text));
    }
  }

  Vehicle read_vehicle(const Row& row) {
    Vehicle vehicle{.id = std::string(table_.cell(row, Role::id).text),
                    .source = fmt::format("{}:{}", file_.name(), row.line)};
    if (vehicle.id.empty()) vehicle.id = std::to_string(problem_.fleet.size() + 1);
    const auto given = [&](Role role, auto read) {
      if (const Piece cell = table_.cell(row, role); !cell.text.empty())
        read(cell, table_.cell(table_.header_, role).text);
    };
    const auto amount = [&](Role role, auto& target, double factor = 1) {
      given(role, [&](Piece cell, std::string_view what) {
        target = factor * values_.amount(cell, what);
      });
    };
    const auto time = [&](Role role, auto& target) {
      given(role, [&](Piece cell, std::string_view what) { target = values_.time(cell, what); });
    };
    given(Role::count, [&](Piece cell, std::string_view what) {
      vehicle.count = is_unlimited(cell.text)
                          ? std::nullopt
                          : std::optional(values_.count(cell, what, most_stops));
    });
    given(Role::max_stops, [&](Piece cell, std::string_view what) {
      vehicle.max_stops = values_.count(cell, what, most_stops);
    });
    given(Role::max_reloads, [&](Piece cell, std::string_view what) {
      vehicle.max_reloads = cell.text == "0" ? 0 : values_.count(cell, what, most_stops);
    });
    given(Role::skills,
          [&](Piece cell, std::string_view) { vehicle.skills = skills_in(cell.text); });
    time(Role::max_duration, vehicle.max_duration);
    time(Role::max_driving_time, vehicle.max_driving_time);
    amount(Role::max_distance, vehicle.max_distance);
    amount(Role::fixed_cost, vehicle.fixed_cost);
    amount(Role::cost_per_distance, vehicle.cost_per_distance);
    amount(Role::cost_per_hour, vehicle.cost_per_time, 1.0 / 60);
    amount(Role::speed, vehicle.speed);
    read_capacity(row, vehicle);
    read_places(row, vehicle);
    read_shift(row, vehicle);
    read_breaks(row, vehicle);
    read_profile(row, vehicle);
    return vehicle;
  }

  void read_capacity(const Row& row, Vehicle& vehicle) const {
    for (std::size_t load = 0; load < capacities_.size(); ++load) {
      const Piece cell = row[capacities_[load]];
      if (cell.text.empty() && problem_.capacity.empty()) {
        file_.fail(row.line, "the capacity of {} is missing; fill it in, or give --capacity",
                   in_quotes(vehicle.id));
      }
      vehicle.capacity.push_back(cell.text.empty() ? problem_.capacity[load]
                                                   : values_.amount(cell, "the capacity"));
    }
  }

  [[nodiscard]] int depot(Piece id) const {
    if (const auto stop = ids_.find(id.text)) return *stop;
    file_.fail(id.line, "the depot {} is unknown: no stop has that id", in_quotes(id.text));
  }

  void read_places(const Row& row, Vehicle& vehicle) const {
    const auto read = [&](Role role, std::optional<int>& stop, bool& is_open) {
      const Piece cell = table_.cell(row, role).text.empty() ? table_.cell(row, Role::depot)
                                                             : table_.cell(row, role);
      is_open = upper_case(cell.text) == "OPEN" && !ids_.find(cell.text);
      if (!is_open && !cell.text.empty()) stop = depot(cell);
    };
    read(Role::start, vehicle.start, vehicle.open_start);
    read(Role::end, vehicle.end, vehicle.open_end);
    const Piece reload = table_.cell(row, Role::reload);
    if (is_yes(reload.text) || (reload.text.empty() && vehicle.max_reloads)) {
      vehicle.reloads_at = {vehicle.start.value_or(
          vehicle.open_start ? vehicle.end.value_or(problem_.depot) : problem_.depot)};
    } else if (!reload.text.empty()) {
      vehicle.reloads_at.emplace();
      for (const std::string_view id :
           split_list(is_no(reload.text) ? "" : reload.text, ids_.find(reload.text) ? "" : ";|,")) {
        vehicle.reloads_at->push_back(depot({id, row.line}));
      }
    }
  }

  void read_shift(const Row& row, Vehicle& vehicle) {
    const Piece shift = table_.cell(row, Role::shift);
    vehicle.shift = shift.text.empty() ? values_.window(table_.cell(row, Role::opens),
                                                        table_.cell(row, Role::closes))
                                       : values_.window(shift);
    // 8 or 0800 would be taken for minutes after midnight.
    for (const Role role : {Role::shift, Role::opens, Role::closes}) {
      const std::string_view text = table_.cell(row, role).text;
      if (!stops_by_clock_ || text.find(':') != std::string_view::npos) continue;
      if (text.find_first_of("123456789") == std::string_view::npos) continue;
      file_.fail(row.line,
                 "the hours are {}, but the stops' times are like 09:30; write them alike",
                 in_quotes(text));
    }
  }

  void read_breaks(const Row& row, Vehicle& vehicle) {
    const Piece cell = table_.cell(row, Role::breaks);
    if (cell.text.empty()) return;
    vehicle.breaks.emplace();
    for (const std::string_view text : split_ranges(is_no(cell.text) ? "" : cell.text)) {
      const std::optional<Break> pause = parse_break(text);
      if (!pause)
        file_.fail(row.line, "the break {} is not like 0:30@11:30-14:00", in_quotes(text));
      vehicle.breaks->push_back(*pause);
      problem_.clock_times = problem_.clock_times || text.find(':') != std::string_view::npos;
    }
  }

  /// Vehicles that name the same files share them.
  void read_profile(const Row& row, Vehicle& vehicle) {
    const std::pair files(std::string(table_.cell(row, Role::matrix).text),
                          std::string(table_.cell(row, Role::travel_times).text));
    if (files.first.empty() && files.second.empty()) return;
    const auto [entry, is_new] = profiles_.emplace(files, problem_.profiles.size());
    vehicle.profile = entry->second;
    const auto matrix = [&](const std::string& name, Quantity quantity) {
      if (name.empty()) return std::vector<double>();
      return read_matrix(file_.companion(table_.path_of(name)), problem_.stops, quantity,
                         options_.decimal_mark);
    };
    if (is_new)
      problem_.profiles.push_back(
          {matrix(files.first, Quantity::distance), matrix(files.second, Quantity::time)});
  }

  const FleetTable& table_;
  const Text& file_;
  Problem& problem_;
  const ReadOptions& options_;
  StopIds ids_;
  Values values_;
  bool stops_by_clock_;
  std::vector<std::optional<std::size_t>> capacities_;  ///< The column of each load.
  std::map<std::pair<std::string, std::string>, int> profiles_;
};

FleetTable::FleetTable(const Text& file) : file_(file) {
  auto table = find_table(
      file, [](const Row& row) { return static_cast<int>(recognise_vehicle_columns(row).size()); });
  if (!table)
    file.fail(whole_file, "this is no table of vehicles, with a header such as id,count,capacity");
  header_ = table->header;
  separator_ = table->body.separator();
  columns_ = recognise_vehicle_columns(header_);
  table->body.limit_width(header_.cells.size());
  for (Row row; table->body.read(row);) rows_.push_back(row);
  if (!rows_.empty() && names_totals(cell(rows_.back(), Role::id).text)) {
    file.note(
        fmt::format("line {} is taken for a row of totals, not a vehicle", rows_.back().line));
    rows_.pop_back();
  }
  if (rows_.empty()) file.fail(header_.line, "there are no vehicles below the header");
  if (has(Role::shift) && (has(Role::opens) || has(Role::closes)))
    file.fail(header_.line, "give hours in one column or in two, not both ways");
  sort_other_columns();
}

void FleetTable::sort_other_columns() {
  std::set<std::size_t> known;
  for (const auto& [role, column] : columns_) known.insert(column);
  for (std::size_t column = 0; column < header_.cells.size(); ++column) {
    if (known.contains(column) || header_.cells[column].empty()) continue;
    const std::string& name = header_.cells[column];
    if (std::ranges::count(header_.cells, upper_case(name), upper_case) > 1)
      file_.fail(header_.line, "two columns are named {}", in_quotes(name));
    const auto has_number = [&](const Row& row) {
      return !row[column].text.empty() && is_digit(row[column].text.front());
    };
    if (!is_remark_on_vehicle(column_key(name)) && std::ranges::any_of(rows_, has_number)) {
      other_numbers_.push_back(column);
    } else {
      file_.note("column not used: " + in_quotes(name));
    }
  }
}

std::filesystem::path FleetTable::path_of(std::string_view name) const {
  return std::filesystem::path(file_.name()).parent_path() / name;
}

std::vector<std::filesystem::path> FleetTable::files() const {
  std::set<std::filesystem::path> paths;
  for (const Row& row : rows_) {
    for (const Role role : {Role::matrix, Role::travel_times}) {
      if (const std::string_view name = cell(row, role).text; !name.empty())
        paths.insert(path_of(name));
    }
  }
  return {paths.begin(), paths.end()};
}

Piece FleetTable::cell(const Row& row, Role role) const {
  return row[has(role) ? std::optional(columns_.at(role)) : std::nullopt];
}

std::optional<std::size_t> FleetTable::capacity_column(std::string_view load) const {
  const auto found = std::ranges::find(other_numbers_, column_key(load), [&](std::size_t column) {
    return load_key(header_.cells[column]);
  });
  return found == other_numbers_.end() ? std::nullopt : std::optional(*found);
}

bool FleetTable::has_capacity_for(std::string_view column) const {
  return capacity_column(column).has_value();
}

std::vector<std::string> FleetTable::places() const {
  std::vector<std::string> ids;
  for (const Role role : {Role::start, Role::depot, Role::end, Role::reload}) {
    for (const Row& row : rows_) {
      const std::string_view text = cell(row, role).text;
      if (role == Role::reload && (is_yes(text) || is_no(text))) continue;
      for (const std::string_view id : split_list(text, role == Role::reload ? ";|," : ""))
        ids.emplace_back(id);
    }
  }
  return ids;
}

bool FleetTable::names_vehicle(std::string_view id) const {
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    std::string own(cell(rows_[index], Role::id).text);
    if (own.empty()) own = std::to_string(index + 1);
    if (id == own) return true;
    const std::string_view count = cell(rows_[index], Role::count).text;
    if (!id.starts_with(own + '-')) continue;
    const std::int64_t ordinal = parse_whole(id.substr(own.size() + 1)).value_or(0);
    const std::int64_t most = is_unlimited(count) ? most_stops : parse_whole(count).value_or(1);
    if (most > 1 && ordinal >= 1 && ordinal <= most) return true;
  }
  return false;
}

void FleetTable::add_to(Problem& problem, const ReadOptions& options) const {
  if (!problem.fleet.empty())
    file_.note("this table replaces all that the problem says of vehicles");
  problem.fleet.clear();
  problem.vehicles.reset();
  Reader(*this, problem, options).read();
}

}  // namespace ruta::io
