#include <sstream>

#include "ruta/problem/checker.hpp"
#include "scratch.hpp"
#include "support/files.hpp"

namespace ruta::testing {
namespace {

void expect_published_costs(const std::string& list) {
  const auto instances = public_instances();
  if (!instances) GTEST_SKIP() << "RUTA_INSTANCES is not set";
  std::ifstream catalogue(*instances / list);
  if (!catalogue) GTEST_SKIP() << "RUTA_INSTANCES has no " << list;
  int loaded = 0;
  int solutions = 0;
  std::string line;
  std::getline(catalogue, line);
  for (; std::getline(catalogue, line); ++loaded) {
    SCOPED_TRACE(line);
    std::istringstream cells(line);
    std::array<std::string, 4> row;  // Set, file, vehicles, rounding.
    for (std::string& cell : row) std::getline(cells, cell, ',');
    ReadOptions options{.rounding = Rounding::nearest};
    if (row[3] == "exact") options.rounding = Rounding::exact;
    if (row[3] == "dimacs") options.rounding = Rounding::dimacs;
    std::filesystem::path file = *instances / row[0] / row[1];
    const Instance instance = read_instance(file, options);
    if (!exists(file.replace_extension(".sol"))) continue;
    const StatedSolution solution = read_solution(file, instance);
    EXPECT_THAT(violations(instance, solution.routes), IsEmpty());
    EXPECT_NEAR(instance.true_cost(solution.routes), solution.cost.value(), 0.011);
    ++solutions;
  }
  EXPECT_GT(solutions, 0);
  std::cout << loaded << " instances, " << solutions << " solutions\n";
}

TEST(PublishedSlow, EveryInstanceLoadsAndEverySolutionHasItsCost) {
  expect_published_costs("best_known.csv");
}

TEST(PublishedSlow, SoDoThoseWithFleetsDepotsAndChoices) {
  expect_published_costs("best_known_more.csv");
}

TEST(Samples, LoadWithTheirDocumentedOptions) {
  const std::filesystem::path data = source_folder() / "data";
  const std::filesystem::path rules = data / "deliveries-rules.txt";
  EXPECT_EQ(read_instance(data / "sample.vrp").size(), 61);
  EXPECT_EQ(read_instance(data / "deliveries.csv", {.capacity = {50}, .rules = rules}).size(), 41);
  const Instance timed = read_instance(data / "deliveries-timed.csv",
                                       {.capacity = {800, 4.5}, .speed = 20, .rules = rules});
  EXPECT_TRUE(timed.has_windows());
  EXPECT_EQ(timed.problem().shipments.size(), 1);
  EXPECT_EQ(timed.problem().rules.size(), 3);
  const Instance mixed =
      read_instance(data / "mixed-stops.csv", {.fleet = data / "mixed-vehicles.csv"});
  EXPECT_EQ(mixed.fleet().kinds().size(), 4);
}

}  // namespace
}  // namespace ruta::testing
