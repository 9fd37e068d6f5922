#include "scratch.hpp"

namespace ruta::testing {
namespace {

class Dialects : public Scratch {
 protected:
  static std::string two_nodes(const std::string& fields, const std::string& a,
                               const std::string& b) {
    return "DIMENSION: 2\n" + fields + "\nNODE_COORD_SECTION\n1 " + a + "\n2 " + b + "\n";
  }
  double distance(const std::string& type, const std::string& a, const std::string& b) {
    return load(two_nodes("EDGE_WEIGHT_TYPE: " + type, a, b)).true_distance(0, 1);
  }
};

TEST_F(Dialects, LkhsDistancesAreAsItDefinesThem) {
  EXPECT_EQ(distance("FLOOR_2D", "0 0", "2 2"), 2);
  EXPECT_EQ(distance("FLOOR_2D\nSCALE: 10", "0 0", "2 2"), 28);
  EXPECT_EQ(distance("EXACT_2D", "0 0", "2 2"), 2828);
  EXPECT_EQ(distance("CEIL_3D", "0 0 0", "1 1 2"), 3);
  EXPECT_EQ(distance("TOR_2D\nGRID_SIZE: 100", "1 2", "98 98"), 5);
  EXPECT_EQ(distance("XRAY1", "359 0 0", "1 1.5 0"), 200);
  EXPECT_EQ(distance("XRAY2", "359 0 0", "1 3 0"), 200);
  EXPECT_EQ(distance("GEOM", "0 10", "90 10"), 10'019'149);
  // Paris to Washington, Meeus's own example: 6181.63 km.
  EXPECT_NEAR(distance("GEOM_MEEUS", "48.836389 2.337222", "38.921389 -77.065556"), 6'181'630, 10);
  EXPECT_EQ(distance("GEO_MEEUS", "48.5018 2.2023", "38.5528 -77.0393"), 6182);
}

TEST_F(Dialects, AScaleHoldsForTimesAndLimitsToo) {
  const Problem problem =
      read(two_nodes("EDGE_WEIGHT_TYPE: EUC_2D\nSCALE: 10\nDISTANCE: 30\nSERVICE_TIME: 2", "0 0",
                     "3 4") +
           "TIME_WINDOW_SECTION\n1 0 50\n2 6 9\n");
  EXPECT_EQ(problem.max_length, 300);
  EXPECT_EQ(problem.stops[1].service, 20);
  EXPECT_EQ(problem.stops[1].window, (Window{60, 90}));
  EXPECT_THAT(refusal(two_nodes("EDGE_WEIGHT_TYPE: GEO\nSCALE: 10", "0 0", "3 4")),
              HasSubstr("does not apply to GEO"));
}

TEST_F(Dialects, OptaPlannerNamesItsUnitAndItsTowns) {
  const Problem problem = read(two_nodes(
      "EDGE_WEIGHT_TYPE: EUC_2D\nEDGE_WEIGHT_UNIT_OF_MEASUREMENT: km", "0 0 GENT", "3 4 AALST"));
  EXPECT_EQ(problem.distance_unit, "km");
  EXPECT_THAT(problem.stops[1].details, ElementsAre("AALST"));
}

TEST_F(Dialects, EofEndsTheFile) {
  EXPECT_EQ(
      read(two_nodes("EDGE_WEIGHT_TYPE: EUC_2D", "0 0", "3 4") + "EOF\nDistance 5\n").max_length,
      unlimited);
  EXPECT_THAT(notes, ElementsAre(HasSubstr(":7: \"Distance 5\" comes after EOF")));
}

}  // namespace
}  // namespace ruta::testing
