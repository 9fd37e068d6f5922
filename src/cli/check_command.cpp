#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "progress_line.hpp"
#include "ruta/api/assessment.hpp"
#include "ruta/api/loading.hpp"
#include "ruta/api/summary.hpp"
#include "ruta/api/values.hpp"
#include "ruta/io/files.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::cli {
namespace {

void print_suggestion(const Instance& instance, const api::Suggestion& suggestion) {
  for (const api::Offer& offer : suggestion.offers) {
    const auto place = std::ranges::find(offer.route, suggestion.stop) - offer.route.begin() + 1;
    tell(fmt::format(
        "Stop {} on {}: {}", instance.id(suggestion.stop), route_name(instance, offer.vehicle),
        offer.obstacles.empty()
            ? fmt::format("in place {}, it adds {}", place, format_cost(offer.extra_cost))
            : offer.obstacles.front().message));
  }
}

ExitStatus print_verdict(const Instance& instance, const api::Assessment& found,
                         const std::string& file) {
  for (const api::Fault& fault : found.faults) tell(fmt::format("{}: {}", file, fault.message));
  if (!found.faults.empty()) return ExitStatus::unsolved;
  for (const std::string& line : api::describe_costs(instance, found.record())) tell(line);
  for (const std::string& line : api::describe_unserved(instance, found.record())) tell(line);
  print(fmt::format("Feasible with {}\nCost {}\n",
                    api::count_of(routes_in_use(found.routes), "route"), format_cost(found.cost)));
  return ExitStatus::success;
}

}  // namespace

ExitStatus check_command(Words words) {
  api::Request unused;
  std::filesystem::path output;
  std::optional<std::string> stop;
  Syntax syntax{
      "check",
      {"FILE", "SOLUTION"},
      "Checks a .sol, .json, .csv or .xlsx solution against a problem. Prints its cost, or names\n"
      "each violation and exits with status 1.",
      problem_options(unused),
      solve_options(unused),
      {"output"}};
  syntax.groups.push_back({"Planning again", {driven_plan_option(unused)}});
  syntax.groups.push_back(
      {"Findings",
       {{"suggest", "STOP", "Say where this stop could go, at what cost, or what prevents it",
         into(stop, api::as_text())},
        {"output,o", "FILE.json", "Write the plan's costs, times and violations, feasible or not",
         into(output, api::as_path())}}});
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  if (!output.empty() && output.extension() != ".json")
    throw InputError(output.string() + ": the output of check must end in .json");

  const api::Request request = request_of(arguments);
  const auto [instance, reading] = load(request, {}, show_fetching(false));
  const std::string& file = arguments.operands[1];
  const api::Assessment found = assess(instance, request, file);
  const auto suggestion =
      stop ? std::optional(suggest(instance, request, found, *stop)) : std::nullopt;
  if (!output.empty()) {
    std::vector<std::filesystem::path> inputs = protected_inputs(request, reading);
    inputs.emplace_back(file);
    check_not_among(output, inputs);
    replace_file(output, format_assessment(instance, found, suggestion));
  }
  tell_warnings(reading.warnings);
  tell_notes(reading.notes);
  if (suggestion) print_suggestion(instance, *suggestion);
  return print_verdict(instance, found, file);
}

}  // namespace ruta::cli
