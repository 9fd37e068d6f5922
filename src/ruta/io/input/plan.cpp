#include <map>

#include "ruta/io/escape.hpp"
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/tables/csv.hpp"
#include "ruta/io/json.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

/// A stop as a plan names it, and its position if the problem has it.
struct Mention {
  std::string name;
  std::optional<int> stop;
  std::size_t line = whole_file;
};

/// Where vehicles are told apart, a route is known by its vehicle's id, or else by its number.
struct Label {
  std::string vehicle;
  std::string number;
  std::size_t line = whole_file;
};

/// A row's only vehicle is "van" and the first of several is "van-1", so a plan survives a change
/// of the count.
std::optional<int> find_by_id(std::string_view id, const Fleet& fleet) {
  if (const auto vehicle = fleet.find(id)) return vehicle;
  if (const auto first = fleet.find(std::string(id) + "-1"); first && fleet.row_id(*first) == id)
    return first;
  if (!id.ends_with("-1")) return std::nullopt;
  id.remove_suffix(2);
  const auto only = fleet.find(id);
  return only && fleet.row_id(*only) == id ? only : std::nullopt;
}

/// The index of the route's vehicle, if the fleet has it.
std::optional<int> find_vehicle(const Label& label, const Instance& instance) {
  const Fleet& fleet = instance.fleet();
  if (!label.vehicle.empty()) {
    if (const auto vehicle = find_by_id(label.vehicle, fleet)) return vehicle;
    // A plan from before there was a fleet has its routes' numbers for ids. Where the fleet's ids
    // are numbers too, the vehicle is one that has been removed.
    const auto is_number = [](const Vehicle& row) { return parse_whole(row.id).has_value(); };
    if (label.vehicle != label.number || std::ranges::any_of(instance.problem().fleet, is_number))
      return std::nullopt;
  }
  const auto number = parse_whole(label.number);
  if (!number) return find_by_id(label.number, fleet);
  if (*number < 1 || *number > fleet.size()) return std::nullopt;
  return static_cast<int>(*number) - 1;
}

/// Whether a depot that is listed first or last is a reload, and not just the route's own end.
bool is_outer_reload(StatedSolution& plan, int depot, bool is_first, int vehicle,
                     const Instance& instance) {
  const Fleet::Kind& kind = instance.fleet()[vehicle];
  const int own = is_first ? kind.start : kind.end;
  if (depot == own) return false;
  if (std::ranges::count(*kind.terms.reloads_at, depot) > 0) return is_first || own != anywhere;
  if (own != anywhere) {
    plan.wrong_depots.push_back(
        fmt::format("{}: it {} at {}, not at {}", route_name(instance, vehicle),
                    is_first ? "must start" : "must end", instance.id(own), instance.id(depot)));
  }
  return false;
}

/// Depots may be listed at either end of a route.
Route route_of(StatedSolution& plan, const std::vector<Mention>& mentions, int vehicle,
               const Instance& instance, const Text& file) {
  Route route;
  for (const Mention& mention : mentions) {
    if (!mention.stop) continue;
    const int stop = *mention.stop;
    const bool is_first = &mention == &mentions.front();
    const bool is_outer = is_first || &mention == &mentions.back();
    if (!instance.is_customer(stop)) {
      if (is_outer && !is_outer_reload(plan, stop, is_first, vehicle, instance)) continue;
      if (!instance.has_reloads()) {
        file.fail(mention.line,
                  "{} is the depot, and cannot be in the middle of a route without `reload`; "
                  "if the route ends there, put it last",
                  in_quotes(mention.name));
      }
    }
    route.push_back(stop);
  }
  return route;
}

void add_route(StatedSolution& plan, const Label& label, const std::vector<Mention>& mentions,
               const Instance& instance, const Text& file) {
  bool has_customers = false;
  for (const Mention& mention : mentions) {
    if (!mention.stop) plan.unknown_stops.push_back(mention.name);
    has_customers = has_customers || (mention.stop && instance.is_customer(*mention.stop));
  }
  if (!has_customers) return;
  const Fleet& fleet = instance.fleet();
  const auto vehicle =
      fleet.is_numbered() ? find_vehicle(label, instance) : static_cast<int>(plan.routes.size());
  if (!vehicle) {
    plan.unknown_vehicles.push_back(label.vehicle.empty() ? label.number : label.vehicle);
    return;
  }
  if (*vehicle >= std::ssize(plan.routes)) plan.routes.resize(*vehicle + 1);
  if (!plan.routes[*vehicle].empty())
    file.fail(label.line, "vehicle {} has two routes", in_quotes(fleet.id(*vehicle)));
  plan.routes[*vehicle] = route_of(plan, mentions, *vehicle, instance, file);
}

std::vector<Mention> mentions_by_position(Piece list, const Instance& instance, const Text& file) {
  std::vector<Mention> mentions;
  for (const Piece& word : words_of(list)) {
    const std::int64_t position = Values(file).whole(word, "a stop");
    Mention& mention = mentions.emplace_back(Mention{std::string(word.text), {}, word.line});
    if (position >= 0 && position < instance.size()) mention.stop = static_cast<int>(position);
  }
  return mentions;
}

