#include "ruta/io/input/tables/stop_columns.hpp"

#include <unordered_set>

#include "ruta/io/input/tables/load_columns.hpp"
#include "ruta/io/input/tables/order_pairs.hpp"

namespace ruta::io {
namespace {

/// The surest that is unique. A column that is plainly the id stays so, and its faults are named.
const Column* choose_id(Columns& columns, const Table& table) {
  constexpr std::size_t most_tried = 8;
  const std::vector<const Column*> candidates = columns.with(Role::id);
  const Column* id = nullptr;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    const Column* column = candidates[index];
    const bool is_plain = column->given || is_one_of(column->heading.key, "id|stopid");
    if (id == nullptr && (is_plain || (index < most_tried && is_unique(*column, table))))
      id = column;
    // "Truck ID" may yet look like a constraint.
    columns.explain(column);
    columns.assign(column, column->basis == Column::Basis::words ? Role::none : Role::note);
  }
  if (id == nullptr && !candidates.empty() && candidates.front()->basis == Column::Basis::name)
    id = candidates.front();
  if (id != nullptr) columns.assign(id, Role::id);
  return id;
}

/// Of two columns for one coordinate, that with the plain name counts, if only one has it.
const Column* choose_coordinate(Columns& columns, Role role) {
  const std::vector<const Column*> found = columns.with(role);
  for (const Column* column : found) {
    if (column != found.front() && found.front()->basis != Column::Basis::words)
      columns.assign(column, Role::note);
  }
  return columns.only(role);
}

void choose_location(StopColumns& chosen, Columns& columns) {
  const auto has = [&](Role role) { return columns.first_with(role) != nullptr; };
  const auto is_given = [&](Role role) { return has(role) && columns.first_with(role)->given; };
  const bool has_plane = has(Role::x) && has(Role::y);
  const bool has_degrees = has(Role::longitude) && has(Role::latitude);
  const bool has_half = has(Role::longitude) || has(Role::latitude);
  chosen.geographic = has_plane ? has_degrees && !is_given(Role::x) : has_half;
  chosen.x = choose_coordinate(columns, chosen.geographic ? Role::longitude : Role::x);
  chosen.y = choose_coordinate(columns, chosen.geographic ? Role::latitude : Role::y);
  if (chosen.x == nullptr && chosen.y == nullptr) chosen.position = columns.only(Role::position);
  chosen.geographic = chosen.geographic || chosen.position != nullptr;
  for (const Role role : {Role::x, Role::y, Role::longitude, Role::latitude, Role::position}) {
    for (const Column* column : columns.with(role)) {
      if (column != chosen.x && column != chosen.y && column != chosen.position)
        columns.assign(column, Role::note);
    }
  }
}

/// A bare "No" after the street is the house's number, and no id.
void claim_house_number(Columns& columns) {
  for (const Column* street : columns.with(Role::address)) {
    if (!street->heading.has_word("street") || street->index + 1 == columns.all().size()) continue;
    const Column& next = columns.all()[street->index + 1];
    if (!next.given && is_one_of(next.heading.english_key, "no|nr|num|number"))
      columns.assign(&next, Role::address);
  }
}

/// In Italy that is the postcode.
void claim_cap(Columns& columns) {
  for (const Column* column : columns.with(Role::none)) {
    if (column->heading.key == "cap" && columns.first_with(Role::address) != nullptr)
      columns.assign(column, Role::address);
  }
}

/// An address rides along, and with a geocoder it also places the stops that have no coordinates.
void choose_address(StopColumns& chosen, Columns& columns, const ReadOptions& options) {
  const bool has_plane = chosen.x != nullptr && !chosen.geographic;
  for (const Column* column : columns.with(Role::address)) {
    if (column->content.names_cancellations()) {
      columns.assign(column, Role::none);
    } else if (options.geocoder && !has_plane) {
      chosen.address.push_back(column);
    } else {
      columns.assign(column, Role::note);
    }
  }
  const auto names = [](const char* words) {
    return [words](const Column* it) { return it->heading.has_word(words); };
  };
  const auto pickup = std::ranges::find_if(chosen.address, names("pickup|origin|from"));
  if (pickup != chosen.address.end() &&
      std::ranges::any_of(chosen.address, names("delivery|destination|to|dropoff")))
    columns.doubt(**pickup, "is a second place in the row, which needs a row of its own");
  chosen.geographic = chosen.geographic || !chosen.address.empty();
}

void check_location(const StopColumns& chosen, const Row& header, const Text& file,
                    const ReadOptions& options) {
  const bool has_x = chosen.x != nullptr;
  if (has_x != (chosen.y != nullptr)) {
    const char* x = chosen.geographic ? "longitude" : "x";
    const char* y = chosen.geographic ? "latitude" : "y";
    file.fail(header.line,
              "there is a column for {0} but none for {1}; name it, as in `column` NAME={1}",
              has_x ? x : y, has_x ? y : x);
  }
  if (has_x || chosen.position != nullptr || !options.matrix.empty() || !chosen.address.empty())
    return;
  file.fail(header.line,
            "the table needs the columns x and y, or latitude and longitude, or `matrix`; {}",
            options.geocoder ? "for `geocoder`, name the address, as in `column` NAME=address"
                             : "`geocoder` looks up addresses");
}

/// Beside a row that is named as the depot, a "Customer type" of Warehouse marks none.
const Column* choose_role(Columns& columns, const Column* id) {
  for (const Column* column : columns.with(Role::role)) {
    if (column->basis == Column::Basis::words && id != nullptr && id->content.holds(Holds::depots))
      columns.assign(column, Role::note);
  }
  return columns.only(Role::role);
}

/// Numbers under "after" are opening times, unless they are ids and no column has closing times.
const Column* choose_after(Columns& columns, const Column* id, const Table& table) {
  const Column* after = columns.only(Role::after);
  if (after == nullptr || after->given || after->heading.key != "after" ||
      after->content.is_empty() || !after->content.holds(Holds::moments))
    return after;
  std::unordered_set<std::string> ids;
  std::vector<std::string> named;
  RowReader rows = table.body;
  for (Row row; rows.read(row);) {
    ids.emplace(cell_of(row, id).text);
    if (!after->cell(row).text.empty()) named.emplace_back(after->cell(row).text);
  }
  const auto known =
      std::ranges::count_if(named, [&](const std::string& it) { return ids.contains(it); });
  const bool is_half_a_window =
      columns.first_with(Role::closes) != nullptr && columns.first_with(Role::opens) == nullptr;
  if (2 * known > std::ssize(named) && !is_half_a_window) return after;
  columns.assign(after, Role::opens);
  return nullptr;
}

/// "Window 1" and "Window 2", or the one column.
std::vector<const Column*> series_of(Columns& columns, Role role) {
  std::vector<const Column*> found = columns.with(role);
  std::ranges::sort(found, {}, &Column::index);
  const auto is_unnumbered = [](const Column* column) {
    return !column->given && std::ranges::none_of(column->heading.key, is_digit);
  };
  if (std::ranges::count_if(found, is_unnumbered) <= 1 &&
      std::ranges::count_if(found, [](const Column* it) { return it->given.has_value(); }) != 1)
    return found;
  return {columns.only(role)};
}

void choose_windows(StopColumns& chosen, Columns& columns, const Row& header, const Text& file) {
  for (const Role role : {Role::window, Role::opens, Role::closes}) {
    for (const Column* column : columns.with(role)) {
      if (column->content.is_empty() && column->basis == Column::Basis::words)
        columns.assign(column, Role::note);
    }
  }
  chosen.windows = series_of(columns, Role::window);
  std::vector<const Column*> opens = series_of(columns, Role::opens);
  std::vector<const Column*> closes = series_of(columns, Role::closes);
  const std::size_t pairs = std::max(opens.size(), closes.size());
  if (pairs > 1 && opens.size() != closes.size())
    columns.only(opens.size() == pairs ? Role::opens : Role::closes);
  opens.resize(pairs);
  closes.resize(pairs);
  for (std::size_t pair = 0; pair < pairs; ++pair)
    chosen.ends.push_back({opens[pair], closes[pair]});
  if (!chosen.windows.empty() && pairs > 0) {
    file.fail(header.line,
              "give windows in one column or in two, not both ways; say which is none, as in {}",
              chosen.windows.front()->option("note"));
  }
}

/// A column of "delivery" and "pickup" says that some demands go the other way.
void choose_directions(StopColumns& chosen, Columns& columns, const Table& table,
                       const Text& file) {
  const bool has_links = chosen.deliver_to != nullptr || chosen.pickup_from != nullptr;
  const Column* task = task_column(columns);
  if (task == nullptr) return;
  columns.explain(task);
  if (has_links) return;
  chosen.order = order_column(columns, *task, table);
  if (chosen.order != nullptr) {
    chosen.task = task;
    columns.assign(chosen.order, Role::order);
    if (task != chosen.role) columns.assign(task, Role::task);
    return;
  }
  const auto collects = [](const StopColumns::Load& load) { return load.collect != nullptr; };
  if (!task->given && (chosen.loads.empty() || task->basis != Column::Basis::words ||
                       std::ranges::any_of(chosen.loads, collects)))
    return;
  if (task->role == Role::task) {
    chosen.task = task;
    file.note(
        "no column of orders' numbers pairs the pickups with deliveries, so they go to the depot");
    return;
  }
  columns.doubt(*task,
                "tells of pickups, which go to the depot if it has the role task, unless a column "
                "with the role order "
                "pairs them with deliveries",
                {Role::task});
  if (task != chosen.role) columns.assign(task, Role::note);
}

/// Too often mere records to stop the run, but a planner may expect the plan to follow them.
void warn_of_idle_columns(Columns& columns, bool has_fleet, const Text& file) {
  for (const Column* column : columns.with(Role::none)) {
    if (column->given || !column->content.holds(Holds::variety)) continue;
    const std::string name = in_quotes(column->heading.text);
    if (has_fleet && is_one_of(column->heading.english_key, "driver|driverid|drivername")) {
      columns.explain(column);
      file.warn(whole_file,
                "{} has no effect; if it holds the ids of the stops' vehicles, give {}, or {} if "
                "they are only wished for",
                name, column->option("vehicle"), column->option("usual_vehicle"));
    } else if (is_one_of(column->heading.english_key, "active|isactive|inactive|enabled") &&
               column->content.holds(Holds::flags)) {
      columns.explain(column);
      file.warn(whole_file, "{} has no effect; remove the rows that are not to be served", name);
    }
  }
}

}  // namespace

