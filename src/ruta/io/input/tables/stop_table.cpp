#include <cmath>

#include "ruta/io/input/addresses.hpp"
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/words.hpp"
#include "ruta/io/input/night.hpp"
#include "ruta/io/input/oddities.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/shipment_links.hpp"
#include "ruta/io/input/tables/data_columns.hpp"
#include "ruta/io/input/tables/depot_choice.hpp"
#include "ruta/io/input/tables/doubts.hpp"
#include "ruta/io/input/tables/load_columns.hpp"
#include "ruta/io/input/tables/order_pairs.hpp"
#include "ruta/io/input/tables/stop_times.hpp"
#include "ruta/io/input/workbook/workbook.hpp"

namespace ruta::io {
namespace {

std::optional<Table> look_for_stops(const Text& file, const ReadOptions& options) {
  // One familiar word is no header, unless a matrix leaves the table only the ids to give.
  const int too_little = options.matrix.empty() ? 3 : 0;
  return find_table(
      file,
      [&](const Row& row) {
        return header_score(row, stop_vocabulary(), options.columns) - too_little;
      },
      2 - too_little);
}

Table find_stop_table(const Text& file, const ReadOptions& options) {
  if (auto table = look_for_stops(file, options)) return std::move(*table);
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    if (line->text.starts_with('{'))
      file.fail(line->line, "JSON begins here, but it may have no comments before it; remove them");
    if (!line->text.starts_with("//") && !line->text.starts_with("/*")) break;
  }
  const auto count_ids = [](const Row& row) {
    return static_cast<int>(std::ranges::count_if(row.cells, [](const std::string& name) {
      return role_by_name(name, stop_vocabulary()) == Role::id;
    }));
  };
  // Such a table is then refused for what it lacks.
  if (auto table = find_table(file, count_ids, 2)) return std::move(*table);
  file.fail(whole_file,
            "this is no VRPLIB, Solomon or Li & Lim file, and no table with a header such as "
            "id,x,y,demand or name,latitude,longitude,demand; `column` NAME=ROLE names others");
}

class StopTableReader {
 public:
  StopTableReader(const Text& file, const ReadOptions& options, const FleetTable* fleet)
      : file_(file),
        options_(options),
        fleet_(fleet),
        table_(find_stop_table(file, options)),
        all_columns_(table_, file, stop_vocabulary(), options.columns),
        columns_(stop_columns(all_columns_, table_, file, options, fleet)),
        times_(file, columns_),
        values_(file, survey()) {}

  Problem read() && {
    file_.explain("Columns: " + all_columns_.describe());
    name_columns();
    problem_.geographic = columns_.geographic;
    problem_.metric = columns_.geographic ? Metric::great_circle : Metric::euclidean;
    table_.body.limit_width(all_columns_.all().size());
    times_.settle(values_, columns_.geographic || options_.clock_times ||
                               (fleet_ != nullptr && fleet_->has_clock_times()));
    problem_.stops.reserve(row_count_ + 1);
    if (options_.depot_at) add_given_depot(*options_.depot_at);
    check_merged_loads();
    add_stops();
    add_fleets_sites();
    all_columns_.keep_lines_of_stops(lines_);
    times_.conclude(problem_, options_);
    name_load_units();

    const StopIds ids(problem_, file_, lines_);
    mark_depots(ids);
    std::ranges::move(pair_by_order(order_ends_, problem_, file_), std::back_inserter(links_));
    for (const auto& [stop, id] : predecessors_)
      problem_.stops[stop].after = ids.at({id, lines_[stop]}, file_);
    for (const int position : without_service_) {
      Stop& stop = problem_.stops[position];
      if (!stop.is_depot) stop.service = options_.service.value_or(0);
    }
    if (times_.has_overnight_windows() && !options_.depot_hours &&
        problem_.stops[problem_.depot].window == Window{} &&
        (fleet_ == nullptr || !fleet_->has_clock_times()))
      put_mornings_after_midnight(problem_, file_);
    check_blank_demands(link_shipments(problem_, links_, ids, file_, lines_));
    check_demands(problem_, file_, lines_);
    check_depots(problem_, file_, lines_);
    warn_of_other_depots(problem_, file_, lines_);
    if (const Column* group = columns_.group; group != nullptr && !group->given)
      warn_of_regions(problem_, group->option("note"), file_);
    if (fleet_ == nullptr && !options_.depot) give_each_depot_vehicles();
    if (!columns_.address.empty()) look_up_addresses();
    return std::move(problem_);
  }

