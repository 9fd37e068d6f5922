#include "ruta/evaluation/evaluator.hpp"

#include <gtest/gtest.h>

#include "evaluation/planted_route.hpp"

namespace ruta {
namespace {

/// One evaluator sees a route through many changes, as it does in a search. The checker, which
/// simulates each route from its start, is the oracle.
class Trial {
 public:
  Trial(unsigned seed, int customers)
      : planted_(seed, customers),
        instance_(planted_.problem()),
        network_(instance_, {{planted_.route()}}),
        evaluator_(network_),
        random_(seed) {
    for (int reloads = 0; const int stop : planted_.route())
      nodes_.push_back(network_.node_of(stop) + (stop == 0 ? reloads++ : 0));
    evaluator_.measure(0, nodes_, false);
  }

  /// Swaps two customers, by a splice that begins and ends anywhere around them. Returns whether
  /// the new route is feasible; if not, the old one comes back.
  bool try_change() {
    const auto size = static_cast<int>(nodes_.size());
    const int one = random_.below(size);
    const int other = std::min(size - 1, one + random_.below(3));
    Route changed = nodes_;
    if (network_.is_customer(changed[one]) && network_.is_customer(changed[other]))
      std::swap(changed[one], changed[other]);
    const int first = one - random_.below(std::min(one, 4) + 1);
    const int end = other + 1 + random_.below(std::min(size - other, 4));
    const Splice splice{0, first == 0 ? 0 : nodes_[first - 1],
                        std::span(changed).subspan(first, end - first),
                        end == size ? 0 : nodes_[end]};
    const bool is_feasible = expect_as_checked(splice, changed);
    if (is_feasible) nodes_ = changed;
    evaluator_.summarise(0, nodes_);
    return is_feasible;
  }

 private:
  bool expect_as_checked(const Splice& splice, const Route& nodes) {
    const Route stops = network_.to_stops(nodes);
    const bool is_feasible = route_violations(instance_, stops, 0).empty();
    const double charge = evaluator_.charge(splice, prohibitive_weights(), unlimited);
    const Evaluator::Finding found = evaluator_.measure(0, nodes, false);
    EXPECT_EQ(found.excess == Excess{}, is_feasible);
    if (found.excess[Limit::rounding] == 0) {
      EXPECT_EQ(charge < any_distance, is_feasible);
    }
    if (!is_feasible) return false;
    const double cost = Journey(instance_, stops, 0).cost();
    EXPECT_NEAR(in_money(nodes, charge), cost, 0.01);
    EXPECT_NEAR(in_money(nodes, found.cost), cost, 0.01);
    EXPECT_EQ(evaluator_.charge(splice, prohibitive_weights(), charge + 1), charge)
        << "a screen is no lower bound";
    return true;
  }

  [[nodiscard]] double in_money(const Route& nodes, double further_cost) const {
    const Network::Kind& kind = network_.kind(0);
    double cost = kind.fixed + kind.rate * static_cast<double>(network_.length({nodes}));
    for (const int stop : instance_.customers())
      cost += network_.rates().per_service * instance_.problem().stops[stop].service;
    return (cost + further_cost) / network_.rates().per_money;
  }

  testing::PlantedRoute planted_;
  Instance instance_;
  Network network_;
  Evaluator evaluator_;
  Random random_;
  Route nodes_;
};

class Concatenation : public ::testing::TestWithParam<int> {};

TEST_P(Concatenation, EqualsTheCheckersSimulation) {
  const int customers = GetParam();
  constexpr int changes = 20;
  const int seeds = 6000 / (10 + customers);
  int feasible = 0;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Trial trial(seed, customers);
    for (int change = 0; change < changes; ++change) feasible += trial.try_change() ? 1 : 0;
  }
  EXPECT_GT(feasible, seeds * changes / 5);
  EXPECT_LT(feasible, seeds * changes * 19 / 20);
}

INSTANTIATE_TEST_SUITE_P(Stops, Concatenation, ::testing::Values(2, 5, 12, 40, 100));

}  // namespace
}  // namespace ruta
