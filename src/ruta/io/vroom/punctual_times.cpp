#include <algorithm>
#include <utility>

#include "ruta/evaluation/segments/shift.hpp"
#include "ruta/io/vroom/schedule.hpp"

namespace ruta::vroom {
namespace {

Ticks in_ticks(double seconds) {
  return seconds == unlimited ? no_limit : static_cast<Ticks>(seconds) * ticks_per_second;
}

/// The stage's windows, within the times that its step forces.
std::vector<TimeSegment> calls_of(const Stage& stage) {
  std::vector<TimeSegment> calls;
  for (const Window& window : stage.windows) {
    const Ticks opens = in_ticks(std::max(window.opens, stage.step.forced.opens));
    const Ticks closes = in_ticks(std::min(window.closes, stage.step.forced.closes));
    if (opens <= closes) calls.push_back(TimeSegment::call(opens, closes, stage.work()));
  }
  return calls;
}

/// Times a route that can keep every window. A break may come anywhere along its leg, so it and the
/// drive are one call, which may begin a drive's length before the break does.
class PunctualRoute {
 public:
  explicit PunctualRoute(std::vector<Stage>& stages) : stages_(stages) {
    for (const Stage& stage : stages) {
      std::vector<TimeSegment>& calls = calls_.emplace_back(calls_of(stage));
      for (TimeSegment& call : calls) {
        call.earliest -= absorbed_drive(stage);
        call.duration += absorbed_drive(stage);
      }
    }
  }

  /// The shortest day that begins no sooner, and of those the earliest.
  [[nodiscard]] std::optional<TimeSegment> shortest_day(Ticks from) const {
    if (std::ranges::any_of(calls_, &std::vector<TimeSegment>::empty)) return std::nullopt;
    const Shift shift({.duration_matters = true});
    Timelines timelines = shift.begin(calls_[0][0].put_off_until(from));
    Timelines longer;
    for (std::size_t index = 1; index < calls_.size(); ++index) {
      shift.extend(timelines, {drive_to(index)}, calls_[index], longer);
      std::swap(timelines, longer);
    }
    const TimeSegment best =
        std::ranges::min(timelines.all(), {}, [](const Timeline& it) {
          return std::tuple(it.segment.warp, it.segment.duration, it.segment.earliest);
        }).segment;
    return best.warp == 0 ? std::optional(best) : std::nullopt;
  }

  /// Begins each stage as early as it can.
  void spell_out(Ticks clock) {
    for (std::size_t index = 0; index < calls_.size(); ++index) {
      clock += drive_to(index);
      const TimeSegment& call =
          *std::ranges::lower_bound(calls_[index], clock, {}, &TimeSegment::latest);
      stages_[index].begins = std::max(clock, call.earliest + absorbed_drive(stages_[index]));
      clock = call.reached_at(clock).leaves;
    }
  }

 private:
  static Ticks absorbed_drive(const Stage& stage) { return is_pause(stage) ? stage.drive : 0; }

  [[nodiscard]] Ticks drive_to(std::size_t index) const {
    const bool is_bare = index > 0 && !is_pause(stages_[index]) && !is_pause(stages_[index - 1]);
    return is_bare ? stages_[index].drive : 0;
  }

  std::vector<Stage>& stages_;
  std::vector<std::vector<TimeSegment>> calls_;  ///< By stage.
};

}  // namespace

double first_opening(std::span<const Stage> stages) {
  double first = stages.back().windows[0] != Window{} ? stages[0].windows[0].opens : unlimited;
  for (const Stage& stage : stages.first(stages.size() - 1)) {
    if (stage.windows[0] != Window{}) first = std::min(first, stage.windows[0].opens);
  }
  return first;
}

bool choose_punctual_times(std::vector<Stage>& stages) {
  const auto share_a_leg = [](const Stage& one, const Stage& next) {
    return is_pause(one) && is_pause(next);
  };
  if (std::ranges::adjacent_find(stages, share_a_leg) != stages.end()) return false;
  PunctualRoute route(stages);
  const std::optional<TimeSegment> day = route.shortest_day(0);
  if (!day) return false;
  const double opening = first_opening(stages);
  const auto later = opening == unlimited ? day : route.shortest_day(in_ticks(opening));
  route.spell_out(later && later->duration == day->duration ? later->earliest : day->earliest);
  return true;
}

}  // namespace ruta::vroom
