#include "ruta/bound/flows/flow_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include <Eigen/Core>
#include <set>
#include <tuple>
#include <utility>
#include "ruta/bound/master/clp_support.hpp"

namespace ruta::bound {
namespace {

/// What the rows' duals take off the cost of an arc, for some of the classes.
class ArcPrices {
 public:
  explicit ArcPrices(int nodes)
      : at_(Eigen::VectorXd::Zero(nodes)), within_(Eigen::MatrixXd::Zero(nodes, nodes)) {}

  void add(const FlowRow& row, double dual) {
    // Entries are visits, less the arcs within the set.
    const std::vector<int>& members = row.entries.members;
    for (const int one : members) {
      at_[one] += dual;
      for (const int other : members) within_(other, one) += dual;
    }
    for (const auto [node, amount] : row.charges) at_[node] -= dual * amount;
    per_work_ -= dual * row.per_work;
    per_start_ += dual * row.per_start;
  }

  [[nodiscard]] double of(const FlowArc& arc) const {
    return (at_[arc.from] + at_[arc.to]) / 2 - within_(arc.to, arc.from) + per_work_ * arc.work +
           per_start_ * arc.starts();
  }

 private:
  Eigen::VectorXd at_;
  Eigen::MatrixXd within_;
  double per_work_ = 0;
  double per_start_ = 0;
};

/// For each group, the few items with the least keys.
class Shortlists {
 public:
  Shortlists(int groups, std::size_t width) : lists_(groups), width_(width) {}

  void offer(int group, double key, int item) {
    std::vector<std::pair<double, int>>& list = lists_[group];
    if (list.size() == width_ && key >= list.back().first) return;
    list.insert(std::ranges::upper_bound(list, std::pair(key, item)), {key, item});
    if (list.size() > width_) list.pop_back();
  }

