#include "ruta/evaluation/resources/schedule.hpp"

#include <algorithm>
#include <utility>

#include "ruta/problem/journey.hpp"

namespace ruta {

bool Schedule::applies(const Network& network) {
  return network.time_unit().times_whole_shifts();
}

Schedule::Schedule(const Network& network, const RouteLinks& links, Aim aim)
    : network_(network),
      links_(links),
      has_handling_(network.has(Feature::handling)),
      first_window_(network.kinds() + 1),
      heads_(network.size()),
      tails_(network.size() * (has_handling_ ? 2UL : 1UL)) {
  for (int kind = 0; kind < network.kinds(); ++kind) add_kind(kind, aim);
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Stop& stop = network.instance().problem().stops[network[node].stop];
    const std::vector<TimeSegment> own =
        segments_of(network.time_unit(), stop.window, stop.more_windows, stop.service);
    windows_[0].insert(windows_[0].end(), own.begin(), own.end());
    for (auto window = own.rbegin(); window != own.rend(); ++window)
      windows_[1].push_back(window->mirrored());
    first_window_.push_back(static_cast<int>(windows_[0].size()));
  }
}

void Schedule::add_kind(int index, Aim aim) {
  const Instance& instance = network_.instance();
  const TimeUnit& unit = network_.time_unit();
  const Fleet::Kind& vehicle = instance.fleet().kinds()[index];
  std::vector<Shift> shifts = shifts_of(network_, index, aim == Aim::shortest_day);
  Kind kind{.backwards = shifts.front().mirrored(), .wages = Wages(network_, index)};
  kind.is_summarised = shifts.size() == 1 && !network_.has(Feature::releases) &&
                       !features_of(instance, vehicle).has(Feature::break_loads);
  kind.shifts = std::move(shifts);
  kind.start = start_of(unit, instance, vehicle);
  const Shift::Terms& hours = kind.shifts.front().terms();
  heads_[index] = {true, kind.shifts.front().begin(kind.start)};
  tails_[index] = {true, kind.backwards.begin(TimeSegment::call(0, hours.closes, 0).mirrored())};
  kinds_.push_back(std::move(kind));
}

void Schedule::update(const RouteChange& route) {
  for (const int node : route.new_heads()) heads_[node].is_known = false;
  for (const int node : route.new_tails()) {
    tails_[node].is_known = false;
    if (has_handling_) tails_[network_.size() + node].is_known = false;
  }
}

/// Valid until the next is asked for.
inline Call Schedule::call(int kind, int from, int node, bool mirrored) const {
  const std::vector<TimeSegment>& windows = windows_[mirrored ? 1 : 0];
  const Call usual(&windows[first_window_[node]], first_window_[node + 1] - first_window_[node]);
  if (!has_handling_) [[likely]]
    return usual;
  const Time service = network_.service_time(kind, from, node);
  altered_call_.clear();
  for (TimeSegment window : usual) {
    if (mirrored) window = window.mirrored();
    window.duration = service;
    altered_call_.push_back(mirrored ? window.mirrored() : window);
  }
  return altered_call_;
}

inline Schedule::Summary& Schedule::tail_after(int from, int node) const {
  const bool stays = has_handling_ && network_.shares_site(from, node);
  return tails_[stays ? network_.size() + node : node];
}

inline const Timelines& Schedule::head(int kind, int node) const {
  int known = node;
  while (!heads_[known].is_known) nodes_.push_back(std::exchange(known, links_.before(known)));
  for (; known != node; nodes_.pop_back()) {
    const int from = std::exchange(known, nodes_.back());
    kinds_[kind].shifts.front().extend(heads_[from].timelines,
                                       {network_.travel_time(kind, from, known)},
                                       call(kind, from, known, false), heads_[known].timelines);
    heads_[known].is_known = true;
  }
  return heads_[node].timelines;
}

