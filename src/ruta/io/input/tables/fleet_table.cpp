#include "ruta/io/input/tables/fleet_table.hpp"

#include <set>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {
namespace {

std::optional<Table> look_for_vehicles(const Text& file, const ReadOptions& options) {
  return find_table(
      file,
      [&](const Row& row) { return header_score(row, vehicle_vocabulary(), options.columns); }, 3);
}

Table find_fleet_table(const Text& file, const ReadOptions& options) {
  if (auto table = look_for_vehicles(file, options)) return std::move(*table);
  file.fail(whole_file, "this is no table of vehicles, with a header such as id,count,capacity");
}

/// "Max weight (kg)" and "weight_capacity" are both for the load "weight".
std::string load_key(std::string key) {
  for (const std::string_view word : {"capacity", "max"}) {
    if (key.size() > word.size() && key.starts_with(word)) key.erase(0, word.size());
    if (key.size() > word.size() && key.ends_with(word)) key.erase(key.size() - word.size());
  }
  return key;
}

/// "Available" may also say how many are.
bool says_yes_or_no(const Column& column, const Table& table) {
  RowReader rows = table.body;
  for (Row row; rows.read(row);) {
    const std::string_view cell = column.cell(row).text;
    if (!cell.empty() && !is_yes(cell) && !is_no(cell)) return false;
  }
  return true;
}

}  // namespace

FleetTable::FleetTable(const Text& file, const ReadOptions& options)
    : file_(file),
      table_(find_fleet_table(file, options)),
      columns_(table_, file, vehicle_vocabulary(), options.columns) {
  columns_.reserve_for_models(options.model_columns);
  sort_columns();
  table_.body.limit_width(columns_.all().size());
  for (Row row; table_.body.read(row);) rows_.push_back(row);
  if (!rows_.empty() && names_totals(cell(rows_.back(), Role::id).text)) {
    file.note(fmt::format("{} is taken for a row of totals, not a vehicle",
                          file.line_name(rows_.back().line)));
    rows_.pop_back();
  }
  if (rows_.empty()) file.fail(table_.header.line, "there are no vehicles below the header");
  if (has(Role::shift) && (has(Role::opens) || has(Role::closes)))
    file.fail(table_.header.line, "give hours in one column or in two, not both ways");
  find_sites();
}

std::optional<FleetTable::Coordinates> FleetTable::coordinates(const Row& row, Role role) const {
  if (const auto halves = split_position(cell(row, role).text)) return Coordinates(*halves);
  const bool is_start = role == Role::start;
  const Piece y = cell(row, is_start ? Role::start_latitude : Role::end_latitude);
  const Piece x = cell(row, is_start ? Role::start_longitude : Role::end_longitude);
  if (!cell(row, role).text.empty() || (x.text.empty() && y.text.empty())) return std::nullopt;
  return Coordinates(y.text, x.text);
}

void FleetTable::find_sites() {
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const Row& row = rows_[index];
    std::string vehicle(cell(row, Role::id).text);
    if (vehicle.empty()) vehicle = std::to_string(index + 1);
    for (const Role role : {Role::start, Role::end}) {
      if (const std::optional<Coordinates> at = coordinates(row, role)) {
        sites_.try_emplace(*at, Site{fmt::format("{} ({})", vehicle, role_name(role)), row.line,
                                     !cell(row, role).text.empty()});
      }
    }
  }
}

Piece FleetTable::place(const Row& row, Role role) const {
  const bool is_an_end = role == Role::start || role == Role::end;
  const std::optional<Coordinates> at = is_an_end ? coordinates(row, role) : std::nullopt;
  return at ? Piece{sites_.at(*at).id, row.line} : cell(row, role);
}

