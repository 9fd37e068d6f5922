#include "ruta/api/inspection.hpp"

#include "ruta/api/loading.hpp"
#include "ruta/io/input/tables/roles.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/output/names.hpp"
#include "ruta/io/output/route_json.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

using io::Json;

Json row_at(const TableReading& table, std::size_t line) {
  const auto found = std::ranges::lower_bound(table.lines, line);
  return found != table.lines.end() && *found == line ? Json(found - table.lines.begin()) : Json();
}

Json table_json(const TableReading& table, const io::Vocabulary& vocabulary) {
  Json json{{"separator", std::string(1, table.separator)}, {"columns", Json::array()}};
  for (const TableReading::Column& it : table.columns) {
    Json& column = json["columns"].emplace_back(Json{{"name", it.name}, {"role", it.role}});
    if (!it.doubt.empty()) column["doubt"] = it.doubt;
    if (it.is_idle) column["idle"] = true;
  }
  json["rows"] = table.rows;
  json["roles"] = role_names_of(vocabulary);
  return json;
}

Json finding_json(const Diagnostic& it, std::string_view level, const Reading& reading) {
  Json json{{"level", level}, {"message", it.text}};
  for (const auto& [name, table] : reading.tables) {
    // A vehicle's fault names its place only in its text.
    std::string_view text = it.text;
    const bool is_led = io::take_prefix(text, table.file + ':');
    if (!is_led && it.file != table.file) continue;
    const std::string digits(is_led ? io::take_digits(text) : "");
    if (is_led && (digits.empty() || io::take_prefix(text, ":")))
      json["message"] = io::trimmed(text);
    json["table"] = name;
    json["row"] = row_at(table, digits.empty() ? it.line : std::stoul(digits));
  }
  json["stops"] = it.stop.empty() ? it.stops : std::vector{it.stop};
  return json;
}

Json window_json(Window window) {
  return {io::json_number(window.opens), io::json_number(window.closes)};
}

Json stops_json(const Instance& instance, const Reading& reading) {
  const Problem& problem = instance.problem();
  const auto table = reading.tables.find("stops");
  const io::Names names(instance);
  Json stops = Json::array();
  for (int stop = 0; stop < instance.size(); ++stop) {
    Json& json = stops.emplace_back(Json{{"id", instance.id(stop)},
                                         {"name", names.of(stop)},
                                         {"address", names.address(stop)},
                                         {"depot", !instance.is_customer(stop)},
                                         {"row", nullptr},
                                         {"windows", Json::array()}});
    if (table != reading.tables.end() && stop < std::ssize(table->second.lines_of_stops))
      json["row"] = row_at(table->second, table->second.lines_of_stops[stop]);
    for (const Window window : io::windows_of(problem.stops[stop]))
      json["windows"].push_back(window_json(window));
    if (problem.stops[stop].location) {
      const Point at = map_position(problem, stop);
      json["position"] = io::json_numbers({at.x, at.y});
    }
    if (const int partner = instance.partner(stop); partner >= 0)
      json[instance.is_pickup(stop) ? "deliver_to" : "pickup_from"] = instance.id(partner);
  }
  return stops;
}

Json vehicles_json(const Instance& instance) {
  Json rows = Json::array();
  for (const Vehicle& it : instance.problem().fleet) {
    const Detail* const driver = io::driver_among(it.details);
    rows.push_back({{"id", it.id},
                    {"count", it.count ? Json(*it.count) : Json()},
                    {"capacity", io::json_numbers(it.capacity)},
                    {"available", it.is_available},
                    {"driver", driver != nullptr ? driver->text : ""}});
  }
  return rows;
}

Json problem_json(const Instance& instance, const Reading& reading) {
  const Problem& problem = instance.problem();
  Json loads = Json::array();
  for (int load = 0; load < instance.dimensions(); ++load)
    loads.push_back(load_name(instance, load));
  return {{"name", problem.name},
          {"depot", instance.id(instance.depot())},
          {"on_earth", is_on_earth(problem)},
          {"distance_unit", distance_unit(problem)},
          {"cost_is_distance", instance.costs_length()},
          {"timed", io::is_timed(instance)},
          {"clock_times", problem.clock_times},
          {"first_day", problem.first_day ? Json(format_moment(problem, 0).substr(0, 10)) : Json()},
          {"now", problem.now ? Json(*problem.now) : Json()},
          {"loads", loads},
          {"stops", stops_json(instance, reading)},
          {"vehicles", vehicles_json(instance)}};
}

}  // namespace

Inspection inspect(Request request, const std::stop_token& stop) {
  Inspection found;
  request.reading.keeps_tables = true;
  try {
    found.instance.emplace(load(request, found.reading, stop));
  } catch (const DiagnosedError&) {
    found.failure = failure_of(std::current_exception());
  }
  return found;
}

std::string format_inspection(const Inspection& inspection) {
  const auto& [reading, instance, failure] = inspection;
  Json json{{"format_version", io::json_format_version},
            {"tables", Json::object()},
            {"findings", Json::array()}};
  for (const io::Vocabulary* vocabulary : {&io::stop_vocabulary(), &io::vehicle_vocabulary()}) {
    const auto table = reading.tables.find(std::string(vocabulary->table));
    if (table != reading.tables.end())
      json["tables"][table->first] = table_json(table->second, *vocabulary);
  }
  if (failure) json["findings"].push_back(finding_json(failure->diagnostic, "error", reading));
  for (const Diagnostic& it : reading.diagnostics)
    json["findings"].push_back(finding_json(it, code_name(it.code), reading));
  json["problem"] = instance ? problem_json(*instance, reading) : Json();
  return io::json_text(json, -1);
}

}  // namespace ruta::api
