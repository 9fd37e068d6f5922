#pragma once

#include <cstdint>
#include <initializer_list>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// What a problem may have beyond one depot, like vehicles and a cost that is the distance driven.
enum class Feature {
  // Loads.
  loads,
  collections,  ///< Goods that go back to the depot.
  backhauls,    ///< They are collected only after the deliveries.
  shipments,
  reloads,
  splits,
  empty_returns,
  // Time.
  windows,  ///< Of stops, depots or shifts.
  several_windows,
  releases,
  breaks,
  break_loads,  ///< A break may be taken only with so much on board.
  max_duration,
  max_driving_time,
  handling,
  late_costs,  ///< Some stop may be served after its window.
  traffic,
  rests,
  rides,
  underway,  ///< Some vehicle has left by Problem::now.
  // Legs.
  own_speeds,
  profiles,
  closed_legs,
  max_length,
  max_distance,
  max_odometer,
  max_stops,
  // Costs.
  fixed_costs,
  distance_rates,
  wages,
  service_costs,
  overtime,
  change_costs,
  balance,
  balanced_hours,  ///< It is by duration.
  // Who serves whom.
  own_ends,  ///< Some vehicle starts or ends elsewhere than the problem's own would.
  kinds,     ///< The vehicles are not all alike.
  skills,    ///< Some vehicles may not serve some stops.
  locks,
  rules,
  precedences,
  prizes,
  alternatives,
  unserved,
  // Side constraints, which come with the options and not with the problem.
  side_allocation,  ///< There are any.
  side_order,       ///< They see positions or times.
  side_costs,

  count,  ///< No feature: how many there are.
};

class Features {
 public:
  constexpr Features() = default;
  constexpr Features(std::initializer_list<Feature> features) {
    for (const Feature feature : features) add(feature);
  }

  constexpr void add(Feature feature, bool is_present = true) {
    if (is_present) bits_ |= bit(feature);
  }
  [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
  [[nodiscard]] constexpr bool has_any(Features others) const { return !(*this & others).empty(); }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }

  constexpr Features operator|(Features other) const { return with(bits_ | other.bits_); }
  constexpr Features operator&(Features other) const { return with(bits_ & other.bits_); }
  constexpr Features operator-(Features other) const { return with(bits_ & ~other.bits_); }
  constexpr bool operator==(const Features&) const = default;

 private:
  static constexpr std::uint64_t bit(Feature feature) {
    return std::uint64_t{1} << static_cast<int>(feature);
  }
  static constexpr Features with(std::uint64_t bits) {
    Features features;
    features.bits_ = bits;
    return features;
  }

  std::uint64_t bits_ = 0;
};

/// Those in use. It takes time in proportion to the stops and the kinds of vehicle.
Features features_of(const Instance& instance);
/// Those that one kind's own terms bring.
Features features_of(const Instance& instance, const Fleet::Kind& kind);

/// The features that make a shorter shift a better one, and all that make its length matter.
inline constexpr Features priced_duration_features{Feature::wages, Feature::overtime,
                                                   Feature::balanced_hours};
inline constexpr Features duration_features =
    priced_duration_features | Features{Feature::max_duration};

/// Whether the checker's timetable of a route is sure to be the best. Where traffic, rests, rides
/// and breaks meet, or a rest has two parts, a driver who pauses at a cleverer moment may do
/// better, so nothing is claimed as proved.
bool has_best_timetables(const Instance& instance);

/// Whether no plan gains, under Problem::balance, by a dearer order of some route's stops.
bool is_cheapest_order_best(const Instance& instance);

}  // namespace ruta
