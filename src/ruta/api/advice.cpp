#include "ruta/api/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <chrono>
#include <utility>

#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

// Each of these loosens a problem, and returns whether that changed anything.

bool allow_lateness(Problem& problem) {
  const auto closes = [](const Stop& it) { return !it.is_depot && last_closing(it) < unlimited; };
  const auto is_hard = [&](const Stop& it) { return closes(it) && !it.late_cost && !it.max_late; };
  if (problem.late_cost || problem.max_late || std::ranges::none_of(problem.stops, is_hard))
    return false;
  problem.late_cost = 1;
  return true;
}

/// Clears a limit that the problem and its rows may each have.
template <class Row>
bool lift(std::optional<double>& common, std::vector<Row>& rows, std::optional<double> Row::*own) {
  bool had_any = std::exchange(common, {}).has_value();
  for (Row& row : rows) had_any = std::exchange(row.*own, {}).has_value() || had_any;
  return had_any;
}

bool allow_more_lateness(Problem& problem) {
  problem.late_cost = problem.late_cost.value_or(1);
  return lift(problem.max_late, problem.stops, &Stop::max_late);
}

bool allow_longer_rides(Problem& problem) {
  return lift(problem.max_ride, problem.stops, &Stop::max_ride);
}

bool allow_longer_shifts(Problem& problem) {
  return lift(problem.max_duration, problem.fleet, &Vehicle::max_duration);
}

bool allow_splits(Problem& problem) {
  return !problem.capacity.empty() && !std::exchange(problem.split, true);
}

bool allow_reloads(Problem& problem) {
  return !problem.capacity.empty() && !std::exchange(problem.reload, true);
}

bool allow_more_vehicles(Problem& problem) {
  return std::exchange(problem.vehicles, {}).has_value();
}

struct Remedy {
  std::string_view words;
  bool (*loosen)(Problem&);
};

constexpr std::array remedies{
    Remedy{"`late_cost`", allow_lateness},
    Remedy{"a larger `max_late`", allow_more_lateness},
    Remedy{"a larger `max_ride`", allow_longer_rides},
    Remedy{"`overtime_after` in place of `max_duration`", allow_longer_shifts},
    Remedy{"`split`", allow_splits},
    Remedy{"`reload`", allow_reloads},
    Remedy{"more `vehicles`", allow_more_vehicles}};

class Adviser {
 public:
  Adviser(const Instance& instance, const Options& options, std::stop_token stop)
      : instance_(instance), options_(options), stop_(std::move(stop)) {}

  [[nodiscard]] std::string advice() const {
    std::vector<std::string_view> sure;
    std::vector<std::string_view> untried;
    std::vector<Remedy> failed;
    for (const Remedy& remedy : remedies) {
      Problem problem = instance_.problem();
      if (!remedy.loosen(problem)) continue;
      if (!may_try()) {
        untried.push_back(remedy.words);
      } else if (has_plan(std::move(problem))) {
        sure.push_back(remedy.words);
      } else {
        failed.push_back(remedy);
      }
    }
    if (!sure.empty())
      return fmt::format("; there is a plan with {}", fmt::join(sure, ", or with "));
    if (!untried.empty()) return fmt::format("; {} may help", fmt::join(untried, " or "));
    const std::vector<std::string_view> needed = needed_together(failed);
    return needed.empty()
               ? ""
               : fmt::format("; there is a plan with {} together", fmt::join(needed, " and "));
  }

 private:
  static constexpr double seconds_for_trial = 1;

  /// A side constraint would have to be flattened again for each trial.
  [[nodiscard]] bool may_try() const {
    constexpr int most_tried_stops = 3000;
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> spent = now - options_.started.value_or(now);
    return instance_.size() <= most_tried_stops && options_.model.constraints.empty() &&
           options_.model.plugins.empty() && !stop_.stop_requested() &&
           spent.count() + seconds_for_trial < options_.time_limit.value_or(unlimited);
  }

  [[nodiscard]] bool has_plan(Problem problem) const {
    Options trial = Options::of(Preset::fast);
    trial.threads = 1;
    trial.time_limit = seconds_for_trial;
    trial.iterations = 500;
    try {
      return solve(Instance(std::move(problem)), trial, {}, stop_).status == Status::feasible;
    } catch (const DiagnosedError&) {
      return false;
    }
  }

  /// Tries them all at once, and then does without one after another.
  [[nodiscard]] std::vector<std::string_view> needed_together(std::vector<Remedy> kept) const {
    const auto suffices_without = [&](std::size_t left_out) {
      Problem problem = instance_.problem();
      for (std::size_t index = 0; index < kept.size(); ++index) {
        if (index != left_out) kept[index].loosen(problem);
      }
      return may_try() && has_plan(std::move(problem));
    };
    if (kept.size() < 2 || !suffices_without(kept.size())) return {};
    for (std::size_t index = kept.size(); index-- > 0 && kept.size() > 2;) {
      if (suffices_without(index)) kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(index));
    }
    std::vector<std::string_view> words(kept.size());
    std::ranges::transform(kept, words.begin(), &Remedy::words);
    return words;
  }

  const Instance& instance_;
  const Options& options_;
  std::stop_token stop_;
};

}  // namespace

std::string advice_on_failure(const Instance& instance, const Options& options,
                              const std::stop_token& stop) {
  if (options.preset == Preset::paper) return "";
  const bool may_leave_out = !instance.problem().allow_unserved && !needs_every_stop(options.model);
  return (may_leave_out ? "; `allow_unserved` plans what fits" : "") +
         Adviser(instance, options, stop).advice();
}

}  // namespace ruta::api
