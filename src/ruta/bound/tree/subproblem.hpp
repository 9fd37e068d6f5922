#pragma once

#include <optional>

#include "ruta/bound/lagrangean/volume.hpp"
#include "ruta/bound/pricing/network.hpp"
#include "ruta/bound/pricing/pool.hpp"

namespace ruta::bound {

/// Some of the plans, and a bound on them by column generation and cuts. Its routes come from the
/// network until they are few enough to list, and from then on from a pool.
class Subproblem {
 public:
  /// All plans. `hints` start it off.
  Subproblem(const Setting& setting, const VehicleClass& any_vehicle, const Multipliers& hints);

  /// Raises the bound for as long as that pays. False if no plan of interest is left.
  bool tighten();

  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] const Master& master() const { return master_; }
  [[nodiscard]] const std::optional<Pool>& pool() const { return pool_; }
  /// Whether pricing has become too hard to go on.
  [[nodiscard]] bool is_stuck() const { return is_stuck_; }

  /// Makes it a part of what it was. `elsewhere` bounds the plans of all other open parts.
  void become_part(double elsewhere);
  [[nodiscard]] double elsewhere() const { return elsewhere_; }
  [[nodiscard]] bool is_closed() const { return bound_ > setting_.goal.limit(); }
  void add(Cut cut);
  /// Needs a pool. Returns whether any was removed.
  bool remove_routes_if(const std::function<bool(const Column&)>& is_unwanted);
  void offer(const std::vector<const Column*>& routes) const;

 private:
  enum class Outcome { closed, converged, too_hard };

  void add_first_columns(const Multipliers& hints);
  Outcome converge_within(std::vector<double> prices);
  Outcome converge(bool is_exact);
  Outcome take_bound();

  Outcome converge_with_capacity_cuts();
  /// Returns how many columns it added, or nothing if it was cut short.
  std::optional<std::size_t> price(const ReducedCosts& costs, Network::Search search);
  void raise(const ReducedCosts& costs, const std::vector<Priced>& by_class);
  /// Returns whether it was.
  bool offer_if_whole() const;
  /// Returns whether it has just made a pool.
  bool reduce(bool tries_hard);
  bool strengthen();
  [[nodiscard]] double gap() const { return setting_.goal.limit() - value_; }

  const Setting& setting_;
  Master master_;
  std::optional<Network> network_;
  std::optional<Pool> pool_;
  std::vector<double> first_prices_;
  int depth_ = 0;
  double value_ = 0;  ///< Of the master.
  double bound_ = 0;
  double last_bound_ = 0;          ///< That of the master's present duals, which may be lower.
  double elsewhere_ = unlimited;   ///< The bound on the parts that are still to come.
  double reduced_at_ = unlimited;  ///< The slack at which arcs were last removed.
  double tried_hard_at_ = unlimited;
  bool takes_subset_rows_ = true;
  bool is_stuck_ = false;
};

}  // namespace ruta::bound
