#include <cmath>

#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/shipment_links.hpp"
#include "ruta/io/input/stop_columns.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/times.hpp"
#include "ruta/io/input/values.hpp"

namespace ruta::io {
namespace {

Table find_stop_table(const Text& file, const ReadOptions& options) {
  // One familiar word is no header, unless a matrix leaves the table only the ids to give.
  const int too_few = options.matrix.empty() ? 1 : 0;
  auto table = find_table(file, [&](const Row& row) { return count_stop_columns(row) - too_few; });
  if (!table) {
    file.fail(whole_file,
              "this is no VRPLIB, Solomon or Li & Lim file, and no table with a header such as "
              "id,x,y,demand or name,latitude,longitude,demand");
  }
  return std::move(*table);
}

class StopTableReader {
 public:
  StopTableReader(const Text& file, const ReadOptions& options, const FleetTable* fleet)
      : file_(file),
        options_(options),
        fleet_(fleet),
        table_(find_stop_table(file, options)),
        columns_(stop_columns(table_.header, file, options, fleet)),
        values_(file, survey()) {}

  Problem read() && {
    problem_.capacity = options_.capacity;
    for (const std::size_t column : columns_.loads) {
      problem_.load_names.push_back(table_.header.cells[column]);
    }
    problem_.geographic = columns_.geographic;
    problem_.metric = columns_.geographic ? Metric::great_circle : Metric::euclidean;
    table_.body.limit_width(table_.header.cells.size());
    add_stops();
    problem_.clock_times = values_.clock_times();
    check_service_unit();

    const StopIds ids(problem_.stops, file_, lines_);
    problem_.depot = choose_depot(ids);
    mark_depots(ids);
    check_blank_demands(link_shipments(problem_, links_, ids, file_, lines_));
    check_demands(problem_, file_, lines_);
    check_depots(problem_, file_, lines_);
    return std::move(problem_);
  }

 private:
  /// A first pass that keeps nothing: checks the size and learns the decimal mark.
  [[nodiscard]] DecimalMark survey() const {
    RowReader rows = table_.body;
    DecimalMark mark(options_.decimal_mark, rows.separator());
    int count = 0;
    for (Row row; rows.read(row);) {
      if (++count > most_stops) file_.fail(row.line, "there are over {} stops", most_stops);
      for (const auto column : {columns_.x, columns_.y}) mark.observe_coordinate(row[column].text);
      for (const std::size_t column : columns_.loads) mark.observe(row[column].text);
      for (const auto column :
           {columns_.opens, columns_.closes, columns_.service, columns_.prize, columns_.release}) {
        mark.observe(row[column].text);
      }
      for (const auto column : columns_.collects) mark.observe(row[column].text);
    }
    if (count == 0) file_.fail(table_.header.line, "there are no stops below the header");
    return mark;
  }

  void add_stops() {
    Row row;
    table_.body.read(row);
    for (Row next; table_.body.read(next); std::swap(row, next)) add_stop(row);
    if (holds_totals(row)) {
      file_.note(fmt::format("line {} is taken for a row of totals, not a stop", row.line));
    } else {
      add_stop(row);
    }
  }

  /// The name alone does not tell: a shop may be called Total.
  [[nodiscard]] bool holds_totals(const Row& last) const {
    if (problem_.stops.empty() || !names_totals(last[columns_.id].text)) return false;
    const bool loaded = !columns_.loads.empty() && columns_.has_demands;
    const Piece cell = last[loaded ? columns_.loads.front() : columns_.x];
    if (cell.text.empty()) return columns_.x && last[columns_.x].text.empty();
    double sum = 0;
    for (const Stop& stop : problem_.stops) {
      sum += loaded ? stop.demand.front() : stop.location.value_or(Point{}).x;
    }
    return std::abs(values_.number(cell, "the total") - sum) <= 1e-6 * std::abs(sum);
  }

  void add_stop(const Row& row) {
    const int position = static_cast<int>(problem_.stops.size());
    Stop& stop = problem_.stops.emplace_back();
    lines_.push_back(row.line);
    stop.id = columns_.id ? std::string(row[columns_.id].text) : std::to_string(position);
    if (stop.id.empty()) file_.fail(row.line, "the id is missing; remove the row if it is no stop");
    stop.location = location(row, stop.id);
    read_loads(row, stop, position);
    read_times(row, stop);
    read_terms(row, stop);
    for (const bool picks_up : {true, false}) {
      const Piece other = row[picks_up ? columns_.deliver_to : columns_.pickup_from];
      if (!other.text.empty()) links_.push_back({position, std::string(other.text), picks_up});
    }
  }

  void read_loads(const Row& row, Stop& stop, int position) {
    bool collects = false;
    for (const auto column : columns_.collects) {
      const Piece cell = row[column];
      collects = collects || !cell.text.empty();
      stop.collect.push_back(cell.text.empty() ? 0
                                               : values_.amount(cell, table_.header[column].text));
    }
    for (const std::size_t column : columns_.loads) {
      const Piece cell = columns_.has_demands ? row[column] : Piece{};
      if (cell.text.empty() && !collects) blank_demands_.push_back(position);
      stop.demand.push_back(cell.text.empty() ? 0
                                              : values_.number(cell, table_.header[column].text));
    }
  }

  void read_times(const Row& row, Stop& stop) {
    stop.window = values_.window(row[columns_.opens], row[columns_.closes]);
    for (bool first = true;
         const std::string_view range : split_ranges(row[columns_.window].text)) {
      (std::exchange(first, false) ? stop.window : stop.more_windows.emplace_back()) =
          values_.window({range, row.line});
    }
    if (const Piece cell = row[columns_.service]; !cell.text.empty())
      stop.service = values_.service(cell);
    if (const Piece cell = row[columns_.release]; !cell.text.empty())
      stop.release = values_.moment(cell, "the release time");
  }

