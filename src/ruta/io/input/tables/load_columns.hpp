#pragma once

#include "ruta/io/input/tables/stop_columns.hpp"

namespace ruta::io {

/// Decides which columns are loads, and gives each its collections and its capacity. `line` is the
/// header's.
void choose_loads(StopColumns& chosen, Columns& columns, const Text& file, std::size_t line,
                  const ReadOptions& options, const FleetTable* fleet);

/// The unit in the load's name, or else that of its first cell with one. Then it warns of any cell
/// in another unit or in none, as the order of the rows decides what a capacity means.
std::optional<Unit> unit_of(const StopColumns::Load& load, const RowReader& rows, const Text& file);

}  // namespace ruta::io
