#pragma once

#include <cstdint>
#include <vector>

#include "ruta/evaluation/network/network.hpp"
#include "ruta/evaluation/route_links.hpp"

namespace ruta {

/// Vehicles that must return empty. All that matters of a part of a route is the last thing that
/// happens to the collections on it.
class Unloading {
 public:
  explicit Unloading(const Network& network)
      : events_(network.size()), heads_(network.size()), tails_(network.size()) {
    for (const Fleet::Kind& kind : network.instance().fleet().kinds())
      binds_.push_back(must_unload_first(kind));
    for (int node = network.kinds(); node < network.size(); ++node) {
      if (!network.instance().problem().stops[network[node].stop].collect.empty())
        events_[node] = Event::collects;
      if (network.is_reload(node)) events_[node] = Event::unloads;
    }
  }

  void update(const RouteChange& route) {
    Event last = heads_[route.last_kept_head()];
    for (const int node : route.new_heads()) heads_[node] = last = then(last, events_[node]);
    last = tails_[route.first_kept_tail()];
    for (const int node : Backwards{route.new_tails()})
      tails_[node] = last = then(events_[node], last);
  }

  [[nodiscard]] bool ends_loaded(const Splice& splice) const {
    Event last = heads_[splice.head];
    for (const int node : splice.middle) last = then(last, events_[node]);
    return binds_[splice.kind] && then(last, tails_[splice.tail]) == Event::collects;
  }

 private:
  enum class Event : std::uint8_t { none, collects, unloads };

  static Event then(Event first, Event second) { return second == Event::none ? first : second; }

  std::vector<bool> binds_;  ///< By kind.
  std::vector<Event> events_;
  std::vector<Event> heads_;
  std::vector<Event> tails_;
};

}  // namespace ruta
