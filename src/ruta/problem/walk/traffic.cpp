#include "ruta/problem/walk/traffic.hpp"

#include <algorithm>

namespace ruta {

Drive Drive::of(const Instance& instance, int kind, int from, int to) {
  const double least = instance.true_leg(kind, from, to).time;
  if (least == unlimited || from == anywhere || to == anywhere) return {};
  const Problem& problem = instance.problem();
  Drive drive{least / instance.least_congestion()};
  if (problem.travel_times_from.empty()) return drive;
  const Vehicle& terms = instance.fleet().kinds()[kind].terms;
  const bool has_own_times =
      terms.speed || (terms.profile && !problem.profiles[*terms.profile].travel_times.empty());
  if (!has_own_times) drive.cell = from * problem.stops.size() + to;
  return drive;
}

Traffic::Traffic(const Problem& problem) {
  std::vector<double> edges{unlimited};
  for (const Congestion& it : problem.traffic)
    edges.insert(edges.end(), {it.period.opens, it.period.closes});
  for (const TimedMatrix& it : problem.travel_times_from) edges.push_back(it.from);
  std::ranges::sort(edges);
  auto congestion = problem.traffic.begin();
  auto matrix = problem.travel_times_from.begin();
  const double* times = nullptr;
  for (double begins = 0; const double ends : edges) {
    if (ends == begins) continue;
    while (congestion != problem.traffic.end() && congestion->period.closes <= begins) ++congestion;
    for (; matrix != problem.travel_times_from.end() && matrix->from <= begins; ++matrix)
      times = matrix->travel_times.data();
    const bool is_congested =
        congestion != problem.traffic.end() && congestion->period.opens <= begins;
    periods_.push_back({ends, is_congested ? congestion->factor : 1, times});
    begins = ends;
  }
}

double Traffic::share_driven(const Drive& drive, Window time) const {
  double share = 0;
  for (const Period& period : periods_) {
    const double until = std::min(period.ends, time.closes);
    if (until <= time.opens) continue;
    share += (until - time.opens) / period.time_of(drive);
    time.opens = until;
  }
  return share;
}

}  // namespace ruta
