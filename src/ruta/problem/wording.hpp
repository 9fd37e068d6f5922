#pragma once

#include <span>
#include <string>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

/// Whole, or with three decimals; never with an exponent.
std::string format_cost(double cost);

/// With up to nine decimals and no trailing zeros; never with an exponent.
std::string format_number(double value);

/// 09:30 where the problem has clock times, else a number.
std::string format_time(const Problem& problem, double time);

/// The same, but 2026-03-02 09:30 where the problem has dates.
std::string format_moment(const Problem& problem, double time);

/// "proved optimal", "at most 0.8% above the optimum", or nothing.
std::string describe_proof(const Record& record);

/// "km", or empty where distances have no unit.
std::string_view distance_unit(const Problem& problem);

/// The user's ids, the first few only if there are many: "A, B, C and 12 more".
std::string list_stops(const Instance& instance, std::span<const int> stops);

/// "rules.txt:3 (A, B ride together)".
std::string describe(const Instance& instance, const Rule& rule);

/// "route 3", or "route 3 (van-2)" where vehicles have ids.
std::string route_name(const Instance& instance, int vehicle);

/// "load" where there is one dimension, else the user's name for it.
std::string load_name(const Instance& instance, int dimension);

/// For a value in a URL's query.
std::string percent_encoded(std::string_view text);

}  // namespace ruta
