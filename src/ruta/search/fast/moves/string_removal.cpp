#include "ruta/search/fast/moves/string_removal.hpp"

#include <algorithm>

#include "ruta/search/fast/parameters.hpp"

namespace ruta {
namespace {

/// Half the strings keep a piece in their middle. One that meets the end of its route is cut short.
void remove_string(Plan& plan, Random& random, int node, int longest, Ruin& ruin) {
  constexpr int most_kept = 4;
  const int count = 1 + random.below(longest);
  const bool has_middle = count > 1 && random.below(2) == 0;
  int kept = has_middle ? 1 + random.below(1 + random.below(most_kept)) : 0;
  for (int back = random.below(count + kept); back > 0 && !plan.is_depot(plan[node].before);
       --back) {
    node = plan[node].before;
  }
  const int head = has_middle ? 1 + random.below(count - 1) : count;
  node = cut_out(plan, node, head, ruin);
  for (; kept > 0 && !plan.is_depot(node); --kept) node = plan[node].after;
  if (has_middle && !plan.is_depot(node)) cut_out(plan, node, count - head, ruin);
}

/// Takes all that is loaded or unloaded on one visit to the node's place. Taking only some of it
/// would save nothing. False if that is the node alone.
bool remove_visit(Plan& plan, int node, Ruin& ruin) {
  constexpr int most = 16;
  const auto is_joined = [&](int from, int to) {
    return !plan.is_depot(from) && !plan.is_depot(to) && plan[from].leaving == 0 &&
           plan.network()[from].is_pickup == plan.network()[to].is_pickup;
  };
  int count = 1;
  for (int last = node; count < most && is_joined(last, plan[last].after); ++count)
    last = plan[last].after;
  for (; count < most && is_joined(plan[node].before, node); ++count) node = plan[node].before;
  if (count > 1) cut_out(plan, node, count, ruin);
  return count > 1;
}

/// With their companions, nodes can change routes at no penalty; without, the shake stays small.
void remove_tied_nodes(Plan& plan, bool with_companions, Ruin& ruin) {
  const Network& network = plan.network();
  for (std::size_t index = 0; index < ruin.removed.size(); ++index) {
    const int node = ruin.removed[index];
    for (const int tied :
         {network[node].partner, with_companions ? network.next_companion(node) : 0}) {
      if (plan.is_served(tied) && !network[tied].is_locked) cut_out(plan, tied, 1, ruin);
    }
  }
}

/// Gives some of the optional nodes that were left out another chance.
void offer_unserved(const Plan& plan, Random& random, int seed, Ruin& ruin) {
  const Network& network = plan.network();
  const auto offer = [&](int node) {
    if (network.is_delivery(node)) node = network[node].partner;
    if (network[node].is_optional && plan.former(node).route == no_route)
      ruin.removed.push_back(node);
  };
  constexpr int most_offered = 10;
  offer(seed);
  for (const int node : network.nearest(seed, 1 + random.below(most_offered))) offer(node);
  // Where the fleet is full, the room that is made here may serve a stop anywhere.
  for (int draw = 0; draw < most_offered && network.greatest_bonus() > 0; ++draw)
    offer(network.customer(random.below(network.customer_count())));
}

/// Whether the reload is of use at the start or the end of its route.
bool is_needed_outside(const Plan& plan, int reload) {
  const Network& network = plan.network();
  const Instance& instance = network.instance();
  const Plan::Link& link = plan[reload];
  const int kind = plan.kind(link.route);
  if (plan.is_depot(link.before))
    return instance.history(kind) != nullptr && network.is_customer(link.after);
  if (!plan.is_depot(link.after) || !must_unload_first(instance.fleet().kinds()[kind]))
    return false;
  for (int node = link.before; network.is_customer(node); node = plan[node].before) {
    if (!instance.problem().stops[network[node].stop].collect.empty()) return true;
  }
  return false;
}

}  // namespace

void gather_parts(Plan& plan, Ruin& ruin) {
  const Network& network = plan.network();
  std::size_t kept = 0;
  for (const int node : ruin.removed) {
    if (!network.may_split(node)) {
      ruin.removed[kept++] = node;
      continue;
    }
    const int order = network.part(network.is_delivery(node) ? network[node].partner : node).first;
    if (std::ranges::count(std::span(ruin.removed).first(kept), order) > 0) continue;
    ruin.removed[kept++] = order;
    for (int part = order; part != 0; part = network.part(part).next) {
      for (const int end : {part, network[part].partner}) {
        if (plan.is_served(end)) ruin.anchors.push_back(plan.remove(end).before);
      }
    }
  }
  ruin.removed.resize(kept);
  if (network.has_reloads()) remove_idle_reloads(plan);
}

int cut_out(Plan& plan, int first, int count, Ruin& ruin) {
  const Place gap = plan.remove(first, count, ruin.removed);
  ruin.anchors.push_back(plan.is_depot(gap.before) ? gap.after : gap.before);
  return gap.after;
}

void remove_idle_reloads(Plan& plan) {
  const Network& network = plan.network();
  // Each removal adds the nodes beside it to those edited.
  for (std::size_t index = 0; index < plan.edited_nodes().size(); ++index) {
    for (int node = plan.edited_nodes()[index]; network.is_reload(node) && plan.is_served(node);) {
      const Plan::Link link = plan[node];
      if (network[node].is_locked ||
          (network.is_customer(link.before) && network.is_customer(link.after)) ||
          is_needed_outside(plan, node))
        break;
      plan.remove(node);
      node = network.is_reload(link.before) ? link.before : link.after;
    }
  }
}

void remove_strings(Plan& plan, Random& random, int seed, Removal removal, Ruin& ruin) {
  const auto [scale, by_trips] = removal;
  const double longest_string = by_trips ? 3 : 8;
  const Network& network = plan.network();
  const double mean_stops =
      (network.has_splits() ? 1 : 0) +
      static_cast<double>(network.customer_count()) / std::max(1, plan.used());
  const double longest = std::min(scale * longest_string, mean_stops);
  // Emptying a small problem would only ever rebuild its few greedy solutions.
  const double wanted =
      std::min(scale * tuning::mean_removed, (network.customer_count() + 1) / 2.0);
  const double most_strings = std::max(2.0, 4 * wanted / (1 + longest) - 1);
  int strings = 1 + static_cast<int>(random.unit() * most_strings);

  std::uint64_t ruined = 0;  // By route modulo 64: a clash only passes over a route.
  const auto ruin_at = [&](int node) {
    const int route = plan[node].route;
    if (route == no_route || ((ruined >> (route & 63)) & 1) != 0) return;
    if (!removal.by_trips) ruined |= std::uint64_t{1} << (route & 63);
    const bool by_visit = network.has_shipments() && random.unit() < tuning::visit_share &&
                          static_cast<double>(ruin.removed.size()) < wanted;
    if (!by_visit || !remove_visit(plan, node, ruin))
      remove_string(plan, random, node, static_cast<int>(longest + random.unit()), ruin);
    --strings;
  };
  ruin_at(seed);
  for (const int node : network.neighbours(seed)) {
    if (strings == 0) break;
    ruin_at(node);
  }
  if (network.has_shipments() || network.has_companions()) {
    remove_tied_nodes(plan, network.has_companions() && random.below(2) == 0, ruin);
  }
  if (network.has_reloads()) remove_idle_reloads(plan);
  if (network.has_choices()) offer_unserved(plan, random, seed, ruin);
  if (plan.used() == 0) return;
  // A route from afar may pass by on its way to or from the depot.
  const auto any_vehicle = [&] { return plan.vehicle(1 + random.below(plan.slots() - 1)); };
  ruin.anchors.push_back(any_vehicle().first);
  ruin.anchors.push_back(any_vehicle().last);
}

void remove_task(Plan& plan, int node, Ruin& ruin) {
  cut_out(plan, node, 1, ruin);
  remove_tied_nodes(plan, false, ruin);
}

}  // namespace ruta