std::vector<const Column*> StopColumns::moments() const {
  std::vector<const Column*> all{release};
  for (const auto [opens, closes] : ends) all.insert(all.end(), {opens, closes});
  std::erase(all, nullptr);
  return all;
}

StopColumns stop_columns(Columns& columns, const Table& table, const Text& file,
                         const ReadOptions& options, const FleetTable* fleet) {
  columns.reserve_for_models(options.model_columns);
  if (options.geocoder) {
    claim_house_number(columns);
    claim_cap(columns);
  }
  StopColumns chosen{.id = choose_id(columns, table),
                     .service = columns.only(Role::service),
                     .deliver_to = columns.only(Role::deliver_to),
                     .pickup_from = columns.only(Role::pickup_from),
                     .skills = columns.only(Role::skills),
                     .priority = columns.only(Role::priority),
                     .prize = columns.only(Role::prize),
                     .release = columns.only(Role::release),
                     .vehicle = columns.only(Role::vehicle),
                     .group = columns.only(Role::group),
                     .late_cost = columns.only(Role::late_cost),
                     .max_late = columns.only(Role::max_late),
                     .max_ride = columns.only(Role::max_ride),
                     .split = columns.only(Role::split),
                     .usual_vehicle = columns.only(Role::usual_vehicle)};
  chosen.after = choose_after(columns, chosen.id, table);
  chosen.role = choose_role(columns, chosen.id);
  choose_location(chosen, columns);
  choose_address(chosen, columns, options);
  check_location(chosen, table.header, file, options);
  choose_windows(chosen, columns, table.header, file);
  choose_loads(chosen, columns, file, table.header.line, options, fleet);
  choose_directions(chosen, columns, table, file);
  warn_of_idle_columns(columns, fleet != nullptr, file);
  columns.settle_the_rest();
  for (const Role role : {Role::note, Role::address, Role::task, Role::order})
    std::ranges::copy(columns.with(role), std::back_inserter(chosen.details));
  std::ranges::sort(chosen.details, {}, &Column::index);
  if (chosen.id == nullptr)
    file.note("no column has a name or an id for each stop, so the stops are numbered from 0");
  return chosen;
}

}  // namespace ruta::io