/// Other solvers add lines such as "Time 12.5", which are passed over.
StatedSolution read_cvrplib_plan(const Text& file, const Instance& instance) {
  StatedSolution plan;
  bool any_route = false;
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    const std::string_view text = line->text;
    const std::string label = upper_case({text.begin(), std::ranges::find_if_not(text, is_letter)});
    const std::size_t colon = text.find(':');
    const bool has_colon = colon != std::string_view::npos;
    Piece value{trimmed(text.substr(has_colon ? colon + 1 : label.size())), line->line};
    if (label == "ROUTE" && has_colon) {
      const auto number = split_list(text.substr(label.size(), colon - label.size()), "# \t");
      add_route(plan,
                {{},
                 number.empty() ? std::to_string(plan.routes.size() + 1) : std::string(number[0]),
                 value.line},
                mentions_by_position(value, instance, file), instance, file);
      any_route = true;
    } else if (label == "COST") {
      if (plan.cost) file.fail(value.line, "a second cost; the file must hold one solution");
      plan.cost = Values(file).number(value, "the cost");
    } else if (label == "ROUTE" || is_digit(text.front())) {
      file.fail(value.line, "{} is not like \"Route #1: 3 1 2\"", in_quotes(text));
    }
  }
  if (!any_route && !plan.cost) {
    file.fail(whole_file,
              "this is no solution: it has no line like \"Route #1: 3 1 2\", and no columns named "
              "route and id");
  }
  return plan;
}

std::string json_id(const ReadJson& id) {
  return id.is_number() ? id.dump() : id.get<std::string>();
}

StatedSolution read_json_plan(const Text& file, const Instance& instance) {
  return read_json(file.all().text, file.place(whole_file), [&](const ReadJson& json) {
    if (json.value("status", "") == "none_found") {
      file.fail(whole_file, "the run that wrote this file found no solution");
    }
    const StopIds ids(instance.problem());
    StatedSolution plan;
    if (json.contains("cost")) plan.cost = json.at("cost").get<double>();
    for (int number = 0; const ReadJson& route : json_list(json, "routes")) {
      std::vector<Mention> mentions;
      for (const ReadJson& stop : json_list(route, "stops")) {
        const std::string id = json_id(stop);
        mentions.push_back({id, ids.find(id)});
      }
      ++number;
      add_route(plan,
                {route.contains("vehicle") ? json_id(route["vehicle"]) : "",
                 route.contains("number") ? route["number"].dump() : std::to_string(number)},
                mentions, instance, file);
    }
    return plan;
  });
}

int count_plan_columns(const Row& row) {
  return find_column(row, {"route", "vehicle"}) && find_column(row, {"id"}) ? 1 : 0;
}

/// Any row of a route may name its vehicle, but they must agree.
void name_vehicle(Label& label, Piece vehicle, const Text& file) {
  if (label.vehicle.empty()) label.vehicle = vehicle.text;
  if (vehicle.text.empty() || vehicle.text == label.vehicle) return;
  file.fail(vehicle.line, "route {} is on the vehicle {}, but other rows put it on {}",
            label.number, in_quotes(vehicle.text), in_quotes(label.vehicle));
}

/// Rows may be in any order if a column gives each stop's place in its route.
void add_table_routes(StatedSolution& plan, Table table, const Text& file, const Instance& instance,
                      const StopIds& ids) {
  const auto route_column = find_column(table.header, {"route", "vehicle"});
  const auto vehicle_column = find_column(table.header, {"vehicle"});
  const auto id_column = find_column(table.header, {"id"});
  const auto sequence_column = find_column(table.header, {"sequence"});
  const Values values(file, DecimalMark({}, table.body.separator()));
  std::map<std::string, std::size_t> route_numbers;
  std::vector<std::multimap<double, Mention>> routes;
  std::vector<Label> labels;
  table.body.limit_width(table.header.cells.size());
  for (Row row; table.body.read(row);) {
    const auto text_of = [&](std::optional<std::size_t> column) {
      return file.is_sheet() ? std::string(row[column].text) : csv_text(row[column].text);
    };
    const std::string route = text_of(route_column);
    const std::string vehicle = text_of(vehicle_column);
    const std::string id =
        ids.find(text_of(id_column)) ? text_of(id_column) : std::string(row[id_column].text);
    if (route == "unserved") continue;
    if (route.empty() || id.empty()) file.fail(row.line, "the row needs a route and an id");
    const auto [number, is_new] = route_numbers.emplace(route, routes.size());
    if (is_new) {
      routes.emplace_back();
      labels.push_back({vehicle, route, row.line});
    }
    if (instance.fleet().is_numbered())
      name_vehicle(labels[number->second], {vehicle, row.line}, file);
    const double place = sequence_column ? values.number(row[sequence_column], "the sequence") : 0;
    routes[number->second].emplace(place, Mention{id, ids.find(id), row.line});
  }
  for (std::size_t index = 0; index < routes.size(); ++index) {
    std::vector<Mention> mentions;
    for (auto& entry : routes[index]) mentions.push_back(std::move(entry.second));
    add_route(plan, labels[index], mentions, instance, file);
  }
}

}  // namespace

bool has_plan_table(const Text& file) {
  return find_table(file, count_plan_columns).has_value();
}

StatedSolution read_plan(const std::vector<Text>& files, const Instance& instance) {
  const StopIds ids(instance.problem());
  StatedSolution plan;
  for (const Text& file : files) {
    if (!file.is_sheet() && trimmed(file.all().text).starts_with('{'))
      return read_json_plan(file, instance);
    std::optional<Table> table = find_table(file, count_plan_columns);
    if (!table) return read_cvrplib_plan(file, instance);
    add_table_routes(plan, std::move(*table), file, instance, ids);
  }
  return plan;
}

}  // namespace ruta::io