  [[nodiscard]] std::vector<int> items() const {
    std::vector<int> all;
    for (const auto& list : lists_) {
      for (const auto& [key, item] : list) all.push_back(item);
    }
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

 private:
  std::vector<std::vector<std::pair<double, int>>> lists_;
  std::size_t width_;
};

}  // namespace

FlowProgramme::FlowProgramme(const FlowModel& model, Goal& goal)
    : model_(model),
      goal_(goal),
      unit_(goal.best_cost() / (usual_row_price * model.relaxation.size())),
      lp_(std::make_unique<ClpSimplex>()) {
  lp_->setLogLevel(0);
  lp_->scaling(0);
  lp_->setPerturbation(50);
  // The best plan keeps every cut, and this column makes up for the decisions that it breaks.
  Vectors artificial;
  artificial.close(0, unlimited);
  artificial.append_as_columns(*lp_, {2 * goal.best_cost() / unit_});
  for (int index = 0; index < std::ssize(model.classes); ++index) list_arcs(index);
  reduced_.resize(arcs_.size());
  is_held_.resize(arcs_.size());
  add_rows(model.first_rows(), Role::lasting);
  add_first_columns();
}

FlowProgramme::~FlowProgramme() = default;

void FlowProgramme::list_arcs(int vehicle_class) {
  const Relaxation& relaxation = model_.relaxation;
  const VehicleClass& vehicles = model_.classes[vehicle_class];
  const auto list = [&](int from, int to, const auto& arc_of) {
    Arc arc;
    for (const int one : model_.sites[from]) {
      for (const int other : model_.sites[to]) arc = least_of(arc, arc_of(one, other));
    }
    if (arc.cost == unlimited) return;
    const double prizes = (relaxation.prize(from) + relaxation.prize(to)) / 2;
    arcs_.push_back({vehicle_class, from, to, arc.cost - prizes, arc.work,
                     model_.crowd(from) + model_.crowd(to) - 1});
  };
  const auto one_way = [&](int from, int to) { return vehicles.arc(from, to); };
  const auto either_way = [&](int one, int other) {
    return least_of(vehicles.arc(one, other), vehicles.arc(other, one));
  };
  for (int node = 1; node < relaxation.size(); ++node) {
    if (node % 16 == 0) goal_.poll();
    list(depot, node, one_way);
    list(depot, node, [&](int /*start*/, int to) { return vehicles.start_without_break(to); });
    list(node, depot, one_way);
    for (int other = 1; other <= node; ++other) list(node, other, either_way);
  }
}

/// Each node's cheapest few, and the best plan's, which make a solution.
void FlowProgramme::add_first_columns() {
  const int nodes = model_.relaxation.size();
  std::set<std::tuple<int, int, int>> legs;
  for (int vehicle = 0; Route route : goal_.incumbent().plan()) {
    const int kind = model_.relaxation.instance.fleet().kind_of(vehicle++);
    route.push_back(model_.relaxation.stop_of[depot]);
    for (int last = depot; const int stop : route) {
      const int node = model_.site_of[model_.relaxation.node_of[stop]];
      legs.emplace(model_.classes.size() > 1 ? kind : 0, std::min(last, node),
                   std::max(last, node));
      last = node;
    }
  }
  Shortlists cheapest(nodes, 6);
  std::vector<int> chosen;
  for (int index = 0; index < std::ssize(arcs_); ++index) {
    const FlowArc& arc = arcs_[index];
    if (legs.contains(
            {arc.vehicle_class, std::min(arc.from, arc.to), std::max(arc.from, arc.to)})) {
      chosen.push_back(index);
    } else {
      cheapest.offer(arc.from, arc.cost, index);
      cheapest.offer(arc.to, arc.cost, index);
    }
  }
  lasting_columns_ = static_cast<int>(chosen.size());
  std::ranges::copy(cheapest.items(), std::back_inserter(chosen));
  add_columns(chosen);
}

void FlowProgramme::add_columns(const std::vector<int>& arcs) {
  Vectors added;
  std::vector<double> costs;
  for (const int index : arcs) {
    for (int number = 0; const Row& row : rows_) added.add(number++, row.coefficient(arcs_[index]));
    added.close(0, arcs_[index].most);
    costs.push_back(std::clamp(arcs_[index].cost / unit_, -1e12, 1e12));
    columns_.push_back(index);
    is_held_[index] = true;
  }
  has_new_arcs_ = !arcs.empty();
  if (has_new_arcs_) added.append_as_columns(*lp_, costs);
}

void FlowProgramme::append(ClpSimplex& lp, const std::vector<FlowRow>& rows, Role role) const {
  Vectors added;
  for (const FlowRow& row : rows) {
    if (role == Role::decision) added.add(0, row.entries.most == unlimited ? 1 : -1);
    for (int column = 1; const int index : columns_)
      added.add(column++, row.coefficient(arcs_[index]));
    added.close(row.entries.least, row.entries.most);
  }
  if (!rows.empty()) added.append_as_rows(lp);
}

void FlowProgramme::add_rows(std::vector<FlowRow> rows, Role role) {
  append(*lp_, rows, role);
  has_new_rows_ = true;
  for (FlowRow& row : rows) rows_.push_back({std::move(row), role});
}

void FlowProgramme::add_cuts(std::vector<FlowRow> cuts) {
  remove_slack_rows();
  remove_idle_columns();
  add_rows(std::move(cuts), Role::cut);
}

void FlowProgramme::decide(const std::vector<FlowRow>& decisions) {
  remove_slack_rows();
  // Removing a row that binds would wreck the basis, so it is only freed for now.
  for (int number = 0; number < std::ssize(rows_); ++number) {
    Row& row = rows_[number];
    if (row.role != Role::decision) continue;
    row.role = Role::spent;
    row.entries.least = -1e6;
    row.entries.most = 1e6;
    lp_->setRowBounds(number, row.entries.least, row.entries.most);
  }
  add_rows(decisions, Role::decision);
}

void FlowProgramme::remove_slack_rows() {
  constexpr int patience = 2;
  std::vector<bool> marks;
  for (int number = 0; Row & row : rows_) {
    const bool is_slack = lp_->getRowStatus(number++) == ClpSimplex::basic;
    row.times_slack = is_slack ? row.times_slack + 1 : 0;
    marks.push_back(row.role == Role::spent ? is_slack
                                            : row.role == Role::cut && row.times_slack > patience);
  }
  const std::vector<int> gone = take_marked(rows_, marks, 0);
  if (!gone.empty()) lp_->deleteRows(static_cast<int>(gone.size()), gone.data());
}

void FlowProgramme::remove_idle_columns() {
  const std::size_t kept = 4 * model_.relaxation.size() + rows_.size();
  if (columns_.size() < 2 * kept) return;
  const double* reduced = lp_->getReducedCost() + 1;
  std::vector<double> rising(reduced, reduced + columns_.size());
  std::ranges::nth_element(rising, rising.begin() + static_cast<std::ptrdiff_t>(kept));
  std::vector<bool> marks;
  for (int column = 0; column < std::ssize(columns_); ++column) {
    marks.push_back(column >= lasting_columns_ && reduced[column] > std::max(rising[kept], 1e-3) &&
                    lp_->getColumnStatus(column + 1) == ClpSimplex::atLowerBound);
    is_held_[columns_[column]] = !marks.back();
  }
  const std::vector<int> gone = take_marked(columns_, marks, 1);
  if (!gone.empty()) lp_->deleteColumns(static_cast<int>(gone.size()), gone.data());
}

double FlowProgramme::solve() {
  constexpr int pivots_between_polls = 500;
  constexpr int most_rounds = 200;
  constexpr int cut_short = 3;
  lp_->setMaximumIterations(pivots_between_polls);
  for (int round = 0; round < most_rounds; ++round) {
    goal_.poll();
    has_new_arcs_ && !has_new_rows_ ? lp_->primal() : lp_->dual();
    if (lp_->status() != cut_short) break;
  }
  has_new_arcs_ = has_new_rows_ = false;
  return model_.relaxation.prizes + unit_ * lp_->objectiveValue();
}

double FlowProgramme::try_row(const FlowRow& row) const {
  constexpr int pivots = 60;
  goal_.poll();
  ClpSimplex lp(*lp_);
  append(lp, {row}, Role::decision);
  lp.setMaximumIterations(pivots);
  lp.dual();
  return model_.relaxation.prizes + unit_ * lp.objectiveValue();
}

/// Each has the sign that its row allows, so nothing rests on Clp's accuracy.
std::vector<double> FlowProgramme::duals() const {
  std::vector<double> duals;
  for (const double* price = lp_->getRowPrice(); const Row& row : rows_) {
    const double raw = *price++ * unit_;
    const bool is_allowed = std::isfinite(raw > 0 ? row.entries.least : row.entries.most);
    duals.push_back(std::isfinite(raw) && is_allowed && std::abs(raw) > 1e-9 * unit_ ? raw : 0);
  }
  return duals;
}

void FlowProgramme::reduce_costs(const std::vector<double>& duals) {
  ArcPrices of_all(model_.relaxation.size());
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    if (duals[number] != 0 && rows_[number].weights.empty())
      of_all.add(rows_[number], duals[number]);
  }
  for (std::size_t index = 0; index < arcs_.size();) {
    goal_.poll();
    const int own = arcs_[index].vehicle_class;
    ArcPrices prices = of_all;
    for (std::size_t number = 0; number < rows_.size(); ++number) {
      const Row& row = rows_[number];
      if (!row.weights.empty() && duals[number] * row.weights[own] != 0)
        prices.add(row, duals[number] * row.weights[own]);
    }
    for (; index < arcs_.size() && arcs_[index].vehicle_class == own; ++index)
      reduced_[index] = arcs_[index].cost - prices.of(arcs_[index]);
  }
}

double FlowProgramme::price() {
  const std::vector<double> prices = duals();
  reduce_costs(prices);
  SafeSum bound;
  bound.add(model_.relaxation.prizes);
  bound.allow_for(goal_.best_cost());
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    if (prices[number] == 0) continue;
    const Cut& entries = rows_[number].entries;
    bound.add(prices[number] * (prices[number] > 0 ? entries.least : entries.most));
    bound.allow_for(std::abs(prices[number]) * static_cast<double>(entries.members.size()));
  }
  Shortlists wanted(model_.relaxation.size(), 4);
  for (int index = 0; index < std::ssize(arcs_); ++index) {
    if (reduced_[index] >= 0) continue;
    bound.add(reduced_[index] * arcs_[index].most);
    if (is_held_[index] || reduced_[index] > -1e-5 * unit_) continue;
    wanted.offer(arcs_[index].from, reduced_[index], index);
    wanted.offer(arcs_[index].to, reduced_[index], index);
  }
  add_columns(wanted.items());
  return bound.at_least();
}

