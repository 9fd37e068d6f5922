#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/words.hpp"
#include "ruta/io/input/day_options.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/tables/break_cells.hpp"
#include "ruta/io/input/tables/data_columns.hpp"
#include "ruta/io/input/tables/fleet_table.hpp"
#include "ruta/io/input/travel.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {

/// Turns rows into vehicles.
class FleetTable::Reader {
 public:
  Reader(const FleetTable& table, Problem& problem, const ReadOptions& options, Files& files)
      : table_(table),
        file_(table.file_),
        problem_(problem),
        options_(options),
        files_(files),
        ids_(problem),
        values_(file_, survey()),
        times_(file_, values_, survey_times()),
        stops_by_clock_(problem.clock_times) {}

  void read() {
    problem_.clock_times = problem_.clock_times || table_.has_clock_times();
    find_capacity_columns();
    check_other_columns();
    std::map<std::string, std::size_t> lines;
    for (const Row& row : table_.rows_) {
      const Vehicle& vehicle = problem_.fleet.emplace_back(read_vehicle(row));
      const auto [first, is_new] = lines.emplace(vehicle.id, row.line);
      if (!is_new)
        file_.fail(row.line, "the id {} is already used on {}", in_quotes(vehicle.id),
                   file_.line_name(first->second));
    }
    check_numbered_ids(lines);
    if (std::ranges::none_of(problem_.fleet, &Vehicle::is_available))
      file_.fail(table_.rows_.front().line, "no vehicle is available");
    note_idle_vehicles();
    check_capacities();
    std::ranges::move(positions_, std::back_inserter(problem_.stops));
    if (problem_.time_unit.empty())
      problem_.clock_times = problem_.clock_times || times_.clock_times();
  }

 private:
  [[nodiscard]] DecimalMark survey() const {
    DecimalMark mark(options_.decimal_mark, table_.table_.body.separator());
    for (const Row& row : table_.rows_) {
      for (const std::string& text : row.cells) mark.observe(text);
    }
    return mark;
  }

  [[nodiscard]] TimeSurvey survey_times() const {
    TimeSurvey survey(problem_.first_day);
    for (const Row& row : table_.rows_) {
      for (const Role role :
           {Role::shift, Role::opens, Role::closes, Role::break_opens, Role::break_closes})
        survey.observe(table_.cell(row, role).text, notation(role), role == Role::shift);
    }
    return survey;
  }

  /// Beside stops whose times stay in a unit of their own, the vehicles' are put in that too.
  [[nodiscard]] Notation notation(Role role) const {
    Notation stated = table_.has(role) ? table_.column(role)->notation() : Notation{};
    if (time_unit_)
      stated.unit = stated.unit == time_unit_->size ? 0 : stated.unit / time_unit_->size;
    return stated;
  }

  /// From the column's unit to the problem's unit of distance, or that per hour.
  [[nodiscard]] double distance_factor(Role role) const {
    const std::optional<Unit> own = find_unit(distance_unit(problem_), Dimension::distance);
    const std::optional<Unit> stated =
        table_.has(role) ? table_.column(role)->unit(role == Role::speed ? Dimension::speed
                                                                         : Dimension::distance)
                         : std::nullopt;
    return own && stated ? stated->size / own->size : 1;
  }

  void find_capacity_columns() {
    const std::size_t loads = problem_.stops.front().demand.size();
    const std::size_t line = table_.table_.header.line;
    for (std::size_t load = 0; load < loads; ++load) {
      const Heading name(load < problem_.load_names.size() ? problem_.load_names[load] : "demand");
      const Column* column = table_.capacity_column(name);
      if (column == nullptr && loads == 1) column = table_.column(Role::capacity);
      if (column == nullptr && problem_.capacity.empty()) {
        file_.fail(line,
                   "no column gives the capacity for {}; add one of that name, or give `capacity`",
                   in_quotes(name.text));
      }
      const std::optional<double> factor =
          column == nullptr ? 1
                            : conversion(column->unit(Dimension::load), name.unit(Dimension::load));
      if (!factor ||
          (column != nullptr && !column->given && names_other_load(column->heading, name))) {
        file_.fail(line, "{} is not in a unit of the stops' {}", in_quotes(column->heading.text),
                   in_quotes(name.text));
      }
      capacities_.push_back(column);
      load_units_.push_back(name.unit(Dimension::load));
    }
  }

