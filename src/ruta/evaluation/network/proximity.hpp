#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"

namespace ruta {

/// How ill two customers suit each other as neighbours on a route, in the better direction: their
/// distance, with the waiting and lateness between their windows (Vidal et al. 2013). It is greater
/// where few routes could have both.
class Proximity {
 public:
  explicit Proximity(const Network& network);

  /// Of two customers, counted from 0.
  [[nodiscard]] double operator()(int one, int other) const;

 private:
  struct Customer {
    bool collects = false;    ///< After the deliveries.
    std::uint64_t kinds = 0;  ///< Those that may serve it, modulo 64.
    Time release = 0;
    Time last_departure = no_limit;  ///< From the depot, to be there in time.
  };

  [[nodiscard]] double between_partners(int one, int other) const;
  [[nodiscard]] double of_leg(int from, int to, Time least_lateness) const;
  [[nodiscard]] static double unlikeness(const Customer& one, const Customer& other);

  const Network& network_;
  double pace_ = 0;  ///< Distance for each unit of time; 0 without windows.
  std::vector<Customer> customers_;
};

}  // namespace ruta
