#pragma once

#include <string>
#include <vector>

#include "ruta/io/input/stop_ids.hpp"

namespace ruta::io {

/// A shipment as one row states it: that row's stop, and the id of the other end, or several.
struct ShipmentLink {
  int stop;
  std::string other;
  bool picks_up;
};

/// Turns the links, which both ends may state, into the problem's shipments, and returns which
/// stops are in any. Where several share a place, each takes its amount from its other end.
std::vector<bool> link_shipments(Problem& problem, const std::vector<ShipmentLink>& links,
                                 const StopIds& ids, const Text& file,
                                 const std::vector<std::size_t>& lines);

}  // namespace ruta::io
