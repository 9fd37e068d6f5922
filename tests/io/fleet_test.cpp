#include "scratch.hpp"

namespace ruta::testing {
namespace {

const std::string day_csv =
    "id,role,x,y,weight (kg),collect,window,service,skills,priority,prize,release,vehicle,group\n"
    "D,depot,0,0,,,06:00-18:00,10,,,,,,\n"
    "H,depot,9,9,,,,,,,,,,\n"
    "A,,3,4,4,1,08:00-09:00 14:00-15:00,5,Cold,high,,07:00,van-2,-\n"
    "B,,6,8,2,,,5,none,3,12.5,,,g\n"
    "C,,0,5,,2,,5,,,,,,g\n";

const std::string vehicles_csv =
    "id,count,weight,start,end,shift,max_duration,break,speed,fixed_cost,cost_per_hour,"
    "max_distance,skills,reload\n"
    "van,2,10,D,,07:00-16:00,8:00,0:30@11:30-13:00,30,50,18,,cold;lift,yes\n"
    "bike,any,2.5,H,open,,,,15,,,40,,D;H\n";

class FleetTables : public Scratch {
 protected:
  Instance load_fleet(const std::string& vehicles, const std::string& stops = day_csv) {
    options.fleet = save("fleet", vehicles);
    return load(stops);
  }

  void expect_fleet_refusals(std::initializer_list<Fault> faults) {
    for (const Fault& fault : faults) {
      const std::string vehicles = with(vehicles_csv, fault.old_part, fault.new_part);
      EXPECT_THAT(refusal_of([&] { load_fleet(vehicles); }), HasSubstr(fault.message));
    }
  }

