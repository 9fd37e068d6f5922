#include "ruta/search/fast/moves/splicer.hpp"

namespace ruta {

Splice Splicer::exchange(Place gap, int node, Place place) {
  std::size_t count = 0;
  const auto add_stretch = [&](int first, int last) {
    for (int next = first; (middle_[count++] = next) != last;) next = plan_[next].after;
  };
  const auto position = [this](int before) { return before == 0 ? 0 : plan_.head(before).stops; };
  if (place.before == gap.before || place.after == gap.after) {
    middle_[0] = node;
    return {gap.before, {middle_.data(), 1}, gap.after};
  }
  if (position(place.before) < position(gap.before)) {
    middle_[count++] = node;
    add_stretch(place.after, gap.before);
    return {place.before, {middle_.data(), count}, gap.after};
  }
  add_stretch(gap.after, place.before);
  middle_[count++] = node;
  return {gap.before, {middle_.data(), count}, place.after};
}

Splice Splicer::reversal(int head, int first, int last, int tail) {
  std::size_t count = 0;
  if (first != 0 && last != 0) {
    for (int node = last; (middle_[count++] = node) != first;) node = plan_[node].before;
  }
  return {head, {middle_.data(), count}, tail};
}

bool Splicer::keeps_shipments(const Splice& splice) {
  const Network& network = plan_.network();
  int on_board = 0;
  bool in_order = true;
  ++checks_;
  // The head's own order is sound, so it may be gone through backwards.
  for (int node = splice.head; node != 0; node = plan_[node].before) {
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
  for (int node = splice.tail; node != 0 && in_order; node = plan_[node].after) pass(node);
  return in_order && on_board == 0;
}

}  // namespace ruta
