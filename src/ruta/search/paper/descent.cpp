#include "ruta/search/paper/descent.hpp"

#include <algorithm>
#include <utility>

namespace ruta::paper {
namespace {

constexpr std::size_t most_held = 1'000'000;

template <class Item>
void push(std::vector<Item>& heap, const Item& item) {
  heap.push_back(item);
  std::push_heap(heap.begin(), heap.end(), std::greater());
}

template <class Item>
Item pop(std::vector<Item>& heap) {
  std::pop_heap(heap.begin(), heap.end(), std::greater());
  const Item top = heap.back();
  heap.pop_back();
  return top;
}

/// The length of one new route at which the move is sure to be no improvement.
Cost cutoff_for(const Candidate& candidate, int side) {
  const bool length_decides = candidate.change.excess == 0 && candidate.change.vehicles == 0;
  return length_decides ? candidate.lengths[side] - candidate.change.length : no_limit;
}

}  // namespace

Descent::Descent(RouteBook& book, Referee& referee, std::function<bool()> should_stop,
                 std::vector<Neighbourhood> order)
    : book_(book),
      referee_(referee),
      should_stop_(std::move(should_stop)),
      order_(std::move(order)),
      shortlister_(book, referee, should_stop_) {}

void Descent::descend(Plan& plan) {
  for (std::size_t l = 0; l < order_.size();) {
    l = improve(plan, order_[l]) ? 0 : l + 1;
  }
}

bool Descent::improve(Plan& plan, Neighbourhood neighbourhood) {
  if (held_ > most_held) forget_old_routes(plan);
  solution_ = plan.stops();
  if (!find_best(plan, neighbourhood)) return false;
  referee_.confirm_accepted(solution_, change_);
  change_.apply_to(solution_);
  plan = book_.plan(solution_, plan.fleet);
  return true;
}

std::vector<Descent::Contender> Descent::contenders(const Plan& plan, Neighbourhood neighbourhood) {
  std::vector<Contender> found;
  for (int a = 0; a < plan.size(); ++a) {
    const OrderedRoute& first = *plan.routes[a];
    const std::uint64_t row = mix_bits(first.key + static_cast<std::uint64_t>(neighbourhood) + 1);
    for (int b = a + 1; b < plan.size(); ++b) {
      const OrderedRoute& second = *plan.routes[b];
      const auto [entry, is_new] = shortlists_.try_emplace(mix_bits(row ^ second.key));
      Remembered& remembered = entry->second;
      if (is_new) {
        remembered = {{first.key, second.key},
                      shortlister_.shortlist({neighbourhood, first, second})};
        held_ += 2 + remembered.list.size();
        if (should_stop_()) return {};
      }
      if (!remembered.list.empty()) push(found, {&remembered.list, {a, b}});
    }
  }
  return found;
}

bool Descent::find_best(const Plan& plan, Neighbourhood neighbourhood) {
  std::vector<Contender> queue = contenders(plan, neighbourhood);
  // A side constraint's refusal depends on the other routes, so those moves return to their lists.
  std::vector<std::pair<Shortlist*, Candidate>> finalists;
  bool found = false;
  while (!found && !queue.empty() && !should_stop_()) {
    const Contender contender = pop(queue);
    Shortlist& list = *contender.list;
    Candidate candidate = pop(list);
    const Pairing pairing(neighbourhood, *plan.routes[contender.slots[0]],
                          *plan.routes[contender.slots[1]]);
    const Move move = pairing.moves[candidate.move];
    change_.slots = contender.slots;
    pairing.moves.apply(move, change_.routes);
    if (candidate.scrutiny == Scrutiny::exact) {
      found = referee_.admits_together(solution_, change_);
      finalists.emplace_back(&list, candidate);
    } else if (examine(pairing, move, candidate)) {
      push(list, candidate);
    }
    if (!list.empty()) push(queue, contender);
  }
  for (const auto& [list, candidate] : finalists) push(*list, candidate);
  return found;
}

bool Descent::examine(const Pairing& pairing, const Move& move, Candidate& candidate) {
  if (!candidate.admitted && !referee_.admits(solution_, change_)) return false;
  candidate.admitted = true;
  candidate.scrutiny = static_cast<Scrutiny>(static_cast<int>(candidate.scrutiny) + 1);
  for (const OrderedRoute* route : pairing.routes) book_.start_from(*route);
  for (const int side : {0, 1}) {
    const Cost bound =
        book_.bound(change_.routes[side], candidate.scrutiny, cutoff_for(candidate, side));
    candidate.lengths[side] = std::max(candidate.lengths[side], bound);
    if (!shortlister_.reprice(pairing, move, candidate)) return false;
  }
  return true;
}

void Descent::forget_old_routes(const Plan& plan) {
  const auto is_old = [&](SetKey key) {
    return !std::ranges::binary_search(plan.routes, key, {}, &OrderedRoute::key);
  };
  std::erase_if(shortlists_, [&](const auto& entry) {
    return std::ranges::any_of(entry.second.routes, is_old);
  });
  held_ = 0;
}

}  // namespace ruta::paper
