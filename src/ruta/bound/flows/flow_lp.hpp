#pragma once

#include <memory>
#include <vector>

#include "ruta/bound/flows/flow_row.hpp"
#include "ruta/bound/goal.hpp"

class ClpSimplex;

namespace ruta::bound {

/// The linear programme over arcs, solved by Clp. It holds only the arcs that have been of use.
class FlowProgramme {
 public:
  FlowProgramme(const FlowModel& model, Goal& goal);
  ~FlowProgramme();

  /// A cut holds for every plan, and is dropped when it has long been slack.
  void add_cuts(std::vector<FlowRow> cuts);
  /// These rows replace those that were last decided.
  void decide(const std::vector<FlowRow>& decisions);

  /// Over the arcs that it holds, so the value may be above the optimum.
  double solve();
  /// Prices all arcs at the last solution, and returns a bound. It takes in those that would help.
  double price();
  [[nodiscard]] bool has_new_arcs() const { return has_new_arcs_; }
  /// Straight after price(), with nothing decided: forgets the arcs that no plan of interest has.
  void remove_dear_arcs(double bound);
  /// An estimate of the value with one more row.
  [[nodiscard]] double try_row(const FlowRow& row) const;

  // Of the last solution.
  [[nodiscard]] std::vector<ArcFlow> flows() const;
  /// What each of the relaxation's rows is worth.
  [[nodiscard]] std::vector<double> prices() const;
  /// Those that bind, and that count every class alike.
  [[nodiscard]] Cuts plain_cuts() const;

 private:
  enum class Role { lasting, cut, decision, spent };

  struct Row : FlowRow {
    Role role = Role::cut;
    int times_slack = 0;
  };

  void list_arcs(int vehicle_class);
  void add_first_columns();
  void add_columns(const std::vector<int>& arcs);
  void add_rows(std::vector<FlowRow> rows, Role role);
  void append(ClpSimplex& lp, const std::vector<FlowRow>& rows, Role role) const;
  void remove_slack_rows();
  void remove_idle_columns();
  [[nodiscard]] std::vector<double> duals() const;
  void reduce_costs(const std::vector<double>& duals);

  const FlowModel& model_;
  Goal& goal_;
  double unit_;  ///< The cost that Clp sees as 1.
  std::unique_ptr<ClpSimplex> lp_;
  std::vector<FlowArc> arcs_;  ///< By class.
  std::vector<double> reduced_;
  std::vector<bool> is_held_;
  std::vector<int> columns_;  ///< Their arcs. Clp has one more before them, which is artificial.
  int lasting_columns_ = 0;   ///< The first ones are the best plan's.
  std::vector<Row> rows_;
  bool has_new_arcs_ = false;
  bool has_new_rows_ = false;
};

}  // namespace ruta::bound
