#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/problem.hpp"

namespace ruta::io {

/// Finds stops by the user's ids. The stops must outlive it and stay in place.
class StopIds {
 public:
  explicit StopIds(const std::vector<Stop>& stops);
  /// Refuses a repeated id. `lines` says where `file` gives each stop.
  StopIds(const std::vector<Stop>& stops, const Text& file, const std::vector<std::size_t>& lines);

  [[nodiscard]] std::optional<int> find(std::string_view id) const;
  /// Refuses an unknown id.
  [[nodiscard]] int at(Piece id, const Text& file) const;

 private:
  std::unordered_map<std::string_view, int> positions_;
};

/// The position of the stop that --depot names.
int named_depot(const std::vector<Stop>& stops, std::string_view id, const Text& file);

bool has_demand(const Stop& stop);

/// Turns two stops' demands into a shipment. The pickup gives the amount; the delivery may repeat
/// it, with either sign.
void add_shipment(Problem& problem, int pickup, int delivery, const Text& file, std::size_t line);

/// Refuses a demand at the depot, and a negative one anywhere.
void check_demands(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines);

/// Refuses, by its line, a depot with terms that only a customer may have.
void check_depots(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines);

}  // namespace ruta::io
