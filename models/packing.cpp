#include "ruta/models/packing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ruta::models {
namespace {

class PackingBuilder {
 public:
  PackingBuilder(Packing& packing, const Routes& kept)
      : packing_(packing),
        required_(packing.requirements),
        kept_on_(packing.kept_on),
        tally_(kept.size()) {
    kept_on_.assign(required_.instance.size(), nowhere);
    for (int vehicle = 0; vehicle < std::ssize(kept); ++vehicle) {
      for (const int stop : kept[vehicle]) kept_on_[stop] = vehicle;
    }
  }

  void build(std::span<const int> stops) {
    form_items(stops);
    for (const Condition& condition : required_.conditions) {
      if (condition.is_limit()) add_limit(condition);
    }
    std::vector<int>& order = packing_.largest_first;
    order.resize(packing_.items.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](int item) { return std::pair(-packing_.items[item].size, item); });
  }

 private:
  void form_items(std::span<const int> stops) {
    const std::vector<int> vehicle_of_party = locate_parties();
    std::vector<int> item_of_party(kept_on_.size(), nowhere);
    packing_.item_of.assign(kept_on_.size(), nowhere);
    packing_.items.reserve(stops.size());
    for (const int stop : stops) {
      const int party = required_.leader[stop];
      int& item = item_of_party[party];
      if (item == nowhere) {
        item = static_cast<int>(packing_.items.size());
        packing_.items.push_back({.pinned = vehicle_of_party[party]});
      }
      packing_.items[item].stops.push_back(stop);
      packing_.item_of[stop] = item;
    }
    slot_.assign(packing_.items.size(), nowhere);
  }

  /// By leader: the vehicle of the party's kept stops.
  std::vector<int> locate_parties() {
    std::vector<int> vehicle_of_party(kept_on_.size(), nowhere);
    for (int stop = 0; stop < std::ssize(kept_on_); ++stop) {
      if (kept_on_[stop] == nowhere) continue;
      int& vehicle = vehicle_of_party[required_.leader[stop]];
      if (vehicle != nowhere && vehicle != kept_on_[stop]) packing_.impossible = true;
      vehicle = kept_on_[stop];
    }
    return vehicle_of_party;
  }

  void add_limit(const Condition& condition) {
    Resource resource{.condition = &condition};
    if (condition.covers_everyone()) {
      for (int item = 0; item < std::ssize(slot_); ++item) weigh(resource, item, 0);
    }
    for (const int stop : condition.stops) {
      const Load weight = condition.weight(required_.instance, stop);
      if (const int vehicle = kept_on_[stop]; vehicle != nowhere) {
        tally_[vehicle] += weight;
        if (tally_[vehicle] > condition.limit) packing_.impossible = true;
      } else if (packing_.item_of[stop] != nowhere) {
        weigh(resource, packing_.item_of[stop], weight);
      }
    }
    if (condition.covers_everyone() || !resource.items.empty()) keep(std::move(resource));
    for (const int stop : condition.stops) {
      if (kept_on_[stop] != nowhere) tally_[kept_on_[stop]] = 0;
    }
  }

  void weigh(Resource& resource, int item, Load weight) {
    if (slot_[item] == nowhere) {
      slot_[item] = static_cast<int>(resource.items.size());
      resource.items.push_back(item);
      resource.weights.push_back(0);
    }
    resource.weights[slot_[item]] += weight;
    resource.total += weight;
  }

  void keep(Resource resource) {
    const Load limit = resource.condition->limit;
    for (const int item : resource.items) {
      const Load weight = resource.weights[std::exchange(slot_[item], nowhere)];
      if (weight > limit) packing_.impossible = true;
      packing_.items[item].size +=
          static_cast<double>(weight) / static_cast<double>(std::max<Load>(limit, 1));
    }
    resource.taken = tally_;
    packing_.resources.push_back(std::move(resource));
  }

  Packing& packing_;
  const Requirements& required_;
  std::vector<int>& kept_on_;
  std::vector<Load> tally_;  // By vehicle, for the limit in hand.
  std::vector<int> slot_;    // By item: its place in the resource in hand.
};

Load divide_up(Load amount, Load divisor) {
  return (amount + divisor - 1) / divisor;
}

/// Martello and Toth's L2, and a count: of the j heaviest items, capacity / w(j) fit one vehicle.
Load bin_packing_bound(std::vector<Load> weights, Load capacity) {
  std::erase_if(weights, [&](Load weight) { return weight == 0 || weight > capacity; });
  std::ranges::sort(weights, std::greater());
  const auto big = std::ranges::count_if(weights, [&](Load w) { return 2 * w > capacity; });

  Load bound = big;
  Load small_total = 0;
  Load usable = 0;  // Room beside big items that takes the lightest of the small ones so far.
  auto too_full = big;
  for (auto j = big; j < std::ssize(weights); ++j) {
    small_total += weights[j];
    while (too_full > 0 && capacity - weights[too_full - 1] >= weights[j]) {
      usable += capacity - weights[--too_full];
    }
    const Load overflow = std::max<Load>(small_total - usable, 0);
    bound = std::max(
        {bound, big + divide_up(overflow, capacity), divide_up(j + 1, capacity / weights[j])});
  }
  return bound;
}

}  // namespace

Packing::Packing(const Requirements& required, int fleet)
    : requirements(required), vehicles(fleet) {
  PackingBuilder(*this, {}).build(required.customers);
}

Packing::Packing(const Requirements& required, const Routes& kept, std::span<const int> removed,
                 std::span<const int> kept_kinds)
    : requirements(required), vehicles(static_cast<int>(kept.size())) {
  PackingBuilder(*this, kept).build(removed);
  if (required.has_mixed_fleet()) set_kinds({kept_kinds.begin(), kept_kinds.end()});
  for (int vehicle = 0; required.has_skills && vehicle < vehicles; ++vehicle) {
    for (const int stop : kept[vehicle]) impossible |= !required.allows(kind_of(vehicle), stop);
  }
}

void Packing::set_kinds(std::vector<int> chosen) {
  kinds = std::move(chosen);
  vehicles = static_cast<int>(kinds.size());
  for (Resource& resource : resources) {
    resource.limits.clear();
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
      resource.limits.push_back(resource.condition->limit_of(kinds[vehicle]));
      impossible = impossible || resource.room(vehicle) < 0;
    }
  }
}

int fewest_vehicles_bound(const Packing& packing) {
  Load bound = packing.items.empty() ? 0 : 1;
  for (const Resource& resource : packing.resources) {
    bound = std::max(bound, bin_packing_bound(resource.weights, resource.condition->limit));
  }
  return static_cast<int>(bound);
}

}  // namespace ruta::models
