#pragma once

#include "ruta/io/input/problem_files.hpp"

// The plans that are part of a problem: its locks, the familiar plan, and the one being driven.
namespace ruta::io {

/// Validates the problem. A fault is refused under the file's name, and by its line if it has one.
Instance validate(Problem problem, const Text& file);

StatedSolution read_plan_file(Files& files, const std::filesystem::path& path,
                              const Instance& instance);

/// Validates it, with those of the plans that the options name.
Instance with_plans(Problem problem, const Text& file, Files& files, const ReadOptions& options);

}  // namespace ruta::io
