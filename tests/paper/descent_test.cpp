#include "ruta/search/paper/descent.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "ruta/search/paper/shaking.hpp"
#include "variants.hpp"

namespace ruta::paper {
namespace {

bool never() {
  return false;
}

/// Every allocation that one neighbourhood makes of two routes, as the first route's sorted stops.
std::set<Route> first_routes(Neighbourhood neighbourhood, const Route& first, const Route& second) {
  const Moves moves(neighbourhood, first, second);
  std::set<Route> made;
  RoutePair pair;
  for (int number = 0; number < moves.count(); ++number) {
    if (!moves.changes_allocation(moves[number])) continue;
    moves.apply(moves[number], pair);
    EXPECT_EQ(key_of(pair[0]) + key_of(pair[1]), key_of(first) + key_of(second));
    std::ranges::sort(pair[0]);
    made.insert(pair[0]);
  }
  return made;
}

TEST(PaperMoves, AreThoseOfThePaper) {
  using Sets = std::set<Route>;
  EXPECT_EQ(first_routes(Neighbourhood::relocate, {1, 2}, {3}), (Sets{{1}, {2}, {1, 2, 3}}));
  EXPECT_EQ(first_routes(Neighbourhood::swap, {1, 2}, {3, 4}),
            (Sets{{2, 3}, {2, 4}, {1, 3}, {1, 4}}));
  EXPECT_EQ(first_routes(Neighbourhood::chain, {1, 2, 3}, {4, 5}), (Sets{{3, 4, 5}, {1, 4, 5}}));
  EXPECT_EQ(
      first_routes(Neighbourhood::ejection_chain, {1, 2}, {3, 4}),
      (Sets{{}, {1}, {3}, {4}, {1, 3}, {1, 4}, {1, 2, 3}, {1, 2, 4}, {1, 3, 4}, {1, 2, 3, 4}}));
}

/// Prices every move in full, with no bound and no memory of earlier steps.
Plan naive_step(const Plan& plan, Neighbourhood neighbourhood, RouteBook& book,
                CapacityModel& model) {
  Plan best = plan;
  for (int a = 0; a < plan.size(); ++a) {
    for (int b = a + 1; b < plan.size(); ++b) {
      const Moves moves(neighbourhood, plan.routes[a]->stops, plan.routes[b]->stops);
      for (int number = 0; number < moves.count(); ++number) {
        Change change{.slots = {a, b}};
        moves.apply(moves[number], change.routes);
        if (!model.admits_routes(change.routes)) continue;
        Routes routes = plan.stops();
        change.apply_to(routes);
        const Plan neighbour = book.plan(routes, plan.fleet);
        if (neighbour.price() < best.price()) best = neighbour;
      }
    }
  }
  return best;
}

/// Follows three descents step by step, and returns the number of moves made.
int compare_with_naive(const Instance& instance, const Options& options) {
  Statistics statistics;
  CapacityModel model(instance, options.model, statistics);
  RouteBook book(instance, options, statistics, never);
  RouteBook naive_book(instance, options, statistics, never);
  Referee referee(instance, options, model);
  Shaking shaking(instance, options, referee, never);
  Descent descent(book, referee, never);

  Routes routes = model.fewest_vehicles(instance.size(), {}).groups;
  const int fleet = static_cast<int>(routes.size()) + 1;
  int made = 0;
  for (int round = 0; round < 3; ++round) {
    Plan plan = book.plan(routes, fleet);
    for (std::size_t l = 0; l < neighbourhoods.size();) {
      const Plan expected = naive_step(plan, neighbourhoods[l], naive_book, model);
      const bool moved = descent.improve(plan, neighbourhoods[l]);
      EXPECT_EQ(plan.stops(), expected.stops()) << "move " << made << ", neighbourhood " << l;
      made += moved ? 1 : 0;
      l = moved ? 0 : l + 1;
    }
    routes = plan.stops();
    shaking.shake(routes, neighbourhoods[round + 1]);
  }
  return made;
}

class PaperDescentSlow : public ::testing::TestWithParam<testing::Variant> {};

TEST_P(PaperDescentSlow, ChoosesTheMovesOfANaiveDescent) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Options options{
        .seed = seed, .fewest_vehicles = seed % 2 == 0, .cp_check = CpCheck::moves};
    const Instance instance(GetParam().problem(seed, 17, seed <= 2 ? 3 : 6));
    EXPECT_GT(compare_with_naive(instance, options), 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Variants, PaperDescentSlow, ::testing::ValuesIn(testing::variants),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace ruta::paper
