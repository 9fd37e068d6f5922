#include "ruta/search/fast/linked/crossing.hpp"

#include <utility>

namespace ruta {
namespace {

LinkedPlan::Place leg_beside(const LinkedPlan& plan, int node, bool after) {
  const LinkedPlan::Link& link = plan[node];
  return {link.trip, after ? node : link.before, after ? link.after : node};
}

void turn_round(LinkedPlan& plan, Crossing crossing) {
  auto [early, late] = std::pair(crossing.node, crossing.other);
  if (plan.head(early).stops > plan.head(late).stops) std::swap(early, late);
  plan.reverse(leg_beside(plan, early, crossing.after_node).after,
               leg_beside(plan, late, crossing.after_node).before);
}

}  // namespace

void apply(LinkedPlan& plan, Crossing crossing) {
  const int trip = plan[crossing.other].trip;
  if (trip == plan[crossing.node].trip) {
    turn_round(plan, crossing);
    return;
  }
  if (crossing.reverses()) plan.reverse(plan.vehicle(trip).first, plan.vehicle(trip).last);
  plan.exchange_tails(leg_beside(plan, crossing.node, crossing.after_node),
                      leg_beside(plan, crossing.other, !crossing.after_node));
}

}  // namespace ruta