 private:
  /// A first pass that keeps no cell: counts the rows, and learns how numbers and times are
  /// written.
  [[nodiscard]] DecimalMark survey() {
    RowReader rows = table_.body;
    DecimalMark mark(options_.decimal_mark, rows.separator());
    std::vector<const Column*> numbers = columns_.moments();
    numbers.insert(numbers.end(), {columns_.service, columns_.prize, columns_.late_cost});
    for (const auto [demand, collect] : columns_.loads)
      numbers.insert(numbers.end(), {demand, collect});
    for (Row row; rows.read(row);) {
      if (++row_count_ > most_stops) file_.fail(row.line, "there are over {} stops", most_stops);
      for (const Column* column : {columns_.x, columns_.y})
        mark.observe_coordinate(cell_of(row, column).text);
      for (const Column* column : numbers) mark.observe(cell_of(row, column).text);
      times_.observe(row);
    }
    if (row_count_ == 0) file_.fail(table_.header.line, "there are no stops below the header");
    return mark;
  }

  void name_columns() {
    problem_.capacity = columns_.capacity;
    for (const StopColumns::Load& load : columns_.loads) {
      problem_.load_names.push_back(load.main().heading.text);
      load_units_.push_back(unit_of(load, table_.body, file_));
      const auto own = load.collect != nullptr ? load.collect->unit(Dimension::load) : std::nullopt;
      collect_units_.push_back(own ? own : load_units_.back());
    }
    for (const Column* column : columns_.details)
      problem_.detail_names.push_back(column->heading.text);
    if (const auto unit = columns_.x != nullptr && !columns_.geographic
                              ? columns_.x->unit(Dimension::distance)
                              : std::nullopt)
      problem_.distance_unit = unit->name;
  }

  /// A unit that only the cells or --column name, so that capacities can be matched with it.
  void name_load_units() {
    for (std::size_t load = 0; load < load_units_.size(); ++load) {
      const std::optional<Unit>& unit = load_units_[load];
      std::string& name = problem_.load_names[load];
      if (unit && !Heading(name).unit(Dimension::load)) name += fmt::format(" ({})", unit->name);
    }
  }

  /// The rows may share that load, or each have it.
  void check_merged_loads() const {
    for (const auto [demand, collect] : columns_.loads) {
      for (const Column* column : {demand, collect}) {
        if (column == nullptr || column->given) continue;
        for (auto [cell, end] = file_.merged_cells.equal_range(column->index); cell != end;
             ++cell) {
          if (cell->second <= table_.header.line) continue;
          file_.fail(
              cell->second,
              "a cell of {} is merged over several rows; give each row its own amount, or {} "
              "if each of them has all of it",
              in_quotes(column->heading.text), column->option(role_name(column->role)));
        }
      }
    }
  }

  /// They come after the table's own rows, whose numbers so stay the same.
  void add_fleets_sites() {
    if (fleet_ == nullptr) return;
    for (Stop& site : fleet_->sites(columns_.geographic)) {
      site.demand.resize(columns_.loads.size());
      problem_.stops.push_back(std::move(site));
      lines_.push_back(whole_file);
    }
  }

  void give_each_depot_vehicles() {
    if (std::ranges::count(problem_.stops, true, &Stop::is_depot) < 2) return;
    for (int stop = 0; stop < std::ssize(problem_.stops); ++stop) {
      if (problem_.stops[stop].is_depot)
        problem_.fleet.push_back(
            {.id = problem_.stops[stop].id, .count = std::nullopt, .start = stop});
    }
    file_.note(
        "each of the depots has as many vehicles as it needs; `fleet` says otherwise, and `depot` "
        "keeps to one");
  }

  void look_up_addresses() {
    raise_doubts(file_.findings());
    std::vector<std::size_t> parts(columns_.address.size());
    std::ranges::transform(columns_.address, parts.begin(), [this](const Column* column) {
      return static_cast<std::size_t>(std::ranges::find(columns_.details, column) -
                                      columns_.details.begin());
    });
    std::ranges::sort(parts);
    locate_by_address(problem_, in_order_of_address(problem_, parts), options_.geocoder, file_);
  }

