#include "ruta/search/pacing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ruta {
namespace {

/// Where a round ends, in usual times, and how much it must have gained for the next to be run.
struct Round {
  double until;
  double least_gain;
};
constexpr std::array rounds{Round{0.2, -1}, Round{1, 0.012}, Round{2.5, 0.01}, Round{5, 0.01}};

/// In the last quarter of a run that has had time enough, the plan gains less than this.
constexpr double fast_gain = 0.015;

double usual_seconds(const Instance& instance) {
  return std::clamp(0.02 * static_cast<double>(instance.customers().size()), 0.4, 60.0);
}

/// As a share of the cost. Serving more, or with fewer vehicles if that is the aim, is worth all.
double gain(const Rank& before, const Rank& after) {
  if (std::pair(after.missed, after.routes) < std::pair(before.missed, before.routes)) return 1;
  return before.cost > 0 ? 1 - after.cost / before.cost : 0;
}

void advise_more_time(Run& run, double share) {
  const std::string sign = share >= 1 ? "" : fmt::format(", by {:.1f}% of late", 100 * share);
  run.note(
      fmt::format("the plan was still improving when time ran out{}; a longer time limit is "
                  "likely to give a better one",
                  sign));
}

}  // namespace

double most_default_seconds(const Instance& instance) {
  return std::min(rounds.back().until * usual_seconds(instance), 150.0);
}

void search_while_it_pays(Run& run, const std::function<void(Run&)>& search) {
  const double usual = usual_seconds(run.instance());
  const double began = run.seconds();
  Options options = run.options();
  double gained = 0;
  for (const auto& [until, least_gain] : rounds) {
    const std::optional<Rank> before = run.has_plan() ? std::optional(run.rank()) : std::nullopt;
    run.expect_end(began + std::max(1.0, until) * usual);
    const double seconds = began + until * usual - run.seconds();
    if (seconds > 0 || !before) run.run_round(options, std::max(0.0, seconds), search);
    gained = before && seconds > 0 ? gain(*before, run.rank()) : 1;
    if (run.interrupted() || run.is_settled()) return;
    if (run.has_plan() && (gained < least_gain || run.has_converged())) return;
    if (run.expired() || run.seconds_left() < 0.1 * usual) break;
    options.seed += 0x9E3779B9;
    if (run.has_plan()) options.initial = run.plan();
  }
  if (run.has_plan() && gained > fast_gain) advise_more_time(run, gained);
}

void note_if_cut_short(Run& run) {
  const Options& options = run.options();
  if (!options.time_limit || options.iterations || run.is_settled() || !run.has_plan()) return;
  const double gained = gain(run.rank_at(0.75 * run.seconds()), run.rank());
  if (gained > fast_gain || run.record().ran_out_of_time)
    advise_more_time(run, gained > fast_gain ? gained : 1);
}

}  // namespace ruta
