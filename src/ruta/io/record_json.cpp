#include "ruta/io/record_json.hpp"

#include <algorithm>
#include <array>

#include "ruta/io/output/route_json.hpp"

namespace ruta {
namespace {

using io::Json;
using io::ReadJson;

constexpr std::array stage_names{"subgradient", "guided", "closing"};

// Each of these lists a struct's members once, for both writing and reading.

void each_statistic(auto& statistics, const auto& visit) {
  visit("iterations", statistics.iterations);
  visit("shakes", statistics.shakes);
  visit("cp_queries", statistics.cp_queries);
  visit("cp_nodes", statistics.cp_nodes);
  visit("cp_failures", statistics.cp_failures);
  visit("cp_propagations", statistics.cp_propagations);
  visit("lr_calls", statistics.lr_calls);
  visit("start_seconds", statistics.start_seconds);
  visit("cp_query_seconds", statistics.cp_query_seconds);
  visit("cp_search_seconds", statistics.cp_search_seconds);
  visit("lr_seconds", statistics.lr_seconds);
  visit("total_seconds", statistics.total_seconds);
  visit("proof_nodes", statistics.proof_nodes);
  visit("bound_seconds", statistics.bound_seconds);
}

void each_improvement_member(auto& improvement, const auto& visit) {
  visit("seconds", improvement.seconds);
  visit("iteration", improvement.iteration);
  visit("cost", improvement.cost);
  visit("routes", improvement.routes);
}

void each_record_member(auto& record, const auto& visit) {
  visit("version", record.version);
  visit("interrupted", record.interrupted);
  visit("fleet_proved_minimal", record.fleet_proved_minimal);
  visit("proved_optimal", record.proved_optimal);
  visit("notes", record.notes);
}

auto writer_to(Json& json) {
  return [&json](const char* name, const auto& value) { json[name] = value; };
}

template <typename Value>
void read_value(const ReadJson& json, Value& value) {
  if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
    // The library would convert a fraction or a huge number without a check.
    value = static_cast<Value>(json.get_ref<const ReadJson::number_unsigned_t&>());
  } else {
    json.get_to(value);
  }
}

/// A member that is absent or null keeps its default, so that the format can grow.
auto reader_from(const ReadJson& json) {
  return [&json](const char* name, auto& value) {
    if (json.contains(name) && !json[name].is_null()) read_value(json[name], value);
  };
}

Json setting_json(const Setting& setting) {
  return std::visit(
      []<typename Value>(const Value& value) {
        if constexpr (std::is_same_v<Value, std::monostate>) {
          return Json();
        } else {
          return Json(value);
        }
      },
      setting);
}

Setting parse_setting(const ReadJson& json) {
  if (json.is_null()) return {};
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  return json.get<std::vector<std::string>>();
}

Json routes_json(const Instance& instance, const Record& record) {
  const bool timed = io::is_timed(instance);
  const bool lists_visits = timed || io::picks_up(instance) || instance.has_reloads() ||
                            instance.has_splits() || !instance.problem().detail_names.empty();
  Json routes = Json::array();
  for (const int index : io::vehicles_in_use(record.routes)) {
    Json& route = routes.emplace_back(io::route_json(instance, record, index));
    route["positions"] = record.routes[index];
    if (lists_visits) {
      for (const Visit& visit : io::visits_of(instance, record, index)) {
        route["visits"].push_back(io::visit_json(instance, visit, timed));
      }
    }
    if (index >= std::ssize(record.proofs)) continue;
    const RouteProof& proof = record.proofs[index];
    for (std::size_t step = 0; step < proof.trace.size(); ++step) {
      Json point{{"lower", proof.trace[step].lower}, {"upper", proof.trace[step].upper}};
      if (step < proof.stages.size())
        point["stage"] = stage_names.at(static_cast<std::size_t>(proof.stages[step]));
      route["trace"].push_back(point);
    }
  }
  return routes;
}

void parse_route(const ReadJson& json, Record& record) {
  std::size_t number = 0;
  reader_from(json)("number", number);
  // Vehicles that are not used are left out.
  if (number > record.routes.size() && number <= 20 * std::size_t{most_stops}) {
    record.routes.resize(number - 1);
    record.proofs.resize(number - 1);
  }
  Route& route = record.routes.emplace_back();
  for (const ReadJson& stop : io::json_list(json, "positions")) {
    read_value(stop, route.emplace_back());
  }
  if (json.contains("amounts")) {
    record.amounts.resize(record.routes.size());
    json["amounts"].get_to(record.amounts.back());
  }
  RouteProof& proof = record.proofs.emplace_back();
  json.at("order_proved_optimal").get_to(proof.order_proved_optimal);
  if (!json.contains("trace")) return;
  for (const ReadJson& step : io::json_list(json, "trace")) {
    // JSON has no infinity, and writes null for it.
    Bounds& bounds = proof.trace.emplace_back(Bounds{-unlimited, unlimited});
    reader_from(step)("lower", bounds.lower);
    reader_from(step)("upper", bounds.upper);
    const auto* const stage = std::ranges::find(stage_names, step.value("stage", ""));
    if (stage != stage_names.end())
      proof.stages.push_back(static_cast<Stage>(stage - stage_names.begin()));
  }
}

}  // namespace

