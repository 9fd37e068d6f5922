#pragma once

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/tables/columns.hpp"

namespace ruta::io {

/// The row's cells in the columns that side constraints read.
Data read_data(const Columns& columns, const Row& row, const Values& values);

}  // namespace ruta::io
