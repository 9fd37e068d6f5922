#include "ruta/problem/checker.hpp"

#include <gmock/gmock.h>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/impossibility.hpp"

namespace ruta {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// A depot and the stops A, B and C, ten apart on a line, with a demand of 2 each.
class StopsInLine : public ::testing::Test {
 protected:
  [[nodiscard]] std::vector<std::string> faults(const Routes& routes) const {
    return violations(Instance(problem), routes);
  }

  [[nodiscard]] std::string why_impossible() const {
    try {
      reject_if_impossible(Instance(problem));
    } catch (const InfeasibleError& error) {
      return error.what();
    }
    return "";
  }

  Problem problem{.stops = {{"depot", Point{0, 0}},
                            {"A", Point{10, 0}, {2}},
                            {"B", Point{20, 0}, {2}},
                            {"C", Point{30, 0}, {2}}},
                  .capacity = {6}};
};

TEST_F(StopsInLine, EveryCustomerIsServedOnce) {
  EXPECT_THAT(faults({{1, 2, 3}, {}}), IsEmpty());
  EXPECT_THAT(
      faults({{1, 9}, {1, 3}}),
      ElementsAre(HasSubstr("position 9"), "stop A is served 2 times", "stop B is not served"));
}

TEST_F(StopsInLine, LimitsHoldUpToTheirValue) {
  problem.stops[2].service = 5;
  problem.max_length = 65;
  problem.max_stops = 3;
  problem.vehicles = 1;
  EXPECT_THAT(faults({{1, 2, 3}}), IsEmpty());
  EXPECT_THAT(faults({{1, 2}, {3}}), ElementsAre("2 routes for 1 vehicles"));
  problem.capacity = {5.9};
  problem.max_length = 64.9;
  problem.max_stops = 2;
  EXPECT_THAT(faults({{1, 2, 3}}), ElementsAre(HasSubstr("is 6, over the capacity of 5.9"),
                                               HasSubstr("3 stops"), HasSubstr("is 65")));
}

TEST_F(StopsInLine, WaitingDelaysLaterStops) {
  problem.stops[1].window = {50, 60};
  problem.stops[2].window = {0, 59};
  EXPECT_THAT(faults({{1, 2, 3}}), ElementsAre(HasSubstr("stop B is reached at 60")));
  EXPECT_THAT(faults({{2, 3, 1}}), IsEmpty());
  problem.stops[2].window = {0, 25};
  const Visit at_a = itinerary(Instance(problem), Route{2, 1})[2];
  EXPECT_EQ(at_a.arrival, 35);
  EXPECT_EQ(at_a.wait, 15);
}

TEST_F(StopsInLine, AVehicleLeavesAsLateAsItCanWithoutEndingLater) {
  problem.stops[1].window = {50, 60};
  const std::vector<Visit> visits = itinerary(Instance(problem), Route{1});
  EXPECT_EQ(visits[0].departure, 40);
  EXPECT_EQ(visits[1].wait, 0);
  EXPECT_EQ(visits[2].arrival, 60);
}

TEST_F(StopsInLine, AShipmentIsCarriedFromPickupToDelivery) {
  problem.shipments = {{1, 3, {3}}};
  EXPECT_THAT(faults({{2, 1, 3}}), IsEmpty());
  EXPECT_THAT(faults({{1, 2, 3}}), ElementsAre(HasSubstr("on leaving stop A is 7")));
  EXPECT_THAT(faults({{3, 1}, {2}}), ElementsAre(HasSubstr("delivery C"), HasSubstr("pickup A")));
}

TEST_F(StopsInLine, BrokenRulesAreNamed) {
  problem.rules = {{Rule::Kind::together, {1, 3}, 1, "first"},
                   {Rule::Kind::apart, {1, 2}, 1, "second"},
                   {Rule::Kind::at_most, {1, 2, 3}, 2, "third"}};
  EXPECT_THAT(faults({{1, 3}, {2}}), IsEmpty());
  EXPECT_THAT(faults({{1}, {2, 3}}), ElementsAre(HasSubstr("first")));
  EXPECT_THAT(faults({{1, 2, 3}}), ElementsAre(HasSubstr("second"), HasSubstr("third")));
}

TEST_F(StopsInLine, ImpossibilityIsExplained) {
  EXPECT_EQ(why_impossible(), "");
  problem.stops[3].window = {0, 29};
  EXPECT_THAT(why_impossible(), HasSubstr("reaches C at 30"));
  problem.max_length = 59;
  EXPECT_THAT(why_impossible(), HasSubstr("length of 60"));
  problem.vehicles = 1;
  problem.capacity = {5};
  EXPECT_THAT(why_impossible(), HasSubstr("total load is 6"));
  problem.capacity = {1};
  EXPECT_THAT(why_impossible(), HasSubstr("stop A alone"));
}

TEST_F(StopsInLine, AStopReachableOnlyByADetourIsNotImpossible) {
  problem.metric = Metric::matrix;
  problem.distances = {0, 1, 99, 1, 1, 0, 1, 1, 99, 1, 0, 1, 1, 1, 1, 0};
  problem.max_length = 4;
  EXPECT_EQ(why_impossible(), "");
  problem.max_length = 3;
  EXPECT_THAT(why_impossible(), HasSubstr("stop B"));
}

}  // namespace
}  // namespace ruta
