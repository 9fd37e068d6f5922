#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "models/allocations.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// What probe.so demands.
bool has_company(const Routes& routes) {
  return std::ranges::none_of(routes, [](const Route& route) {
    const auto has = [&](int stop) { return std::ranges::count(route, stop) > 0; };
    return (has(2) && has(3)) || (has(1) && route.size() < 3);
  });
}

void expect_constraint_holds(const std::string& plugin,
                             const std::function<Veto(const Problem&)>& veto_for) {
  int vetoed = 0;
  int admitted = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_mix(random, 6, false);
    const Veto veto = veto_for(problem);
    const std::optional<int> fewest = enumerate_fewest(problem, veto);
    for (const ModelOptions& options : all_strategies({plugin_file(plugin)})) {
      SCOPED_TRACE(label(seed, options));
      expect_fewest(problem, options, fewest, veto);
      Modelled it(problem, options);
      for (int query = 0; query < 10; ++query) {
        const Routes routes = random_allocation(random, 6, draw(random, 2, 5));
        ASSERT_EQ(it.model.admits(routes), is_allocation(problem, routes, veto));
        if (!is_allocation(problem, routes)) continue;
        ++(veto(routes) ? admitted : vetoed);
        ASSERT_EQ(judge(it.model, routes).is_admitted(), veto(routes));
      }
      for (int round = 0; round < 3; ++round) expect_exact_reinsertion(random, it, veto);
    }
  }
  EXPECT_GT(std::min(vetoed, admitted), 20);
}

TEST(PluginConstraints, OnLoadsHoldUnderEveryStrategy) {
  expect_constraint_holds("load_spread", spread_is_small);
}

TEST(PluginConstraints, OnVehiclesBooleansAndOwnVariablesHoldUnderEveryStrategy) {
  expect_constraint_holds("probe", [](const Problem&) { return has_company; });
}

TEST(PluginConstraints, SeeExactLoadsOrAreRefused) {
  const ModelOptions options{.plugins = {plugin_file("load_spread")}};
  Modelled large(packing_problem({3'000'000, 2'000'000, 1}, 4'000'000), options);
  EXPECT_TRUE(large.model.admits({{1}, {2, 3}}));
  EXPECT_FALSE(large.model.admits({{1, 3}, {2}}));

  EXPECT_THAT(
      [&] {
        Modelled(packing_problem({3e11, 2e11, 1}, 4e11), options);
      },
      ThrowsMessage<InputError>(HasSubstr("do not fit Gecode's integers")));
}

TEST(PluginConstraints, AreMetWherePackingHeuristicsLeaveAVehicleNearlyEmpty) {
  std::vector<double> demands(61);
  for (int i = 0; i < 61; ++i) demands[i] = 5 + i % 11;
  const Problem problem = packing_problem(demands, 98);
  Modelled it(problem, {.plugins = {plugin_file("load_spread")}});
  const Allocation found = it.model.pack(61, {.failures = 200});
  EXPECT_TRUE(is_allocation(problem, found.groups, spread_is_small(problem)));
}

TEST(PluginConstraints, AreNamedInAConflict) {
  Modelled it(packing_problem({10, 1}, 10), {.plugins = {plugin_file("load_spread")}});
  EXPECT_TRUE(it.model.has_side_constraints());
  ASSERT_EQ(it.model.pack(2, ample).verdict, Verdict::infeasible);
  EXPECT_THAT(it.model.explain_infeasibility(2, ample), HasSubstr("'load-spread'"));
}

TEST(PluginBranchers, TheExampleIsListedAndComplete) {
  const std::vector<std::string> twice{plugin_file("far_first"), plugin_file("far_first")};
  EXPECT_EQ(list_branchers(twice).back().name, "far-first");
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const Problem problem = random_mix(random, 6);
    const std::optional<int> fewest = enumerate_fewest(problem);
    for (ModelOptions options : all_strategies(twice)) {
      options.brancher = "far-first";
      SCOPED_TRACE(label(seed, options));
      expect_fewest(problem, options, fewest);
    }
  }
}

TEST(PluginBranchers, TheExampleDecidesTheGroups) {
  Problem problem = packing_problem({1, 1, 1, 1}, 2);
  for (int stop = 1; stop <= 4; ++stop) {
    problem.stops[stop].location = Point{stop % 2 == 0 ? 90.0 + stop : -1.0 * stop, 0};
  }
  Modelled it(problem, {.brancher = "far-first", .plugins = {plugin_file("far_first")}});
  EXPECT_FALSE(it.model.has_side_constraints());
  EXPECT_EQ(it.model.pack(2, ample).groups, (Routes{{2, 4}, {1, 3}}));
}

Allocation pack_with_probe(const std::string& brancher) {
  Problem problem = packing_problem({1.5, 0.5, 1, 2}, 7);
  problem.stops[1].id = "bakery";
  problem.stops[1].location = Point{3, 4};
  return Modelled(problem, {.brancher = brancher, .plugins = {plugin_file("probe")}})
      .model.pack(2, ample);
}

TEST(PluginBranchers, WhatOneLeavesUndecidedIsStillSearched) {
  const Allocation found = pack_with_probe("idle");
  ASSERT_EQ(found.verdict, Verdict::feasible);
  EXPECT_TRUE(has_company(found.groups));
}

TEST(PluginBranchers, SeeTheUsersUnitsAndAreNamedWhenTheyThrow) {
  EXPECT_THAT(
      [] { pack_with_probe("report"); },
      ThrowsMessage<InputError>(HasSubstr("probe.so: 'report' failed: bakery 30 40 15 70 5 50")));
  EXPECT_THAT([] { pack_with_probe("stray"); },
              ThrowsMessage<InputError>(HasSubstr("no vehicle 2: there are 2")));
}

class BadPlugins : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder_); }
  void TearDown() override { fs::remove_all(folder_); }

  [[nodiscard]] std::string copy_of(const std::string& name) const {
    fs::copy_file(plugin_file(name), folder_ / "copy.so");
    return folder_ / "copy.so";
  }

  static void expect_refusal(const std::vector<std::string>& files, const std::string& cause) {
    EXPECT_THAT([&] { list_branchers(files); },
                ThrowsMessage<InputError>(AllOf(HasSubstr(files.back()), HasSubstr(cause))));
  }

  fs::path folder_ = fs::temp_directory_path() / ("ruta-plugins-" + std::to_string(getpid()));
};

TEST_F(BadPlugins, MissingOrNotALibrary) {
  expect_refusal({folder_ / "absent.so"}, "no such file");
  expect_refusal({folder_}, "not a file");
  std::ofstream(folder_ / "text.so") << "int main() {}\n";
  expect_refusal({folder_ / "text.so"}, "cannot be loaded");
  expect_refusal({plugin_file("plain_library")}, "not a ruta plug-in");
}

TEST_F(BadPlugins, CutShort) {
  const std::string file = copy_of("far_first");
  fs::resize_file(file, 5000);
  expect_refusal({file}, "cut short");
}

TEST_F(BadPlugins, Mismatched) {
  expect_refusal({plugin_file("later_interface")}, "plug-in interface 999");
  expect_refusal({plugin_file("other_gecode")}, "Gecode 5.1.0");
}

TEST_F(BadPlugins, ATakenName) {
  expect_refusal({plugin_file("far_first"), copy_of("far_first")}, "already a brancher");
}

}  // namespace
}  // namespace ruta::testing
