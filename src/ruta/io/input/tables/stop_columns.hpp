#pragma once

#include <array>
#include <vector>

#include "ruta/io/input/tables/columns.hpp"
#include "ruta/io/input/tables/fleet_table.hpp"

namespace ruta::io {

/// Which column of a table of stops holds what. Null for one that it does not have.
struct StopColumns {
  struct Load {
    const Column* demand = nullptr;
    const Column* collect = nullptr;

    [[nodiscard]] const Column& main() const { return demand != nullptr ? *demand : *collect; }
  };

  /// Either may be null.
  struct Ends {
    const Column* opens;
    const Column* closes;
  };

  const Column* id = nullptr;
  const Column* x = nullptr;         ///< Or the longitude.
  const Column* y = nullptr;         ///< Or the latitude.
  const Column* position = nullptr;  ///< Both in one cell.
  bool geographic = false;
  std::vector<Load> loads;
  std::vector<double> capacity;  ///< That of the options, in the order of `loads`.
  std::vector<Ends> ends;
  std::vector<const Column*> windows;  ///< Both ends in one cell.
  const Column* service = nullptr;
  const Column* deliver_to = nullptr;
  const Column* pickup_from = nullptr;
  const Column* skills = nullptr;
  const Column* priority = nullptr;
  const Column* prize = nullptr;
  const Column* release = nullptr;
  const Column* vehicle = nullptr;
  const Column* group = nullptr;
  const Column* role = nullptr;
  const Column* late_cost = nullptr;
  const Column* max_late = nullptr;
  const Column* max_ride = nullptr;
  const Column* split = nullptr;
  const Column* after = nullptr;
  const Column* usual_vehicle = nullptr;
  const Column* task = nullptr;  ///< With `order`; see order_pairs.hpp.
  const Column* order = nullptr;
  std::vector<const Column*> address;  ///< Only where stops are to be looked up by it.
  std::vector<const Column*> details;

  /// Those with times of day, but for `windows`.
  [[nodiscard]] std::vector<const Column*> moments() const;
  [[nodiscard]] std::array<const Column*, 3> durations() const {
    return {service, max_late, max_ride};
  }
};

/// Gives every column its final role. Refuses a header that is in doubt or does not fit the
/// options.
StopColumns stop_columns(Columns& columns, const Table& table, const Text& file,
                         const ReadOptions& options, const FleetTable* fleet);

}  // namespace ruta::io
