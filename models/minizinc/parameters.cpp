#include "ruta/models/minizinc/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "ruta/models/minizinc/program.hpp"
#include "ruta/models/minizinc/tokens.hpp"
#include "ruta/models/plugin_model.hpp"
#include "ruta/models/side/side_root.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::models {
namespace {

/// The file without its comments and spaces.
std::string code_of(const std::string& model) {
  std::string code;
  for (const Token& token : tokens_of(model)) code += token.text;
  return code;
}

/// MiniZinc's interface does not give an array's index set, so this looks at its declaration.
bool is_array_over(const std::string& code, const std::string& name, const std::string& set) {
  const std::size_t end = code.find(':' + name + ';');
  const std::size_t begin = code.rfind("array[", end);
  return end != std::string::npos && begin != std::string::npos && code.find(';', begin) > end &&
         code.compare(begin, set.size() + 7, "array[" + set + ']') == 0;
}

std::string quoted(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Datum number_datum(double value) {
  return {format_number(value), value};
}

int at_most_a_billion(double value) {
  return static_cast<int>(std::min<double>(std::ceil(value), most_side_value));
}

}  // namespace

std::vector<Parameter> open_parameters(const std::string& model) {
  const MiniZinc program(model);
  const std::string code = code_of(model);
  if (code.find(R"(include"ruta.mzn")") == std::string::npos)
    throw InputError(model + R"(: a side constraint begins with the line: include "ruta.mzn";)");
  const auto interface = nlohmann::json::parse(program.interface(), nullptr, false);
  if (!interface.contains("input"))
    throw InputError(model + ": minizinc did not list its parameters");
  std::vector<Parameter> parameters;
  for (const auto& [name, type] : interface["input"].items()) {
    if (name.starts_with("ruta_") || name == "load_scale" || name == "time_scale" ||
        name == "cost_scale")
      continue;
    parameters.push_back({name, type.value("type", ""), type.value("dim", 0),
                          type.value("set", false), is_array_over(code, name, "VEHICLE"),
                          is_array_over(code, name, "STOP")});
  }
  return parameters;
}

ModelData::ModelData(const Instance& instance, std::string model, const ModelOptions& options)
    : load_scale(scale_option(options, "load_scale")),
      time_scale(scale_option(options, "time_scale")),
      cost_scale(scale_option(options, "cost_scale")),
      instance_(instance),
      model_(std::move(model)),
      latest_(at_most_a_billion(latest_time(instance) * time_scale + 1)),
      names_vehicles_(code_of(model_).find("VEHICLE") != std::string::npos) {
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    double total = 0;
    for (const Stop& stop : instance.problem().stops) total += stop.demand[dimension];
    for (const Fleet::Kind& kind : instance.fleet().kinds()) {
      const double capacity = kind.terms.capacity[dimension];
      most_load = std::max(
          most_load,
          at_most_a_billion(
              load_scale * (capacity > 0 ? std::min(total, capacity * most_trips(kind.terms)) : 0) +
              1));
    }
  }
  for (Parameter& parameter : open_parameters(model_)) {
    const auto given = options.plugin_options.find(parameter.name);
    if (given == options.plugin_options.end()) {
      find_column(parameter);
      columns_.push_back(std::move(parameter));
    } else {
      const bool is_text = parameter.type == "string" && parameter.dimensions == 0;
      dzn_ += fmt::format("{} = {};\n", parameter.name,
                          is_text ? quoted(given->second) : given->second);
    }
  }
}

void ModelData::refuse(const Parameter& parameter, const std::string& cause) const {
  throw InputError({.code = Diagnostic::Code::bad_value,
                    .text = fmt::format("{}: the parameter {} {}", model_, parameter.name, cause),
                    .file = model_,
                    .field = parameter.name});
}

/// Where ruta has read the column itself, its value counts, with the defaults and the units.
std::optional<Datum> ModelData::datum_of(const Stop& stop, const std::string& name) const {
  const auto cell = stop.data.find(name);
  if (name == "service") return number_datum(stop.service);
  if (cell != stop.data.end() && cell->second.number) return cell->second;
  if (name == "id") return Datum{stop.id};
  if (name == "priority") return number_datum(stop.priority);
  if (name == "demand" && !stop.demand.empty()) return number_datum(stop.demand[0]);
  if ((name == "x" || name == "y") && stop.location)
    return number_datum(name == "x" ? stop.location->x : stop.location->y);
  return cell != stop.data.end() ? std::optional(cell->second) : std::nullopt;
}

