#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "models/allocations.hpp"
#include "ruta/models/catalogue.hpp"
#include "support/files.hpp"

namespace ruta::testing {
namespace {

template <class Range>
std::string comma_list(const Range& values) {
  std::ostringstream text;
  for (const auto& value : values) text << value << ",";
  return text.str();
}

std::string twin_data(const Problem& problem, int vehicles, const std::string& propagation) {
  std::string together;
  std::string groups;
  std::vector<int> limits;
  for (const Shipment& shipment : problem.shipments) {
    together += "{" + comma_list(std::vector{shipment.pickup, shipment.delivery}) + "},";
  }
  for (const Rule& rule : problem.rules) {
    const bool is_bond = rule.kind == Rule::Kind::together;
    (is_bond ? together : groups) += "{" + comma_list(rule.stops) + "},";
    if (!is_bond) limits.push_back(rule.kind == Rule::Kind::apart ? 1 : rule.limit);
  }
  const int customers = static_cast<int>(problem.stops.size()) - 1;
  std::vector<double> demands;
  for (std::size_t d = 0; d < problem.capacity.size(); ++d) {
    for (int stop = 1; stop <= customers; ++stop) demands.push_back(problem.stops[stop].demand[d]);
  }
  std::ostringstream data;
  data << "propagation=" << propagation << ";customers=" << customers << ";vehicles=" << vehicles
       << ";dimensions=" << problem.capacity.size() << ";capacity=[" << comma_list(problem.capacity)
       << "];demand=array2d(Dimension,Customer,[" << comma_list(demands)
       << "]);max_stops=" << problem.max_stops.value_or(customers) << ";together=[" << together
       << "];group=[" << groups << "];limit=[" << comma_list(limits) << "];";
  return data.str();
}

/// Every solution of the twin, as its line "R = [...];".
std::set<std::string> twin_solutions(const std::filesystem::path& data) {
  const std::string command = "'" RUTA_MINIZINC "' --solver gecode -G std --all-solutions '" +
                              (source_folder() / "models/capacity.mzn").string() + "' '" +
                              data.string() + "' 2>&1";
  std::FILE* pipe = popen(command.c_str(), "r");
  std::set<std::string> solutions;
  std::string rest;
  for (char line[256]; pipe != nullptr && std::fgets(line, sizeof line, pipe) != nullptr;) {
    if (line[0] == 'R') {
      solutions.insert(line);
    } else if (line[0] != '-') {
      rest += line;
    }
  }
  EXPECT_TRUE(pipe != nullptr && pclose(pipe) == 0) << rest;
  EXPECT_THAT(rest, ::testing::HasSubstr(solutions.empty() ? "UNSATISFIABLE" : "=========="));
  return solutions;
}

/// Every allocation to three vehicles that the space admits, in the same form.
std::set<std::string> space_solutions(const Problem& problem, Propagation propagation) {
  Modelled it(problem, {.propagation = propagation});
  std::set<std::string> solutions;
  const std::function<void(int, const Routes&, const std::string&)> extend =
      [&](int stop, const Routes& routes, const std::string& line) {
        if (stop == it.instance.size()) {
          if (it.model.admits(routes)) solutions.insert(line + "];\n");
          return;
        }
        for (int vehicle = 0; vehicle < 3; ++vehicle) {
          Routes next = routes;
          next[vehicle].push_back(stop);
          extend(stop + 1, next, line + (stop > 1 ? ", " : "") + std::to_string(vehicle + 1));
        }
      };
  extend(1, Routes(3), "R = [");
  return solutions;
}

class SlowMiniZincTwin : public ::testing::Test {
 protected:
  void SetUp() override {
    if (std::string_view(RUTA_MINIZINC).empty()) GTEST_SKIP() << "minizinc is not installed";
  }
  void TearDown() override { std::filesystem::remove(data_); }

  std::filesystem::path data_ =
      std::filesystem::temp_directory_path() / ("ruta-twin-" + std::to_string(getpid()) + ".dzn");
};

TEST_F(SlowMiniZincTwin, HasTheSameSolutionsAsTheSpace) {
  int outcomes[2] = {};
  for (unsigned seed = 0; seed < 18; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_mix(random, 6, false);
    const int strategy = static_cast<int>(seed % 3);
    std::ofstream(data_) << twin_data(problem, 3, list_propagations()[strategy].name);
    const std::set<std::string> expected = twin_solutions(data_);
    EXPECT_EQ(space_solutions(problem, static_cast<Propagation>(strategy)), expected) << seed;
    ++outcomes[expected.empty()];
  }
  EXPECT_GE(std::min(outcomes[0], outcomes[1]), 2);
}

TEST_F(SlowMiniZincTwin, SolvesItsExample) {
  EXPECT_THAT(twin_solutions(source_folder() / "models/example.dzn"),
              ::testing::Contains("R = [1, 2, 3, 1, 2, 3];\n"));
}

}  // namespace
}  // namespace ruta::testing
