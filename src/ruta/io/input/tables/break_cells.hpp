#pragma once

#include <optional>
#include <vector>

#include "ruta/io/input/cells/time_values.hpp"

namespace ruta::io {

/// What a vehicle's row says of its breaks.
struct BreakCells {
  struct Cell {
    Piece piece;
    Notation notation;
  };

  std::size_t line = whole_file;
  Cell breaks;  ///< Whole breaks; or, beside the other cells, one break's length or its hours.
  Cell opens;
  Cell closes;
  Cell duration;
};

/// Nothing if the row is silent, so that the problem's own breaks apply.
std::optional<std::vector<Break>> read_breaks(const BreakCells& cells, TimeValues& times,
                                              const Text& file);

}  // namespace ruta::io
