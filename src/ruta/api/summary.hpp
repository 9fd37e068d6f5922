#pragma once

#include <string>
#include <vector>

#include "ruta/io/read.hpp"
#include "ruta/search/solve.hpp"

namespace ruta::api {

/// "1 route", "12,000 routes".
std::string count_of(std::int64_t count, std::string_view noun);

std::string describe_progress(const Progress& progress);

/// "X-n101-k25: 100 customers, capacity 206", then a line each on its depot, columns and units.
std::string describe_problem(const Instance& instance, const Reading& reading);

/// A line for each of the first routes, by the user's ids.
std::string describe_routes(const Instance& instance, const Routes& routes);

/// The cost, the effort and what is proved, for a run that found a solution.
std::string describe_result(const Record& record);
/// The distance driven, and how many vehicles of each row of the fleet have a route.
std::string describe_use(const Instance& instance, const Routes& routes);

/// One line on why there is no solution, with the record's notes.
std::string describe_failure(const Record& record);

/// A line on the cost's parts, if it has several, and one on the stops that are late, if any are.
std::vector<std::string> describe_costs(const Instance& instance, const Record& record);

/// A line for each reason.
std::vector<std::string> describe_unserved(const Instance& instance, const Record& record);

}  // namespace ruta::api