std::string format_record(const Instance& instance, const Record& record) {
  const bool feasible = record.status == Status::feasible;
  Json json{{"format_version", io::json_format_version}};
  each_record_member(record, writer_to(json));
  json["problem"] = {{"name", instance.problem().name},
                     {"customers", instance.customers().size()},
                     {"depot", instance.id(instance.depot())},
                     {"capacity", io::json_numbers(instance.problem().capacity)},
                     {"clock_times", instance.problem().clock_times}};
  json["options"] = Json::object();
  for (const auto& [name, value] : record.options) json["options"][name] = setting_json(value);
  json["status"] = feasible ? "feasible" : "none_found";
  json["cost"] = feasible ? io::json_number(record.cost) : Json();
  if (feasible) json["cost_parts"] = io::cost_parts_json(instance, record);
  if (record.side_cost != 0) json["side_cost"] = io::json_number(record.side_cost);
  json["lower_bound"] = record.lower_bound ? Json(*record.lower_bound) : Json();
  json["routes"] = routes_json(instance, record);
  json["unserved"] = Json::array();
  for (const auto& [stop, reason] :
       feasible ? unserved_in(instance, record) : std::vector<Unserved>{}) {
    json["unserved"].push_back({{"id", instance.id(stop)}, {"reason", reason}});
  }
  if (record.ran_out_of_time) json["ran_out_of_time"] = true;
  json["history"] = Json::array();
  for (const Improvement& improvement : record.history) {
    each_improvement_member(improvement, writer_to(json["history"].emplace_back()));
  }
  for (const auto [seconds, bound] : record.bound_history)
    json["bound_history"].push_back({{"seconds", seconds}, {"bound", bound}});
  each_statistic(record.statistics, writer_to(json["statistics"]));
  return io::json_text(json, 2);
}

Record parse_record(std::string_view json, const std::string& source) {
  return io::read_json(json, source, [](const ReadJson& stored) {
    Record record;
    each_record_member(record, reader_from(stored));
    for (const auto& [name, value] : stored.at("options").get_ref<const ReadJson::object_t&>()) {
      record.options[name] = parse_setting(value);
    }
    if (stored.at("status").get<std::string>() == "feasible") {
      record.status = Status::feasible;
      stored.at("cost").get_to(record.cost);
    }
    for (const ReadJson& route : io::json_list(stored, "routes")) parse_route(route, record);
    for (const ReadJson& improvement : io::json_list(stored, "history")) {
      each_improvement_member(record.history.emplace_back(), reader_from(improvement));
    }
    record.side_cost = stored.value("side_cost", 0.0);
    record.ran_out_of_time = stored.value("ran_out_of_time", false);
    if (stored.contains("lower_bound") && !stored["lower_bound"].is_null())
      record.lower_bound = stored["lower_bound"].get<double>();
    if (stored.contains("bound_history")) {
      for (const ReadJson& step : io::json_list(stored, "bound_history"))
        record.bound_history.push_back(
            {step.at("seconds").get<double>(), step.at("bound").get<double>()});
    }
    each_statistic(record.statistics, reader_from(stored.at("statistics")));
    return record;
  });
}

}  // namespace ruta
