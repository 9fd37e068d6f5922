#include <fmt/format.h>

#include <csignal>

#include "commands.hpp"
#include "console.hpp"
#include "ruta/api/failure.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

constexpr std::string_view overview = R"(ruta plans routes for a fleet of vehicles.

Usage: ruta solve FILE [options]             find routes
       ruta check FILE SOLUTION [options]    verify a solution
       ruta convert FILE [OUTPUT] [options]  write a problem as JSON
       ruta serve [options]                  solve over HTTP
       ruta schema problem|openapi|python    describe that JSON, the service or Python's keywords
       ruta list                             show presets, propagations, branchers, neighbourhoods
       ruta experiment run|plan|report SPEC  work on a campaign of runs
       ruta vroom [-i FILE] [options]        stand in for VROOM
       ruta COMMAND --help
       ruta --version

Examples:
  ruta solve X-n101-k25.vrp --time-limit 10
  ruta solve stops.csv --capacity 800 -o plan.html -o plan.csv

Exit status: 0 success; 1 no solution found, or a violation; 2 bad usage, input or output;
3 the problem is proved infeasible.
)";

ExitStatus dispatch(Words words, std::chrono::steady_clock::time_point started) {
  if (words.empty()) throw InputError("a command is missing; see ruta --help");
  const std::string& command = words.front();
  const Words rest = words.subspan(1);
  if (command == "solve") return solve_command(rest, started);
  if (command == "check") return check_command(rest);
  if (command == "convert") return convert_command(rest);
  if (command == "serve") return serve_command(rest);
  if (command == "schema") return schema_command(rest);
  if (command == "list") return list_command(rest);
  if (command == "experiment") return experiment_command(rest);
  if (command == "--help" || command == "-h") {
    print(overview);
  } else if (command == "--version") {
    print("ruta " RUTA_VERSION "\n");
  } else {
    throw InputError(fmt::format("'{}' is not a command; see ruta --help", command));
  }
  return ExitStatus::success;
}

/// The one place where errors become exit statuses.
ExitStatus run_program(Words words, std::chrono::steady_clock::time_point started) {
  using Kind = api::Failure::Kind;
  try {
    return dispatch(words, started);
  } catch (const std::exception&) {
    const api::Failure failure = api::failure_of(std::current_exception());
    const bool is_infeasible = failure.kind == Kind::infeasible;
    tell(fmt::format("ruta: {}{}", is_infeasible ? "no solution exists: " : "",
                     api::with_flags(failure.diagnostic.text)));
    if (is_infeasible) return ExitStatus::infeasible;
    return failure.kind == Kind::internal ? ExitStatus::internal_error : ExitStatus::bad_input;
  }
}

}  // namespace

}  // namespace ruta::cli

int main(int argc, char** argv) {
  const auto started = std::chrono::steady_clock::now();
  // A closed pipe or a limit on file size must be a failed write, which is reported, not a death.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (std::filesystem::path(argv[0]).filename() == "vroom")
    return ruta::cli::vroom_command(words, started);
  if (!words.empty() && words[0] == "vroom")
    return ruta::cli::vroom_command(std::span(words).subspan(1), started);
  return static_cast<int>(ruta::cli::run_program(words, started));
}
