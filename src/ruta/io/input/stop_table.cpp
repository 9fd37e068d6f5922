#include <cmath>

#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_columns.hpp"
#include "ruta/io/input/stop_ids.hpp"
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

/// The two ends of "09:00-12:00".
std::pair<Piece, Piece> split_window(Piece cell, const Text& file) {
  for (const std::string_view dash : {"-", "\u2013"}) {
    if (const std::size_t at = cell.text.find(dash); at != std::string_view::npos) {
      return {{trimmed(cell.text.substr(0, at)), cell.line},
              {trimmed(cell.text.substr(at + dash.size())), cell.line}};
    }
  }
  if (cell.text.empty()) return {cell, cell};
  file.fail(cell.line, "the window {} is not like 09:00-12:00", in_quotes(cell.text));
}

/// A shipment as one row states it: that row's stop, and the id of the other end.
struct StatedPair {
  int stop;
  std::string other;
  bool picks_up;
};

class StopTableReader {
 public:
  StopTableReader(const Text& file, const ReadOptions& options)
      : file_(file),
        options_(options),
        table_(find_stop_table(file, options)),
        columns_(stop_columns(table_.header, file, options)),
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
    problem_.depot = choose_depot();
    check_blank_demands(pair_stops(ids));
    check_demands(problem_, file_, lines_);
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
      for (const auto column : {columns_.opens, columns_.closes, columns_.service}) {
        mark.observe(row[column].text);
      }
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
    if (problem_.stops.empty() || !is_among(column_key(last[columns_.id].text),
                                            {"TOTAL", "TOTALS", "GRANDTOTAL", "SUM", "SUMA",
                                             "SUMME", "GESAMT", "TOTALE", "TOTAAL"})) {
      return false;
    }
    const bool loaded = !columns_.loads.empty();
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
    for (const std::size_t column : columns_.loads) {
      const Piece cell = row[column];
      if (cell.text.empty()) blank_demands_.push_back(position);
      stop.demand.push_back(cell.text.empty() ? 0
                                              : values_.number(cell, table_.header[column].text));
    }
    const auto [opens, closes] = columns_.window
                                     ? split_window(row[columns_.window], file_)
                                     : std::pair(row[columns_.opens], row[columns_.closes]);
    stop.window = values_.window(opens, closes);
    if (const Piece cell = row[columns_.service]; !cell.text.empty()) {
      stop.service = values_.service(cell);
    }
    for (const bool picks_up : {true, false}) {
      const Piece other = row[picks_up ? columns_.deliver_to : columns_.pickup_from];
      if (!other.text.empty()) pairs_.push_back({position, std::string(other.text), picks_up});
    }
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
    const std::size_t bracket = name.find_first_of("([");
    if (bracket == std::string_view::npos || !(problem_.clock_times || columns_.geographic)) return;
    const std::string unit = upper_case(name.substr(bracket + 1));
    if (unit.starts_with('S') || (unit.starts_with('H') && unit.find(':') == std::string::npos)) {
      file_.fail(table_.header.line, "{} must be in minutes", in_quotes(name));
    }
  }

  [[nodiscard]] int choose_depot() const {
    const std::vector<Stop>& stops = problem_.stops;
    if (options_.depot) return named_depot(stops, *options_.depot, file_);
    const auto depot = std::ranges::find(stops, std::string_view("DEPOT"),
                                         [](const Stop& stop) { return upper_case(stop.id); });
    if (depot != stops.end()) return static_cast<int>(depot - stops.begin());
    if (!has_demand(stops.front())) return 0;
    file_.fail(lines_.front(),
               "which stop is the depot? None has the id \"depot\" and the first has a demand; "
               "give --depot ID");
  }

  /// Returns each stop's partner, or -1. Both ends of a shipment may state it.
  std::vector<int> pair_stops(const StopIds& ids) {
    std::vector<int> partner(problem_.stops.size(), -1);
    std::vector<bool> is_pickup(partner.size());
    for (const auto& [stop, other_id, picks_up] : pairs_) {
      const std::size_t line = lines_[stop];
      const int other = ids.at({other_id, line}, file_);
      const int pickup = picks_up ? stop : other;
      const int delivery = picks_up ? other : stop;
      if (partner[pickup] == delivery && is_pickup[pickup]) continue;
      if (partner[stop] >= 0 || partner[other] >= 0) {
        file_.fail(line, "{} is in two shipments; give it a row for each",
                   in_quotes(partner[stop] >= 0 ? problem_.stops[stop].id : other_id));
      }
      add_shipment(problem_, pickup, delivery, file_, line);
      partner[pickup] = delivery;
      partner[delivery] = pickup;
      is_pickup[pickup] = true;
    }
    return partner;
  }

  void check_blank_demands(const std::vector<int>& partner) const {
    for (const int stop : blank_demands_) {
      if (stop == problem_.depot || partner[stop] >= 0) continue;
      file_.fail(lines_[stop], "the demand of {} is missing; write 0 if it has none",
                 in_quotes(problem_.stops[stop].id));
    }
  }

  const Text& file_;
  const ReadOptions& options_;
  Table table_;
  StopColumns columns_;
  Values values_;
  Problem problem_;
  std::vector<std::size_t> lines_;
  std::vector<int> blank_demands_;
  std::vector<StatedPair> pairs_;
};

}  // namespace

Problem read_stop_table(const Text& file, const ReadOptions& options) {
  return StopTableReader(file, options).read();
}

}  // namespace ruta::io
