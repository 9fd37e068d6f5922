#include "scratch.hpp"

namespace ruta::testing {
namespace {

class StopTable : public Scratch {
 protected:
  StopTable() { options.capacity = {5000}; }
};

const std::string small_csv = "id,x,y,demand\ndepot,0,0,0\nGràcia,1.5,-2,1200.5\nB,6,8,3\n";

TEST_F(StopTable, ReadsTheSameHoweverItIsSaved) {
  const std::string european = with_all(with_all(small_csv, ',', ";"), '.', ",");
  for (const std::string& text :
       {small_csv, european, with_all(small_csv, ',', "\t"), with_all(small_csv, ',', " , "),
        with_all(small_csv, '\n', ",,\r\n,,,\r\n"), "sep=;\n" + european,
        "Stops, by name\n\nExported:,today\n" + small_csv, with(small_csv, "à", "\xE0"),
        with(small_csv, "1200.5", "\"1,200.5\""), with(european, "1200,5", "1.200,5"),
        with(european, "1200,5", "1\u202F200,5"), with(small_csv, "-2", "\u22122"),
        with(small_csv, "id,x,y,demand", "\"Name\", X ,Y,\"DEMAND\n(kg)\""),
        std::string("Note,demand,y,x,stop\n,,0,0,depot\n\"a,\n\"\"b\",1200.5,-2,1.5,Gràcia\n"
                    "5\" pipe,3,8,6,B")}) {
    const Problem problem = read(text);
    EXPECT_THAT(numbers_of(problem), ElementsAre(0, 0, 0, 1.5, -2, 1200.5, 6, 8, 3)) << text;
    EXPECT_THAT(ids_of(problem), ElementsAre("depot", "Gràcia", "B"));
  }
}

TEST_F(StopTable, AsksRatherThanGuessAThousandsMark) {
  const std::string unclear = "id;x;y;demand\ndepot;0;0;0\nA;1;2;1.200\n";
  EXPECT_THAT(refusal(unclear),
              AllOf(HasSubstr(":3: demand is \"1.200\", which may mean 1.2 or 1200"),
                    HasSubstr("`decimal_mark`")));
  EXPECT_THAT(read(with(unclear, "A;1", "A;1,5")).stops[1].demand, ElementsAre(1200));
  EXPECT_THAT(read(with(unclear, "A;1", "A;1.5")).stops[1].demand, ElementsAre(1.2));
  EXPECT_THAT(read(with_all(unclear, ';', ",")).stops[1].demand, ElementsAre(1.2));
  EXPECT_THAT(refusal(with(unclear, "A;1;2", "A;1.5;2,5")), HasSubstr("may mean"));
  options.decimal_mark = ',';
  EXPECT_THAT(read(unclear).stops[1].demand, ElementsAre(1200));
  EXPECT_THAT(refusal(with(unclear, "A;1", "A;1.5")), HasSubstr("with that `decimal_mark`"));
}

TEST_F(StopTable, AsksForACodePageThatIsNotWestern) {
  read(with(small_csv, "à", "\xE0"));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("read as Windows-1252")));
  EXPECT_THAT(refusal(with(small_csv, "B", "\xE9")), HasSubstr(":4: the text is neither UTF-8"));
  const std::string cyrillic = with(small_csv, "Gràcia", "\xCE\xEC\xF1\xEA");
  EXPECT_THAT(refusal(cyrillic), AllOf(HasSubstr("input:3:"), HasSubstr("`encoding`")));
  options.encoding = "cp1251";
  EXPECT_EQ(load(cyrillic).id(1), "Омск");
  options.encoding = "no-such";
  EXPECT_THAT(refusal(small_csv), HasSubstr("`encoding` no-such is unknown"));
}

TEST_F(StopTable, DecodesCharactersThatSpanBlocks) {
  std::string text = "id,x,y,demand\ndepot,0,0,0\n";
  for (int stop = 1; stop <= 900; ++stop) text += "東京" + std::to_string(stop) + ",1,1,1\n";
  const Instance instance = load(text);
  for (int stop = 1; stop <= 900; ++stop)
    ASSERT_EQ(instance.id(stop), "東京" + std::to_string(stop));
}

