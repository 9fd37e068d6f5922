#include "ruta/bound/flows/flow_row.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ruta::bound {

double FlowRow::coefficient(const FlowArc& arc) const {
  const double factor = weight(arc.vehicle_class);
  if (factor == 0) return 0;
  const auto charge_at = [this](int node) {
    const auto charge = std::ranges::lower_bound(charges, node, {}, &Charge::node);
    return charge != charges.end() && charge->node == node ? charge->amount : 0;
  };
  // Each entry crosses the set's border twice, and each visit has two arcs.
  const double crossings = entries.covers[arc.from] != entries.covers[arc.to] ? 1 : 0;
  return factor * ((crossings - charge_at(arc.from) - charge_at(arc.to)) / 2 - per_work * arc.work +
                   per_start * arc.starts());
}

double FlowRow::sum(const std::vector<ArcFlow>& flows) const {
  double sum = 0;
  for (const ArcFlow& flow : flows) sum += flow.value * coefficient(flow.arc);
  return sum;
}

FlowModel::FlowModel(const Relaxation& its_relaxation, const std::vector<VehicleClass>& all_classes)
    : relaxation(its_relaxation),

      sites(relaxation.size()),
      site_of(relaxation.size()) {
  for (const VehicleClass& vehicles : all_classes) {
    if (vehicles.fleet() == std::ssize(classes)) classes.push_back(vehicles);
  }
  constexpr std::size_t least_crowd = 4;
  const auto is_twin = [this](int one, int other) {
    return relaxation.is_required(one) && relaxation.is_required(other) &&
           relaxation.stop(one).service == relaxation.stop(other).service &&
           relaxation.instance.true_leg(0, relaxation.stop_of[one], relaxation.stop_of[other])
                   .distance == 0;
  };
  sites[depot] = {depot};
  for (int node = 1; node < relaxation.size(); ++node) {
    if (site_of[node] != depot) continue;
    sites[node] = {node};
    for (int other = node + 1; other < relaxation.size(); ++other) {
      if (site_of[other] == depot && is_twin(node, other)) sites[node].push_back(other);
    }
    if (sites[node].size() < least_crowd) sites[node].resize(1);
    for (const int member : sites[node]) site_of[member] = node;
  }
}

FlowRow FlowModel::row_of_class(int vehicle_class, std::vector<int> members, double most) const {
  FlowRow own = row(std::move(members), 0, most);
  if (classes.size() == 1) return own;
  own.weights.resize(classes.size());
  own.weights[vehicle_class] = 1;
  return own;
}

std::vector<int> FlowModel::customers() const {
  std::vector<int> all(relaxation.size() - 1);
  std::iota(all.begin(), all.end(), 1);
  return all;
}

std::vector<FlowRow> FlowModel::first_rows() const {
  std::vector<FlowRow> rows;
  for (const Relaxation::Row& it : relaxation.rows) {
    const int first = it.nodes.front();
    if (crowd(first) == 1) {
      rows.push_back(row(it.nodes, it.is_required ? 1 : -unlimited, 1));
    } else {
      rows.push_back(row({}, crowd(first), crowd(first)));
      rows.back().charges = {{first, -1}};
    }
  }
  rows.push_back(row(customers(), relaxation.fewest_routes, relaxation.most_routes));
  for (int index = 0; index < std::ssize(classes); ++index) {
    rows.push_back(row_of_class(index, customers(), classes[index].count()));
    rows.push_back(row_of_class(index, {}, 0));
    rows.back().per_start = 1;
    if (const double most = classes[index].most_work(); most < unlimited && most > 0) {
      rows.push_back(row_of_class(index, customers(), unlimited));
      rows.back().per_work = 1 / most;
    }
  }
  return rows;
}

}  // namespace ruta::bound
