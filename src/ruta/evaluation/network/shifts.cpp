#include "ruta/evaluation/network/shifts.hpp"

#include <algorithm>

namespace ruta {

Wages::Wages(const Network& network, int kind) : least(network.wage(kind)) {
  const Vehicle& terms = network.instance().fleet().kinds()[kind].terms;
  if (!terms.overtime_after) return;
  const double per_money = network.rates().per_money / network.time_unit().scale();
  regular = per_money * (terms.cost_per_time - least_wage(terms));
  overtime = per_money * (terms.overtime_cost.value_or(0) - least_wage(terms));
  overtime_after = network.time_unit().down(*terms.overtime_after);
}

std::vector<TimeSegment> segments_of(const TimeUnit& unit, Window first,
                                     std::span<const Window> more, double duration) {
  const auto segment = [&](Window window) {
    return TimeSegment::call(unit.up(window.opens), unit.down(window.closes), unit.up(duration));
  };
  std::vector<TimeSegment> segments{segment(first)};
  for (const Window& window : more) segments.push_back(segment(window));
  return segments;
}

TimeSegment start_of(const TimeUnit& unit, const Instance& instance, const Fleet::Kind& kind) {
  const Time opens = unit.up(kind.terms.shift.opens);
  if (kind.start == anywhere) return {.earliest = opens};
  const Stop& depot = instance.problem().stops[kind.start];
  return TimeSegment::call(opens, unit.down(depot.window.closes), unit.up(depot.service));
}

std::vector<Shift> shifts_of(const Network& network, int kind, bool heeds_duration) {
  const TimeUnit& unit = network.time_unit();
  const Vehicle& vehicle = network.instance().fleet().kinds()[kind].terms;
  Shift::Terms terms{
      .opens = unit.up(vehicle.shift.opens),
      .closes = unit.down(vehicle.shift.closes),
      .longest = unit.down(vehicle.max_duration.value_or(unlimited)),
      .slack = unit.slack(),
      .duration_matters =
          heeds_duration && (vehicle.max_duration || vehicle.cost_per_time > 0 ||
                             vehicle.overtime_cost > 0 || network.has(Feature::balanced_hours))};
  for (const Break& pause : *vehicle.breaks) {
    Shift::Rest rest{.windows = segments_of(unit, pause.begins, pause.more_windows, pause.duration),
                     .number = static_cast<int>(terms.rests.size())};
    if (!pause.is_always_owed) {
      const Time closes = unit.up(pause.last_closing());
      rest.skipped_from = closes < unit.ceiling() ? closes : no_limit;
      rest.skipped_until = unit.down(pause.begins.opens);
    }
    terms.resting += rest.windows.front().duration;
    terms.rests.push_back(std::move(rest));
  }
  std::vector<Shift> shifts{Shift(terms)};
  if (std::ranges::is_sorted(terms.rests, {}, &Shift::Rest::skipped_from)) return shifts;
  for (const Shift::Rest& inner : terms.rests) {
    if (inner.skipped_from == no_limit) continue;
    Shift::Terms later = terms;
    later.opens = std::max(terms.opens, inner.skipped_from);
    std::erase_if(later.rests,
                  [&](const Shift::Rest& it) { return it.skipped_from <= inner.skipped_from; });
    shifts.emplace_back(std::move(later));
  }
  return shifts;
}

}  // namespace ruta