TEST_F(StopTable, TellsARowOfTotalsFromAStopNamedTotal) {
  for (const char* totals : {"Total,7.5,6,1203.5", "SUM:,,,1203.5", "Total"}) {
    EXPECT_EQ(load(small_csv + totals).size(), 3) << totals;
    EXPECT_THAT(notes, ElementsAre(HasSubstr("line 5 is taken for a row of totals")));
  }
  EXPECT_EQ(load(small_csv + "Total,1,1,40").size(), 4);
}

TEST_F(StopTable, FindsTheDepot) {
  const std::string text = "id,x,y,demand\nA,0,0,0\nB,1,1,0\nDepot,2,2,0\n";
  EXPECT_EQ(read(text).depot, 2);
  EXPECT_EQ(read(with(text, "Depot", "C")).depot, 0);
  options.depot = "B";
  EXPECT_EQ(read(text).depot, 1);
  options.depot = "Z";
  EXPECT_THAT(refusal(text), HasSubstr("`depot` \"Z\" is no stop's id"));
}

TEST_F(StopTable, MeasuresGreatCircles) {
  const std::string text = "Name,Longitude,Lat,Demand\ndepot,100,0,0\nPole,100,90°,1\n";
  EXPECT_NEAR(load(text).true_distance(0, 1), 6371.0088 * 3.14159265358979 / 2, 1e-6);
  expect_refusals(text, {{"Longitude,Lat", "Lat,Lng", ":2: the latitude is \"100\""},
                         {"Longitude", "Where", ":1: there is a column for latitude but none"}});
}

TEST_F(StopTable, MatchesLoadsWithCapacities) {
  const std::string text = "id,x,y,demand,volume,phone\ndepot,0,0,0,0\nA,1,1,5,0.25,555\n";
  EXPECT_THAT(read(text).stops[1].demand, ElementsAre(5));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("no capacity is given for \"volume\"")));
  EXPECT_THAT(refusal(with(text, "demand", "weight")), HasSubstr("each of \"weight\", \"volume\""));
  options.capacity = {10, 2};
  EXPECT_THAT(read(text).stops[1].demand, ElementsAre(5, 0.25));
  EXPECT_THAT(read(text).load_names, ElementsAre("demand", "volume"));
  options.capacity = {};
  EXPECT_THAT(refusal(text), HasSubstr("`capacity`"));
}

TEST_F(StopTable, ReadsWindows) {
  const std::string text =
      "id,x,y,demand,opens,closes,service\ndepot,0,0,0,,,\nA,3,4,1,9:30,12:15:30 PM,0:10\n"
      "B,1,1,1,12:05 am,25:00,7.5\n";
  EXPECT_THAT(refusal(text), HasSubstr("the times need `speed`"));
  options.speed = 30;
  const Instance instance = load(text);
  std::vector<double> times;
  for (const Stop& stop : instance.problem().stops) {
    times.insert(times.end(), {stop.window.opens, stop.window.closes, stop.service});
  }
  EXPECT_THAT(times, ElementsAre(0, unlimited, 0, 570, 735.5, 10, 5, 1500, 7.5));
  EXPECT_EQ(instance.true_travel_time(0, 1), 10);
  expect_refusals(text, {{"25:00", "17", ":4: the closing time is \"17\", but earlier times"},
                         {"9:30", "9:75", ":3: the opening time is \"9:75\""},
                         {"9:30", "13:00", ":3: the window closes at 12:15:30 PM, before"}});
  const Instance plain = load("id,x,y,demand,window\ndepot,0,0,0\nA,30,0,1,5 - 20.5\n");
  EXPECT_EQ(plain.problem().stops[1].window.closes, 20.5);
  EXPECT_EQ(plain.true_travel_time(0, 1), 1);
}

