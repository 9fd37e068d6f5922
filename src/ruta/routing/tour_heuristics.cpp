#include "ruta/routing/tour_heuristics.hpp"

#include <algorithm>
#include <span>

namespace ruta::routing {
namespace {

constexpr int longest_moved_stretch = 3;

// Both moves take a path that has the depot at each end.

/// Reverses the first stretch that begins at `first` and is better driven backwards.
bool reverse_stretch(const CostMatrix& distances, std::span<int> path, int first) {
  const int before = path[first - 1];
  const int head = path[first];
  Cost turning = 0;
  for (int last = first + 1; last + 1 < std::ssize(path); ++last) {
    const int tail = path[last];
    const int after = path[last + 1];
    turning += distances(tail, path[last - 1]) - distances(path[last - 1], tail);
    if (distances(before, tail) + turning + distances(head, after) <
        distances(before, head) + distances(tail, after)) {
      std::ranges::reverse(path.subspan(first, last - first + 1));
      return true;
    }
  }
  return false;
}

/// Moves path[first..last], either way round, to the first gap where it costs less.
bool move_stretch(const CostMatrix& distances, std::span<int> path, int first, int last) {
  const int head = path[first];
  const int tail = path[last];
  const Cost saved = distances(path[first - 1], head) + distances(tail, path[last + 1]) -
                     distances(path[first - 1], path[last + 1]);
  Cost turning = 0;
  for (int i = first; i < last; ++i) {
    turning += distances(path[i + 1], path[i]) - distances(path[i], path[i + 1]);
  }
  for (int gap = 1; gap < std::ssize(path); ++gap) {
    if (gap >= first && gap <= last + 1) {
      continue;
    }
    const int from = path[gap - 1];
    const int to = path[gap];
    const Cost forwards = distances(from, head) + distances(tail, to);
    const Cost backwards = distances(from, tail) + turning + distances(head, to);
    if (std::min(forwards, backwards) - distances(from, to) >= saved) {
      continue;
    }
    const auto begin = path.begin() + first;
    const auto end = path.begin() + last + 1;
    if (backwards < forwards) {
      std::reverse(begin, end);
    }
    if (gap < first) {
      std::rotate(path.begin() + gap, begin, end);
    } else {
      std::rotate(begin, end, path.begin() + gap);
    }
    return true;
  }
  return false;
}

bool improve_at(const CostMatrix& distances, std::span<int> path, int first) {
  bool improved = reverse_stretch(distances, path, first);
  const int end = std::min(first + longest_moved_stretch, static_cast<int>(path.size()) - 1);
  for (int last = first; last < end && !improved; ++last) {
    improved = move_stretch(distances, path, first, last);
  }
  return improved;
}

}  // namespace

Cost tour_length(const CostMatrix& distances, const Order& order) {
  Cost length = 0;
  int from = order.back();
  for (const int to : order) {
    length += distances(from, to);
    from = to;
  }
  return length;
}

Cost orient(const CostMatrix& distances, Order& order) {
  const Cost forwards = tour_length(distances, order);
  std::reverse(order.begin() + 1, order.end());
  const Cost backwards = tour_length(distances, order);
  if (forwards <= backwards) {
    std::reverse(order.begin() + 1, order.end());
  }
  return std::min(forwards, backwards);
}

void order_by_nearest_neighbour(const CostMatrix& distances, Order& order) {
  for (auto next = order.begin() + 1; next != order.end(); ++next) {
    const auto away = [&](int place) { return distances(*(next - 1), place); };
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, away));
  }
}

void polish(const CostMatrix& distances, Order& order, StopPoll& poll) {
  const int stops = static_cast<int>(order.size()) - 1;
  order.push_back(0);
  int first = 1;
  for (int untried = stops; untried > 0 && !poll.stop_after(std::int64_t{8} * stops);) {
    if (improve_at(distances, order, first)) {
      untried = stops;
    } else {
      --untried;
      first = first % stops + 1;
    }
  }
  order.pop_back();
}

}  // namespace ruta::routing