  void check_other_columns() const {
    for (const Column* column : table_.numbers_) {
      if (std::ranges::count(capacities_, column) > 0) continue;
      const bool is_capacity =
          column == table_.column(Role::capacity) || (capacities_.empty() && column->given);
      if (!is_capacity) {
        table_.columns_.doubt(*column, "is no load of the stops");
        continue;
      }
      if (!capacities_.empty()) {
        file_.fail(table_.table_.header.line,
                   "{} does not say which load it is for; name a column after each",
                   in_quotes(column->heading.text));
      }
      file_.warn(whole_file, "the capacities are not used, as the stops have no demand");
    }
  }

  void note_idle_vehicles() const {
    std::string ids;
    for (const Vehicle& row : problem_.fleet) {
      if (!row.is_available) ids += (ids.empty() ? "" : ", ") + in_quotes(row.id);
    }
    if (ids.empty()) return;
    for (const Role role : {Role::available, Role::unavailable}) {
      const Column* column = table_.column(role);
      // Under another name, or with ticks alone, the column's meaning was only inferred.
      if (column == nullptr || column->given ||
          (column->heading.has_word(role_name(role)) && !are_available_ones_ticked_))
        continue;
      file_.warn(whole_file, "by the column {}, these are out of service: {}; {} ends this warning",
                 in_quotes(column->heading.text), ids, column->option(role_name(role)));
      return;
    }
    file_.note("not available: " + ids);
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
      file_.fail(
          table_.rows_.front().line, "{} is 0 for every vehicle",
          in_quotes(capacities_[load] != nullptr ? capacities_[load]->heading.text : "`capacity`"));
    }
  }

  Vehicle read_vehicle(const Row& row) {
    Vehicle vehicle{.id = std::string(table_.cell(row, Role::id).text),
                    .source = file_.place(row.line)};
    if (vehicle.id.empty()) vehicle.id = std::to_string(problem_.fleet.size() + 1);
    const auto given = [&](Role role, auto read) {
      if (const Piece cell = table_.cell(row, role); !cell.text.empty())
        read(cell, table_.column(role)->heading.text);
    };
    const auto amount = [&](Role role, auto& target, double factor = 1) {
      given(role, [&](Piece cell, std::string_view what) {
        target = factor * values_.amount(cell, what);
      });
    };
    const auto time = [&](Role role, auto& target) {
      given(role, [&](Piece cell, std::string_view what) {
        target = times_.duration(cell, what, notation(role));
      });
    };
    given(Role::count, [&](Piece cell, std::string_view what) {
      vehicle.is_available = parse_whole(cell.text) != 0;
      if (!vehicle.is_available) return;
      vehicle.count = is_any_number(cell.text)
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
    amount(Role::max_distance, vehicle.max_distance, distance_factor(Role::max_distance));
    amount(Role::fixed_cost, vehicle.fixed_cost);
    amount(Role::cost_per_distance, vehicle.cost_per_distance,
           1 / distance_factor(Role::cost_per_distance));
    amount(Role::cost_per_hour, vehicle.cost_per_time, hours_in_unit_of_time(problem_));
    amount(Role::overtime_cost, vehicle.overtime_cost, hours_in_unit_of_time(problem_));
    time(Role::overtime_after, vehicle.overtime_after);
    given(Role::return_empty, [&](Piece cell, std::string_view what) {
      vehicle.return_empty = values_.flag(cell, what);
    });
    given(Role::available, [&](Piece cell, std::string_view what) {
      vehicle.is_available = vehicle.is_available && is_in_service(cell, what, true);
    });
    if (are_available_ones_ticked_ && table_.cell(row, Role::available).text.empty())
      vehicle.is_available = false;
    given(Role::unavailable, [&](Piece cell, std::string_view what) {
      vehicle.is_available = vehicle.is_available && is_in_service(cell, what, false);
    });
    given(Role::rest, [&](Piece cell, std::string_view what) { vehicle.rest = rest(cell, what); });
    given(Role::at, [&](Piece cell, std::string_view) { vehicle.at = position(cell, vehicle.id); });
    amount(Role::speed, vehicle.speed, distance_factor(Role::speed));
    read_capacity(row, vehicle);
    read_places(row, vehicle);
    read_shift(row, vehicle);
    vehicle.breaks = read_breaks(break_cells(row), times_, file_);
    read_profile(row, vehicle);
    vehicle.data = read_data(table_.columns_, row, values_);
    for (const Column* note : notes_) {
      if (const std::string_view text = note->cell(row).text; !text.empty())
        vehicle.details.push_back(
            {note->heading.text.empty() ? "remark" : note->heading.text, std::string(text)});
    }
    return vehicle;
  }

  /// Where a column holds nothing but x, an empty cell means no.
  [[nodiscard]] bool has_only_ticks(Role role) const {
    bool has_any = false;
    for (const Row& row : table_.rows_) {
      const std::string_view text = table_.cell(row, role).text;
      if (!is_among(text, {"", "x", "X"})) return false;
      has_any = has_any || !text.empty();
    }
    return has_any;
  }

  [[nodiscard]] bool is_in_service(Piece cell, std::string_view what, bool if_yes) const {
    const std::string_view meaning = meaning_of(cell.text);
    if (is_one_of(meaning, "available|unavailable")) return meaning == "available";
    return values_.flag(cell, what) == if_yes;
  }

  void read_capacity(const Row& row, Vehicle& vehicle) const {
    for (std::size_t load = 0; load < capacities_.size(); ++load) {
      const Piece cell = cell_of(row, capacities_[load]);
      const double usual = problem_.capacity.empty() ? 0 : problem_.capacity[load];
      if (cell.text.empty() && usual == 0) {
        file_.fail(row.line, "the capacity of {} is missing; fill it in, or give `capacity`",
                   in_quotes(vehicle.id));
      }
      vehicle.capacity.push_back(cell.text.empty() ? usual : capacity(cell, load));
    }
  }

  [[nodiscard]] double capacity(Piece cell, std::size_t load) const {
    std::optional<Unit> unit = capacities_[load]->unit(Dimension::load);
    const double amount = values_.load(cell, "the capacity", unit);
    if (amount < 0) file_.fail(cell.line, "the capacity is negative: {}", in_quotes(cell.text));
    const std::optional<double> factor = conversion(unit, load_units_[load]);
    if (!factor) values_.refuse(cell, "the capacity", "in a unit of the stops' load");
    return *factor * amount;
  }

  [[nodiscard]] int depot(Piece id) const {
    if (const auto stop = ids_.find(id.text)) return *stop;
    file_.fail(id.line, "the depot {} is unknown: no stop has that id{}", in_quotes(id.text),
               ids_.hint(id.text));
  }

  void read_places(const Row& row, Vehicle& vehicle) const {
    const auto read = [&](Role role, std::optional<int>& stop, bool& is_open) {
      const Piece cell = table_.place(row, role).text.empty() ? table_.cell(row, Role::depot)
                                                              : table_.place(row, role);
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

  [[nodiscard]] RestRule rest(Piece cell, std::string_view what) const {
    if (is_no(cell.text)) return {};
    const std::optional<RestRule> rule = parse_rest(cell.text);
    if (!rule) values_.refuse(cell, what, "like 0:45@4:30, or eu");
    const double unit = time_unit_ && rule->first_part > 0 ? time_unit_->size : 1;
    return {rule->duration / unit, rule->after_driving / unit, rule->first_part / unit};
  }

  /// Coordinates become a stop of their own, after the others.
  std::optional<int> position(Piece cell, const std::string& vehicle) {
    if (options_.day.now.empty()) {
      file_.warn(whole_file, "the vehicles' positions have no effect without `now`");
      return std::nullopt;
    }
    if (const auto stop = ids_.find(cell.text)) return stop;
    const std::vector<std::string_view> halves =
        split_list(cell.text, contains(cell.text, ';') ? "(); " : "(), ");
    if (halves.size() != 2 || !parse_degrees(halves[0], "NS") || !parse_degrees(halves[1], "EW")) {
      file_.fail(cell.line, "the position {} is no stop's id, and no pair of coordinates{}",
                 in_quotes(cell.text), ids_.hint(cell.text));
    }
    if (problem_.metric == Metric::matrix || !options_.travel_times.empty() ||
        !options_.day.travel_times_from.empty() || table_.has(Role::matrix) ||
        table_.has(Role::travel_times)) {
      file_.fail(cell.line,
                 "the matrices do not know the position {}; add it to the stops with the role "
                 "depot, and give its id",
                 in_quotes(cell.text));
    }
    const Piece first{halves[0], cell.line};
    const Piece second{halves[1], cell.line};
    positions_.push_back(
        {.id = vehicle + " (at)",
         .location = problem_.geographic
                         ? Point{values_.degrees(second, false), values_.degrees(first, true)}
                         : Point{values_.number(first, "x"), values_.number(second, "y")},
         .is_depot = true});
    return static_cast<int>(problem_.stops.size() + positions_.size()) - 1;
  }

  void read_shift(const Row& row, Vehicle& vehicle) {
    const Piece shift = table_.cell(row, Role::shift);
    vehicle.shift = times_.window(table_.cell(row, Role::opens), table_.cell(row, Role::closes),
                                  notation(Role::opens), notation(Role::closes));
    const std::vector<Window> shifts = times_.windows(shift, notation(Role::shift));
    if (shifts.size() > 1) values_.refuse(shift, "the shift", "one range; give a break instead");
    if (!shifts.empty()) vehicle.shift = shifts.front();
    // 8 would be taken for minutes after midnight.
    for (const Role role : {Role::shift, Role::opens, Role::closes}) {
      const std::string_view text = table_.cell(row, role).text;
      if (!stops_by_clock_ || !times_.has_bare_moments() || is_any_time(text)) continue;
      file_.fail(row.line,
                 "the hours are {}, but the stops' times are like 09:30; write them alike",
                 in_quotes(text));
    }
  }

  [[nodiscard]] BreakCells break_cells(const Row& row) const {
    const auto cell = [&](Role role) {
      return BreakCells::Cell{table_.cell(row, role), notation(role)};
    };
    return {row.line, cell(Role::breaks), cell(Role::break_opens), cell(Role::break_closes),
            cell(Role::break_duration)};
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
      return read_matrix_file(files_, table_.path_of(name), quantity, problem_, options_);
    };
    if (is_new)
      problem_.profiles.push_back(
          {matrix(files.first, Quantity::distance), matrix(files.second, Quantity::time)});
  }

  const FleetTable& table_;
  const Text& file_;
  Problem& problem_;
  const ReadOptions& options_;
  Files& files_;
  std::optional<Unit> time_unit_ = find_unit(problem_.time_unit, Dimension::time);
  StopIds ids_;
  Values values_;
  TimeValues times_;
  bool stops_by_clock_;
  bool are_available_ones_ticked_ = has_only_ticks(Role::available);
  std::vector<const Column*> capacities_;  ///< For each load.
  std::vector<std::optional<Unit>> load_units_;
  std::vector<Stop> positions_;
  std::vector<const Column*> notes_ = table_.columns_.with(Role::note);
  std::map<std::pair<std::string, std::string>, int> profiles_;
};

void FleetTable::add_to(Problem& problem, const ReadOptions& options, Files& files) const {
  if (!problem.fleet.empty())
    file_.note("this table replaces all that the problem says of vehicles");
  problem.fleet.clear();
  problem.vehicles.reset();
  Reader(*this, problem, options, files).read();
  file_.explain("Vehicles' columns: " + columns_.describe());
}

}  // namespace ruta::io
