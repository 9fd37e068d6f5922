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
                                                    const Arguments& arguments) {
  const ReadOptions& reading = request.reading;
  const std::vector<std::string>& plugins = request.search.model.plugins;
  std::vector inputs{request.file,  arguments.config, reading.matrix, reading.travel_times,
                     reading.rules, reading.fleet,    reading.lock};
  inputs.insert(inputs.end(), plugins.begin(), plugins.end());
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

Record search(const Instance& instance, const Request& request, Outputs& outputs,
              std::stop_token stop) {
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
    tell(describe_problem(instance));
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
      "Finds routes for a VRPLIB, TSPLIB, Solomon or Li & Lim file, or for a table of stops, and\n"
      "prints them in CVRPLIB's format. Ctrl-C stops early with the best solution so far.",
      solve_flags(request)};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  request.file = arguments.operands[0];
  request.search.started = started;

  std::vector<std::string> notes;
  std::vector<std::filesystem::path> inputs = protected_inputs(request, arguments);
  const Instance instance = read_instance(request.file, request.reading, &notes, &inputs);
  check_outputs(request.outputs, instance, inputs);
  if (!request.initial.empty()) {
    request.search.initial =
        read_initial(request.initial, instance, request.reading.encoding, notes);
  }
  if (!request.quiet) tell_notes(notes);

  Outputs outputs(instance, request.outputs, {problem_settings(request, instance), notes});
  const Interrupts interrupts;
  return conclude(instance, request, search(instance, request, outputs, interrupts.token()),
                  outputs);
}

}  // namespace ruta::cli
