#pragma once

#include <vector>

#include "ruta/io/input/shipment_links.hpp"
#include "ruta/io/input/tables/columns.hpp"

// Pickups and deliveries that one column tells apart, and another pairs by an order's number.
namespace ruta::io {

/// The column that says which rows are pickups, or null.
const Column* task_column(const Columns& columns);

/// The column in which pickups share their cells with deliveries, or null.
const Column* order_column(const Columns& columns, const Column& task, const Table& table);

/// What those two columns say of a stop.
struct OrderEnd {
  int stop = 0;
  std::string order;
  bool picks_up = false;
  std::size_t line = whole_file;
  std::string unknown_task;  ///< Its cell, if that says neither pickup nor delivery.
};

/// A delivery with no pickup comes from the depot. A pickup with no delivery is refused.
std::vector<ShipmentLink> pair_by_order(const std::vector<OrderEnd>& ends, const Problem& problem,
                                        const Text& file);

}  // namespace ruta::io
