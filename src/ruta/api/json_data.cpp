#include "ruta/api/json_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/tables/typed_table.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/strict_json.hpp"

namespace ruta::api {
namespace {

using io::Json;
using io::refuse_at;

std::string item_path(const std::string& list, std::size_t index) {
  return fmt::format("{}[{}]", list, index);
}

void require_list(const Json& json, const std::string& path, std::string_view items) {
  if (!json.is_array()) refuse_at(path, fmt::format("must be a list of {}", items));
}

bool mentions(const std::string& column, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [name = io::lower_case(column)](std::string_view word) {
    return name.find(word) != std::string::npos;
  });
}

/// A pair of times is a range. A list of numbers could mean too many things to be taken elsewhere.
// NOLINTNEXTLINE(misc-no-recursion): its depth is limited.
std::string list_text(const Json& json, const std::string& column, const std::string& path) {
  const bool has_ranges = mentions(column, {"window", "shift", "hours", "slot"});
  if (json.is_null() && has_ranges) return "";
  if (json.is_string()) {
    std::string item = json.get<std::string>();
    if (mentions(column, {"skill"}) && io::contains(io::on_one_line(item), ' '))
      refuse_at(path, fmt::format("has {}, but a skill is one word", io::in_quotes(item)));
    return item;
  }
  if (json.is_number() && (has_ranges || mentions(column, {"skill", "reload"})))
    return io::cell_text(json.get<double>());
  if (!json.is_array()) {
    refuse_at(path, has_ranges ? "must be a string, a pair of times, or a list of those"
                               : "must be one number, a string, or a list of strings");
  }
  std::vector<std::string> items;
  for (const Json& item : json) items.push_back(list_text(item, column, path));
  const auto is_window = [](const std::string& item) { return io::parse_window(item).has_value(); };
  const bool is_range = has_ranges && items.size() == 2 &&
                        std::ranges::none_of(json, &Json::is_array) &&
                        std::ranges::none_of(items, is_window);
  return fmt::to_string(fmt::join(items, is_range ? "-" : ";"));
}

/// Vehicles whose matrices are the same share one.
std::string own_matrix(const Json& json, const std::string& path, Submission& submission) {
  const MatrixInMemory matrix = matrix_in(json, path, submission);
  for (const auto& [name, other] : submission.memory.matrices) {
    if (std::ranges::equal(matrix.values, other.values) && matrix.row_ids == other.row_ids)
      return name;
  }
  return submission.memory.matrices.emplace('<' + path + '>', matrix).first->first;
}

TableInMemory::Cell cell_in(const Json& json, const std::string& column, const auto& path,
                            Submission& submission) {
  if (json.is_null()) return {};
  if (json.is_boolean() &&
      io::is_one_of(column,
                    "group|skills|vehicle|deliver_to|pickup_from|service|after|usual_vehicle|at")) {
    if (json.get<bool>()) refuse_at(path(), "cannot be true");
    return {};
  }
  if (json.is_boolean()) return json.get<bool>() ? "yes" : "no";
  if (json.is_number_float()) return json.get<double>();
  if (json.is_number()) return json.dump();
  if (json.is_string()) return json.get<std::string>();
  if (column == "at" && json.is_array() && json.size() == 2)
    return json[0].dump() + ';' + json[1].dump();
  if (column == "matrix" || column == "travel_times") return own_matrix(json, path(), submission);
  return list_text(json, column, path());
}

Json ids_in(const Json& list, const std::string& path) {
  require_list(list, path, "stops' ids");
  Json ids = Json::array();
  for (const Json& id : list) ids.push_back(id_in(id, item_path(path, ids.size())));
  return ids;
}

std::string rule_line(const Json& rule, const std::string& path) {
  const bool has_limit = rule.size() == 2 && rule.contains("at_most") && rule.contains("stops");
  if (!has_limit && (rule.size() != 1 || !(rule.contains("together") || rule.contains("apart"))))
    refuse_at(path, "must have only together, only apart, or at_most and stops");
  if (has_limit && !rule["at_most"].is_number()) refuse_at(path + ".at_most", "must be a number");
  const std::string member = has_limit ? "stops" : rule.begin().key();
  std::string line =
      has_limit ? fmt::format("at most {}: ", rule["at_most"].get<double>()) : member + ": ";
  for (const Json& id : ids_in(rule[member], path + '.' + member)) {
    io::append_quoted(line, id.get<std::string>());
    line += ',';
  }
  return line + '\n';
}

/// A list of ids, or an object with "stops" as in a record.
Json route_in(const Json& route, const std::string& path) {
  if (!route.is_object()) return {{"stops", ids_in(route, path)}};
  Json stated{{"stops", ids_in(route.value("stops", Json()), path + ".stops")}};
  if (route.contains("vehicle")) stated["vehicle"] = id_in(route["vehicle"], path + ".vehicle");
  for (const char* member : {"number", "amounts", "visits"}) {
    if (route.contains(member)) stated[member] = route[member];
  }
  return stated;
}

}  // namespace

