#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

/// CVRPLIB's format: a line for each route, then the cost.
std::string format_solution(const Instance& instance, const Routes& routes);
/// The same, with the cost of side constraints in the total.
std::string format_solution(const Instance& instance, const Routes& routes, double side_cost);

/// The whole problem in JSON, which read_instance() gives back unchanged.
std::string format_problem(const Problem& problem);

/// What write_output() would put in a file of this name. Throws InputError.
std::string format_output(const std::filesystem::path& file, const Instance& instance,
                          const Record& record);

/// For use before a search. Throws InputError unless every output has a known extension, can show
/// this problem, can be written, and is none of the inputs. Empty paths in `inputs` are skipped.
void check_outputs(std::span<const std::filesystem::path> outputs, const Instance& instance,
                   std::span<const std::filesystem::path> inputs);

/// Replaces the file atomically, in the format that its extension names: .sol, .json, .csv,
/// .geojson, .svg, .html or .xlsx. Without a solution only .json is written; other files stay as
/// they are. `record.proofs` may be empty. Throws InputError.
void write_output(const std::filesystem::path& file, const Instance& instance,
                  const Record& record);

}  // namespace ruta
