// The part of Network that describes the kinds of vehicle.

#include <cmath>
#include <numeric>

#include "ruta/evaluation/network/network.hpp"

namespace ruta {

void Network::add_depots(const std::vector<int>& stock) {
  time_is_distance_ =
      instance_.time_is_distance() && distance_unit_.is_exact() && time_unit_.is_instances();
  for (int index = 0; index < kinds(); ++index) {
    const Fleet::Kind& kind = instance_.fleet().kinds()[index];
    nodes_.push_back({.stop = kind.start});
    kinds_[index].stock = stock.empty() ? kind.count : stock[index];
    if (kinds_[index].stock > 0) stocked_kinds_.push_back(index);
    set_pace(index);
  }
}

/// A vehicle that drives at a steady speed needs no table of times.
void Network::set_pace(int kind) {
  const Problem& problem = instance_.problem();
  const Vehicle& terms = instance_.fleet().kinds()[kind].terms;
  if (time_unit_.is_instances() || !distance_unit_.is_exact() || terms.profile) return;
  if (!terms.speed && !problem.travel_times.empty()) return;
  const double pace =
      time_unit_.pace(terms.speed.value_or(problem.speed) / instance_.least_congestion());
  if (pace * distance_unit_.closed() >= static_cast<double>(time_unit_.ceiling())) return;
  kinds_[kind].pace = pace;
  kinds_[kind].rounding = pace == std::floor(pace) ? 0 : 1;
}

/// Where each of very many vehicles has a home of its own, nodes that are numbered in a row share
/// one ranking.
void Network::rank_kinds() {
  constexpr std::size_t most_pairs = 300'000;
  const auto round_trip = [this](int kind, int node) {
    return Cost{distance(kind, node)} + distance(node, kind);
  };
  const bool is_ranked = stocked_kinds_.size() > few_kinds;
  nodes_per_ranking_ = is_ranked ? 1 + size_ * stocked_kinds_.size() / most_pairs : size_;
  if (!is_ranked) near_kinds_ = stocked_kinds_;
  std::vector<std::pair<Cost, int>> ranking;
  for (std::size_t first = 0; is_ranked && first < size_; first += nodes_per_ranking_) {
    const auto node = static_cast<int>(std::min(first + nodes_per_ranking_ / 2, size_ - 1));
    ranking.clear();
    for (const int kind : stocked_kinds_)
      ranking.emplace_back(is_depot(node) ? 0 : round_trip(kind, node), kind);
    std::ranges::sort(ranking);
    for (const auto& [length, kind] : ranking) near_kinds_.push_back(kind);
  }
  for (int node = kinds(); node < size(); ++node) {
    nodes_[node].round_trip = no_limit;
    for (const int kind : kinds_near(node, is_ranked ? 2 : few_kinds))
      nodes_[node].round_trip = std::min(nodes_[node].round_trip, round_trip(kind, node));
  }
}

void Network::bar_nodes(int kind) {
  const Route& depots = *instance_.fleet().kinds()[kind].terms.reloads_at;
  barred_.resize(kinds() * size_);
  for (int node = kinds(); node < size(); ++node) {
    const int stop = nodes_[node].stop;
    const bool may = is_reload(node) ? std::ranges::count(depots, stop) > 0
                                     : instance_.fleet().may_serve(kind, stop);
    barred_[kind * size_ + node] = may ? 0 : 1;
  }
}

void Network::describe_kinds() {
  std::vector<std::pair<int, int>> legs;
  for (int node = kinds(); node < first_reload_ && customer_count() > 1;
       node += 1 + customer_count() / 200) {
    legs.emplace_back(nodes_[node].stop, nodes_[nearest(node, 5).back()].stop);
  }
  rates_ = CostRates(instance_, distance_unit_, legs);
  for (int kind = 0; kind < kinds(); ++kind) {
    static_cast<CostRates::Kind&>(kinds_[kind]) = rates_.kinds[kind];
    kinds_[kind].capacity = load_unit_.capacity(instance_.fleet().kinds()[kind]);
    if (features_.has_any({Feature::skills, Feature::reloads}) && kinds_[kind].stock > 0)
      bar_nodes(kind);
    for (int node = kinds();
         has(Feature::change_costs) && kinds_[kind].stock > 0 && node < first_reload_; ++node) {
      const Stop& stop = instance_.problem().stops[nodes_[node].stop];
      if (!stop.usual_vehicle.empty() && !instance_.fleet().is_change(kind, stop))
        nodes_[node].usual_kind = kind;
    }
  }
  is_uniform_ = kinds() == 1 && kinds_[0].fixed == 0 && kinds_[0].rate == 1 &&
                (nodes_[0].stop == stop_reached(0) || !instance_.symmetric());
}

}  // namespace ruta
