#include "ruta/search/pacing.hpp"

#include <algorithm>
#include <array>

namespace ruta {
namespace {

/// Where a round ends, in usual times, and how much it must have gained for the next to be run.
struct Round {
  double until;
  double least_gain;
};
constexpr std::array rounds{Round{0.2, -1}, Round{1, 0.02}, Round{2.5, 0.015}, Round{5, 0}};

/// In the last quarter of a run that has had time enough, the plan gains less than this.
constexpr double fast_gain = 0.015;

double usual_seconds(const Instance& instance) {
  return std::clamp(0.02 * static_cast<double>(instance.customers().size()), 0.4, 60.0);
}

/// As a share of the cost. A priority served or a vehicle saved, if that is the aim, counts as all
/// of it, and a stop served as several stops' share.
double gain(const Instance& instance, const Rank& before, const Rank& after) {
  const auto stops = static_cast<double>(before.missed - after.missed);
  if (stops != 0) return std::min(1.0, 3 * stops / instance.size());
  if (after.routes < before.routes) return 1;
  return before.cost > 0 ? 1 - after.cost / before.cost : 0;
}

void advise_more_time(Run& run) {
  run.note(
      "the plan was still improving fast when the run ended; more time should give a better one");
}

}  // namespace

double most_default_seconds(const Instance& instance) {
  return std::min(rounds.back().until * usual_seconds(instance), 150.0);
}

void search_while_it_pays(Run& run, const std::function<void(Run&)>& search) {
  const double usual = usual_seconds(run.instance());
  const double began = run.seconds();
  double gained = 0;
  for (const auto& [until, least_gain] : rounds) {
    const bool had_plan = run.has_plan();
    const Rank before = run.rank();
    const double seconds = began + until * usual - run.seconds();
    if (had_plan && seconds <= 0) continue;
    run.expect_end(began + std::max(1.0, until) * usual);
    run.run_round(run.options().threads, std::max(0.0, seconds), search);
    gained = had_plan ? gain(run.instance(), before, run.rank()) : 1;
    if (run.interrupted() || run.is_settled() || run.has_converged() || gained < least_gain) return;
    if (run.seconds_left() < 0.1 * usual) break;
  }
  if (run.has_plan() && gained > fast_gain) advise_more_time(run);
}

void note_if_cut_short(Run& run) {
  const Options& options = run.options();
  if (!options.time_limit || options.iterations || run.is_settled() || run.has_converged() ||
      run.interrupted() || !run.has_plan())
    return;
  const double gained = gain(run.instance(), run.rank_at(0.75 * run.seconds()), run.rank());
  const Record& record = run.record();
  const bool has_barely_begun = record.statistics.shakes < 5 * std::int64_t{run.instance().size()};
  if (gained > fast_gain || has_barely_begun || record.ran_out_of_time) advise_more_time(run);
}

}  // namespace ruta
