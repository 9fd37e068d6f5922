#pragma once

#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/penalties.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// The cost of the stops that are not on their usual vehicles.
class Changes {
 public:
  explicit Changes(const Network& network)
      : size_(network.size()),
        price_(network.rates().per_money * network.instance().problem().change_cost),
        is_change_(network.kinds() * size_),
        heads_(size_),
        tails_(size_) {
    const Instance& instance = network.instance();
    for (int kind = 0; kind < network.kinds(); ++kind) {
      for (int node = network.kinds(); network.kind(kind).stock > 0 && network.is_customer(node);
           ++node)
        is_change_[kind * size_ + node] =
            instance.fleet().is_change(kind, instance.problem().stops[network[node].stop]);
    }
  }

  void update(const RouteChange& route) {
    int sum = heads_[route.last_kept_head()];
    for (const int node : route.new_heads()) heads_[node] = sum += count(route.kind, node);
    sum = tails_[route.first_kept_tail()];
    for (const int node : Backwards{route.new_tails()})
      tails_[node] = sum += count(route.kind, node);
  }

  [[nodiscard]] double cost(int kind, int node) const { return price_ * count(kind, node); }

  [[nodiscard]] double cost(const Splice& splice) const {
    int sum = heads_[splice.head] + tails_[splice.tail];
    for (const int node : splice.middle) sum += count(splice.kind, node);
    return summable(price_ * sum);
  }

 private:
  [[nodiscard]] int count(int kind, int node) const {
    return is_change_[kind * size_ + node] ? 1 : 0;
  }

  std::size_t size_;
  double price_;
  std::vector<bool> is_change_;  ///< By kind, then node.
  std::vector<int> heads_;
  std::vector<int> tails_;
};

}  // namespace ruta
