#pragma once

#include <vector>

#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// The capacity and two average demands: about what one reinsertion can bring back within it.
Load most_mendable_load(const Network& network);

/// Cuts two trips where they pass each other and joins them crosswise (2-opt*): a change that
/// short strings cannot make. The string removal that follows may mend the loads.
class TailExchange {
 public:
  explicit TailExchange(Workbench& bench);

  /// Only where no stops are tied to each other or to a vehicle.
  static bool applies(const Network& network, const CapacityModel& model);

  /// Makes the most promising exchange that puts the node next to one of its neighbours, if any.
  void exchange_near(int node);
  /// Gives the rest of the node's trip to an unused vehicle, if there is one.
  void split_at(int node);

 private:
  struct Exchange {
    Cut first;
    Cut second;
    bool reversed = false;  ///< Head joins head and tail joins tail.
    double cost = 0;
  };

  [[nodiscard]] Load head_load(Cut cut) const;
  void consider(Exchange exchange, Load first_head, Load second_head, Exchange& best) const;
  void apply(const Exchange& exchange);

  const Network& network_;
  Plan& plan_;
  Reinserter& reinserter_;
  Load most_mendable_;
  bool reversible_;
  std::vector<int> first_;
  std::vector<int> second_;
};

}  // namespace ruta
