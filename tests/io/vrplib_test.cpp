#include <map>

#include "scratch.hpp"

namespace ruta::testing {
namespace {

using Vrplib = Scratch;

const std::string small_vrp = R"(NAME : small
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 20
NODE_COORD_SECTION
1 0 0
2 1.5 2
3 -6 8
DEMAND_SECTION
1 0
2 9
3 0.1
DEPOT_SECTION
1
-1
EOF
)";
const std::vector<double> small_numbers{0, 0, 0, 1.5, 2, 9, -6, 8, 0.1};

TEST_F(Vrplib, ReadsTheSameHoweverItIsSaved) {
  std::string lower = small_vrp;
  std::ranges::transform(lower, lower.begin(), [](char c) { return std::tolower(c); });
  std::string utf16;
  for (const char c : small_vrp) utf16 += {c, '\0'};
  for (const std::string& text :
       {small_vrp,
        lower,
        utf16,
        "\xFF\xFE" + utf16,
        "\xEF\xBB\xBF" + small_vrp,
        "\xFE\xFF" + std::string(1, '\0') + utf16.substr(0, utf16.size() - 1),
        with_all(small_vrp, '\n', " \r\n"),
        with_all(small_vrp, '\n', "\r"),
        with_all(small_vrp, '\n', "\n\n"),
        with_all(small_vrp, ' ', "\t"),
        with_all(small_vrp, ' ', "\u00A0"),
        with_all(small_vrp, ':', ""),
        with(small_vrp, "-1\nEOF\n", ""),
        with(small_vrp, "DEPOT_SECTION\n1\n-1\n", ""),
        with(small_vrp, "DEPOT_SECTION\n1\n-1", "DEPOT_SECTION: 1 -1"),
        with(small_vrp, "1 0\n2 9\n3 0.1", "1 0 2 9 3 1e-1"),
        with(small_vrp, "2 9\n3 0.1", "3 0.1\n2 9\n-1"),
        with(small_vrp, "1 0 0\n2 1.5 2", "2 1.5 2\n1 0 0"),
        with(with(small_vrp, "CAPACITY : 20\n", ""), "EOF", "CAPACITY : 20"),
        "# Monday\nCOMMENT : id, x, y by J\xFCrgen\n" + small_vrp}) {
    const Problem problem = read(text);
    EXPECT_EQ(numbers_of(problem), small_numbers) << text;
    EXPECT_THAT(ids_of(problem), ElementsAre("1", "2", "3"));
    EXPECT_THAT(problem.capacity, ElementsAre(20));
  }
}

TEST_F(Vrplib, TakesIdsFromZeroAndAnyDepot) {
  const std::string text =
      "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n0 0 0\n1 3 4\nDEPOT_SECTION\n1";
  EXPECT_THAT(ids_of(read(text)), ElementsAre("0", "1"));
  EXPECT_EQ(read(text).depot, 1);
  options.depot = "0";
  EXPECT_EQ(read(text).depot, 0);
}

TEST_F(Vrplib, MeasuresEachTypeOfDistance) {
  const std::map<std::string, double> distances{{"EUC_2D", 5},  {"CEIL_2D", 6}, {"MAN_2D", 7},
                                                {"MAX_2D", 4},  {"ATT", 2},     {"EUC_3D", 13},
                                                {"MAN_3D", 19}, {"MAX_3D", 12}};
  for (const auto& [type, distance] : distances) {
    const Instance instance =
        load("TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: " + type + "\nNODE_COORD_SECTION\n" +
             (type.ends_with("3D") ? "1 0 0 0\n2 3 4.2 12" : "1 0 0\n2 3 4.2"));
    EXPECT_EQ(instance.true_distance(0, 1), distance) << type;
    EXPECT_EQ(instance.problem().vehicles, 1);
  }
}

TEST_F(Vrplib, ReadsEachLayoutOfAMatrix) {
  const std::string head = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ";
  const std::map<std::string, std::string> layouts{
      {"FULL_MATRIX", "inf 12 13 14 12 -1 23 24\n13 23 0 34 14 24 34 0"},
      {"UPPER_ROW", "12 13 14 23 24 34"},
      {"LOWER_ROW", "12 13 23 14 24 34"},
      {"UPPER_COL", "12 13 23\n14 24 34"},
      {"LOWER_COL", "12 13 14 23 24 34"},
      {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
      {"LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"},
      {"UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"},
      {"LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"}};
  for (const auto& [layout, values] : layouts) {
    EXPECT_THAT(read(head + layout + "\nEDGE_WEIGHT_SECTION\n" + values).distances,
                ElementsAre(0, 12, 13, 14, 12, 0, 23, 24, 13, 23, 0, 34, 14, 24, 34, 0))
        << layout;
  }
  const std::string one_way =
      with(head, "4", "2") + "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1.25\n5e9 0";
  EXPECT_THAT(read(one_way).distances, ElementsAre(0, 1.25, 5e9, 0));
  expect_refusals(one_way, {{"FULL_MATRIX", "LOWER_ROW", ":4: EDGE_WEIGHT_SECTION has 4 values"},
                            {"2", "20000", "with DIMENSION 20000 needs 400000000"},
                            {"2", "20001", ":1: DIMENSION is 20001"},
                            {"5e9", "-3", ":6: a distance is negative"}});
}

TEST_F(Vrplib, ReadsLimitsTimesAndSeveralLoads) {
  std::string text = with(small_vrp, "CAPACITY : 20",
                          "CAPACITY : 20 3\nVEHICLES : 2\nDISTANCE : 99.5\nSERVICE_TIME : 4");
  text = with(text, "1 0\n2 9\n3 0.1", "1 0 0\n2 9 1\n3 5 2");
  text = with(text, "EOF", "TIME_WINDOW_SECTION\n1 0 inf\n2 09:30 10:00\n3 0 2:00PM");
  EXPECT_THAT(refusal(text), HasSubstr("`speed`"));
  options.speed = 30;
  const Problem problem = read(text);
  EXPECT_THAT(problem.stops[2].demand, ElementsAre(5, 2));
  EXPECT_EQ(problem.vehicles, 2);
  EXPECT_EQ(problem.max_length, 99.5);
  EXPECT_EQ(problem.stops[0].service, 0);
  EXPECT_EQ(problem.stops[1].service, 4);
  EXPECT_EQ(problem.stops[1].window.opens, 570);
  EXPECT_EQ(problem.stops[2].window.closes, 840);
  EXPECT_EQ(problem.speed, 0.5);
}

TEST_F(Vrplib, OptionsOverrideTheFile) {
  EXPECT_EQ(load(small_vrp).true_distance(0, 1), 3);
  options = {.rounding = Rounding::exact,
             .capacity = {9.5},
             .vehicles = 4,
             .open_routes = true,
             .max_stops = 2,
             .max_length = 70};
  const Instance instance = load(with(small_vrp, "EOF", "VEHICLES: 1\nDISTANCE: 5"));
  EXPECT_EQ(instance.true_distance(0, 1), 2.5);
  EXPECT_THAT(instance.problem().capacity, ElementsAre(9.5));
  EXPECT_EQ(instance.problem().vehicles, 4);
  EXPECT_EQ(instance.problem().max_stops, 2);
  EXPECT_EQ(instance.problem().max_length, 70);
  EXPECT_TRUE(instance.problem().open_routes);
}

TEST_F(Vrplib, RefusalsNameTheLineAndTheCause) {
  expect_refusals(
      small_vrp,
      {{"CVRP", "CARP", "input:2: TYPE \"CARP\" is not supported"},
       {"CVRP", "PDPTW", ":2: TYPE PDPTW needs a PICKUP_AND_DELIVERY_SECTION"},
       {"CVRP", "VRPTW", ":2: TYPE VRPTW needs a TIME_WINDOW_SECTION"},
       {": 3", ": 2000000000", ":3: DIMENSION is \"2000000000\", which is not between 1 and"},
       {": 3", ": 999999", ":6: NODE_COORD_SECTION has 3 nodes, but DIMENSION is 999999"},
       {": 3", ": 2", ":6: NODE_COORD_SECTION has 3 nodes, but DIMENSION is 2"},
       {"EUC_2D", "SPECIAL", ":4: EDGE_WEIGHT_TYPE \"SPECIAL\" is not supported"},
       {"CAPACITY : 20\n", "", ":9: the demands need a CAPACITY"},
       {"1.5 2", "1,5 2", ":8: x is \"1,5\", which is not a number"},
       {"1.5 2", "nan 2", ":8: x is \"nan\""},
       {"1.5 2\n3", "1.5\n2 3", ":8: NODE_COORD_SECTION needs an id and 2 values"},
       {"3 -6", "2 -6", ":9: node 2 is already given on line 8"},
       {"2 9", "7 9", ":12: there is no node 7"},
       {"2 9", "2 -9", ":12: the demand is negative"},
       {"3 0.1\n", "", ":10: DEMAND_SECTION has 2 nodes"},
       {"1\n-1", "2\n-1", ":12: the depot, \"2\", has a demand"},
       {"1\n-1", "1\n2\n-1", ":16: DEPOT_SECTION has several depots"},
       {"EOF", "CAPACITY : 30", ":17: CAPACITY is already given on line 5"},
       {"EOF", "VEHICLES_MAX_HEIGHT : 5", ":17: \"VEHICLES_MAX_HEIGHT\" is not supported"},
       {"EOF", "AXLE_WEIGHT_SECTION\n2", ":17: \"AXLE_WEIGHT_SECTION\" is not supported"},
       {"EOF", "EDGE_WEIGHT_SECTION\n1 2 3", "needs EDGE_WEIGHT_TYPE EXPLICIT"},
       {"EOF", "TIME_WINDOW_SECTION\n1 0 9\n2 480 420\n3 0 9",
        ":19: the window closes at 420, before it opens at 480"}});
}

TEST_F(Vrplib, SaysWhatAnUnreadableFileIs) {
  EXPECT_THAT(refusal(" \n"), HasSubstr("input: the file is empty"));
  EXPECT_THAT(refusal("\xD0\xCF\x11\xE0"), HasSubstr("an old or an encrypted Excel workbook"));
  EXPECT_THAT(refusal("Dear all,\nhello"), HasSubstr("this is no VRPLIB"));
  EXPECT_THAT(refusal_of([&] { read_instance(folder / "absent"); }),
              HasSubstr("absent: cannot read"));
  EXPECT_THAT(refusal_of([&] { read_instance(folder); }), HasSubstr("directory"));
}

using SolomonFile = Scratch;

TEST_F(SolomonFile, HasWindowsAndExactDistances) {
  const std::string text =
      "R7\n\nVEHICLE\nNUMBER CAPACITY\n 2 20\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD.\n"
      "0 0 0 0 0 100 0\n1 1.5 2 5 10 20 3\n";
  const Instance instance = load(text);
  const Stop& stop = instance.problem().stops[1];
  EXPECT_EQ(instance.true_distance(0, 1), 2.5);
  EXPECT_EQ(instance.problem().vehicles, 2);
  EXPECT_THAT(instance.problem().capacity, ElementsAre(20));
  EXPECT_THAT((std::vector{stop.demand[0], stop.window.opens, stop.window.closes, stop.service}),
              ElementsAre(5, 10, 20, 3));
  expect_refusals(text, {{"20 3", "20", ":10: a stop needs 7 values"},
                         {"1 1.5", "0 1.5", ":10: the id \"0\" is already used on line 9"},
                         {"2 5", "2 -5", ":10: the demand of \"1\" is negative"},
                         {" 2 20\n", "", "the number of vehicles and their capacity"}});
}

TEST_F(SolomonFile, LiAndLimPairPickupsWithDeliveries) {
  const std::string text = "2 20 0\n0 0 0 0 0 99 0 0 0\n1 3 4 -5 0 90 2 2 0\n2 6 8 5 0 50 2 0 1\n";
  const Problem problem = read(text);
  ASSERT_EQ(problem.shipments.size(), 1);
  EXPECT_EQ(problem.shipments[0].pickup, 2);
  EXPECT_EQ(problem.shipments[0].delivery, 1);
  EXPECT_THAT(problem.shipments[0].amount, ElementsAre(5));
  EXPECT_THAT(problem.stops[2].demand, ElementsAre(0));
  expect_refusals(text, {{"-5", "-4", ":4: \"2\" picks up 5, but \"1\" receives 4"},
                         {"2 2 0", "2 9 0", ":3: no stop has the id \"9\""},
                         {"2 0 1", "2 0 0", ":3: the stop is paired with 2, which is not"}});
}

}  // namespace
}  // namespace ruta::testing
