#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "ruta/bound/goal.hpp"
#include "ruta/bound/master/cuts.hpp"
#include "ruta/bound/vehicle_class.hpp"

class ClpSimplex;

namespace ruta::bound {

/// Multipliers of the master's rows, each of the sign that its row allows. Any such give a bound,
/// so nothing rests on the LP solver's accuracy.
struct Duals {
  std::vector<double> rows;
  std::vector<double> classes;  ///< By class, for the count of its fleet.
  std::vector<double> cuts;
  SafeSum value;  ///< A plan costs at least this and its routes' reduced costs.
};

/// The linear programme that chooses among the known routes, solved by Clp. Dear artificial columns
/// keep it feasible.
class Master {
 public:
  /// `plan_cost` gives the scale of the costs.
  Master(const Relaxation& relaxation, const std::vector<VehicleClass>& classes, double plan_cost);
  Master(const Master& other);
  Master& operator=(const Master&) = delete;
  ~Master();

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] const Cuts& cuts() const { return cuts_; }

  [[nodiscard]] bool has(const Column& column) const;

  void add(const std::vector<Column>& columns);
  void add(const Cuts& cuts);
  void remove_columns_if(const std::function<bool(const Column&)>& is_unwanted);
  void remove_cuts_if(const std::function<bool(const Cut&)>& is_unwanted);
  /// Of the last solution: the cuts that it keeps with room to spare, and its dearest columns.
  void remove_slack_cuts();
  void keep_cheapest_columns(std::size_t count);

  /// Holds the rows' duals within `width` of these, which spares column generation its wild early
  /// swings (Marsten, Hogan and Blankenship 1975). No prices lift the hold.
  void hold_duals(const std::vector<double>& prices, double width);
  /// Whether the solution needs an artificial column, or the hold on the duals.
  [[nodiscard]] bool is_artificial() const;

  /// Polls the goal as it goes. With few `pivots` the value is only an estimate.
  double solve(Goal& goal, int pivots = 1 << 30);
  [[nodiscard]] Duals duals() const;
  /// Valid until columns are added or removed.
  [[nodiscard]] Shares support() const;

 private:
  [[nodiscard]] int first_cut() const;
  [[nodiscard]] int artificials() const;
  void remove_columns(const std::vector<bool>& is_unwanted);
  void remove_barred_columns();
  void remove_cuts(const std::vector<bool>& is_unwanted);

  const Relaxation& relaxation_;
  const std::vector<VehicleClass>& classes_;
  double unit_;  ///< The cost that Clp sees as 1.
  std::unique_ptr<ClpSimplex> lp_;
  std::vector<Column> columns_;
  Cuts cuts_;
  bool needs_dual_simplex_ = false;
};

}  // namespace ruta::bound
