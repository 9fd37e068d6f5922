#include <optional>
#include <utility>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"
#include "job.hpp"
#include "reporting.hpp"
#include "request.hpp"

namespace ruta::cli {
namespace {

Record search(const Instance& instance, const Request& request, const Reading& reading,
              Outputs& outputs, std::stop_token stop) {
  ProgressLine line;
  const auto on_progress = [&](const Progress& progress) {
    for (const std::string& failure : outputs.save_if_due(progress)) {
      line.wipe();
      tell("ruta: warning: " + failure);
    }
    if (!request.quiet) line.show(progress);
  };
  return run_search(instance, request, reading, on_progress, std::move(stop));
}

ExitStatus conclude(const Instance& instance, const Request& request, const Record& record,
                    const Outputs& outputs) {
  const std::vector<std::string> failures = outputs.write_final(record);
  const bool solved = record.status == Status::feasible;
  if (!solved) {
    tell("ruta: " + describe_failure(record) +
         (record.interrupted ? "" : advice_on_failure(instance, request.search)));
  } else if (!request.quiet) {
    if (on_terminal()) tell(describe_routes(instance, record.routes));
    tell(describe_result(record));
    if (!instance.problem().fleet.empty()) tell(describe_use(instance, record.routes));
    for (const std::string& line : describe_unserved(instance, record)) tell(line);
    tell_notes(record.notes);
  }
  for (const std::string& failure : failures) tell("ruta: " + failure);
  if (!failures.empty()) return ExitStatus::bad_input;
  return solved ? ExitStatus::success : ExitStatus::unsolved;
}

}  // namespace

ExitStatus solve_command(Words words, std::chrono::steady_clock::time_point started) {
  Request request;
  const Syntax syntax{
      "solve",
      {"FILE"},
      "Finds routes for a table of stops, a workbook, or a VRPLIB, TSPLIB, Solomon, Li & Lim or\n"
      "VROOM file, and prints them in CVRPLIB's format. Ctrl-C stops early with the best so far.",
      solve_flags(request)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  request.file = arguments.operands[0];
  request.search.started = started;

  // Until there is something to wait for or to keep, a signal may simply end the process.
  std::optional<Interrupts> interrupts;
  Reading reading;
  const Instance instance = load_problem(
      request, reading, request.osrm.empty() ? std::stop_token() : interrupts.emplace().token(),
      show_fetching(request.quiet));
  prepare_search(request, instance, reading, arguments.config);
  // Someone at a terminal can stop a search for the wrong problem.
  const std::string understood = describe_problem(instance, reading);
  const bool is_watched = !request.quiet && on_terminal();
  if (is_watched) tell(understood);
  tell_warnings(reading.warnings);
  if (!request.quiet) tell_notes(reading.notes);

  Outputs outputs(instance, request.outputs, annotations_of(request, instance, reading));
  if (!interrupts) interrupts.emplace();
  Record record = search(instance, request, reading, outputs, interrupts->token());
  if (draws_roads(request))
    tell_warnings(add_shapes(record, instance, request, interrupts->token()));
  if (!request.quiet && !is_watched && record.status == Status::feasible) tell(understood);
  return conclude(instance, request, record, outputs);
}

}  // namespace ruta::cli
