#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/problem.hpp"

namespace ruta::io {

/// Finds stops by the user's ids. The problem must outlive it, and its stops stay in place.
class StopIds {
 public:
  explicit StopIds(const Problem& problem);
  /// Refuses a repeated id. `lines` says where `file` gives each stop.
  StopIds(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines);
  /// By one of their details instead.
  StopIds(const Problem& problem, std::size_t detail_index);

  [[nodiscard]] std::optional<int> find(std::string_view id) const;
  /// Refuses an unknown id.
  [[nodiscard]] int at(Piece id, const Text& file) const;
  /// To end a message on an unknown id: the one that it nearly is, or the column that has it.
  [[nodiscard]] std::string hint(std::string_view id) const;

 private:
  const Problem& problem_;
  std::unordered_map<std::string_view, int> positions_;
};

/// Without what spreadsheets change in an id: letter case, spaces, leading zeros and a final ".0".
std::string loose_id(std::string_view id);
bool is_nearly(std::string_view id, std::string_view other);

/// The position of the stop that --depot names, by its id or else by a detail that only it has.
int named_depot(const Problem& problem, std::string_view id, const Text& file);

/// Turns two stops' demands into a shipment. The pickup gives the amount; the delivery may repeat
/// it, with either sign.
void add_shipment(Problem& problem, int pickup, int delivery, const Text& file, std::size_t line);

/// Refuses a demand at the depot, and a negative one anywhere.
void check_demands(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines);

/// Refuses, by its line, a depot with terms that only a customer may have.
void check_depots(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines);

}  // namespace ruta::io
