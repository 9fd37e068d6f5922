#include "ruta/experiment/command.hpp"

#include <fmt/core.h>

#include <ostream>

#include "ruta/experiment/campaign.hpp"
#include "ruta/experiment/paper_report.hpp"
#include "ruta/experiment/plan.hpp"
#include "ruta/experiment/report.hpp"
#include "ruta/experiment/runner.hpp"
#include "ruta/experiment/store.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

using experiment::Campaign;
using experiment::Store;
using experiment::Trial;

Campaign load_campaign(const ExperimentRequest& request, std::ostream& log) {
  experiment::Spec spec = experiment::read_spec(request.spec);
  spec.directory = request.instances.value_or(spec.directory);
  spec.out = request.out.value_or(spec.out);
  if (!spec.printed_tables.empty()) {
    experiment::check_paper_layout(spec);
  }
  Campaign campaign = experiment::expand_campaign(spec);
  for (const std::string& warning : campaign.warnings) {
    log << warning << '\n';
  }
  return campaign;
}

ExperimentRequest with_program(ExperimentRequest request) {
  if (request.program.empty()) {
    request.program = std::filesystem::read_symlink("/proc/self/exe");
  }
  return request;
}

std::vector<Trial> unanswered(std::vector<Trial> trials, const Store& store) {
  std::erase_if(trials, [&](const Trial& trial) { return store.load(trial).answered(); });
  return trials;
}

bool run_one(const Campaign& campaign, const std::string& key, const ExperimentRequest& request,
             std::ostream& log) {
  std::vector<Trial> trials = campaign.distinct_trials();
  std::erase_if(trials, [&](const Trial& trial) { return trial.key != key; });
  if (trials.empty()) {
    throw InputError(
        fmt::format("{}: no run has the key {}; if the spec or its files changed, plan again",
                    request.spec.string(), key));
  }
  const Store store(campaign.spec.out);
  run_trials(unanswered(trials, store), store, with_program(request), log);
  return unanswered(trials, store).empty();
}

}  // namespace

bool run_experiment(const ExperimentRequest& request, std::ostream& log) {
  const Campaign campaign = load_campaign(request, log);
  const Store store(campaign.spec.out);
  store.prepare();
  if (request.only) {
    return run_one(campaign, *request.only, request, log);
  }
  const std::vector<Trial> trials = campaign.distinct_trials();
  const std::vector<Trial> missing = unanswered(trials, store);
  log << fmt::format("{} runs: {} recorded, {} to do\n", trials.size(),
                     trials.size() - missing.size(), missing.size());
  run_trials(missing, store, with_program(request), log);
  if (request.stop.stop_requested()) {
    log << fmt::format("Stopped with {} runs to do; the same command goes on from here\n",
                       unanswered(missing, store).size());
    return false;
  }
  return write_report(campaign, store, log);
}

void plan_experiment(const ExperimentRequest& request, std::ostream& out, std::ostream& log) {
  const Campaign campaign = load_campaign(request, log);
  const std::vector<Trial> trials = campaign.distinct_trials();
  const std::vector<Trial> missing = unanswered(trials, Store(campaign.spec.out));
  out << format_plan(campaign.spec, missing, with_program(request)) << std::flush;
  if (!out) {
    throw InputError("cannot write the plan");
  }
  log << fmt::format("Planned {} of {} runs\n", missing.size(), trials.size());
}

bool report_experiment(const ExperimentRequest& request, std::ostream& log) {
  const Campaign campaign = load_campaign(request, log);
  return write_report(campaign, Store(campaign.spec.out), log);
}

}  // namespace ruta
