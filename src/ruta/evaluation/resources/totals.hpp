#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"
#include "ruta/problem/bounds.hpp"

namespace ruta {

/// The limits on sums over a route's legs: its length, its stops and reloads, and the legs that it
/// may not drive. A leg is barred if it is closed, leads to a stop that the vehicle may not serve,
/// or breaks the order of collections.
class Totals {
 public:
  explicit Totals(const Network& network);
  static bool applies(const Network& network);

  void update(const RouteChange& route);
  /// Enters the excess of a route that update() has seen.
  void measure(const RouteChange& route, Excess& excess, bool& doubtful) const;
  [[nodiscard]] double penalty(const Splice& splice, const PenaltyWeights& weights) const;

 private:
  struct Sum {
    Cost distance = 0;
    Cost service = 0;  ///< Where that counts toward the length.
    int stops = 0;
    int reloads = 0;
    int barred = 0;

    [[nodiscard]] Sum then(const Sum& next) const {
      return {distance + next.distance, service + next.service, stops + next.stops,
              reloads + next.reloads, barred + next.barred};
    }
  };

  /// In the order of collections: what a node is, and what may not come next.
  struct Role {
    static constexpr std::uint8_t delivery = 1;
    static constexpr std::uint8_t collection = 2;
    std::uint8_t is = 0;
    std::uint8_t shuts_out = 0;
  };

  struct Terms {
    Bound length;
    Bound distance;
    int stops = 0;
    int reloads = 0;
    std::int32_t closed = -1;  ///< The length of a closed leg.
  };

  /// Drives on to a node, which may be the depot, and serves it.
  void extend(Sum& sum, int kind, int from, int to) const;
  [[nodiscard]] bool is_barred(int kind, int from, int to) const;
  [[nodiscard]] Cost overlength(const Sum& sum, int kind) const;
  [[nodiscard]] int too_many(const Sum& sum, int kind) const;

  const Network& network_;
  bool may_bar_;
  std::vector<Role> roles_;
  std::vector<Terms> terms_;  ///< By kind.
  std::vector<Cost> service_;
  std::vector<Sum> heads_;  ///< Up to and including each node.
  std::vector<Sum> rests_;  ///< Of the route after each node.
};

}  // namespace ruta
