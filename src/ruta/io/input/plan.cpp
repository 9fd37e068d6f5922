#include <map>

#include "ruta/io/escape.hpp"
#include "ruta/io/input/csv.hpp"
#include "ruta/io/input/numbers.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/times.hpp"
#include "ruta/io/input/values.hpp"
#include "ruta/io/json.hpp"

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

/// The index of the route's vehicle, if the fleet has it.
std::optional<int> find_vehicle(const Label& label, const Fleet& fleet) {
  if (!label.vehicle.empty()) {
    if (const auto vehicle = fleet.find(label.vehicle)) return vehicle;
    // A plan from before there was a fleet has its routes' numbers for ids.
    if (label.vehicle != label.number) return std::nullopt;
  }
  if (const auto vehicle = parse_whole(label.number) ? std::nullopt : fleet.find(label.number))
    return vehicle;
  const std::int64_t number = parse_whole(label.number).value_or(0);
  return number >= 1 && number <= fleet.size() ? std::optional(static_cast<int>(number) - 1)
                                               : std::nullopt;
}

/// Depots may be listed at either end of a route.
void add_route(StatedSolution& plan, const Label& label, const std::vector<Mention>& mentions,
               const Instance& instance, const Text& file) {
  Route route;
  for (const Mention& mention : mentions) {
    const bool is_inner = &mention != &mentions.front() && &mention != &mentions.back();
    if (!mention.stop) {
      plan.unknown_stops.push_back(mention.name);
    } else if (instance.is_customer(*mention.stop) || (is_inner && instance.has_reloads())) {
      route.push_back(*mention.stop);
    } else if (is_inner) {
      file.fail(mention.line,
                "{} is the depot, and cannot be in the middle of a route without --reload",
                in_quotes(mention.name));
    }
  }
  if (route.empty()) return;
  const Fleet& fleet = instance.fleet();
  const auto vehicle =
      fleet.is_numbered() ? find_vehicle(label, fleet) : static_cast<int>(plan.routes.size());
  if (!vehicle) {
    plan.unknown_vehicles.push_back(label.vehicle.empty() ? label.number : label.vehicle);
    return;
  }
  if (*vehicle >= std::ssize(plan.routes)) plan.routes.resize(*vehicle + 1);
  if (!plan.routes[*vehicle].empty())
    file.fail(label.line, "vehicle {} has two routes", in_quotes(fleet.id(*vehicle)));
  plan.routes[*vehicle] = std::move(route);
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

StatedSolution read_json_plan(const Text& file, const Instance& instance) {
  return read_json(file.all().text, file.name(), [&](const ReadJson& json) {
    if (json.value("status", "") == "none_found") {
      file.fail(whole_file, "the run that wrote this file found no solution");
    }
    const StopIds ids(instance.problem().stops);
    StatedSolution plan;
    if (json.contains("cost")) plan.cost = json.at("cost").get<double>();
    for (int number = 0; const ReadJson& route : json_list(json, "routes")) {
      std::vector<Mention> mentions;
      for (const ReadJson& stop : json_list(route, "stops")) {
        const std::string id = stop.is_number() ? stop.dump() : stop.get<std::string>();
        mentions.push_back({id, ids.find(id)});
      }
      ++number;
      add_route(plan,
                {route.value("vehicle", ""),
                 route.contains("number") ? route["number"].dump() : std::to_string(number)},
                mentions, instance, file);
    }
    return plan;
  });
}

int count_plan_columns(const Row& row) {
  return find_column(row, {"ROUTE", "VEHICLE"}) && find_column(row, {"ID"}) ? 1 : 0;
}

/// Rows may be in any order if a column gives each stop's place in its route.
StatedSolution read_table_plan(Table table, const Text& file, const Instance& instance) {
  const auto route_column = find_column(table.header, {"ROUTE", "VEHICLE"});
  const auto vehicle_column = find_column(table.header, {"VEHICLE"});
  const auto id_column = find_column(table.header, {"ID"});
  const auto sequence_column = find_column(table.header, {"SEQUENCE"});
  const StopIds ids(instance.problem().stops);
  const Values values(file, DecimalMark({}, table.body.separator()));
  std::map<std::string, std::size_t> route_numbers;
  std::vector<std::multimap<double, Mention>> routes;
  std::vector<Label> labels;
  table.body.limit_width(table.header.cells.size());
  for (Row row; table.body.read(row);) {
    const std::string_view route = row[route_column].text;
    const std::string_view id = csv_text(row[id_column].text);
    if (route == "unserved") continue;
    if (route.empty() || id.empty()) file.fail(row.line, "the row needs a route and an id");
    const auto [number, is_new] = route_numbers.emplace(route, routes.size());
    if (is_new) {
      routes.emplace_back();
      labels.push_back(
          {std::string(csv_text(row[vehicle_column].text)), std::string(route), row.line});
    }
    const double place = sequence_column ? values.number(row[sequence_column], "the sequence") : 0;
    routes[number->second].emplace(place, Mention{std::string(id), ids.find(id), row.line});
  }
  StatedSolution plan;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    std::vector<Mention> mentions;
    for (auto& entry : routes[index]) mentions.push_back(std::move(entry.second));
    add_route(plan, labels[index], mentions, instance, file);
  }
  return plan;
}

}  // namespace

StatedSolution read_plan(const Text& file, const Instance& instance) {
  if (trimmed(file.all().text).starts_with('{')) return read_json_plan(file, instance);
  if (auto table = find_table(file, count_plan_columns)) {
    return read_table_plan(std::move(*table), file, instance);
  }
  return read_cvrplib_plan(file, instance);
}

}  // namespace ruta::io