  /// A misspelt depot would become a customer, and a pickup a delivery.
  [[nodiscard]] bool is_depot(Piece role) {
    const std::string word = upper_case(without_placeholder(role.text));
    if (is_among(word, {"DEPOT", "WAREHOUSE", "HUB"})) return true;
    if (!is_among(word, {"", "CUSTOMER", "CLIENT", "STOP", "ORDER", "JOB", "DELIVERY"}) &&
        !std::exchange(has_odd_role_, true)) {
      file_.note(fmt::format("the role {} on line {} has no effect; only \"depot\" has one",
                             in_quotes(role.text), role.line));
    }
    return false;
  }

  void read_terms(const Row& row, Stop& stop) {
    stop.is_depot = is_depot(row[columns_.role]);
    stop.skills = skills_in(row[columns_.skills].text);
    stop.group = without_placeholder(row[columns_.group].text);
    stop.vehicle = without_placeholder(row[columns_.vehicle].text);
    if (!stop.vehicle.empty() && (fleet_ == nullptr || !fleet_->names_vehicle(stop.vehicle))) {
      file_.fail(row.line, "{} needs the vehicle {}, {}", in_quotes(stop.id),
                 in_quotes(stop.vehicle),
                 fleet_ == nullptr ? "but there is no --fleet" : "which is not in the fleet");
    }
    if (const Piece cell = row[columns_.prize]; !cell.text.empty())
      stop.prize = values_.amount(cell, "the prize");
    if (const Piece cell = row[columns_.priority]; !cell.text.empty())
      stop.priority = priority(cell);
  }

  [[nodiscard]] int priority(Piece cell) const {
    const std::string word = upper_case(cell.text);
    if (is_among(word, {"0", "LOW"})) return 0;
    if (is_among(word, {"NORMAL", "MEDIUM"})) return 1;
    if (is_among(word, {"HIGH", "URGENT"})) return word == "HIGH" ? 10 : 100;
    return values_.count(cell, "the priority", most_stops);
  }

  [[nodiscard]] std::optional<Point> location(const Row& row, std::string_view id) const {
    const Piece x = row[columns_.x];
    const Piece y = row[columns_.y];
    if (x.text.empty() && y.text.empty()) {
      if (!options_.matrix.empty()) return std::nullopt;
      file_.fail(row.line, "{} has no coordinates; remove the row if it is no stop", in_quotes(id));
    }
    if (!columns_.geographic) return Point{values_.number(x, "x"), values_.number(y, "y")};
    const double latitude = values_.degrees(y, "the latitude", 90);
    return Point{values_.degrees(x, "the longitude", 180), latitude};
  }

  void check_service_unit() const {
    const std::string_view name = table_.header[columns_.service].text;
    if (names_other_unit_than_minutes(name) && (problem_.clock_times || columns_.geographic)) {
      file_.fail(table_.header.line, "{} must be in minutes", in_quotes(name));
    }
  }

  [[nodiscard]] int choose_depot(const StopIds& ids) const {
    const std::vector<Stop>& stops = problem_.stops;
    if (options_.depot) return named_depot(stops, *options_.depot, file_);
    if (const auto first = std::ranges::find_if(stops, &Stop::is_depot); first != stops.end()) {
      return static_cast<int>(first - stops.begin());
    }
    const auto depot = std::ranges::find(stops, std::string_view("DEPOT"),
                                         [](const Stop& stop) { return upper_case(stop.id); });
    if (depot != stops.end()) return static_cast<int>(depot - stops.begin());
    for (const std::string& id : fleet_places()) {
      if (const auto stop = ids.find(id); stop && !has_demand(stops[*stop])) return *stop;
    }
    if (!has_demand(stops.front())) return 0;
    file_.fail(lines_.front(),
               "which stop is the depot? None has the id \"depot\" and the first has a demand; "
               "give --depot ID");
  }

  [[nodiscard]] std::vector<std::string> fleet_places() const {
    return fleet_ != nullptr ? fleet_->places() : std::vector<std::string>{};
  }

  /// The fleet's own reader refuses a place that is unknown, or has a demand.
  void mark_depots(const StopIds& ids) {
    problem_.stops[problem_.depot].is_depot = true;
    for (const std::string& id : fleet_places()) {
      const auto stop = ids.find(id);
      if (stop && !has_demand(problem_.stops[*stop])) problem_.stops[*stop].is_depot = true;
    }
  }

  void check_blank_demands(const std::vector<bool>& is_shipped) const {
    for (const int stop : blank_demands_) {
      if (problem_.stops[stop].is_depot || is_shipped[stop]) continue;
      file_.fail(lines_[stop], "the demand of {} is missing; write 0 if it has none",
                 in_quotes(problem_.stops[stop].id));
    }
  }

  const Text& file_;
  const ReadOptions& options_;
  const FleetTable* fleet_;
  Table table_;
  StopColumns columns_;
  Values values_;
  Problem problem_;
  std::vector<std::size_t> lines_;
  std::vector<int> blank_demands_;
  std::vector<ShipmentLink> links_;
  bool has_odd_role_ = false;
};

}  // namespace

Problem read_stop_table(const Text& file, const ReadOptions& options, const FleetTable* fleet) {
  return StopTableReader(file, options, fleet).read();
}

}  // namespace ruta::io