void FlowProgramme::remove_dear_arcs(double bound) {
  const double slack = goal_.limit() - bound;
  std::vector<int> new_index(arcs_.size());
  int kept = 0;
  for (std::size_t index = 0; index < arcs_.size(); ++index) {
    new_index[index] = kept;
    if (reduced_[index] > slack && !is_held_[index]) continue;
    is_held_[kept] = static_cast<bool>(is_held_[index]);
    arcs_[kept++] = arcs_[index];
  }
  arcs_.resize(kept);
  for (int& index : columns_) index = new_index[index];
}

std::vector<ArcFlow> FlowProgramme::flows() const {
  std::vector<ArcFlow> flows;
  for (const double* value = lp_->getColSolution(); const int index : columns_) {
    if (*++value > 1e-6) flows.push_back({arcs_[index], *value});
  }
  return flows;
}

std::vector<double> FlowProgramme::prices() const {
  std::vector<double> prices = duals();
  const Relaxation& relaxation = model_.relaxation;
  prices.resize(relaxation.rows.size());
  for (int node = 1; node < relaxation.size(); ++node)
    prices[relaxation.row_of[node]] = prices[relaxation.row_of[model_.site_of[node]]];
  return prices;
}

Cuts FlowProgramme::plain_cuts() const {
  const std::vector<double> prices = duals();
  Cuts cuts;
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    const Row& row = rows_[number];
    if (row.role == Role::cut && prices[number] > 0 && row.weights.empty() && row.charges.empty())
      cuts.push_back(std::make_shared<Cut>(row.entries));
  }
  return cuts;
}

}  // namespace ruta::bound