  void add_given_depot(std::pair<double, double> at) {
    const Point place =
        columns_.geographic ? Point{at.second, at.first} : Point{at.first, at.second};
    if (columns_.geographic && (std::abs(place.y) > 90 || std::abs(place.x) > 180))
      file_.fail(whole_file, "`depot_at` is no latitude and longitude; are the two swapped?");
    problem_.stops.push_back({.id = options_.depot.value_or("depot"),
                              .location = place,
                              .demand = std::vector<double>(columns_.loads.size()),
                              .is_depot = true});
    lines_.push_back(whole_file);
  }

  void add_stops() {
    Row row;
    table_.body.read(row);
    for (Row next; table_.body.read(next); std::swap(row, next)) add_stop(row);
    if (holds_totals(row)) {
      file_.note(
          fmt::format("{} is taken for a row of totals, not a stop", file_.line_name(row.line)));
    } else {
      add_stop(row);
    }
  }

  /// The name alone does not tell: a shop may be called Total.
  [[nodiscard]] bool holds_totals(const Row& last) {
    if (problem_.stops.empty() || std::ranges::none_of(last.cells, names_totals)) return false;
    const Column* load = columns_.loads.empty() ? nullptr : columns_.loads.front().demand;
    const Column* place = columns_.position != nullptr ? columns_.position : columns_.x;
    const Piece cell = cell_of(last, load != nullptr ? load : columns_.x);
    if (cell.text.empty() || cell.text == unsaved_formula)
      return place != nullptr && place->cell(last).text.empty();
    double sum = 0;
    for (const Stop& stop : problem_.stops)
      sum += load != nullptr ? stop.demand.front() : stop.location.value_or(Point{}).x;
    std::optional<Unit> unit = load != nullptr ? load_units_.front() : std::nullopt;
    return std::abs(values_.load(cell, "the total", unit) - sum) <= 1e-6 * std::abs(sum);
  }

  void add_stop(const Row& row) {
    if (file_.is_sheet()) check_formulas(row);
    const int position = static_cast<int>(problem_.stops.size());
    Stop& stop = problem_.stops.emplace_back();
    lines_.push_back(row.line);
    stop.id = columns_.id != nullptr ? std::string(columns_.id->cell(row).text)
                                     : std::to_string(position);
    if (stop.id.empty()) file_.fail(row.line, "the id is missing; remove the row if it is no stop");
    if (is_one_of(stop.id, "#REF!|#NAME?|#N/A|#VALUE!|#DIV/0!|#NULL!|#NUM!|#SPILL!"))
      file_.fail(row.line, "the id is {}, which is a spreadsheet's error; mend its formula",
                 stop.id);
    stop.location = location(row, stop.id);
    read_loads(row, stop, position);
    if (!times_.read(row, stop) && options_.service) without_service_.push_back(position);
    read_terms(row, stop);
    read_wishes(row, stop, position);
    read_details(row, stop);
    if (columns_.task != nullptr && !stop.is_depot) read_task(row, stop, position);
    stop.data = read_data(all_columns_, row, values_);
    for (const bool picks_up : {true, false}) {
      const Piece other = cell_of(row, picks_up ? columns_.deliver_to : columns_.pickup_from);
      if (!other.text.empty()) links_.push_back({position, std::string(other.text), picks_up});
    }
    if (options_.depot_at && lower_case(stop.id) == lower_case(problem_.stops.front().id)) {
      file_.fail(row.line, "{} has a row, so `depot_at` does not apply", in_quotes(stop.id));
    }
  }

  void check_formulas(const Row& row) const {
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
      const Column& column = all_columns_.all()[index];
      if (row.cells[index] != unsaved_formula || column.role == Role::ignore) continue;
      file_.fail(row.line,
                 "{} is a formula with no stored value; open the workbook in a spreadsheet and "
                 "save it, or give {}",
                 in_quotes(column.heading.text), column.option("ignore"));
    }
  }

  void read_loads(const Row& row, Stop& stop, int position) {
    const std::size_t loads = columns_.loads.size();
    stop.demand.resize(loads);
    bool has_blank = false;
    for (std::size_t load = 0; load < loads; ++load) {
      const auto [demand, collect] = columns_.loads[load];
      if (const Piece cell = cell_of(row, demand); cell.text.empty()) {
        has_blank = true;
      } else {
        stop.demand[load] = values_.load(cell, demand->heading.text, load_units_[load]);
      }
      if (const Piece cell = cell_of(row, collect); !cell.text.empty()) {
        stop.collect.resize(loads);
        stop.collect[load] = collected(cell, load);
      }
    }
    if (has_blank && stop.collect.empty()) blank_demands_.push_back(position);
  }

