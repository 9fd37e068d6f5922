#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "job.hpp"
#include "reporting.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::cli {

ExitStatus check_command(Words words) {
  Request request;
  const Syntax syntax{
      "check",
      {"FILE", "SOLUTION"},
      "Checks a .sol, .json, .csv or .xlsx solution against a problem. Prints its cost, or names\n"
      "each violation and exits with status 1.",
      check_flags(request),
      solve_flags(request)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);

  request.file = arguments.operands[0];
  Reading reading;
  const Instance instance = load_problem(request, reading, {}, show_fetching(false));
  const std::string& file = arguments.operands[1];
  const StatedSolution solution = read_solution(file, instance, request.reading.encoding);
  const auto [faults, cost] = check_solution(instance, solution, request.search.model);
  tell_warnings(reading.warnings);
  tell_notes(reading.notes);
  for (const std::string& fault : faults) tell(fmt::format("{}: {}", file, fault));
  if (!faults.empty()) return ExitStatus::unsolved;

  for (const std::string& line : describe_unserved(instance, {.routes = solution.routes}))
    tell(line);
  print(fmt::format("Feasible with {}\nCost {}\n",
                    count_of(routes_in_use(solution.routes), "route"), format_cost(cost)));
  return ExitStatus::success;
}

}  // namespace ruta::cli
