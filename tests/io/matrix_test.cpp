#include "scratch.hpp"

namespace ruta::testing {
namespace {

class Matrices : public Scratch {
 protected:
  Problem with_matrix(const std::string& matrix,
                      const std::string& stops = "id\ndepot\nAlder\nB\n") {
    options.matrix = save("matrix", matrix);
    return read(stops);
  }
  std::string fault(const std::string& matrix) {
    return refusal_of([&] { with_matrix(matrix); });
  }
};

TEST_F(Matrices, NeedNoLabels) {
  const char* pairs =
      "Origin ID,Destination ID,Total_Minutes,Total_Kilometers\ndepot,Alder,9,1\ndepot,B,9,2\n"
      "Alder,depot,9,3\nAlder,B,9,4\nB,depot,9,5\nB,Alder,9,6\n";
  for (const char* matrix : {"B,depot,Alder\n0,5,6\n2,0,1\n4,3,0\n", "0 1 2\n3 0 4\n5 6 0\n",
                             "to\\from,depot,Alder,B\ndepot,0,3,5\nAlder,1,0,6\nB,2,4,0\n",
                             "B,depot,Alder,id\n2,0,1,depot\n4,3,0,Alder\n0,5,6,B\n",
                             "B,0,5,6\ndepot,2,0,1\nAlder,4,3,0\n", pairs}) {
    EXPECT_THAT(with_matrix(matrix).distances, ElementsAre(0, 1, 2, 3, 0, 4, 5, 6, 0)) << matrix;
  }
  with_matrix("0,1,2\n3,0,4\n5,6,0\n");
  EXPECT_THAT(notes, ElementsAre(HasSubstr("in the stops' order")));
}

TEST_F(Matrices, MayBeHalfFilledOrHaveClosedLegs) {
  for (const char* filler : {"0", "-", "", "x"}) {
    const std::string matrix =
        with_all(",depot,Alder,B\ndepot,0,1,2\nAlder,?,0,3\nB,?,?,0\n", '?', filler);
    EXPECT_THAT(with_matrix(matrix).distances, ElementsAre(0, 1, 2, 1, 0, 3, 2, 3, 0)) << filler;
    EXPECT_THAT(notes, ElementsAre(HasSubstr("one way only")));
  }
  for (const char* mark : {"-1", "N/A", "-", "closed"}) {
    EXPECT_THAT(with_matrix(with(",depot,Alder,B\ndepot,0,?,0\nAlder,3,0,4\nB,5,6,0\n", "?", mark))
                    .distances,
                ElementsAre(0, unlimited, 0, 3, 0, 4, 5, 6, 0));
    EXPECT_THAT(notes, ElementsAre(HasSubstr("from \"depot\" to \"Alder\" is marked as absent")));
  }
}

TEST_F(Matrices, AnIdThatNearlyMatchesIsNamed) {
  EXPECT_THAT(fault(",Depot,Alder,B\nAlder,1\nB,2,3\n"),
              HasSubstr("has \"Depot\", which is nearly"));
  EXPECT_THAT(fault(",depot,Alder,B\nAdler,1\nB,2,3\n"), HasSubstr("line 2 has \"Adler\""));
  EXPECT_THAT(fault("from,to,km\ndepot,Aldér,1\ndepot,B,2\nAldér,B,3\n"),
              HasSubstr("has \"Aldér\""));
  EXPECT_THAT(with_matrix(",07,09\n09,4\n", "name,Store No\ndepot,07\nA,09\n").distances,
              ElementsAre(0, 4, 4, 0));
}

TEST_F(Matrices, TheirQuantityAndUnitAreHeeded) {
  const std::string stops = "id,lat,lon,opens\ndepot,48,16,8:00\nA,48.1,16,9:00\n";
  for (const char* times :
       {"from,to,duration_s\ndepot,A,900\n", "time (h),depot,A\nA,0.25\n",
        "Travel times in seconds\n,depot,A\nA,900\n", "from,to,time\ndepot,A,0:15\n"}) {
    options.travel_times = save("times", times);
    EXPECT_EQ(read(stops).travel_times[1], 15) << times;
  }
  options.travel_times = save("times", "from,to,time\ndepot,A,900\n");
  read(stops);
  EXPECT_THAT(notes, Contains(HasSubstr("look like seconds")));
  options.travel_times = save("times", "Distance (km),depot,A\nA,12\n");
  EXPECT_THAT(refusal(stops), HasSubstr("is a distance, and travel times are wanted"));

  options = {};
  with_matrix("from,to,minutes\ndepot,A,9\n", "id\ndepot\nA\n");
  EXPECT_THAT(notes, Contains(HasSubstr("costs and lengths are times")));
  for (const double speed : {30, 30'000}) {
    options.speed = speed;
    const Problem problem = with_matrix("from,to,distance_m\ndepot,A,12000\n", stops);
    EXPECT_EQ(problem.distances[1], 12'000);
    EXPECT_EQ(problem.speed, 500);
  }
}

}  // namespace
}  // namespace ruta::testing
