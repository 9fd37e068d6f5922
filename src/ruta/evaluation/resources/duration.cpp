#include "ruta/evaluation/resources/duration.hpp"

#include <utility>

namespace ruta {

Duration::Duration(const Network& network)
    : network_(network), calls_(network.size()), heads_(network.size()), tails_(network.size()) {
  const Instance& instance = network.instance();
  const TimeUnit& unit = network.time_unit();
  for (int index = 0; index < network.kinds(); ++index) {
    const Fleet::Kind& kind = instance.fleet().kinds()[index];
    // With handling, some of what looks like waiting here is work.
    Wages wages(network, index);
    if (kind.terms.handling) wages.least = 0;
    kinds_.push_back({shifts_of(network, index, true).front().terms(), wages});
    const TimeSegment start = start_of(unit, instance, kind);
    heads_[index] = {start, start.duration, kind.terms.breaks->empty() && !kind.terms.handling};
    tails_[index] = {TimeSegment::call(0, kinds_.back().terms.closes, 0)};
  }
  for (int node = network.kinds(); node < network.size(); ++node) {
    const Network::Node& it = network[node];
    calls_[node] = {TimeSegment::call(it.opens, it.closes, it.service), it.service,
                    it.release == 0 && instance.problem().stops[it.stop].more_windows.empty()};
  }
}

void Duration::update(const RouteChange& route) {
  int here = route.last_kept_head();
  for (Part head = heads_[here]; const int node : route.new_heads()) {
    const Time drive = network_.travel_time(route.kind, std::exchange(here, node), node);
    heads_[node] = head = head.then(drive, calls_[node]);
  }
  int next = route.first_kept_tail();
  for (Part tail = tails_[next]; const int node : Backwards{route.new_tails()}) {
    const Time drive = network_.travel_time(route.kind, node, std::exchange(next, node));
    tails_[node] = tail = calls_[node].then(drive, tail);
  }
}

Duration::Result Duration::of(const Splice& splice) const {
  Part day = heads_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle)
    day =
        day.then(network_.travel_time(splice.kind, std::exchange(here, node), node), calls_[node]);
  day = day.then(network_.travel_time(splice.kind, here, splice.tail), tails_[splice.tail]);
  return {judge(splice.kind, day), day.is_exact};
}

ShiftFinding Duration::judge(int kind, const Part& day) const {
  const auto& [terms, wages] = kinds_[kind];
  // A break is sure to be owed if the day can neither end before its window nor begin after it.
  Time busy = day.work;
  for (const Shift::Rest& rest : terms.rests) {
    if (day.segment.earliest_end() > rest.skipped_until + terms.slack &&
        day.segment.latest < rest.skipped_from - terms.slack)
      busy += rest.windows.front().duration;
  }
  TimeSegment whole = day.segment;
  whole.duration = std::max(busy, whole.duration);
  whole.warp = std::max(whole.warp, busy - (terms.closes - terms.opens));
  const Shift::Day least{terms.excess_of(whole), whole, day.work};
  return finding_of(least, terms, wages, network_.time_unit());
}

}  // namespace ruta
