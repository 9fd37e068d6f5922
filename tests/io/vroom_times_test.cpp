#include <gtest/gtest.h>

#include <random>

#include "ruta/io/vroom/schedule.hpp"

namespace ruta::vroom {
namespace {

/// Jobs with up to three windows, some after a break, and some with a forced time.
std::vector<Stage> random_stages(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned most) { return static_cast<double>(random() % most); };
  const auto windows_near = [&](double clock) {
    Windows windows;
    for (double opens = std::max(0.0, clock - below(150));
         windows.empty() || (windows.size() < 3 && below(2) == 0);) {
      windows.push_back({opens, opens + below(200)});
      opens = windows.back().closes + 1 + below(80);
    }
    return below(4) == 0 ? Windows{Window{}} : windows;
  };
  std::vector<Stage> stages{
      {.step = {StepType::start}, .windows = {{.opens = below(2) * below(100)}}}};
  double clock = 200;
  for (unsigned job = 0; job <= seed % 8; ++job) {
    const auto drive = static_cast<Ticks>(below(4000));
    if (below(4) == 0)
      stages.push_back({.step = {StepType::pause},
                        .windows = windows_near(clock),
                        .service = below(30),
                        .drive = drive});
    clock += 50;
    stages.push_back({.windows = windows_near(clock), .service = below(20), .drive = drive});
    if (below(10) == 0) stages.back().step.forced = {clock - below(100), clock + below(100)};
  }
  stages.push_back({.step = {StepType::end},
                    .windows = {{.closes = below(2) == 0 ? unlimited : clock + 100}},
                    .drive = 1000});
  return stages;
}

bool keeps_a_window(const Stage& stage) {
  const double begins = static_cast<double>(stage.begins) / ticks_per_second;
  return std::ranges::any_of(stage.windows,
                             [&](Window it) { return it.opens <= begins && begins <= it.closes; });
}

TEST(VroomTimes, SegmentsGiveTheLinearProgrammesTimesWheneverARouteCanBeOnTime) {
  int punctual = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    std::vector<Stage> by_segments = random_stages(seed);
    std::vector<Stage> by_programme = by_segments;
    const bool is_punctual =
        choose_times(by_programme) && std::ranges::all_of(by_programme, keeps_a_window);
    ASSERT_EQ(choose_punctual_times(by_segments), is_punctual) << seed;
    punctual += is_punctual ? 1 : 0;
    for (std::size_t stage = 0; is_punctual && stage < by_segments.size(); ++stage)
      ASSERT_EQ(by_segments[stage].begins, by_programme[stage].begins) << seed << ' ' << stage;
  }
  EXPECT_GT(std::min(punctual, 600 - punctual), 30);
}

}  // namespace
}  // namespace ruta::vroom