TEST_F(StopTable, PairsPickupsWithDeliveries) {
  const std::string text =
      "id,x,y,demand,deliver_to,pickup_from\ndepot,0,0,0\nA,1,1,4,B\nB,2,2,,,A\nC,3,3,-2,,D\nD,4,4,"
      "2\n";
  const Problem problem = read(text);
  ASSERT_EQ(problem.shipments.size(), 2);
  EXPECT_THAT(problem.shipments[0], ::testing::FieldsAre(1, 2, ElementsAre(4)));
  EXPECT_THAT(problem.shipments[1], ::testing::FieldsAre(4, 3, ElementsAre(2)));
  expect_refusals(text, {{"4,B", "4,Z", ":3: no stop has the id \"Z\""},
                         {"4,B", "4,A", ":3: a pickup and its delivery must be two stops"},
                         {"4,B", "4,depot", R"(:3: both "A" and "depot" have several shipments)"},
                         {",,D", ",,A", ":3: \"A\" has a demand of 4, but its shipments come to 2"},
                         {"-2", "3", ":5: \"D\" picks up 2, but \"C\" receives 3"}});
}

TEST_F(StopTable, ShipmentsMayShareAPlace) {
  const Problem problem =
      read("id,x,y,demand,deliver_to\ndepot,0,0,0\nMill,1,1,,A;B\nA,2,2,3\nB,3,3,4\n");
  EXPECT_THAT(ids_of(problem), ElementsAre("depot", "Mill", "A", "B", "Mill (2)"));
  EXPECT_THAT(problem.shipments, ElementsAre(::testing::FieldsAre(1, 2, ElementsAre(3)),
                                             ::testing::FieldsAre(4, 3, ElementsAre(4))));
}

TEST_F(StopTable, RefusalsNameTheLineAndTheCause) {
  expect_refusals(small_csv,
                  {{"B,", "Gràcia,", ":4: the id \"Gràcia\" is already used on line 3"},
                   {"B,", ",", ":4: the id is missing"},
                   {"1.5", "1,5", ":3: the row has 5 cells for 4 columns"},
                   {"1.5", "#N/A", ":3: x is \"#N/A\", which is not a number"},
                   {"8,3", "8,", ":4: the demand of \"B\" is missing"},
                   {"8,3", "8,-3", ":4: the demand of \"B\" is negative"},
                   {"B,6,8", "B,,", ":4: \"B\" has no coordinates"},
                   {"B,", "\"B,", ":4: a quote is never closed"},
                   {"Gràcia,1.5,-2,1200.5\nB", "\"A,1,1,1\n\"B", ":3: a quote is not closed"},
                   {"demand", "demand,X", ":1: two columns are named \"x\""},
                   {"demand", "orders", ":1: `capacity` is given, but no column"},
                   {"depot,0,0,0", "A,0,0,1", ":2: which stop is the depot?"}});
}

using StopTableSlow = StopTable;

TEST_F(StopTableSlow, RefusesOverAMillionStops) {
  std::string text = "id,x,y,demand\n";
  for (int stop = 0; stop <= most_stops; ++stop) text += "A\n";
  EXPECT_THAT(refusal(text), HasSubstr(":1000002: there are over 1000000 stops"));
}

class CompanionFile : public Scratch {
 protected:
  Problem with_matrix(const std::string& matrix, const std::string& stops = "id\ndepot\nA\nB\n") {
    options.matrix = save("matrix", matrix);
    return read(stops);
  }
  Problem with_rules(const std::string& rules) {
    options.rules = save("rules", rules);
    return read("id,x,y\ndepot,0,0\nA,1,1\nB,2,2\n\"C, Ltd\",3,3\nD E,4,4\n");
  }
};

TEST_F(CompanionFile, MatrixIsReadByIdNotByPosition) {
  for (const char* matrix :
       {",depot,A,B\ndepot,0,1.5,2\nA,3,-,4\nB,5,6,0\n",
        "Road km\n\nid;B;Z;depot;A\nA;4;9;3;\nZ;9;9;9;9\ndepot;2;9;0;1,5\nB;0;9;5;6\n",
        "depot,A,B\ndepot,0,1.5,2\nA,3,0,4\nB,5,6,0\n",
        "to,time,From,Distance\nA,9,depot,1.5\nB,9,depot,2\ndepot,9,A,3\nB,9,A,4\ndepot,9,B,5\n"
        "A,9,B,6\n"}) {
    EXPECT_THAT(with_matrix(matrix).distances, ElementsAre(0, 1.5, 2, 3, 0, 4, 5, 6, 0)) << matrix;
  }
  EXPECT_THAT(with_matrix(",3,1,2\n1,2,0,1\n2,3,1,0\n3,0,2,3\n", "id\n1\n2\n3\n").distances,
              ElementsAre(0, 1, 2, 1, 0, 3, 2, 3, 0));
}