  StatedSolution plan(const std::string& text, const std::string& vehicles = vehicles_csv) {
    return read_solution(save("plan", text), load_fleet(vehicles, with(day_csv, "van-2", "")));
  }
};

TEST_F(FleetTables, GiveEachVehicleItsTerms) {
  const std::vector<Vehicle> fleet = load_fleet(vehicles_csv).problem().fleet;
  const Vehicle van{.id = "van",
                    .count = 2,
                    .capacity = {10},
                    .start = 0,
                    .shift = {420, 960},
                    .max_duration = 480,
                    .breaks = {{{30, {690, 780}}}},
                    .fixed_cost = 50,
                    .cost_per_time = 18 * (1.0 / 60),
                    .speed = 0.5,
                    .skills = {"cold", "lift"},
                    .reloads_at = std::vector{0},
                    .source = options.fleet.string() + ":2"};
  const Vehicle bike{.id = "bike",
                     .count = {},
                     .capacity = {2.5},
                     .start = 1,
                     .open_end = true,
                     .max_distance = 40,
                     .speed = 0.25,
                     .reloads_at = std::vector{0, 1},
                     .source = options.fleet.string() + ":3"};
  EXPECT_THAT(fleet, ElementsAre(van, bike));
}

TEST_F(FleetTables, GiveEachStopItsTerms) {
  const std::vector<Stop> stops = load_fleet(vehicles_csv).problem().stops;
  EXPECT_TRUE(stops[1].is_depot);
  EXPECT_THAT(stops[2].more_windows, ElementsAre(Window{840, 900}));
  EXPECT_THAT(stops[2].collect, ElementsAre(1));
  EXPECT_THAT(stops[2].skills, ElementsAre("cold"));
  EXPECT_EQ(stops[2].release, 420);
  EXPECT_EQ(stops[2].vehicle, "van-2");
  EXPECT_EQ(stops[2].group, "");
  EXPECT_THAT(stops[3].skills, IsEmpty());
  EXPECT_EQ(stops[3].priority, 3);
  EXPECT_EQ(stops[3].prize, 12.5);
  EXPECT_EQ(stops[4].group, "g");
}

TEST_F(FleetTables, RefuseAContradictionByItsLine) {
  expect_fleet_refusals({
      {",H,open", ",Hub,open", "fleet:3: the depot \"Hub\" is unknown"},
      {"D;H", "D;Hub", "fleet:3: the depot \"Hub\" is unknown"},
      {"10,D", "10,A", "fleet:2: vehicle van has stop A as a depot"},
      {"11:30-13:00", "17:00-17:30",
       "fleet:2: vehicle van has a break from 17:00 to 17:30, outside"},
      {"0:30@", "0:30 at ", "fleet:2: the break"},
      {"07:00-16:00", "19:00-22:00", "fleet:2: vehicle van can start at 19:00"},
      {"07:00-16:00", "7-16", "fleet:2: the hours are \"7-16\""},
      {"bike", "van", "fleet:3: the id \"van\" is already used on line 2"},
      {"bike", "van-1", "fleet:3: the id \"van-1\" is already that of a vehicle"},
      {"van,2", "van,1", R"(input:4: "A" needs the vehicle "van-2")"},
      {"2.5", "", "fleet:3: the capacity of \"bike\" is missing"},
      {"weight", "weight (m3)", "fleet:1: \"weight (m3)\" is not in a unit"},
      {"weight", "Capacity (pallets)", "fleet:1: \"Capacity (pallets)\" is not in a unit"},
      {"max_distance", "max_height", "fleet:1: the column \"max_height\" is not understood"},
      {"reload", "Skills", "fleet:1: two columns are named"},
  });
  options.fleet = save("fleet", vehicles_csv);
  expect_refusals(day_csv, {{"9,9,,,,,", "9,9,,,,,cold", "input:3: the depot, \"H\", has skills"},
                            {"06:00-18:00", "06:00-09:00 10:00-18:00", "input:2: the depot"}});
}

TEST_F(FleetTables, ColumnsAreKnownByTheirWordsAndUnits) {
  const Vehicle van = load_fleet(
                          "Truck ID,Payload (t),Working hours,Max shift (h),Avg speed (mph),Max "
                          "miles,Cost per mile,Plate\n"
                          "van,1.5,7am to 4pm,7.5,30,100,2,B-1234\n",
                          "Stop,Lat,Lon,Parcel weight (kg)\ndepot,1,1,0\nA,1.1,1,4\n")
                          .problem()
                          .fleet.front();
  constexpr double mile = 1.609344;
  EXPECT_EQ(van.id, "van");
  EXPECT_THAT(van.capacity, ElementsAre(1500));
  EXPECT_EQ(van.shift, (Window{420, 960}));
  EXPECT_EQ(van.max_duration, 450);
  EXPECT_DOUBLE_EQ(van.speed.value_or(0), 30 * mile / 60);
  EXPECT_DOUBLE_EQ(van.max_distance, 100 * mile);
  EXPECT_DOUBLE_EQ(van.cost_per_distance, 2 / mile);
}

TEST_F(FleetTables, ANightShiftTakesTheStopsIntoTheNextDay) {
  const Problem problem = load_fleet("id,shift,break,speed\nvan,22:00-06:00,0:30@01:00-02:00,30\n",
                                     "id,x,y,window\ndepot,0,0\nA,1,1,03:00-04:00\n")
                              .problem();
  EXPECT_EQ(problem.fleet[0].shift, (Window{1320, 1800}));
  EXPECT_EQ(problem.fleet[0].breaks, (std::vector<Break>{{30, {1500, 1560}}}));
  EXPECT_EQ(problem.stops[1].window, (Window{1620, 1680}));
}

TEST_F(FleetTables, NoteWhatHasNoEffect) {
  const std::string stops = with(day_csv, "B,,", "B,pickup,") + "Z,depot,1,1\n";
  EXPECT_EQ(load_fleet(vehicles_csv + "Total,3,12.5\n", stops).problem().fleet.size(), 2);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("the role \"pickup\" on line 5"),
                                 HasSubstr("only one stop of each group"),
                                 HasSubstr("may leave at midnight"),
                                 HasSubstr("line 4 is taken for a row of totals"),
                                 HasSubstr("no vehicle starts, ends or reloads: Z"),
                                 HasSubstr("priorities count only with `allow_unserved`")));
}

TEST_F(FleetTables, AnEmptyCellTakesTheOptionsValue) {
  options.max_length = 25;
  options.max_duration = 300;
  options.breaks = {{15, {600, 660}}};
  const Instance instance = load_fleet(vehicles_csv);
  const Vehicle& van = instance.fleet()[0].terms;
  const Vehicle& bike = instance.fleet()[2].terms;
  EXPECT_EQ(van.max_distance, 25);
  EXPECT_EQ(bike.max_distance, 40);
  EXPECT_EQ(instance.problem().max_length, unlimited);
  EXPECT_EQ(van.max_duration, 480);
  EXPECT_EQ(bike.max_duration, 300);
  EXPECT_EQ(bike.breaks, options.breaks);
  expect_fleet_refusals(
      {{"open,", "open,12:00-18:00", "fleet:3: the `breaks` from 10:00 to 11:00"}});
}

TEST_F(FleetTables, APlanFollowsItsVehiclesIds) {
  EXPECT_EQ(plan("vehicle,id\nbike-1,B\nvan-2,A\n").routes, (Routes{{}, {2}, {3}}));
  EXPECT_EQ(plan("route,vehicle,id\n1,,A\n1,van-2,B\n").routes, (Routes{{}, {2, 3}}));
  EXPECT_THAT(refusal_of([&] { plan("route,vehicle,id\n1,van-1,A\n1,van-2,B\n"); }),
              HasSubstr("plan:3: route 1 is on the vehicle \"van-2\""));
}

