#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "models/allocations.hpp"
#include "ruta/io/read.hpp"
#include "support/files.hpp"

namespace ruta::testing {
namespace {

TEST(SlowBenchmarks, BestFitPacksEachOfThePapersInstancesIntoItsFleet) {
  const auto folder = public_instances();
  if (!folder) GTEST_SKIP() << "RUTA_INSTANCES is not set";
  std::ifstream catalogue(*folder / "best_known.csv");
  int packed = 0;
  for (std::string line; std::getline(catalogue, line);) {
    if (!line.starts_with("paper,")) continue;
    std::ranges::replace(line, ',', ' ');
    std::string set;
    std::string file;
    int vehicles = 0;
    std::istringstream(line) >> set >> file >> vehicles;
    const Problem problem = read_instance(*folder / set / file).problem();
    for (const Propagation propagation :
         {Propagation::paper, Propagation::channel, Propagation::binpacking}) {
      const Allocation found =
          Modelled(problem, {.propagation = propagation}).model.pack(vehicles, {.failures = 1000});
      EXPECT_TRUE(is_allocation(problem, found.groups)) << file;
      EXPECT_LE(std::ssize(found.groups), vehicles) << file;
    }
    ++packed;
  }
  EXPECT_EQ(packed, 97);
}

}  // namespace
}  // namespace ruta::testing
