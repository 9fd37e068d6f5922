#include "ruta/api/request.hpp"
#include "ruta/api/schema.hpp"
#include "ruta/io/resolved/resolved.hpp"

namespace ruta::api {
namespace {

using io::Json;

Json of_type(Json type, const char* description = nullptr) {
  Json schema{{"type", std::move(type)}};
  if (description != nullptr) schema["description"] = description;
  return schema;
}

Json list_of(Json items) {
  return {{"type", "array"}, {"items", std::move(items)}};
}

Json any_of(std::initializer_list<Json> choices) {
  return {{"anyOf", std::vector(choices)}};
}

Json number_or_text(const char* description = nullptr) {
  return of_type(Json::array({"number", "string"}), description);
}

Json closed_object(Json members) {
  return {{"type", "object"}, {"properties", std::move(members)}, {"additionalProperties", false}};
}

Json value_schema(const ValueType& type) {
  using enum ValueType::Kind;
  if (type.kind == on_off) return of_type("boolean");
  if (type.kind == choice) return {{"enum", type.choices}};
  if (type.kind == text) return of_type("string");
  if (type.kind == time || type.kind == id) return number_or_text();
  if (type.kind == fleet_size)
    return any_of({{{"type", "integer"}, {"minimum", 1}}, {{"const", "min"}}});
  Json schema = of_type(type.kind == whole ? "integer" : "number");
  if (type.least) schema[type.excludes_least ? "exclusiveMinimum" : "minimum"] = *type.least;
  if (type.most) schema["maximum"] = *type.most;
  return schema;
}

Json option_schema(const Option& option) {
  const ValueType& type = option.set.type;
  const Json one = value_schema(type);
  Json forms = Json::array({type.pair_mark != 0 ? of_type("string") : one});
  if (option.repeatable || type.pair_mark != 0) forms.push_back(list_of(one));
  if (type.pair_mark != 0) forms.back().update({{"minItems", 2}, {"maxItems", 2}});
  if (type.is_named)
    forms.push_back(
        {{"type", "object"},
         {"additionalProperties", type.kind == ValueType::Kind::text ? number_or_text() : one}});
  Json schema = forms.size() == 1 ? one : Json{{"anyOf", forms}};
  schema["description"] = option.help;
  return schema;
}

Json options_schema() {
  Json members;
  for (const OptionGroup& group : all_options()) {
    for (const Option& option : group.options) {
      if (!option.set.type.is_local() && !option.set.type.is_data())
        members[option.keyword()] = option_schema(option);
    }
  }
  members["break"] = members["breaks"];
  return closed_object(members);
}

/// Any column of a table may be a member, so this lists only the usual ones.
Json table_schema(const char* description, Json members) {
  return {
      {"description", description},
      {"type", "array"},
      {"minItems", 1},
      {"items", {{"type", "object"}, {"minProperties", 1}, {"properties", std::move(members)}}}};
}

Json cell_schema(const char* description) {
  return of_type(Json::array({"number", "string", "null"}), description);
}

Json listing_schema(const char* description) {
  return of_type(Json::array({"string", "array", "null"}), description);
}

Json stops_schema() {
  return table_schema(
      "The rows of a table of stops, with its columns as members",
      {{"id", cell_schema("The stop's name")},
       {"x", cell_schema("With y, its place on a plane")},
       {"y", cell_schema(nullptr)},
       {"latitude", cell_schema("With longitude, its place on the globe")},
       {"longitude", cell_schema(nullptr)},
       {"demand", cell_schema("What it gets from the depot")},
       {"window",
        listing_schema("When service may begin: 08:00-10:00, a pair, or a list of those")},
       {"service", cell_schema("The time spent there")},
       {"skills", listing_schema("That its vehicle must have")},
       {"priority", cell_schema("For allow_unserved")},
       {"deliver_to", cell_schema("The stop to which its load goes")}});
}

Json vehicles_schema(const Json& matrix) {
  return table_schema("The rows of a table of vehicles, with its columns as members",
                      {{"id", cell_schema("The vehicle's name")},
                       {"count", cell_schema("How many are alike")},
                       {"capacity", cell_schema("What it holds")},
                       {"start", cell_schema("The id of its depot")},
                       {"shift", listing_schema("Its hours: 08:00-17:00, or a pair")},
                       {"fixed_cost", cell_schema("If it is used")},
                       {"skills", listing_schema(nullptr)},
                       {"matrix", matrix},
                       {"travel_times", matrix}});
}

Json plan_schema(const char* description) {
  const Json ids = list_of(number_or_text());
  const Json route = any_of({ids, {{"type", "object"}, {"required", Json::array({"stops"})}}});
  Json schema = any_of({list_of(route),
                        {{"type", "object"}, {"required", Json::array({"routes"})}},
                        {{"type", "object"}, {"additionalProperties", ids}}});
  schema["description"] = description;
  return schema;
}

Json rules_schema() {
  const Json ids = list_of(number_or_text());
  return list_of(any_of({closed_object({{"together", ids}}), closed_object({{"apart", ids}}),
                         closed_object({{"at_most", of_type("integer")}, {"stops", ids}})}));
}

}  // namespace

std::string problem_schema() {
  Json matrix = list_of(list_of(of_type(Json::array({"number", "null"}))));
  matrix["description"] = "From each stop to each, in their order. Null closes a leg";
  Json schema{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
              {"title", "A routing problem for ruta"}};
  schema.update(closed_object(
      {{"$schema", of_type("string")},
       {"format_version", {{"const", io::json_format_version}}},
       {"name", of_type("string")},
       {"stops", stops_schema()},
       {"vehicles", any_of({vehicles_schema(matrix), value_schema({ValueType::Kind::fleet_size})})},
       {"matrix", matrix},
       {"travel_times", matrix},
       {"travel_times_from",
        {{"description", "Matrices by the time from which each holds"},
         {"type", "object"},
         {"additionalProperties", matrix}}},
       {"rules", rules_schema()},
       {"initial", plan_schema("A plan to start from; with now, the one that is being driven")},
       {"lock", plan_schema("How each vehicle's route must begin")},
       {"familiar", plan_schema("A plan that gives each of its stops a usual vehicle")},
       {"plan", plan_schema("The plan to check, or to suggest a place in")},
       {"stop", number_or_text("The stop to suggest a place for")},
       {"options", options_schema()},
       {"resolved", io::resolved_schema()}}));
  schema["oneOf"] = Json::array(
      {{{"required", Json::array({"stops"})}}, {{"required", Json::array({"resolved"})}}});
  return io::json_text(schema, -1);
}

}  // namespace ruta::api
