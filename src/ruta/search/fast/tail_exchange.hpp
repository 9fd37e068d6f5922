#pragma once

#include <vector>

#include "ruta/models/capacity_model.hpp"
#include "ruta/search/fast/plan.hpp"
#include "ruta/search/random.hpp"

namespace ruta {

/// Cuts two trips where they pass each other and joins them crosswise (2-opt*): a change that
/// short strings cannot make. The string removal that follows may mend the loads.
class TailExchange {
 public:
  TailExchange(const Network& network, Plan& plan, Random& random);

  /// Only where no stops are tied to each other or to a vehicle.
  static bool applies(const Network& network, const CapacityModel& model);

  /// Makes the most promising exchange that puts the node next to one of its neighbours, if any.
  void exchange_near(int node, double temperature);

 private:
  /// A trip cut before one of its legs.
  struct Cut {
    int trip = 0;
    int position = 0;
  };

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
  Random& random_;
  Load capacity_;
  Load slack_ = 0;
  bool reversible_;
  std::vector<int> first_;
  std::vector<int> second_;
};

}  // namespace ruta
