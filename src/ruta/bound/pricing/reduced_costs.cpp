#include "ruta/bound/pricing/reduced_costs.hpp"

#include <stdexcept>

namespace ruta::bound {

ReducedCosts::ReducedCosts(const Relaxation& relaxation, const RuleMemory& rules,
                           const Master& master)
    : relaxation_(relaxation),
      duals_(master.duals()),
      prices_(relaxation.size()),
      within_(Eigen::MatrixXd::Zero(relaxation.size(), relaxation.size())),
      members_(relaxation.size()),
      covers_(relaxation.size()) {
  for (int node = 1; node < relaxation.size(); ++node)
    prices_[node] = duals_.rows[relaxation.row_of[node]] + relaxation.prize(node);
  // A route has all of a party or none, so its rows' duals may be spread evenly, which eases
  // pricing.
  for (const Path& party : rules.parties()) {
    double sum = 0;
    for (const int node : party) sum += prices_[node];
    for (const int node : party) prices_[node] = sum / static_cast<double>(party.size());
  }
  for (std::size_t index = 0; index < master.cuts().size(); ++index) {
    const Cut& cut = *master.cuts()[index];
    const double dual = duals_.cuts[index];
    if (dual == 0) continue;
    if (cut.kind != Cut::Kind::subset_row) {
      // Entries are visits, less the arcs within the set.
      for (const int node : cut.members) prices_[node] += dual;
      within_(cut.members, cut.members).array() += dual;
      duals_.value.allow_for(std::abs(dual) * static_cast<double>(cut.members.size()));
      continue;
    }
    const int bit = static_cast<int>(penalties_.size());
    if (bit == SmallSet::room) throw std::logic_error("the master has too many subset rows");
    penalties_.push_back(-dual);
    for (const int node : cut.members) members_[node].insert(bit);
    for (int node = 1; node < relaxation.size(); ++node) {
      if (cut.covers[node]) covers_[node].insert(bit);
    }
  }
}

double ReducedCosts::of(const Column& column, double enough) const {
  double cost = column.cost - duals_.classes[column.vehicle_class];
  for (int last = depot; const int node : column.path) {
    cost += within_(last, node) + relaxation_.prize(node) - prices_[node];
    last = node;
  }
  SmallSet half_met;
  for (std::size_t place = 0; place < column.path.size() && cost <= enough && !penalties_.empty();
       ++place)
    cost += pay_at(column.path[place], half_met);
  return cost;
}

}  // namespace ruta::bound