  /// With no order to pair it, a pickup is a collection.
  void read_task(const Row& row, Stop& stop, int position) {
    const Piece task = columns_.task->cell(row);
    const std::string_view meaning = meaning_of(task.text);
    const std::string unknown(is_one_of(meaning, "pickup|delivery|customer|depot") ? ""
                                                                                   : task.text);
    if (columns_.order != nullptr) {
      order_ends_.push_back({position, std::string(columns_.order->cell(row).text),
                             meaning == "pickup", row.line, unknown});
    } else if (!unknown.empty()) {
      values_.refuse(task, "the task", "pickup or delivery");
    } else if (meaning == "pickup" && stop.collect.empty()) {
      stop.collect = std::exchange(stop.demand, std::vector<double>(stop.demand.size()));
    }
  }

  double collected(Piece cell, std::size_t load) {
    const std::string& what = columns_.loads[load].collect->heading.text;
    const double amount = values_.load(cell, what, collect_units_[load]);
    if (amount < 0) file_.fail(cell.line, "{} is negative: {}", what, in_quotes(cell.text));
    const std::optional<double> factor = conversion(collect_units_[load], load_units_[load]);
    if (!factor) values_.refuse(cell, what, "in a unit of " + problem_.load_names[load]);
    return *factor * amount;
  }

  /// A misspelt depot would become a customer, and a pickup a delivery.
  [[nodiscard]] bool is_depot(Piece role) {
    if (columns_.role == nullptr) return false;
    if (columns_.role->content.holds(Holds::flags)) return is_yes(role.text);
    if (is_word_for_depot(role.text)) return true;
    const std::string word = lower_case(without_placeholder(role.text));
    if (columns_.role->basis != Column::Basis::words && !word.empty() &&
        !is_one_of(meaning_of(word),
                   columns_.task != nullptr ? "customer|delivery|pickup" : "customer|delivery") &&
        !std::exchange(has_odd_role_, true)) {
      file_.warn(whole_file, "the role {} on {} has no effect; only \"depot\" has one",
                 in_quotes(role.text), file_.line_name(role.line));
    }
    return false;
  }

  void read_terms(const Row& row, Stop& stop) {
    stop.is_depot = is_depot(cell_of(row, columns_.role));
    stop.skills = skills_in(cell_of(row, columns_.skills).text);
    stop.group = without_placeholder(cell_of(row, columns_.group).text);
    stop.vehicle = without_placeholder(cell_of(row, columns_.vehicle).text);
    if (!stop.vehicle.empty() && (fleet_ == nullptr || !fleet_->names_vehicle(stop.vehicle))) {
      file_.fail(row.line, "{} needs the vehicle {}, {}; give {} if the plan need not honour that",
                 in_quotes(stop.id), in_quotes(stop.vehicle),
                 fleet_ == nullptr ? "but there is no `fleet`" : "which is not in the fleet",
                 columns_.vehicle->option("note"));
    }
    if (const Piece cell = cell_of(row, columns_.prize); !cell.text.empty())
      stop.prize = values_.amount(cell, "the prize");
    if (const Piece cell = cell_of(row, columns_.priority); !cell.text.empty())
      stop.priority = priority(cell);
  }

  void read_wishes(const Row& row, Stop& stop, int position) {
    const auto filled = [&](const Column* column) {
      return Piece{column != nullptr ? without_placeholder(column->cell(row).text) : "", row.line};
    };
    if (const Piece cell = filled(columns_.late_cost); !cell.text.empty())
      stop.late_cost = values_.amount(cell, "the late cost");
    if (const Piece cell = filled(columns_.split); !cell.text.empty())
      stop.split = values_.flag(cell, "split");
    stop.usual_vehicle = filled(columns_.usual_vehicle).text;
    const std::string_view first = filled(columns_.after).text;
    if (!first.empty()) predecessors_.emplace_back(position, first);
    if (file_.findings() != nullptr && (!first.empty() || stop.max_ride || stop.split == true))
      file_.findings()->lines_of_stops[stop.id] = row.line;
  }

