#pragma once

#include <filesystem>
#include <vector>

#include "ruta/io/input/problem_files.hpp"
#include "ruta/io/input/readers.hpp"

// How far and how long the drives are: matrices, speeds, and the units that tie them to the stops.
namespace ruta::io {

/// In the problem's unit. A problem that has none may take the matrix's.
std::vector<double> read_matrix_file(Files& files, const std::filesystem::path& path,
                                     Quantity quantity, Problem& problem,
                                     const ReadOptions& options);

/// From --travel-times or --speed. Turns the vehicles' speeds into distance per unit of time too.
void apply_travel_times(Problem& problem, const Text& file, Files& files,
                        const ReadOptions& options);

/// "distances in km, over the globe; times in minutes, at 30 km/h".
std::string describe_units(const Problem& problem, const ReadOptions& options);

}  // namespace ruta::io
