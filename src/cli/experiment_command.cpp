#include <fmt/format.h>

#include <iostream>
#include <set>
#include <sstream>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"
#include "ruta/api/job.hpp"
#include "ruta/api/values.hpp"
#include "ruta/experiment/command.hpp"
#include "ruta/io/input/encoding.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

api::OptionGroup experiment_flags(ExperimentRequest& request) {
  using namespace api;
  return {
      "Options",
      {{"instances", "DIR", "Where the spec's instances are", into(request.instances, as_text())},
       {"out", "DIR", "Where the records and the report go", into(request.out, as_text())},
       {"jobs", "N", "Runs at once (default, or 0: as the cores allow)",
        into(request.jobs, as_whole(0))},
       {"format", "parallel|slurm", "For plan (default: parallel)",
        into(request.format, as_one_of<PlanFormat>({{"parallel", PlanFormat::parallel},
                                                    {"slurm", PlanFormat::slurm}}))},
       {"only", "KEY", "For run: do this one run of a plan, and write no report",
        into(request.only, as_text())},
       {"only-instance", "PATTERN", "A slice: only instances of such a name; repeatable",
        appended_to(request.slice.instances, as_text()), true},
       {"only-configuration", "PATTERN", "Likewise, by the configuration's name",
        appended_to(request.slice.configurations, as_text()), true},
       {"redo", "", "For run and plan: do again the runs that another build recorded",
        into(request.redo, as_on_off())}}};
}

void check_solve_arguments(const std::vector<std::string>& words, std::set<std::string>& warned) {
  api::Request unused;
  const api::Request request(
      {.options = parse({"solve", {"FILE"}, "", solve_options(unused)}, words).options});
  if (const auto fault = io::encoding_fault(request.reading.encoding)) throw InputError(*fault);
  const ModelOptions& model = request.search.model;
  check_brancher(model.brancher, model.plugins);  // The plug-ins must load too.
  for (const std::string& warning : api::idle_options(request.search)) {
    if (warned.insert(warning).second) tell_warnings({warning});
  }
}

/// False if runs are left without a record.
bool carry_out(const std::string& action, ExperimentRequest& request) {
  if (action == "run") {
    const Interrupts interrupts;
    request.stop = interrupts.token();
    return run_experiment(request, std::cerr);
  }
  if (action == "report") return report_experiment(request, std::cerr);
  if (action != "plan") {
    throw InputError(fmt::format("the action must be run, plan or report, not '{}'", action));
  }
  std::ostringstream plan;
  plan_experiment(request, plan, std::cerr);
  print(plan.str());
  return true;
}

}  // namespace

ExitStatus experiment_command(Words words) {
  std::set<std::string> warned;
  const auto check = [&](const std::vector<std::string>& it) { check_solve_arguments(it, warned); };
  ExperimentRequest request{.terminal = on_terminal(), .check_arguments = check};
  const Syntax syntax{
      "experiment",
      {"run|plan|report", "SPEC"},
      "Works on the campaign of instances, configurations and seeds in a TOML spec.\n"
      "  run     does the runs that have no record yet, then writes the report\n"
      "  plan    prints those runs for GNU parallel or as a Slurm job array\n"
      "  report  makes tables and plots from the records",
      {experiment_flags(request)}};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  request.spec = arguments.operands[1];
  return carry_out(arguments.operands[0], request) ? ExitStatus::success : ExitStatus::unsolved;
}

}  // namespace ruta::cli
