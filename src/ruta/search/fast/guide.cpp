#include "ruta/search/fast/guide.hpp"

#include <algorithm>

namespace ruta {

Guide::Guide(const Network& network, Plan& plan, CapacityModel& model)
    : network_(network),
      plan_(plan),
      model_(model),
      is_ruled_(network.size()),
      fewest_vehicles_(model.has_side_constraints() ? fleet_lower_bound(network.instance()) : 0) {
  for (const Rule& rule : network.instance().problem().rules) {
    for (const int stop : rule.stops) is_ruled_[network.node_of(stop)] = 1;
  }
}

bool Guide::is_needed(std::span<const int> removed) const {
  return model_.has_plugin_constraints() ||
         std::ranges::any_of(removed, [this](int node) { return is_ruled_[node] != 0; });
}

bool Guide::begin(std::span<const int> removed, bool waiting) {
  constexpr int most_imaginary = 32;
  const int wanted = std::max(0, fewest_vehicles_ - plan_.used()) + (waiting ? 8 : 2);
  int spare = std::clamp(plan_.fleet() - plan_.used(), 0, wanted);
  plan_.reserve_empty(spare);
  vehicle_of_.assign(plan_.slots(), -1);
  trip_of_.clear();
  for (int trip = 0; trip < plan_.slots(); ++trip) {
    if (!plan_[trip].empty() || spare-- > 0) add_vehicle(trip);
  }
  const int imaginary = waiting ? std::min(static_cast<int>(removed.size()), most_imaginary) : 0;
  for (int count = 0; count < imaginary; ++count) add_vehicle(Plan::unserved);
  kept_.resize(trip_of_.size());

  removed_.assign(removed.begin(), removed.end());
  removed_ = network_.to_stops(std::move(removed_));
  return model_.begin_reinsertion(kept_, removed_);
}

void Guide::add_vehicle(int trip) {
  const auto vehicle = static_cast<int>(trip_of_.size());
  trip_of_.push_back(trip);
  if (kept_.size() < trip_of_.size()) kept_.emplace_back();
  kept_[vehicle].clear();
  if (trip == Plan::unserved) return;
  vehicle_of_[trip] = vehicle;
  for (int position = 0; position < plan_[trip].stops(); ++position) {
    kept_[vehicle].push_back(network_[plan_[trip].legs[position].node].stop);
  }
}

bool Guide::allows(int node, int trip) const {
  return trip < std::ssize(vehicle_of_) && vehicle_of_[trip] >= 0 &&
         model_.allows(network_[node].stop, vehicle_of_[trip]);
}

bool Guide::assign(int node, int trip) {
  return model_.assign(network_[node].stop, vehicle_of_[trip]);
}

std::span<const int> Guide::complete(const std::function<double(int, int)>& price,
                                     const Effort& effort) {
  const auto vehicle_price = [&](int stop, int vehicle) {
    const int trip = trip_of_[vehicle];
    if (trip == Plan::unserved) return no_limit;
    return static_cast<Cost>(std::min(price(network_.node_of(stop), trip), 0x1p60));
  };
  if (model_.complete_reinsertion(vehicle_price, effort, chosen_) != Verdict::feasible) return {};
  for (int& choice : chosen_) choice = trip_of_[choice];
  return chosen_;
}

}  // namespace ruta