std::vector<Stop> FleetTable::sites(bool are_degrees) const {
  const Values values(file_, DecimalMark({}, table_.body.separator()));
  std::map<std::pair<std::size_t, std::string>, Point> in_order;
  for (const auto& [at, site] : sites_) {
    Piece y{at.first, site.line};
    Piece x{at.second, site.line};
    if (site.is_one_cell && !are_degrees) std::swap(x, y);
    in_order[{site.line, site.id}] = are_degrees
                                         ? Point{values.degrees(x, false), values.degrees(y, true)}
                                         : Point{values.number(x, "x"), values.number(y, "y")};
  }
  std::vector<Stop> stops;
  stops.reserve(in_order.size());
  for (const auto& [name, point] : in_order)
    stops.push_back({.id = name.second, .location = point});
  return stops;
}

void FleetTable::sort_columns() {
  const Column* id = columns_.first_with(Role::id);
  // Vehicles that share a plate, or lack one, are numbered instead.
  if (id != nullptr && !id->given && id->heading.has_word("plate|registration|licence|license") &&
      !is_unique(*id, table_))
    id = nullptr;
  for (const Column* other : columns_.with(Role::id)) {
    if (other != id) columns_.assign(other, Role::note);
  }
  for (const Column* count : columns_.with(Role::count)) {
    if (!count->given && count->heading.has_word("available") && says_yes_or_no(*count, table_))
      columns_.assign(count, Role::available);
  }
  // "Break (min)" beside "Break window" is the break's length.
  if (const auto breaks = columns_.with(Role::breaks); breaks.size() > 1) {
    for (const Column* part : breaks) {
      if (!part->given && part->content.holds(Holds::durations))
        columns_.assign(part, Role::break_duration);
    }
  }
  const Vocabulary& vocabulary = vehicle_vocabulary();
  for (const Sense& sense : vocabulary.senses) {
    const Column* found =
        sense.role == Role::capacity ? columns_.first_with(sense.role) : columns_.only(sense.role);
    if (found != nullptr) roles_[sense.role] = found;
  }
  if (const Column* count = column(Role::count);
      count != nullptr && !count->given && count->heading.key == "number")
    file_.warn(table_.header.line,
               "\"number\" is taken as how many there are; if it names the vehicle, give {}",
               count->option("id"));
  for (const Column& column : columns_.all()) {
    // A column of numbers is likely to be a limit, which must not be ignored.
    if (column.role == Role::none && !column.heading.text.empty() && column.content.has_numbers() &&
        !column.heading.has_word(vocabulary.notes) && !column.content.holds(Holds::clock_times) &&
        !column.content.holds_references())
      columns_.assign(&column, Role::capacity);
    if (column.role == Role::capacity) numbers_.push_back(&column);
  }
  columns_.settle_the_rest();
}

bool FleetTable::has_clock_times() const {
  for (const Role role :
       {Role::shift, Role::opens, Role::closes, Role::max_duration, Role::max_driving_time,
        Role::breaks, Role::overtime_after, Role::rest, Role::break_opens}) {
    const auto has_unit = [&](const Row& row) { return names_unit_of_time(cell(row, role).text); };
    if (std::ranges::any_of(rows_, has_unit)) return true;
  }
  return false;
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

const Column* FleetTable::column(Role role) const {
  return has(role) ? roles_.at(role) : nullptr;
}

const Column* FleetTable::capacity_column(const Heading& load) const {
  for (const bool by_key : {true, false}) {
    for (const Column* column : numbers_) {
      const Heading& name = column->heading;
      if (name.english_key == "capacity" && !name.unit(Dimension::load)) continue;
      if (by_key ? load_key(name.key) == load.key : names_load(name, load)) return column;
    }
  }
  return nullptr;
}

std::vector<std::string> FleetTable::places() const {
  std::vector<std::string> ids;
  for (const Role role : {Role::start, Role::depot, Role::end, Role::reload}) {
    for (const Row& row : rows_) {
      const std::string_view text = place(row, role).text;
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
    const std::int64_t most = is_any_number(count) ? most_stops : parse_whole(count).value_or(1);
    if (most > 1 && ordinal >= 1 && ordinal <= most) return true;
  }
  return false;
}

bool has_fleet_table(const Text& file, const ReadOptions& options) {
  return look_for_vehicles(file, options).has_value();
}

}  // namespace ruta::io
