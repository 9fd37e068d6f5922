#pragma once

#include <array>
#include <string_view>

namespace ruta::service {

enum class Endpoint {
  solve,
  check,
  suggest,
  read,
  render,
  vroom,
  submit,
  list,
  job,
  events,
  output,
  stop,
  forget,
  days,
  day,
  save_day,
  forget_day,
  about,
  health,
  metrics,
  openapi,
  home,
  asset
};

/// One route, for both the dispatch and the OpenAPI description.
struct RouteSpec {
  Endpoint endpoint;
  std::string_view name;
  std::string_view method;
  std::string_view path;  ///< With {id} and {extension}, or with {path}, which takes the rest.
  std::string_view summary;
  std::string_view takes;  ///< The name of a schema, as is `gives` unless it is a media type.
  int status;
  std::string_view gives;
  std::string_view parameters;  ///< Of its query, parted by '|'.
};

inline constexpr auto route_specs = std::to_array<RouteSpec>({
    {Endpoint::solve, "solve", "POST", "/v1/solve", "Solve a problem, and wait for the plan",
     "Problem", 200, "Record"},
    {Endpoint::check, "check", "POST", "/v1/check", "Price a plan, and list its violations",
     "Problem", 200, "Assessment"},
    {Endpoint::suggest, "suggest", "POST", "/v1/suggest", "Say where a stop could go in a plan",
     "Problem", 200, "Suggestion"},
    {Endpoint::read, "read", "POST", "/v1/read",
     "Say what is understood of a problem, and what is not", "Problem", 200, "Reading"},
    {Endpoint::render, "render", "POST", "/v1/plan.{extension}", "Write a given plan in any format",
     "Problem", 200, "*/*"},
    {Endpoint::submit, "submitJob", "POST", "/v1/jobs", "Queue a problem as a job", "Problem", 202,
     "Job"},
    {Endpoint::list, "listJobs", "GET", "/v1/jobs", "List the jobs, the newest first", "", 200,
     "JobList", "limit|offset"},
    {Endpoint::job, "getJob", "GET", "/v1/jobs/{id}", "Get a job, with its best plan so far", "",
     200, "Job"},
    {Endpoint::forget, "deleteJob", "DELETE", "/v1/jobs/{id}", "Forget a job, and end its search",
     "", 204, ""},
    {Endpoint::events, "followJob", "GET", "/v1/jobs/{id}/events", "Follow a job until it ends", "",
     200, "text/event-stream"},
    {Endpoint::output, "getPlan", "GET", "/v1/jobs/{id}/plan.{extension}",
     "Get a job's best plan in any format", "", 200, "*/*"},
    {Endpoint::stop, "stopJob", "POST", "/v1/jobs/{id}/stop",
     "End a job's search, and keep its best plan", "", 200, "Job"},
    {Endpoint::days, "listDays", "GET", "/v1/days", "List the stored days, the latest first", "",
     200, "DayList"},
    {Endpoint::day, "getDay", "GET", "/v1/days/{id}", "Get a stored day", "", 200, "StoredDay"},
    {Endpoint::save_day, "saveDay", "PUT", "/v1/days/{id}", "Store a day", "Day", 200, "StoredDay",
     "name|revision"},
    {Endpoint::forget_day, "deleteDay", "DELETE", "/v1/days/{id}", "Forget a stored day", "", 204,
     ""},
    {Endpoint::about, "about", "GET", "/v1/server", "Say how this server is set up", "", 200,
     "Server"},
    {Endpoint::vroom, "vroom", "POST", "/",
     "Solve a problem in VROOM's format, as vroom-express does", "Vroom", 200, "Vroom"},
    {Endpoint::home, "home", "GET", "/", "Give the dispatcher's page", "", 200, "text/html"},
    {Endpoint::asset, "asset", "GET", "/page/{path}", "Give a file of that page", "", 200, "*/*"},
    {Endpoint::health, "health", "GET", "/health", "Tell whether the server takes work", "", 200,
     ""},
    {Endpoint::metrics, "metrics", "GET", "/metrics", "Give figures for Prometheus", "", 200,
     "text/plain"},
    {Endpoint::openapi, "describe", "GET", "/openapi.json", "Give this description", "", 200,
     "application/json"},
});

struct OutputType {
  std::string_view extension;
  std::string_view media_type;
};

inline constexpr auto output_types = std::to_array<OutputType>({
    {"json", "application/json"},
    {"sol", "text/plain; charset=utf-8"},
    {"csv", "text/csv; charset=utf-8"},
    {"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
    {"html", "text/html; charset=utf-8"},
    {"svg", "image/svg+xml"},
    {"geojson", "application/geo+json"},
});

}  // namespace ruta::service
