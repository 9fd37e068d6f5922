#include "ruta/problem/fleet.hpp"

#include <gmock/gmock.h>

#include <functional>

#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/impossibility.hpp"

namespace ruta {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

/// A depot and the stops A, B and C, ten apart on a line, with two vans and a lorry.
class MixedFleet : public ::testing::Test {
 protected:
  [[nodiscard]] std::vector<std::string> faults(const Routes& routes) const {
    return violations(Instance(problem), routes);
  }

  void expect_refusal(const std::function<void()>& spoil, const std::string& cause) {
    const Problem sound = problem;
    spoil();
    EXPECT_THAT([&] { return Instance(problem); }, ThrowsMessage<InputError>(HasSubstr(cause)));
    problem = sound;
  }

  void expect_impossible(const std::string& cause) const {
    EXPECT_THAT([&] { reject_if_impossible(Instance(problem)); },
                ThrowsMessage<InfeasibleError>(HasSubstr(cause)));
  }

  Vehicle& van() { return problem.fleet[0]; }
  Vehicle& lorry() { return problem.fleet[1]; }

  Problem problem{.stops = {{"depot", Point{0, 0}},
                            {"A", Point{10, 0}, {2}},
                            {"B", Point{20, 0}, {2}},
                            {"C", Point{30, 0}, {2}}},
                  .fleet = {{.id = "van", .count = 2, .capacity = {2}, .source = "fleet.csv:2"},
                            {.id = "lorry", .capacity = {6}, .source = "fleet.csv:3"}}};
};

TEST_F(MixedFleet, NumbersCountedRowsFirstAndThenTheOthersInTurn) {
  problem.fleet.insert(problem.fleet.begin(), {.id = "hired", .count = {}, .capacity = {3}});
  problem.fleet.push_back({.id = "e-bike", .count = {}, .capacity = {1}});
  const Instance instance(problem);
  std::vector<std::string> ids;
  for (int vehicle = 0; vehicle < 6; ++vehicle) {
    ids.push_back(instance.fleet().id(vehicle));
    EXPECT_EQ(instance.fleet().find(ids.back()), vehicle);
  }
  EXPECT_THAT(ids, ElementsAre("van-1", "van-2", "lorry", "hired-1", "e-bike-1", "hired-2"));
  for (const char* unknown : {"van", "van-0", "van-3", "lorry-1", "bus", ""})
    EXPECT_EQ(instance.fleet().find(unknown), std::nullopt) << unknown;
}

TEST_F(MixedFleet, HasAKindForEachSetOfVehiclesThatNothingTellsApart) {
  const auto kinds = [&] { return Instance(problem).fleet().kinds().size(); };
  EXPECT_EQ(kinds(), 2);
  lorry().capacity = van().capacity;
  EXPECT_EQ(kinds(), 1);
  problem.stops[1].vehicle = "lorry";
  EXPECT_EQ(kinds(), 2);
  problem.locked = {{2}};
  EXPECT_EQ(kinds(), 3);
}

TEST_F(MixedFleet, RefusesAContradictionByItsSource) {
  const auto expect_of_lorry = [&](const std::function<void()>& spoil, const std::string& cause) {
    expect_refusal(spoil, "fleet.csv:3: vehicle lorry " + cause);
  };
  expect_of_lorry([&] { lorry().capacity = {-1}; }, "has a capacity of -1");
  expect_of_lorry([&] { lorry().capacity = {1, 1}; }, "has 2 capacities");
  expect_of_lorry([&] { lorry().count = 0; }, "has a count of 0");
  expect_of_lorry([&] { lorry().speed = 0; }, "has a speed of 0");
  expect_of_lorry([&] { lorry().fixed_cost = -5; }, "has a cost of -5");
  expect_of_lorry([&] { lorry().max_stops = 0; }, "has a limit on stops below 1");
  expect_of_lorry([&] { lorry().max_duration = -1; }, "has a longest duration of -1");
  expect_of_lorry([&] { lorry().start = 9; }, "names position 9");
  expect_of_lorry([&] { lorry().reloads_at = {{-1}}; }, "names position -1");
  expect_of_lorry([&] { lorry().end = 2; }, "has stop B as a depot");
  expect_of_lorry([&] { lorry().profile = 0; }, "names a profile");
  expect_of_lorry([&] { lorry().shift = {90, 60}; }, "can start at 90, but must end by 60");
  lorry().shift = {0, 100};
  expect_of_lorry(
      [&] {
        lorry().breaks = {{{30, {80, 90}}}};
      },
      "has a break from 80 to 90, outside");
  expect_of_lorry([&] { lorry().breaks = {{{5, {50, 40}}}}; }, "has a break of 5 from 50 to 40");
  expect_refusal([&] { lorry().id = "van"; }, "fleet.csv:3: two vehicles have the id van");
  expect_refusal([&] { lorry().id = "van-2"; }, "fleet.csv:3: two vehicles have the id van-2");
}

TEST_F(MixedFleet, RefusesStopsAndLocksThatContradictIt) {
  expect_refusal([&] { problem.stops[1].vehicle = "van-3"; }, "stop A needs the vehicle van-3");
  expect_refusal([&] { problem.stops[0].prize = 1; }, "only a customer may have");
  expect_refusal([&] { problem.stops[1].priority = -1; }, "priority of stop A");
  expect_refusal([&] { problem.locked = {{1}, {1}}; }, "stop A is locked twice");
  expect_refusal([&] { problem.locked = {{}, {}, {}, {1}}; }, "only 3 vehicles");
  problem.shipments = {{1, 2}};
  expect_refusal([&] { problem.locked = {{2, 1}}; }, "not after its pickup A");
  problem.stops[1].group = problem.stops[3].group = "lockers";
  expect_refusal([&] { problem.locked = {{1}, {3}}; }, "two stops of the group lockers");
}

TEST_F(MixedFleet, TheCheckerNamesWhatARouteBreaks) {
  const Routes by_lorry{{}, {}, {1, 2, 3}};
  const auto expect_fault = [&](const std::function<void()>& change, const std::string& fault) {
    const Problem sound = problem;
    change();
    EXPECT_THAT(faults(by_lorry), ElementsAre(HasSubstr(fault)));
    problem = sound;
  };
  EXPECT_THAT(faults(by_lorry), IsEmpty());
  EXPECT_THAT(faults({{1, 2}, {3}}), ElementsAre(HasSubstr("over the capacity of 2")));
  EXPECT_THAT(faults({{1}, {2}, {3}, {3}}), ElementsAre("route 4: there is no such vehicle"));
  expect_fault([&] { problem.stops[1].skills = {"lift"}; }, "stop A needs the skill lift");
  expect_fault([&] { problem.stops[1].vehicle = "van"; }, "stop A may not be served");
  expect_fault([&] { lorry().max_duration = 59; }, "the shift lasts 60");
  expect_fault([&] { lorry().max_driving_time = 59; }, "the driving time is 60");
  expect_fault([&] { lorry().shift.closes = 59; }, "the route ends at 60");
  expect_fault([&] { problem.locked = {{}, {}, {2}}; }, "the locked stops B");
  expect_fault([&] { problem.stops[1].group = problem.stops[2].group = "G"; }, "the group G");
  problem.collections = Collections::last;
  expect_fault([&] { problem.stops[2].collect = {1}; }, "after the collection at stop B");
}

TEST_F(MixedFleet, ALateRouteIsBlamedOnItsReleaseOrItsBreak) {
  problem.stops[1].window.closes = 15;
  problem.stops[2].release = 6;
  EXPECT_THAT(faults({{}, {}, {1, 2, 3}}), ElementsAre(HasSubstr("stop A is reached at 16")));
  problem.stops[2].release = 0;
  problem.stops[1].service = 30;
  lorry().breaks = {{{5, {20, 25}}}};
  EXPECT_THAT(faults({{}, {}, {1, 2, 3}}), ElementsAre(HasSubstr("break")));
}

TEST_F(MixedFleet, GivesEachStopLeftOutItsReason) {
  problem.allow_unserved = true;
  problem.stops.push_back({"D", Point{5, 0}, {1}});
  problem.stops[1].demand = {7};
  problem.stops[2].skills = {"crane"};
  problem.stops[3].window.closes = 29;
  EXPECT_THAT(faults({}), IsEmpty());
  EXPECT_THAT(unserved(Instance(problem), {}),
              ElementsAre(FieldsAre(1, "too heavy for any vehicle"),
                          FieldsAre(2, "no vehicle has the skill"),
                          FieldsAre(3, "window out of reach"), FieldsAre(4, "fleet full")));
}

TEST_F(MixedFleet, ImpossibilityIsExplained) {
  lorry().capacity = {1};
  expect_impossible("the vehicles carry 5 at most");
  problem.reload = true;
  EXPECT_NO_THROW(reject_if_impossible(Instance(problem)));
  problem.max_duration = 59;
  expect_impossible("lasts 60 or more");
  problem.stops[2].skills = {"crane"};
  expect_impossible("it needs crane");
  problem.stops[1].demand = {3};
  expect_impossible("over the largest capacity of 2");
  problem.locked = {{1}};
  expect_impossible("in the locked part of");
}

}  // namespace
}  // namespace ruta
