#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// A copy of a day's problem, to which stops are added.
class Amendment {
 public:
  explicit Amendment(const Instance& its_day);

  /// At the place of `original`, with no terms of its own. Where its id is taken, it gets a number.
  int add_place(std::string id, int original);
  /// Null if the stop is no end of one.
  Shipment* shipment_at(int stop);
  /// Makes the part of an order at this place of a route an order of its own, unless it is all that
  /// is left of it. A pickup takes its delivery along.
  void detach(Route& route, const RouteAmounts& amounts, std::size_t place);
  std::vector<double>& goods_of(int stop);
  Problem finish() &&;

  const Instance& day;
  Problem problem;

 private:
  int add(Stop stop, int original);
  int add_part(int stop);

  std::vector<int> originals_;
  std::unordered_set<std::string> ids_;
  std::unordered_set<int> used_up_;
};

}  // namespace ruta
