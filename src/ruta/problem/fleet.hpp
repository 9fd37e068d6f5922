#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ruta/problem/problem.hpp"
#include "ruta/problem/solution.hpp"

namespace ruta {

/// Stands for the start or the end of a route where that is open.
inline constexpr int anywhere = -1;

/// A problem's vehicles, numbered from 0, and sorted into kinds of those that nothing tells apart.
///
/// The rows of Problem::fleet that have a count are numbered first, in order. The unlimited ones
/// then take turns, so that no vehicle's number depends on how many stops there are.
class Fleet {
 public:
  struct Kind {
    /// With the problem's defaults filled in, but for the speed. Its hours are within its depots'.
    Vehicle terms;
    int start = anywhere;
    int end = anywhere;
    int count = 0;  ///< Never more than could be used.
    /// Their numbers. Empty unless the fleet is_numbered().
    std::vector<int> vehicles;
    Route locked;                      ///< Its route begins so. Such a kind has one vehicle.
    std::optional<Underway> underway;  ///< If it has left by Problem::now. Likewise.
  };

  Fleet() = default;
  /// The problem must be validated.
  explicit Fleet(const Problem& problem);

  /// Whether it matters which vehicle has which route. Route k of a solution is then vehicle k's,
  /// and empty if that is not used.
  [[nodiscard]] bool is_numbered() const { return !members_.empty(); }
  /// How many vehicles there are, of those that could be used.
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }
  [[nodiscard]] int kind_of(int vehicle) const {
    return is_numbered() ? members_[vehicle].kind : 0;
  }
  [[nodiscard]] const Kind& operator[](int vehicle) const { return kinds_[kind_of(vehicle)]; }

  /// The row's id, with "-1", "-2" and so on if the row has several. Without rows, the number
  /// from 1.
  [[nodiscard]] std::string id(int vehicle) const;
  [[nodiscard]] std::optional<int> find(std::string_view name) const;
  /// The id of the vehicle's row; empty without rows.
  [[nodiscard]] const std::string& row_id(int vehicle) const;

  /// Whether skills, required vehicles and locks let this kind serve the stop.
  [[nodiscard]] bool may_serve(int kind, int stop) const {
    return barred_.empty() || !barred_[kind][stop];
  }
  [[nodiscard]] bool bars_any() const { return !barred_.empty(); }
  /// Whether the stop has a usual vehicle, and this kind's are not that.
  [[nodiscard]] bool is_change(int kind, const Stop& stop) const {
    return !stop.usual_vehicle.empty() && !is_called(kind, stop.usual_vehicle);
  }

 private:
  struct Member {
    int row = 0;
    int ordinal = 0;  ///< Within the row, from 1; 0 if it is the row's only one.
    int kind = 0;
  };

  void number_vehicles(const Problem& problem, int customers);
  void sort_into_kinds(const Problem& problem, int customers);
  void bar_stops(const Problem& problem);
  /// A vehicle that is named has a kind of its own, and so has a row.
  [[nodiscard]] bool is_called(int kind, const std::string& name) const;

  int size_ = 0;
  std::vector<Kind> kinds_;
  std::vector<Member> members_;
  std::vector<std::string> row_ids_;
  std::vector<std::string> first_ids_;                            ///< By kind: its first vehicle's.
  std::unordered_map<std::string, std::vector<int>> rows_by_id_;  ///< Each row's vehicles.
  std::vector<std::vector<bool>> barred_;                         ///< By kind, then stop.
};

/// Whether what the vehicle collects must be unloaded elsewhere than at its end.
inline bool must_unload_first(const Fleet::Kind& kind) {
  const std::vector<int>& places = *kind.terms.reloads_at;
  return kind.terms.return_empty == true && !places.empty() &&
         std::ranges::count(places, kind.end) == 0;
}

/// Whether the vehicle is back at its end by then.
inline bool has_returned(const Fleet::Kind& kind, double now) {
  return kind.underway && kind.underway->bound_for == kind.end && kind.underway->due_there <= now;
}

}  // namespace ruta
