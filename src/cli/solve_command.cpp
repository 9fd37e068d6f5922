#include <optional>
#include <utility>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"
#include "progress_line.hpp"
#include "ruta/api/job.hpp"
#include "ruta/api/summary.hpp"
#include "ruta/io/write.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

api::Result search(const api::Job& job, const std::stop_token& stop) {
  ProgressLine line;
  const auto on_progress = [&](const Progress& progress) {
    if (!job.request().quiet) line.show(progress);
  };
  const auto on_unsaved = [&](const std::vector<std::string>& failures) {
    line.wipe();
    tell_warnings(failures);
  };
  return job.run({on_progress, on_unsaved}, stop);
}

/// If no output at all can be written, the solution goes with the message.
void print_solution(const Instance& instance, const api::Request& request, api::Result& result) {
  const std::string solution = format_output("plan.sol", instance, result.record);
  try {
    print(solution);
  } catch (const InputError& error) {
    const bool written_nowhere = result.unwritten.size() == request.outputs.size();
    result.unwritten.push_back(error.what() +
                               (written_nowhere ? "; the solution follows\n" + solution : ""));
  }
}

void tell_result(const Instance& instance, const api::Result& result) {
  const Record& record = result.record;
  if (on_terminal()) tell(api::describe_routes(instance, record.routes));
  tell(api::describe_result(record));
  if (!instance.problem().fleet.empty()) tell(api::describe_use(instance, record.routes));
  for (const std::string& line : api::describe_costs(instance, record)) tell(line);
  for (const std::string& line : api::describe_unserved(instance, record)) tell(line);
  tell_notes(result.notes);
}

ExitStatus conclude(const Instance& instance, const api::Request& request, api::Result result) {
  const bool solved = result.failure.empty();
  if (solved) print_solution(instance, request, result);
  if (solved && !request.quiet) tell_result(instance, result);
  if (!solved) tell("ruta: " + api::with_flags(result.failure));
  for (const std::string& failure : result.unwritten) tell("ruta: " + failure);
  if (!result.unwritten.empty()) return ExitStatus::bad_input;
  return solved ? ExitStatus::success : ExitStatus::unsolved;
}

}  // namespace

ExitStatus solve_command(Words words, std::chrono::steady_clock::time_point started) {
  api::Request unused;
  const Syntax syntax{"solve",
                      {"FILE"},
                      "Finds routes for a table of stops, a workbook, a problem in JSON, or a "
                      "VRPLIB, TSPLIB, Solomon,\n"
                      "Li & Lim or VROOM file, and prints them in CVRPLIB's format. Ctrl-C stops "
                      "early with the best\n"
                      "so far.",
                      solve_options(unused)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  api::Request request = request_of(arguments);
  request.search.started = started;
  const bool quiet = request.quiet;

  // Until there is something to wait for or to keep, a signal may simply end the process.
  std::optional<Interrupts> interrupts;
  const api::LoadedProblem problem =
      load(request, request.asks_a_server() ? interrupts.emplace().token() : std::stop_token(),
           show_fetching(quiet));
  const api::Job job(problem, std::move(request));
  // Someone at a terminal can stop a search for the wrong problem.
  const std::string understood =
      api::with_flags(api::describe_problem(problem.instance, job.reading()));
  const bool is_watched = !quiet && on_terminal();
  if (is_watched) tell(understood);
  tell_warnings(job.reading().warnings);
  if (!quiet) tell_notes(job.reading().notes);

  if (!interrupts) interrupts.emplace();
  api::Result result = search(job, interrupts->token());
  tell_warnings(result.warnings);
  if (!quiet && !is_watched && result.failure.empty()) tell(understood);
  return conclude(problem.instance, job.request(), std::move(result));
}

}  // namespace ruta::cli
