#include "ruta/bound/master/master.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ruta/bound/master/clp_support.hpp"

namespace ruta::bound {

Master::Master(const Relaxation& relaxation, const std::vector<VehicleClass>& classes,
               double plan_cost)
    : relaxation_(relaxation),
      classes_(classes),
      unit_(plan_cost / (usual_row_price * static_cast<double>(relaxation.rows.size()))),
      lp_(std::make_unique<ClpSimplex>()) {
  lp_->setLogLevel(0);
  lp_->scaling(0);
  lp_->setPerturbation(50);
  Vectors rows;
  for (const Relaxation::Row& row : relaxation.rows)
    rows.close(row.is_required ? 1 : -unlimited, 1);
  for (const int count : counts_of_fleets(classes)) rows.close(-unlimited, count);
  rows.append_as_rows(*lp_);
  // One to fill each row and one to relieve it, then one for all cuts.
  Vectors artificial;
  for (int index = 0; index < artificials(); ++index) {
    if (index + 1 < artificials()) artificial.add(index / 2, index % 2 == 0 ? 1 : -1);
    artificial.close(0, unlimited);
  }
  artificial.append_as_columns(*lp_, std::vector<double>(artificials()));
  hold_duals({}, 0);
}

Master::Master(const Master& other)
    : relaxation_(other.relaxation_),
      classes_(other.classes_),
      unit_(other.unit_),
      lp_(std::make_unique<ClpSimplex>(*other.lp_)),
      columns_(other.columns_),
      cuts_(other.cuts_),
      needs_dual_simplex_(other.needs_dual_simplex_) {}

Master::~Master() = default;

int Master::first_cut() const {
  return static_cast<int>(relaxation_.rows.size()) + classes_.back().fleet() + 1;
}

int Master::artificials() const {
  return 2 * static_cast<int>(relaxation_.rows.size()) + 1;
}

void Master::hold_duals(const std::vector<double>& prices, double width) {
  const double dear = 2 * usual_row_price * static_cast<double>(relaxation_.rows.size());
  for (int index = 0; index < artificials(); ++index) {
    const bool is_held = !prices.empty() && index + 1 < artificials();
    const double most_prize = index % 2 == 1 ? relaxation_.prizes / unit_ : 0;
    lp_->setObjectiveCoefficient(
        index, is_held ? (width + (index % 2 == 0 ? 1 : -1) * prices[index / 2]) / unit_
                       : dear + std::min(most_prize, 1e12));
  }
}

bool Master::is_artificial() const {
  const double* values = lp_->getColSolution();
  return std::any_of(values, values + artificials(), [](double value) { return value > 1e-7; });
}

void Master::add(const std::vector<Column>& columns) {
  Vectors added;
  std::vector<double> costs;
  for (const Column& column : columns) {
    std::vector<int> rows;
    for (const int node : column.path) rows.push_back(relaxation_.row_of[node]);
    std::ranges::sort(rows);
    for (auto row = rows.begin(); row != rows.end();) {
      const auto next = std::upper_bound(row, rows.end(), *row);
      added.add(*row, static_cast<double>(next - row));
      row = next;
    }
    added.add(static_cast<int>(relaxation_.rows.size()) + classes_[column.vehicle_class].fleet(),
              1);
    for (int row = first_cut(); const auto& cut : cuts_)
      added.add(row++, cut->coefficient(column.path));
    added.close(0, unlimited);
    costs.push_back(std::clamp(column.cost / unit_, -1e12, 1e12));
    columns_.push_back(column);
  }
  if (!columns.empty()) added.append_as_columns(*lp_, costs);
}

void Master::add(const Cuts& cuts) {
  Vectors added;
  for (const auto& cut : cuts) {
    added.add(artificials() - 1, std::max(0.0, cut->least));
    for (int index = artificials(); const Column& column : columns_)
      added.add(index++, cut->coefficient(column.path));
    added.close(cut->least, cut->most);
    cuts_.push_back(cut);
  }
  if (!cuts.empty()) added.append_as_rows(*lp_);
  needs_dual_simplex_ = true;
}

void Master::remove_columns(const std::vector<bool>& is_unwanted) {
  const std::vector<int> gone = take_marked(columns_, is_unwanted, artificials());
  if (!gone.empty()) lp_->deleteColumns(static_cast<int>(gone.size()), gone.data());
}

void Master::remove_cuts(const std::vector<bool>& is_unwanted) {
  const std::vector<int> gone = take_marked(cuts_, is_unwanted, first_cut());
  if (!gone.empty()) lp_->deleteRows(static_cast<int>(gone.size()), gone.data());
}

void Master::remove_columns_if(const std::function<bool(const Column&)>& is_unwanted) {
  // Removing a basic column would wreck the basis, so it is held at 0 until solve() has driven it
  // out.
  for (int index = 0; index < std::ssize(columns_); ++index) {
    if (!is_unwanted(columns_[index])) continue;
    lp_->setColumnUpper(artificials() + index, 0);
    needs_dual_simplex_ =
        needs_dual_simplex_ || lp_->getColumnStatus(artificials() + index) == ClpSimplex::basic;
  }
}

void Master::remove_barred_columns() {
  std::vector<bool> marks;
  for (int index = artificials(); index < lp_->numberColumns(); ++index)
    marks.push_back(lp_->getColUpper()[index] == 0 &&
                    lp_->getColumnStatus(index) != ClpSimplex::basic);
  remove_columns(marks);
}

bool Master::has(const Column& column) const {
  for (int index = 0; index < std::ssize(columns_); ++index) {
    if (columns_[index].cost == column.cost && columns_[index] == column &&
        lp_->getColUpper()[artificials() + index] > 0)
      return true;
  }
  return false;
}

void Master::remove_cuts_if(const std::function<bool(const Cut&)>& is_unwanted) {
  std::vector<bool> marks;
  for (const auto& cut : cuts_) marks.push_back(is_unwanted(*cut));
  remove_cuts(marks);
}

void Master::remove_slack_cuts() {
  std::vector<bool> marks;
  for (int row = first_cut(); const auto& cut : cuts_) {
    const bool is_decision = cut->kind == Cut::Kind::branch || cut->kind == Cut::Kind::fleet;
    marks.push_back(lp_->getRowStatus(row++) == ClpSimplex::basic && !is_decision);
  }
  remove_cuts(marks);
}

void Master::keep_cheapest_columns(std::size_t count) {
  if (columns_.size() <= count) return;
  const double* reduced = lp_->getReducedCost() + artificials();
  std::vector<double> rising(reduced, reduced + columns_.size());
  std::ranges::nth_element(rising, rising.begin() + static_cast<std::ptrdiff_t>(count));
  std::vector<bool> marks;
  for (int index = 0; index < std::ssize(columns_); ++index) {
    marks.push_back(reduced[index] > std::max(rising[count], 1e-6) &&
                    lp_->getColumnStatus(artificials() + index) != ClpSimplex::basic);
  }
  remove_columns(marks);
}

double Master::solve(Goal& goal, int pivots) {
  constexpr int pivots_between_polls = 1000;
  constexpr int most_rounds = 200;
  constexpr int cut_short = 3;
  remove_barred_columns();
  const bool is_dual = std::exchange(needs_dual_simplex_, false);
  for (int round = 0; round < most_rounds && pivots > 0; ++round, pivots -= pivots_between_polls) {
    goal.poll();
    lp_->setMaximumIterations(std::min(pivots, pivots_between_polls));
    if (is_dual && round < most_rounds / 2) {
      lp_->dual();
    } else {
      lp_->primal();
    }
    if (lp_->status() != cut_short) break;
  }
  return relaxation_.prizes + unit_ * lp_->objectiveValue();
}

Duals Master::duals() const {
  Duals duals;
  duals.value.add(relaxation_.prizes);
  const double* prices = lp_->getRowPrice();
  const auto next = [&](double least, double most) {
    const double raw = *prices++ * unit_;
    const double limit = raw > 0 ? least : most;
    if (!std::isfinite(raw) || std::isinf(limit) || std::abs(raw) < 1e-9 * unit_) return 0.0;
    duals.value.add(raw * limit);
    duals.value.allow_for(std::abs(raw));
    return raw;
  };
  for (const Relaxation::Row& row : relaxation_.rows)
    duals.rows.push_back(next(row.is_required ? 1 : -unlimited, 1));
  std::vector<double> of_fleets;
  for (const int count : counts_of_fleets(classes_)) of_fleets.push_back(next(-unlimited, count));
  for (const VehicleClass& vehicles : classes_)
    duals.classes.push_back(of_fleets[vehicles.fleet()]);
  for (const auto& cut : cuts_) duals.cuts.push_back(next(cut->least, cut->most));
  return duals;
}

Shares Master::support() const {
  Shares support;
  const double* values = lp_->getColSolution() + artificials();
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    if (values[index] > 1e-6 && lp_->getColUpper()[artificials() + index] > 0)
      support.push_back({&columns_[index], values[index]});
  }
  return support;
}

}  // namespace ruta::bound
