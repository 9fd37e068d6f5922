#include "ruta/service/openapi.hpp"

#include "answer_schemas.hpp"
#include "ruta/api/schema.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/json.hpp"
#include "ruta/service/routes.hpp"

namespace ruta::service {
namespace {

using io::Json;

Json content_of(std::string_view schema, const char* type = "application/json") {
  if (io::contains(schema, '/')) return {{std::string(schema), Json::object()}};
  return {{type, {{"schema", {{"$ref", fmt::format("#/components/schemas/{}", schema)}}}}}};
}

Json parameter(const char* name, const char* place, Json schema) {
  return {{"name", name},
          {"in", place},
          {"required", std::string_view(place) == "path"},
          {"schema", std::move(schema)}};
}

Json parameters_of(const RouteSpec& route) {
  Json all = Json::array();
  if (route.path.find("{id}") != std::string_view::npos)
    all.push_back(parameter("id", "path", {{"type", "string"}, {"pattern", "^[0-9a-f]{32}$"}}));
  if (route.path.ends_with("{extension}")) {
    all.push_back(parameter("extension", "path", {{"enum", Json::array()}}));
    for (const OutputType& type : output_types)
      all.back()["schema"]["enum"].push_back(type.extension);
  }
  if (route.endpoint == Endpoint::save_day) {
    all.push_back(parameter("name", "query", {{"type", "string"}}));
    all.push_back(parameter("revision", "query",
                            {{"type", "integer"}, {"minimum", 0}, {"maximum", 1'000'000'000}}));
  }
  if (route.endpoint == Endpoint::list) {
    all.push_back(
        parameter("limit", "query",
                  {{"type", "integer"}, {"minimum", 0}, {"maximum", 10'000}, {"default", 1000}}));
    all.push_back(parameter("offset", "query",
                            {{"type", "integer"}, {"minimum", 0}, {"maximum", 1'000'000'000}}));
  }
  return all;
}

Json responses_of(const RouteSpec& route) {
  const bool works = !route.takes.empty();
  const bool renders = route.endpoint == Endpoint::output;
  const std::initializer_list<std::tuple<const char*, bool, const char*>> refusals{
      {"400", true, "The request or its problem is faulty"},
      {"401", true, "The token is missing or wrong"},
      {"403", true, "The Host or the Origin is not allowed"},
      {"404", io::contains(route.path, '{'), "There is no such job, day or format"},
      {"409", renders, "The job has no plan"},
      {"409", route.endpoint == Endpoint::save_day, "The stored day is of another revision"},
      {"413", works || renders, "It is too large for this server"},
      {"422", route.endpoint == Endpoint::solve, "There is no solution, or none was found"},
      {"429", works || renders, "The queue is full; see Retry-After"},
      {"5XX", true,
       "The server is draining or fails, its disk is full, or a routing server fails"}};
  Json all;
  Json& good = all[std::to_string(route.status)] = {{"description", "Success"}};
  if (!route.gives.empty()) good["content"] = content_of(route.gives);
  for (const auto& [status, applies, meaning] : refusals) {
    if (!applies) continue;
    all[status] = {
        {"description", meaning},
        {"content", content_of(route.endpoint == Endpoint::vroom ? "VroomError" : "Refusal")}};
  }
  return all;
}

Json operation_of(const RouteSpec& route) {
  Json operation{{"operationId", route.name},
                 {"summary", route.summary},
                 {"parameters", parameters_of(route)}};
  if (!route.takes.empty())
    operation["requestBody"] = {{"required", true}, {"content", content_of(route.takes)}};
  if (route.takes == "Problem")
    operation["requestBody"]["content"].update(content_of("Form", "multipart/form-data"));
  if (route.endpoint == Endpoint::health || route.endpoint == Endpoint::home)
    operation["security"] = Json::array();
  operation["responses"] = responses_of(route);
  return operation;
}

}  // namespace

std::string openapi_description(bool wants_token) {
  Json schemas = Json::parse(answer_schemas);
  Json problem = Json::parse(api::problem_schema());
  problem.erase("$schema");
  problem.update(schemas["Problem"]);
  schemas["Problem"] = problem;
  Json all{{"openapi", "3.1.0"}, {"info", {{"title", "ruta"}, {"version", RUTA_VERSION}}}};
  for (const RouteSpec& route : route_specs) {
    if (route.endpoint != Endpoint::asset)
      all["paths"][std::string(route.path)][io::lower_case(route.method)] = operation_of(route);
  }
  all["components"]["schemas"] = schemas;
  all["components"]["securitySchemes"]["token"] = {{"type", "http"}, {"scheme", "bearer"}};
  if (wants_token) all["security"] = Json::array({{{"token", Json::array()}}});
  return io::json_text(all, -1);
}

}  // namespace ruta::service
