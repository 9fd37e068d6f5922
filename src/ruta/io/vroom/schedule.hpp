#pragma once

#include <optional>

#include "ruta/io/vroom/input.hpp"

namespace ruta::vroom {

/// Hundredths of a second, in which VROOM keeps time.
using Ticks = std::int64_t;
inline constexpr Ticks ticks_per_second = 100;

/// One step of a route, with what it takes.
struct Stage {
  Step step;
  std::optional<Place> place;  ///< A break has none. An open end has its task's.
  Windows windows;
  double setup = 0;
  double service = 0;
  // The whole leg that ends here, or for a break the one that it interrupts.
  Ticks drive = 0;
  double metres = 0;
  double given_cost = 0;  ///< By a matrix of costs.

  Ticks begins = 0;  ///< After any wait.

  [[nodiscard]] Ticks work() const {
    return static_cast<Ticks>(setup + service) * ticks_per_second;
  }
};

inline bool is_pause(const Stage& stage) {
  return stage.step.type == StepType::pause;
}

/// A vehicle's route from its start to its end.
struct Schedule {
  int vehicle = 0;
  std::vector<Stage> stages;
  std::optional<std::vector<Point>> shape;
};

/// The routes in use of a solution of to_problem(), with the checker's times.
std::vector<Schedule> schedules_of(const Input& input, const Instance& instance,
                                   const Routes& routes);

/// The vehicles' own steps, at the best times. Throws InputError if the times that they force
/// cannot be kept, or if a leg is closed.
std::vector<Schedule> given_schedules(const Input& input, const io::Text& file);

/// Of the windows that say anything. VROOM starts no sooner, and so does ruta where that costs
/// nothing.
double first_opening(std::span<const Stage> stages);

/// Sets when each stage begins, for the shortest day and then as early as can be. False if some
/// window cannot be kept, or a leg has several breaks.
bool choose_punctual_times(std::vector<Stage>& stages);

/// The same for any route, with the least time outside windows first. A stage may then begin early,
/// which no segment allows for. False if the forced times cannot be kept.
bool choose_times(std::vector<Stage>& stages);

}  // namespace ruta::vroom