/// Of the tail that begins with `node`, for a vehicle that comes from `from`.
inline const Timelines& Schedule::tail(int kind, int from, int node) const {
  int before = from;
  int known = node;
  while (!tail_after(before, known).is_known) {
    nodes_.push_back(std::exchange(before, known));
    known = links_.after(known);
  }
  for (; !nodes_.empty(); nodes_.pop_back()) {
    const int next = std::exchange(known, std::exchange(before, nodes_.back()));
    Summary& longer = tail_after(before, known);
    kinds_[kind].backwards.extend(tail_after(known, next).timelines,
                                  {network_.travel_time(kind, known, next)},
                                  call(kind, before, known, true), longer.timelines);
    longer.is_known = true;
  }
  return tail_after(from, node).timelines;
}

Shift::Day Schedule::from_summaries(const Splice& splice) const {
  const int kind = splice.kind;
  const Shift& shift = kinds_[kind].shifts.front();
  const Timelines* so_far = &head(kind, splice.head);
  int here = splice.head;
  for (const int node : splice.middle) {
    Timelines& longer = spare_[so_far == spare_.data() ? 1 : 0];
    shift.extend(*so_far, {network_.travel_time(kind, here, node)}, call(kind, here, node, false),
                 longer);
    so_far = &longer;
    here = node;
  }
  return shift.join(*so_far, {network_.travel_time(kind, here, splice.tail)},
                    tail(kind, here, splice.tail));
}

/// When the goods for the trip that begins at this call are all there.
Time Schedule::loading_time(std::size_t call) const {
  Time last = 0;
  while (network_.is_customer(nodes_[++call]))
    last = std::max(last, network_[nodes_[call]].release);
  return last;
}

Shift::Day Schedule::from_start(int kind, const Shift& shift) const {
  const Time opens = std::max(shift.terms().opens, loading_time(0));
  spare_[0] = shift.begin(kinds_[kind].start.put_off_until(opens));
  const std::size_t last = nodes_.size() - 1;
  const auto drive = [&](std::size_t to) {
    return Shift::Drive{network_.travel_time(kind, nodes_[to - 1], nodes_[to]), barred_[to],
                        to < last && barred_[to + 1] == 0};
  };
  for (std::size_t index = 1; index < last; ++index) {
    Call windows = call(kind, nodes_[index - 1], nodes_[index], false);
    const bool reloads = network_.is_reload(nodes_[index]);
    const TimeSegment loading = windows.front().put_off_until(reloads ? loading_time(index) : 0);
    if (reloads) windows = {&loading, 1};
    shift.extend(spare_[(index - 1) % 2], drive(index), windows, spare_[index % 2]);
  }
  const Timelines end =
      &shift == kinds_[kind].shifts.data()
          ? tails_[kind].timelines
          : shift.mirrored().begin(TimeSegment::call(0, shift.terms().closes, 0).mirrored());
  return shift.join(spare_[(last - 1) % 2], drive(last), end);
}

Shift::Day Schedule::from_start(const Splice& splice) const {
  const int kind = splice.kind;
  links_.spell_out(splice, nodes_);
  barred_.assign(nodes_.size(), 0);
  if (network_.has(Feature::break_loads)) {
    Route stops = network_.to_stops(nodes_);
    stops.back() = network_.stop_reached(kind);
    for (const auto& [call, pause] : barred_breaks(network_.instance(), kind, stops))
      barred_[call] |= std::uint64_t{1} << pause;
  }
  Shift::Day best;
  for (const Shift& shift : kinds_[kind].shifts) {
    best = std::ranges::min(best, from_start(kind, shift), {}, [](const Shift::Day& day) {
      return std::pair(day.excess, day.segment.duration);
    });
  }
  nodes_.clear();
  return best;
}

ShiftFinding Schedule::of(const Splice& splice) const {
  const Kind& kind = kinds_[splice.kind];
  return finding_of(kind.is_summarised ? from_summaries(splice) : from_start(splice),
                    kind.shifts.front().terms(), kind.wages, network_.time_unit());
}

}  // namespace ruta
