#include <gtest/gtest.h>

#include <numeric>

#include "ruta/evaluation/segments/load_segment.hpp"
#include "ruta/evaluation/segments/time_segment.hpp"
#include "ruta/search/random.hpp"

namespace ruta {
namespace {

struct Visit {
  Time drive;
  Time opens;
  Time closes;
  Time service;
};

std::vector<Visit> random_visits(Random& random, int count, Time from = 0) {
  std::vector<Visit> visits;
  for (Time clock = from; std::ssize(visits) < count; clock += 10) {
    const Time opens = std::max<Time>(0, clock - 40 + random.below(50));
    visits.push_back({random.below(8), opens, opens + random.below(90), random.below(8)});
  }
  return visits;
}

struct Drove {
  Time end = 0;
  Time warp = 0;
};

/// The first visit's drive is not driven.
Drove simulate(std::span<const Visit> visits, Time start) {
  Drove drove{start - visits.front().drive};
  for (const Visit& visit : visits) {
    const Time begins = std::max(drove.end + visit.drive, visit.opens);
    drove.warp += std::max<Time>(0, begins - visit.closes);
    drove.end = std::min(begins, visit.closes) + visit.service;
  }
  return drove;
}

/// Concatenates in an order drawn at random.
TimeSegment segment_of(std::span<const Visit> visits, Random& random) {
  if (visits.size() == 1)
    return TimeSegment::call(visits[0].opens, visits[0].closes, visits[0].service);
  const int cut = 1 + random.below(static_cast<int>(visits.size()) - 1);
  const TimeSegment head = segment_of(visits.first(cut), random);
  return head.then(visits[cut].drive, segment_of(visits.subspan(cut), random));
}

TEST(TimeSegment, ConcatenationEqualsSimulationFromEveryStart) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const std::vector<Visit> visits = random_visits(random, 1 + static_cast<int>(seed));
    const TimeSegment segment = segment_of(visits, random);
    for (Time start = 0; start < 120; ++start) {
      const Drove drove = simulate(visits, start);
      ASSERT_EQ(drove.warp, segment.warp + positive_part(start - segment.latest)) << seed;
      ASSERT_EQ(drove.end, std::clamp(start, segment.earliest, segment.latest) + segment.duration -
                               segment.warp)
          << seed;
    }
  }
}

TEST(TimeSegment, MirroringTurnsTheOrderRound) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const TimeSegment one = segment_of(random_visits(random, 5), random);
    const TimeSegment next = segment_of(random_visits(random, 5, 50), random);
    EXPECT_EQ(next.mirrored().then(7, one.mirrored()).mirrored(), one.then(7, next)) << seed;
  }
}

TEST(TimeSegment, WhatDominatesIsNoWorseBeforeAnyTail) {
  int dominated = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    const TimeSegment one = segment_of(random_visits(random, 3), random);
    const TimeSegment other = segment_of(random_visits(random, 3), random);
    const TimeSegment tail = segment_of(random_visits(random, 4, 30), random);
    const auto [ours, theirs] = std::pair(one.then(5, tail), other.then(5, tail));
    EXPECT_TRUE(!one.is_as_punctual_as(other) || ours.warp <= theirs.warp) << seed;
    if (!one.dominates(other)) continue;
    ++dominated;
    EXPECT_LE(ours.warp, theirs.warp) << seed;
    EXPECT_LE(ours.duration, theirs.duration) << seed;
  }
  EXPECT_GT(dominated, 100);
}

TEST(LoadSegment, ConcatenationEqualsSimulation) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    std::vector<LoadSegment> calls;
    Load load = 0;
    while (calls.size() <= seed) {
      const Load demand = random.below(9);
      const Load change = random.below(9) - demand;
      calls.push_back({demand, change, std::max<Load>(0, change)});
      load += demand;
    }
    Load peak = load;
    for (const LoadSegment& call : calls) peak = std::max(peak, load += call.change);
    const auto then = [](const LoadSegment& one, const LoadSegment& next) {
      return one.then(next);
    };
    const auto cut = calls.begin() + random.below(static_cast<int>(calls.size()));
    const LoadSegment head = std::accumulate(calls.begin(), cut, LoadSegment{}, then);
    EXPECT_EQ(head.then(std::accumulate(cut, calls.end(), LoadSegment{}, then)).peak(), peak);
  }
}

}  // namespace
}  // namespace ruta