std::optional<Datum> ModelData::datum_of(int vehicle, const std::string& name) const {
  const Vehicle& terms = instance_.fleet()[vehicle].terms;
  const auto cell = terms.data.find(name);
  if (cell != terms.data.end() && cell->second.number) return cell->second;
  if (name == "capacity" && !terms.capacity.empty()) return number_datum(terms.capacity[0]);
  return cell != terms.data.end() ? std::optional(cell->second) : std::nullopt;
}

void ModelData::find_column(Parameter& parameter) const {
  const std::string or_option =
      fmt::format("give it a value with `plugin_option` {}=VALUE", parameter.name);
  if (parameter.dimensions != 1 || parameter.is_set)
    refuse(parameter, "has no value; " + or_option);
  const bool stops_have_it =
      datum_of(instance_.problem().stops[instance_.customers()[0]], parameter.name).has_value();
  const bool vehicles_have_it = datum_of(0, parameter.name).has_value();
  if (!parameter.is_by_stop && !stops_have_it && vehicles_have_it) parameter.is_by_vehicle = true;
  if (parameter.is_by_vehicle ? vehicles_have_it : stops_have_it) return;
  refuse(parameter, fmt::format("has no value; add a column {} to the {}, or {}", parameter.name,
                                parameter.is_by_vehicle ? "vehicles" : "stops", or_option));
}

/// An empty cell is 0, or false.
std::string ModelData::json_of(const Parameter& parameter, const Datum& datum,
                               const std::string& owner) const {
  if (parameter.type == "string") return quoted(datum.text);
  const double value = datum.number.value_or(0);
  const auto require_that = [&](bool holds, std::string_view wanted) {
    if (!holds)
      refuse(parameter, fmt::format("is {} for {}, {}", quoted(datum.text), owner, wanted));
  };
  require_that(datum.number || datum.text.empty(),
               "which is no number; declare a column of words as an array of string");
  if (parameter.type == "float") return fmt::format("{:#}", value);
  if (parameter.type == "bool") {
    require_that(value == 0 || value == 1, "which is neither yes nor no");
    return value == 1 ? "true" : "false";
  }
  require_that(value == std::round(value),
               "which is no whole number; declare it as an array of float");
  require_that(std::abs(value) <= Gecode::Int::Limits::max,
               "which is too large for Gecode; if it is a label, declare it as an array of string");
  return fmt::format("{}", static_cast<std::int64_t>(value));
}

std::string ModelData::json(const std::vector<int>& vehicles, int last_vehicle) const {
  std::string text = fmt::format(
      R"({{"ruta_stops": {}, "ruta_vehicles": {}, "ruta_least_vehicle": {}, "ruta_last_vehicle": {},)"
      R"( "ruta_loads": {}, "ruta_most_load": {}, "ruta_latest": {}, "load_scale": {:.0f}, "time_scale": {:.0f}, "cost_scale": {:.0f})",
      instance_.customers().size(), vehicles.size(), may_leave_out(instance_) ? 0 : 1, last_vehicle,
      instance_.dimensions(), most_load, latest_, load_scale, time_scale, cost_scale);
  for (const Parameter& column : columns_) {
    std::vector<std::string> values;
    for (const int index : column.is_by_vehicle ? vehicles : instance_.customers()) {
      const auto datum = column.is_by_vehicle
                             ? datum_of(index, column.name)
                             : datum_of(instance_.problem().stops[index], column.name);
      values.push_back(json_of(column, datum.value_or(Datum{}),
                               column.is_by_vehicle ? "vehicle " + instance_.fleet().id(index)
                                                    : "stop " + instance_.id(index)));
    }
    text += fmt::format(",\n{}: [{}]", quoted(column.name), fmt::join(values, ", "));
  }
  return text + "}\n";
}

}  // namespace ruta::models