  /// Only as far as the row goes, so that a wide header alone takes no memory.
  void read_details(const Row& row, Stop& stop) const {
    for (const Column* column : columns_.details) {
      if (column->index >= row.cells.size()) break;
      stop.details.emplace_back(column->cell(row).text);
    }
  }

  [[nodiscard]] int priority(Piece cell) const {
    const std::string_view word = meaning_of(cell.text);
    if (cell.text == "0" || word == "low") return 0;
    if (word == "normal") return 1;
    if (word == "high" || word == "urgent") return word == "high" ? 10 : 100;
    if (!is_digit(cell.text.front()))
      values_.refuse(cell, "the priority", "a whole number from 0, or low, normal, high or urgent");
    return values_.count(cell, "the priority", most_stops);
  }

  /// The cells of x and y, or of the longitude and the latitude.
  [[nodiscard]] std::pair<Piece, Piece> coordinates(const Row& row) const {
    const Piece both = cell_of(row, columns_.position);
    if (both.text.empty()) return {cell_of(row, columns_.x), cell_of(row, columns_.y)};
    auto halves = split_position(both.text);
    if (!halves) values_.refuse(both, "the position", "like 48.21, 16.37");
    const std::string& key = columns_.position->heading.key;
    const bool longitude_first =
        both.text.ends_with(')') && is_letter(both.text.front())  // Well-known text.
            ? true
            : key.find("lat") != std::string::npos &&
                  std::min(key.find("lon"), key.find("lng")) < key.find("lat");
    if (!longitude_first) std::swap(halves->first, halves->second);
    return {{halves->first, row.line}, {halves->second, row.line}};
  }

  [[nodiscard]] std::optional<Point> location(const Row& row, std::string_view id) const {
    const auto [x, y] = coordinates(row);
    if (x.text.empty() && y.text.empty()) {
      const auto is_filled = [&](const Column* part) { return !part->cell(row).text.empty(); };
      if (columns_.address.empty() ? !options_.matrix.empty()
                                   : std::ranges::any_of(columns_.address, is_filled))
        return std::nullopt;
      file_.fail(row.line, "{} has no coordinates{}; remove the row if it is no stop",
                 in_quotes(id), columns_.address.empty() ? "" : " and no address");
    }
    if (!columns_.geographic) return Point{values_.number(x, "x"), values_.number(y, "y")};
    const double latitude = values_.degrees(y, true);
    return Point{values_.degrees(x, false), latitude};
  }

  /// The fleet's own reader refuses a place that is unknown, or has a demand.
  void mark_depots(const StopIds& ids) {
    std::vector<int> places;
    for (const std::string& id :
         fleet_ != nullptr ? fleet_->places() : std::vector<std::string>{}) {
      if (const auto stop = ids.find(id); stop && !has_demand(problem_.stops[*stop]))
        places.push_back(*stop);
    }
    problem_.depot = choose_depot(problem_, places, options_, file_, lines_);
    places.push_back(problem_.depot);
    for (const int stop : places) problem_.stops[stop].is_depot = true;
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
  Columns all_columns_;
  StopColumns columns_;
  StopTimes times_;
  int row_count_ = 0;  // Before values_, whose survey counts the rows.
  Values values_;
  Problem problem_;
  std::vector<std::optional<Unit>> load_units_;
  std::vector<std::optional<Unit>> collect_units_;
  std::vector<std::size_t> lines_;
  std::vector<int> blank_demands_;
  std::vector<int> without_service_;
  std::vector<ShipmentLink> links_;
  std::vector<OrderEnd> order_ends_;
  std::vector<std::pair<int, std::string>> predecessors_;
  bool has_odd_role_ = false;
};

}  // namespace

bool has_stop_table(const Text& file, const ReadOptions& options) {
  const std::optional<Table> table = look_for_stops(file, options);
  if (!table || !options.matrix.empty()) return table.has_value();
  const Columns columns({table->header, RowReader(file, {}, ',')}, file, stop_vocabulary(),
                        options.columns);
  return std::ranges::any_of(columns.all(), [&](const Column& column) {
    return (column.role == Role::address && options.geocoder) || column.role == Role::x ||
           column.role == Role::longitude ||
           column.heading.has_word("coordinates|coords|position|gps|latlon|latlng");
  });
}

Problem read_stop_table(const Text& file, const ReadOptions& options, const FleetTable* fleet) {
  return StopTableReader(file, options, fleet).read();
}

}  // namespace ruta::io
