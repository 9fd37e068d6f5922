#pragma once

#include <chrono>

#include "console.hpp"
#include "ruta/api/document.hpp"
#include "syntax.hpp"

// Each command takes the words after its name, and may throw InputError or InfeasibleError.
namespace ruta::cli {

enum class ExitStatus {
  success = 0,
  unsolved = 1,  ///< No solution was found, a check found a violation, or runs are missing.
  bad_input = 2,
  infeasible = 3,
  internal_error = 70,
};

/// The time limit counts from `started`.
ExitStatus solve_command(Words words, std::chrono::steady_clock::time_point started);
ExitStatus check_command(Words words);
ExitStatus convert_command(Words words);
ExitStatus serve_command(Words words);
ExitStatus schema_command(Words words);
ExitStatus list_command(Words words);
ExitStatus experiment_command(Words words);
/// Returns VROOM's exit statuses, and throws nothing.
int vroom_command(Words words, std::chrono::steady_clock::time_point started);

/// For the problem in the first operand. Options in that file count where the arguments have none.
inline api::Request request_of(const Arguments& arguments) {
  api::Submission submission{
      .file = arguments.operands[0], .options = arguments.options, .config = arguments.config};
  unfold(submission);
  return api::Request(std::move(submission), api::Terms::flags);
}

/// Prints a command's help.
inline ExitStatus show_help(const Syntax& syntax) {
  print(help(syntax));
  return ExitStatus::success;
}

}  // namespace ruta::cli
