#include "ruta/search/fast/leg_pool.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>
#include <utility>

#include "ruta/search/fast/capacity_evaluator.hpp"
#include "ruta/search/fast/insertion_order.hpp"

namespace ruta {
namespace {

constexpr std::int32_t most_in_column = std::numeric_limits<std::int32_t>::max();

/// Kept free for insertions, which add three entries each.
constexpr int reserved_legs = 256;
constexpr int longest_trip = 250;

// The trips of this many neighbours of each removed node are looked at, and this many others.
constexpr int nearby_nodes = 5;
constexpr int far_trips = 3;

}  // namespace

LegPool::LegPool(const Network& network, Plan& plan, Random& random)
    : network_(network),
      plan_(plan),
      random_(random),
      blinker_(random, network.size()),
      capacity_(network.capacity()) {}

bool LegPool::applies(const Network& network, const CapacityModel& model) {
  const Instance& instance = network.instance();
  return CapacityEvaluator::suffices(instance) && !model.has_side_constraints() &&
         network.is_tabulated() && network.capacity() <= most_in_column;
}

bool LegPool::has_space() const {
  return std::ranges::all_of(plan_.touched(),
                             [this](int trip) { return plan_[trip].stops() <= longest_trip; });
}

bool LegPool::place_all(std::vector<int>& nodes, int centre, double price, double limit) {
  for (const int trip : plan_.touched()) plan_.set_excess(trip, overload(plan_[trip].load));
  Cost length = plan_.length();
  Load excess = plan_.excess();
  const auto value = [&] {
    return static_cast<double>(length) + price * static_cast<double>(excess);
  };
  collect(nodes, centre, price, limit - value());
  if (legs_.count == 0 || 3 * std::ssize(nodes) >= reserved_legs) return false;
  draw_insertion_order(network_, random_, nodes);

  placements_.clear();
  LegQuery query{.price = static_cast<float>(price)};
  for (const int node : nodes) {
    query.to_node = network_.row_to(node);
    query.from_node = network_.row_from(node);
    query.demand = static_cast<std::int32_t>(network_[node].demand);
    const int leg = choose_leg(query);
    if (legs_.cost[leg] == LegColumns::gap) return false;
    const int trip = legs_.trip[leg];
    const int from = legs_.node[leg];
    const int to = legs_.node[leg + 1];
    length += Cost{query.to_node[from]} + query.from_node[to] - network_.distance(from, to);
    excess += overload(load_[trip] + query.demand) - overload(load_[trip]);
    if (value() >= limit) return false;
    load_[trip] += query.demand;
    placements_.push_back({trip, from});
    split_leg(leg, node, query);
    query.loaded_trip = trip;
    query.loaded = query.demand;
  }
  // Nearly always this is the old solution rebuilt, which is cheaper to get by undoing.
  if (plan_.was(length, excess) && random_.below(8) != 0) return false;
  apply(nodes);
  assert(plan_.length() == length && plan_.excess() == excess);
  return true;
}

/// A set of trips modulo 64, which lives in a register. A clash only brings in one more trip.
std::uint64_t LegPool::trips_near(std::span<const int> nodes) {
  const auto bit = [](int trip) { return std::uint64_t{trip != Plan::unserved} << (trip & 63); };
  std::uint64_t trips = 0;
  for (const int trip : plan_.touched()) trips |= bit(trip);
  for (const int node : nodes) {
    for (const int other : network_.nearest(node, nearby_nodes)) trips |= bit(plan_.trip_of(other));
  }
  // A trip from afar may pass by on its way to the depot.
  for (int count = 0; count < far_trips; ++count) trips |= bit(random_.below(plan_.slots()));
  return trips;
}

void LegPool::collect(std::span<const int> nodes, int centre, double price, double budget) {
  const int spare = plan_.used() < plan_.fleet() ? plan_.first_empty() : Plan::unserved;
  load_.resize(plan_.slots());
  Cost radius = 0;
  Load lightest = no_limit;
  for (const int node : nodes) {
    radius = std::max(radius, network_.distance(centre, node));
    lightest = std::min(lightest, network_[node].demand);
  }
  // No node of the ball around the centre has a detour more than 2 * radius below the centre's.
  const double share = budget / static_cast<double>(nodes.size());
  const Cost reach = 2 * radius + static_cast<Cost>(std::clamp(share, 0.0, 1e18));
  const auto affordable = static_cast<Load>(std::clamp(budget / 2 / price, 0.0, 1e18));

  legs_.count = 0;
  if (spare != Plan::unserved) add_trip(spare, centre, no_limit);
  for (std::uint64_t trips = trips_near(nodes); trips != 0; trips &= trips - 1) {
    for (int trip = std::countr_zero(trips); trip < plan_.slots(); trip += 64) {
      const Load added = overload(plan_[trip].load + lightest) - plan_[trip].excess;
      if (added <= affordable && !plan_[trip].empty()) add_trip(trip, centre, reach);
    }
  }
}

/// Adds the stretch from the first to the last leg on which the centre's detour is within reach.
void LegPool::add_trip(int trip, int centre, Cost reach) {
  const Trip& host = plan_[trip];
  const std::int32_t* to_centre = network_.row_to(centre);
  const std::int32_t* from_centre = network_.row_from(centre);
  const auto is_near = [&](int position) {
    const Leg& leg = host.legs[position];
    return Cost{to_centre[host.node_before(position)]} + from_centre[leg.node] - leg.cost <= reach;
  };
  int first = 0;
  int last = host.stops();
  while (first <= last && !is_near(first)) ++first;
  while (last > first && !is_near(last)) --last;
  if (first > last || legs_.count + last - first >= LegColumns::most - reserved_legs) return;

  const int begin = legs_.count;
  int entry = begin;
  legs_.node[entry] = host.node_before(first);
  for (const Leg& leg : std::span(host.legs).subspan(first, last - first + 1)) {
    legs_.cost[entry] = static_cast<float>(leg.cost);
    legs_.node[++entry] = leg.node;
  }
  legs_.cost[entry] = LegColumns::gap;
  legs_.count = entry + 1;
  load_[trip] = host.load;
  const auto room = static_cast<std::int32_t>(std::max<Load>(0, capacity_ - host.load));
  for (int block = begin; block <= entry; block += 16) {
    std::fill_n(&legs_.trip[block], 16, trip);
    std::fill_n(&legs_.room[block], 16, room);
  }
}

int LegPool::choose_leg(const LegQuery& query) {
  const int leg = cheapest_leg(legs_, query);
  if (!blinker_.blinks()) [[likely]]
    return leg;
  const float cost = std::exchange(legs_.cost[leg], LegColumns::gap);
  const int second =
      cheapest_leg(legs_, {query.to_node, query.from_node, query.demand, query.price});
  const bool exists = legs_.cost[second] != LegColumns::gap;
  legs_.cost[leg] = cost;
  return exists ? second : leg;
}

/// Makes the leg a gap, and adds the two that replace it as a stretch of their own.
void LegPool::split_leg(int leg, int node, const LegQuery& query) {
  const int from = legs_.node[leg];
  const int to = legs_.node[leg + 1];
  const auto append = [&](int start, float cost) {
    legs_.node[legs_.count] = start;
    legs_.cost[legs_.count] = cost;
    legs_.trip[legs_.count] = legs_.trip[leg];
    legs_.room[legs_.count] = legs_.room[leg];
    ++legs_.count;
  };
  append(from, static_cast<float>(query.to_node[from]));
  append(node, static_cast<float>(query.from_node[to]));
  append(to, LegColumns::gap);
  legs_.cost[leg] = LegColumns::gap;
}

void LegPool::apply(std::span<const int> nodes) {
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const auto [trip, after] = placements_[index];
    plan_.insert(nodes[index], trip, after == 0 ? 0 : plan_[trip].position_of(after) + 1);
    plan_.set_excess(trip, overload(plan_[trip].load));
  }
}

}  // namespace ruta
