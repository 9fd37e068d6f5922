#include "ruta/search/fast/moves/splicer.hpp"

namespace ruta {

inline int* Splicer::next_middle() {
  turn_ = middles_.size() / 2 - turn_;
  return &middles_[turn_];
}

Splice Splicer::exchange(Place gap, int node, Place place) {
  const int kind = plan_.kind(gap.route);
  int* middle = next_middle();
  std::size_t count = 0;
  const auto add_stretch = [&](int first, int last) {
    for (int next = first; (middle[count++] = next) != last;) next = plan_[next].after;
  };
  const auto position = [this](int before) {
    return plan_.is_depot(before) ? 0 : plan_.head(before).stops;
  };
  if (place.before == gap.before || place.after == gap.after) {
    middle[0] = node;
    return {kind, gap.before, {middle, 1}, gap.after};
  }
  if (position(place.before) < position(gap.before)) {
    middle[count++] = node;
    add_stretch(place.after, gap.before);
    return {kind, place.before, {middle, count}, gap.after};
  }
  add_stretch(gap.after, place.before);
  middle[count++] = node;
  return {kind, gap.before, {middle, count}, place.after};
}

Splice Splicer::reconnection(int kind, int head, int first, int last, int tail) {
  int* middle = next_middle();
  std::size_t count = 0;
  if (!plan_.is_depot(first) && !plan_.is_depot(last)) {
    for (int node = last; (middle[count++] = node) != first;) node = plan_[node].before;
  }
  // A tail's summaries hold only for its own kind of vehicle.
  if (!plan_.is_depot(tail) && plan_.kind(plan_[tail].route) != kind) {
    for (; !plan_.is_depot(tail); tail = plan_[tail].after) middle[count++] = tail;
  }
  return {kind, head, {middle, count}, plan_.is_depot(tail) ? kind : tail};
}

bool Splicer::keeps_shipments(const Splice& splice) {
  const Network& network = plan_.network();
  int on_board = 0;
  bool in_order = true;
  ++checks_;
  // The head's own order is sound, so it may be gone through backwards.
  for (int node = splice.head; !plan_.is_depot(node); node = plan_[node].before) {
    seen_[node] = checks_;
    if (network[node].partner != 0) on_board += network[node].is_pickup ? 1 : -1;
  }
  const auto pass = [&](int node) {
    seen_[node] = checks_;
    if (network[node].partner == 0) return;
    on_board += network[node].is_pickup ? 1 : -1;
    in_order &= network[node].is_pickup || seen_[network[node].partner] == checks_;
  };
  for (const int node : splice.middle) pass(node);
  for (int node = splice.tail; !plan_.is_depot(node) && in_order; node = plan_[node].after)
    pass(node);
  return in_order && on_board == 0;
}

}  // namespace ruta
