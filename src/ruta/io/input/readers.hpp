#pragma once

#include <vector>

#include "ruta/io/input/cells/units.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/io/read.hpp"

// One reader for each format. Each throws InputError.
namespace ruta::io {

/// Refuses options that are wrong for any file.
void check_options(const ReadOptions& options);

bool is_vrplib(const Text& file);
Problem read_vrplib(const Text& file, const ReadOptions& options);

/// Solomon's layout, or Li & Lim's.
bool is_solomon(const Text& file);
Problem read_solomon(const Text& file, const ReadOptions& options);

/// Li & Lim's lines of stops, with a matrix of minutes.
bool is_sartori_buriol(const Text& file);
Problem read_sartori_buriol(const Text& file, const ReadOptions& options);

bool is_cordeau(const Text& file);
Problem read_cordeau(const Text& file, const ReadOptions& options);

class Files;
class FleetTable;

bool has_stop_table(const Text& file, const ReadOptions& options);
/// `fleet` may be null.
Problem read_stop_table(const Text& file, const ReadOptions& options,
                        const FleetTable* fleet = nullptr);

/// Adds the options that mean the same for every format, and validates the result.
Instance complete(Problem problem, const Text& file, Files& files, const ReadOptions& options,
                  const FleetTable* fleet = nullptr);

enum class Quantity { distance, time };

struct Matrix {
  std::vector<double> values;  ///< Row by row.
  std::optional<Unit> unit;    ///< If the file names one.
};

/// A table of values between the problem's stops, square or as a list of pairs.
Matrix read_matrix(const Text& file, const Problem& problem, Quantity quantity,
                   const ReadOptions& options);

std::vector<Rule> read_rules(const Text& file, const Problem& problem);

/// As read_solution(), but the plan may be among the options' tables.
StatedSolution read_stated_solution(const std::filesystem::path& file, const Instance& instance,
                                    const ReadOptions& options);

bool has_plan_table(const Text& file);
/// From one file, or from the sheets of one.
StatedSolution read_plan(const std::vector<Text>& files, const Instance& instance);

}  // namespace ruta::io
