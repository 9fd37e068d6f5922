#include <fmt/format.h>

#include <iterator>
#include <utility>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"
#include "outputs.hpp"
#include "reporting.hpp"
#include "request.hpp"
#include "ruta/io/write.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

/// The starting plan is not among them: writing over it is how a run resumes.
std::vector<std::filesystem::path> protected_inputs(const Request& request,
                                                    const Arguments& arguments,
                                                    const Reading& found) {
  const ReadOptions& reading = request.reading;
  const std::vector<std::string>& plugins = request.search.model.plugins;
  std::vector inputs{request.file,  arguments.config, reading.matrix, reading.travel_times,
                     reading.rules, reading.fleet,    reading.lock};
  inputs.insert(inputs.end(), plugins.begin(), plugins.end());
  inputs.insert(inputs.end(), found.other_files.begin(), found.other_files.end());
  return inputs;
}

Routes read_initial(const std::filesystem::path& file, const Instance& instance,
                    const std::string& encoding, std::vector<std::string>& notes) {
  StatedSolution plan = read_solution(file, instance, encoding);
  if (!plan.unknown_stops.empty()) {
    notes.push_back(fmt::format("dropped {} of the starting plan that the problem lacks, {} first",
                                count_of(std::ssize(plan.unknown_stops), "stop"),
                                plan.unknown_stops.front()));
  }
  if (!plan.unknown_vehicles.empty()) {
    notes.push_back(fmt::format(
        "dropped {} of the starting plan whose vehicles the fleet lacks, {} first",
        count_of(std::ssize(plan.unknown_vehicles), "route"), plan.unknown_vehicles.front()));
  }
  return std::move(plan.routes);
}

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
  try {
    return solve(instance, request.search, on_progress, std::move(stop));
  } catch (const InfeasibleError& error) {
    if (reading.times_in_doubt)
      throw InputError(fmt::format(
          "settle the times' unit as the warning says; as they were taken, {}", error.what()));
    throw InfeasibleError(error.what() + advice_on_failure(instance));
  }
}

ExitStatus conclude(const Instance& instance, const Request& request, const Record& record,
                    const Outputs& outputs) {
  const std::vector<std::string> failures = outputs.write_final(record);
  const bool solved = record.status == Status::feasible;
  if (!solved) {
    tell("ruta: " + describe_failure(record) +
         (record.interrupted ? "" : advice_on_failure(instance)));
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
      "Finds routes for a VRPLIB, TSPLIB, Solomon or Li & Lim file, a table of stops or a "
      "workbook,\n"
      "and prints them in CVRPLIB's format. Ctrl-C stops early with the best solution so far.",
      solve_flags(request)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  request.file = arguments.operands[0];
  request.search.started = started;

  Reading reading;
  const Instance instance = read_instance(request.file, request.reading, reading);
  check_outputs(request.outputs, instance, protected_inputs(request, arguments, reading));
  if (!request.initial.empty()) {
    request.search.initial =
        read_initial(request.initial, instance, request.reading.encoding, reading.notes);
  }
  // Someone at a terminal can stop a search for the wrong problem.
  const std::string understood = describe_problem(instance, reading);
  const bool is_watched = !request.quiet && on_terminal();
  if (is_watched) tell(understood);
  tell_warnings(reading.warnings);
  if (!request.quiet) tell_notes(reading.notes);

  std::vector<std::string> notes = reading.warnings;
  notes.insert(notes.end(), reading.notes.begin(), reading.notes.end());
  Outputs outputs(instance, request.outputs, {problem_settings(request, instance), notes});
  const Interrupts interrupts;
  const Record record = search(instance, request, reading, outputs, interrupts.token());
  if (!request.quiet && !is_watched && record.status == Status::feasible) tell(understood);
  return conclude(instance, request, record, outputs);
}

}  // namespace ruta::cli