TEST_F(FleetTables, APlanSurvivesAChangeOfCount) {
  EXPECT_EQ(plan("vehicle,id\nvan,A\n").routes, (Routes{{2}}));
  EXPECT_EQ(plan("vehicle,id\nvan-1,A\n", with(vehicles_csv, "van,2", "van,1")).routes,
            (Routes{{2}}));
}

TEST_F(FleetTables, ARemovedVehiclesRouteGoesToNoOther) {
  const std::string record = R"({"routes":[{"number":2,"vehicle":2,"stops":["A"]}]})";
  EXPECT_THAT(plan(record, "id,weight,speed\n1,9,30\n3,9,30\n").unknown_vehicles, ElementsAre("2"));
  EXPECT_EQ(plan(record).routes, (Routes{{}, {2}}));
}

TEST_F(FleetTables, AnotherDepotAtARoutesEndIsAReloadOrAFault) {
  EXPECT_EQ(plan("Route #3: 0 3\n").routes, (Routes{{}, {}, {0, 3}}));
  EXPECT_EQ(plan("Route #3: 1 3\n").routes, (Routes{{}, {}, {3}}));
  EXPECT_THAT(plan("Route #1: 1 2 0\n").wrong_depots,
              ElementsAre("route 1 (van-1): it must start at D, not at H"));
}

using VrplibFleet = Scratch;

const std::string nodes_vrp =
    "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nVEHICLES: 2\n"
    "NODE_COORD_SECTION\n1 0 0\n2 5 5\n3 1 2\n4 4 1\n";
const std::string demands_vrp = nodes_vrp + "DEMAND_SECTION\n1 0\n2 0\n3 3\n4 2\n";

TEST_F(VrplibFleet, SectionsHaveALineForEachVehicle) {
  const std::string text = demands_vrp +
                           "CAPACITY_SECTION\n1 3\n2 5\nVEHICLES_DEPOT_SECTION\n1 1\n2 2\n"
                           "VEHICLES_MAX_DISTANCE: 70\nVEHICLES_MAX_RELOADS_SECTION\n1 2\n2 0\n"
                           "VEHICLES_RELOAD_DEPOT_SECTION\n1 1 2\n2\nDEPOT_SECTION\n1\n2\n";
  const std::vector<Vehicle> fleet = read(text).fleet;
  EXPECT_EQ(most_trips(fleet[0]), 3);
  EXPECT_EQ(most_trips(fleet[1]), 1);
  EXPECT_EQ(fleet[1].start, 1);
  EXPECT_EQ(fleet[1].max_distance, 70);
  EXPECT_THAT(fleet[1].capacity, ElementsAre(5));
  expect_refusals(text,
                  {{"2 2\nV", "2 3\nV", "input:19: node 3 is no depot"},
                   {"2 2\nV", "3 2\nV", "input:19: the vehicle's number"},
                   {"2 2\nV", "V", "has no line for vehicle 2"},
                   {"VEHICLES: 2", "VEHICLES: 3", "has 2 vehicles, but VEHICLES is 3"},
                   {"VEHICLES: 2", "CAPACITY: 9", "input:3: give CAPACITY or CAPACITY_SECTION"}});
}

TEST_F(VrplibFleet, OptionsOverrideFieldsButWeakenNoType) {
  options.vehicles = 3;
  options.collections_last = true;
  const Instance instance = load(demands_vrp +
                                 "TYPE: VRPB\nCAPACITY: 5\nVEHICLES_MAX_RELOADS: 1\n"
                                 "BACKHAUL_SECTION\n1 0\n2 1\n3 0\n4 0\n");
  EXPECT_EQ(instance.fleet().size(), 3);
  EXPECT_EQ(instance.problem().collections, Collections::after_deliveries);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("VEHICLES_MAX_RELOADS has no effect")));
}

TEST_F(VrplibFleet, PairsAreShipmentsOrAmounts) {
  const std::string head = nodes_vrp + "CAPACITY: 5\nPICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n";
  const Problem paired = read(head + "2 1 0 99 0 0 0\n3 -4 5 50 2 4 0\n4 4 0 99 0 0 3\n");
  ASSERT_EQ(paired.shipments.size(), 1);
  EXPECT_EQ(paired.shipments[0].pickup, 3);
  EXPECT_EQ(paired.stops[2].window, (Window{5, 50}));
  const Problem both =
      read(head + "2 0 0 99 0 1 2\n3 0 0 99 0 0 1\n4 0 0 99 0 3 0\nTYPE: VRPSPD\n");
  EXPECT_THAT(both.stops[1].collect, ElementsAre(1));
  EXPECT_THAT(both.stops[1].demand, ElementsAre(2));
}

}  // namespace
}  // namespace ruta::testing
