#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "side/random_models.hpp"
#include "side/trial.hpp"

namespace ruta::testing {
namespace {

class RandomMiniZinc : public ::testing::TestWithParam<Subject> {
 protected:
  void TearDown() override { std::filesystem::remove(file_); }

  void expect_optima(unsigned first_seed, unsigned count) {
    unsigned found = 0;
    for (unsigned seed = first_seed; seed < first_seed + count; ++seed) {
      const bool has_cost = seed % 3 == 0;
      const RandomModel model(seed, customers, GetParam(), has_cost);
      SCOPED_TRACE(std::to_string(seed) + "\n" + model.text());
      std::ofstream(file_) << model.text();
      Trial trial(problem_of(seed), {.constraints = {file_}}, model);
      EXPECT_TRUE(trial.expect_sound({}));
      EXPECT_TRUE(trial.was_proved());
      found += trial.expect_sound({.iterations = 2000, .without = {Lever::enumeration}}) ? 1 : 0;
      // A false bound shows only above the optimum, so the proof starts from a poor plan.
      trial.expect_sound({.iterations = 0, .without = {Lever::enumeration}, .gap = 0});
      if (GetParam() == Subject::allocation && !has_cost && seed % 4 != 1)
        trial.expect_sound({.preset = Preset::paper, .iterations = 3});
    }
    EXPECT_GE(found, count * 4 / 5);
  }

 private:
  static constexpr int customers = 6;

  static Problem problem_of(unsigned seed) {
    Problem problem = random_problem(seed, customers);
    for (int stop = 1; stop <= customers; ++stop) {
      problem.stops[stop].service = stop * seed % 7;
      if (GetParam() == Subject::allocation && seed % 4 == 1 && stop % 2 == 0)
        problem.stops[stop].prize = 40;
    }
    if (seed % 5 == 0) problem.vehicles = 3;
    return problem;
  }

  std::string file_ =
      std::filesystem::temp_directory_path() / ("ruta-side-" + std::to_string(getpid()) + ".mzn");
};

TEST_P(RandomMiniZinc, AgreesWithEnumeration) {
  expect_optima(1000, 3);
}

using RandomMiniZincSlow = RandomMiniZinc;

TEST_P(RandomMiniZincSlow, AgreesWithEnumeration) {
  expect_optima(1, 20);
}

const auto subjects = ::testing::Values(Subject::allocation, Subject::order, Subject::time);
INSTANTIATE_TEST_SUITE_P(On, RandomMiniZinc, subjects);
INSTANTIATE_TEST_SUITE_P(On, RandomMiniZincSlow, subjects);

}  // namespace
}  // namespace ruta::testing
