#include "ruta/io/vroom/schedule.hpp"

#include <cmath>

#include "ruta/io/vroom/translation.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/journey.hpp"

namespace ruta::vroom {
namespace {

Stage stage_of(const Input& input, const Vehicle& vehicle, const Step& step) {
  if (step.type == StepType::start) return {step, vehicle.start, {{.opens = vehicle.shift.opens}}};
  if (step.type == StepType::end) return {step, vehicle.end, {{.closes = vehicle.shift.closes}}};
  if (step.type == StepType::pause) {
    const Pause& pause = vehicle.breaks[step.index];
    return {.step = step, .windows = pause.windows, .service = pause.service};
  }
  const Task& task = input.tasks[step.index];
  return {step, task.place, task.windows, task.setup.on(vehicle.type),
          task.service.on(vehicle.type)};
}

void set_leg(const Input& input, const Vehicle& vehicle, std::size_t cell,
             std::span<Stage> stages) {
  const Matrices& own = input.profiles.at(vehicle.profile);
  const auto is_closed = [cell](const auto* it) {
    return !it->empty() && (*it)[cell] == unlimited;
  };
  if (std::ranges::any_of(std::array{&own.durations, &own.distances, &own.costs}, is_closed))
    throw RoadError(fmt::format("no road joins two of the steps of vehicle {}", vehicle.id));
  for (Stage& stage : stages) {
    stage.drive = static_cast<Ticks>(own.durations[cell] * vehicle.pace());
    stage.metres = own.distances.empty() ? 0 : own.distances[cell];
    stage.given_cost = own.costs.empty() ? 0 : own.costs[cell];
  }
}

std::vector<Stage> stages_of(const Input& input, const Vehicle& vehicle,
                             const std::vector<Step>& steps) {
  std::vector<Stage> stages;
  std::optional<Place> first;
  std::optional<Place> here;
  std::size_t leg_begins = 0;
  for (const Step& step : steps) {
    Stage& stage = stages.emplace_back(stage_of(input, vehicle, step));
    if (!stage.place) continue;
    if (here) {
      if (here->site == stage.place->site) stage.setup = 0;
      set_leg(input, vehicle, input.cell(here->site, stage.place->site),
              std::span(stages).subspan(leg_begins));
    }
    here = stage.place;
    if (!first) first = here;
    leg_begins = stages.size();
  }
  stages.front().place = first;
  stages.back().place = here;
  return stages;
}

Schedule schedule_of(const Input& input, const Instance& instance, const Route& route,
                     int vehicle) {
  const Journey journey(instance, route, instance.fleet().kind_of(vehicle));
  std::vector<Step> steps;
  std::vector<long double> begins;
  int pause = 0;
  for (int call = 0; call < std::ssize(journey.calls); ++call) {
    for (; pause < std::ssize(journey.pauses) && journey.pauses[pause].before_call == call;
         ++pause) {
      steps.push_back({StepType::pause, pause});
      begins.push_back(journey.pauses[pause].begins);
    }
    const int task = journey.calls[call] - first_task(input, instance);
    steps.push_back(task >= 0 ? Step{input.tasks[task].type, task}
                              : Step{call == 0 ? StepType::start : StepType::end});
    begins.push_back(journey.times[call].begins);
  }
  Schedule schedule{vehicle, stages_of(input, input.vehicles[vehicle], steps)};
  for (std::size_t index = 0; index < steps.size(); ++index)
    schedule.stages[index].begins = std::llround(begins[index] * ticks_per_second);
  return schedule;
}

}  // namespace

std::vector<Schedule> schedules_of(const Input& input, const Instance& instance,
                                   const Routes& routes) {
  std::vector<Schedule> schedules;
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (!routes[vehicle].empty())
      schedules.push_back(schedule_of(input, instance, routes[vehicle], vehicle));
  }
  return schedules;
}

std::vector<Schedule> given_schedules(const Input& input, const io::Text& file) {
  std::vector<Schedule> schedules;
  for (int index = 0; index < std::ssize(input.vehicles); ++index) {
    const Vehicle& vehicle = input.vehicles[index];
    if (vehicle.steps.empty()) continue;
    schedules.push_back({index, stages_of(input, vehicle, vehicle.steps)});
    std::vector<Stage>& stages = schedules.back().stages;
    if (choose_punctual_times(stages) || choose_times(stages)) continue;
    file.fail(io::whole_file,
              "the service_at, service_after and service_before of vehicle {} cannot all be kept",
              vehicle.id);
  }
  return schedules;
}

}  // namespace ruta::vroom
