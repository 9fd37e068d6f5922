#pragma once

#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/io/read.hpp"

// One reader for each format. Each throws InputError.
namespace ruta::io {

bool is_vrplib(const Text& file);
Problem read_vrplib(const Text& file, const ReadOptions& options);

/// Solomon's layout, or Li & Lim's.
bool is_solomon(const Text& file);
Problem read_solomon(const Text& file, const ReadOptions& options);

class FleetTable;

/// `fleet` may be null.
Problem read_stop_table(const Text& file, const ReadOptions& options,
                        const FleetTable* fleet = nullptr);

/// Adds the options that mean the same for every format, and validates the result.
Instance complete(Problem problem, const Text& file, const ReadOptions& options,
                  const FleetTable* fleet = nullptr);

enum class Quantity { distance, time };

/// A table of values between stops by id, square or as a list of pairs. Returned row by row.
std::vector<double> read_matrix(const Text& file, const std::vector<Stop>& stops, Quantity quantity,
                                std::optional<char> decimal_mark);

std::vector<Rule> read_rules(const Text& file, const Problem& problem);

StatedSolution read_plan(const Text& file, const Instance& instance);

}  // namespace ruta::io
