#pragma once

#include "ruta/io/input/tables/stop_columns.hpp"

namespace ruta::io {

/// Decides which columns are loads, and gives each its collections and its capacity. `line` is the
/// header's.
void choose_loads(StopColumns& chosen, Columns& columns, const Text& file, std::size_t line,
                  const ReadOptions& options, const FleetTable* fleet);

/// For a load whose name has no unit, so that it has taken `unit` from the first cell with one.
void warn_of_mixed_units(const Column& column, const Unit& unit, RowReader rows, const Text& file);

}  // namespace ruta::io