std::string id_in(const Json& id, const std::string& path) {
  if (id.is_string()) return io::on_one_line(id.get<std::string>());  // As a cell is.
  if (!id.is_number()) refuse_at(path, "must be an id: a string or a number");
  return id.is_number_float() ? io::cell_text(id.get<double>()) : id.dump();
}

TableInMemory table_in(const Json& rows, const std::string& path, Submission& submission) {
  constexpr std::size_t most_columns = 200;
  require_list(rows, path, "objects");
  if (rows.empty()) refuse_at(path, "is empty");
  TableInMemory table;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!rows[row].is_object() || std::ranges::all_of(rows[row], &Json::is_null))
      refuse_at(item_path(path, row), "must be an object that has some values");
    for (auto cell = rows[row].begin(); cell != rows[row].end(); ++cell) {
      const auto cell_path = [&] { return item_path(path, row) + '.' + cell.key(); };
      auto column = std::ranges::find(table.columns, cell.key(), &TableInMemory::Column::name);
      if (column == table.columns.end()) column = table.columns.insert(column, {cell.key()});
      if (table.columns.size() > most_columns)
        refuse_at(path, fmt::format("has over {} columns", most_columns));
      column->cells.resize(row);
      column->cells.push_back(cell_in(*cell, cell.key(), cell_path, submission));
    }
  }
  return table;
}

MatrixInMemory matrix_in(const Json& json, const std::string& path, Submission& submission) {
  require_list(json, path, "rows");
  if (json.empty()) refuse_at(path, "is empty");
  auto values = std::make_shared<std::vector<double>>();
  for (std::size_t row = 0; row < json.size(); ++row) {
    if (!json[row].is_array() || json[row].size() != json.size())
      refuse_at(item_path(path, row),
                fmt::format("must be a list of {0} numbers, as there are {0} rows", json.size()));
    for (std::size_t column = 0; const Json& value : json[row]) {
      if (!value.is_number() && !value.is_null())
        refuse_at(item_path(item_path(path, row), column), "must be a number, or null if closed");
      values->push_back(value.is_null() ? unlimited : value.get<double>());
      ++column;
    }
  }
  submission.held.push_back(values);
  return {*values};
}

std::string rules_in(const Json& rules) {
  require_list(rules, "rules", "objects");
  std::string text = "# In place of a header.\n";
  for (std::size_t index = 0; index < rules.size(); ++index)
    text += rule_line(rules[index], item_path("rules", index));
  return text;
}

std::string plan_in(const Json& plan, const std::string& path) {
  const bool is_record = plan.contains("routes");
  const Json& given = is_record ? plan["routes"] : plan;
  const std::string within = is_record ? path + ".routes" : path;
  if (!given.is_structured()) refuse_at(within, "must be a list of routes, or routes by vehicle");
  Json routes = Json::array();
  for (auto route = given.begin(); route != given.end(); ++route) {
    const bool is_named = given.is_object();
    routes.push_back(
        route_in(*route, is_named ? within + '.' + route.key() : item_path(within, routes.size())));
    if (is_named) routes.back()["vehicle"] = route.key();
  }
  return io::json_text({{"routes", routes}}, -1);
}

}  // namespace ruta::api