TEST_F(CompanionFile, MatrixMayBeATriangleButHaveNoOtherGap) {
  EXPECT_THAT(with_matrix(",depot,A,B\nA,1\nB,2,3\n").distances,
              ElementsAre(0, 1, 2, 1, 0, 3, 2, 3, 0));
  EXPECT_THAT(notes, Contains(HasSubstr("one way only")));
  const auto fault = [&](const char* matrix) { return refusal_of([&] { with_matrix(matrix); }); };
  EXPECT_THAT(fault(",depot,A,B\ndepot,0,1,2\nA,3,0,\nB,5,6,0\n"),
              HasSubstr("matrix: the distance from \"A\" to \"B\" is missing"));
  EXPECT_THAT(fault(",depot,A\ndepot,0,1\nA,3,0\n"), HasSubstr("no column has the id \"B\""));
  EXPECT_THAT(fault(",depot,A,B\nA,1\nB,2,3\nA,7\n"), HasSubstr("matrix:4: the distance from"));
  EXPECT_THAT(fault("from,to,km\ndepot,A,1\n"), HasSubstr("between \"B\" and 2 of the other"));
  EXPECT_THAT(fault("0,1\n1,0\n"), HasSubstr("needs a header with the stops' ids"));
}

TEST_F(CompanionFile, TravelTimesStandBesideDistances) {
  options.travel_times = save("times", "from,to,minutes\ndepot,A,7\nA,depot,9\n");
  const std::string stops = "id,x,y,closes\ndepot,0,0\nA,3,4,09:00\n";
  EXPECT_EQ(load(stops).true_travel_time(1, 0), 9);
  EXPECT_EQ(load(stops).true_distance(1, 0), 5);
  options.speed = 3;
  EXPECT_THAT(refusal(stops), HasSubstr("not both"));
}

TEST_F(CompanionFile, RulesNameStopsByTheirIds) {
  using ::testing::_;
  using ::testing::FieldsAre;
  EXPECT_THAT(
      with_rules("# Monday\ntogether: A, \"C, Ltd\"\n\nAPART B A\nat most 2: D E,A, B,\n").rules,
      ElementsAre(FieldsAre(Rule::Kind::together, ElementsAre(1, 3), _, HasSubstr("rules:2")),
                  FieldsAre(Rule::Kind::apart, ElementsAre(2, 1), _, HasSubstr("rules:4")),
                  FieldsAre(Rule::Kind::at_most, ElementsAre(4, 1, 2), 2, HasSubstr("rules:5"))));
  const auto fault = [&](const char* rules) { return refusal_of([&] { with_rules(rules); }); };
  EXPECT_THAT(fault("\napart: A, Z"), HasSubstr("rules:2: no stop has the id \"Z\""));
  EXPECT_EQ(fault("apart: D E; A\ntogether\tD E\tB"), "accepted");
  EXPECT_THAT(fault("apart: A Z"), HasSubstr("the id \"Z\""));
  EXPECT_THAT(fault("before: A, B"), HasSubstr("rules:1: \"before: A, B\" is no rule"));
  EXPECT_THAT(fault("apart: A, depot"), HasSubstr("is the depot"));
  EXPECT_THAT(fault("apart: A, B, A"), HasSubstr("names \"A\" twice"));
  EXPECT_THAT(fault("apart: A"), HasSubstr("at least two stops"));
  EXPECT_THAT(fault("at most: A, B"), HasSubstr("the limit"));
}

}  // namespace
}  // namespace ruta::testing
