#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ruta/problem/problem.hpp"

namespace ruta::testing {

/// A vehicle's day, timed by trial and with no code of the solver's.
struct NaiveDay {
  struct Call {
    double drive = 0;
    double service = 0;
    Window window;
    std::span<const Window> more_windows;
  };

  /// Whether the earliest start keeps every window, if there were no breaks.
  [[nodiscard]] bool is_in_time() const;
  /// The least duration up to `most`, over every whole start and every whole beginning of each
  /// break. All times must be whole.
  [[nodiscard]] std::optional<double> shortest(double most = unlimited) const;
  /// The earliest end of a day that starts just then; `unlimited` if there is none.
  [[nodiscard]] double earliest_end(double start) const;

  std::vector<Call> calls;    ///< From the start to the end.
  std::vector<Break> breaks;  ///< In the order in which they are taken.
};

}  // namespace ruta::testing
