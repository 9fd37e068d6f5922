#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ruta/search/fast/network.hpp"

namespace ruta {

/// The drive to one node.
struct Leg {
  int node = 0;
  Cost cost = 0;
};

/// One vehicle's route as the search edits it.
struct Trip {
  std::vector<Leg> legs{Leg{}};  ///< The last goes to the depot.
  Cost length = 0;
  Load load = 0;    ///< In the first dimension.
  Load excess = 0;  ///< How far it is over its priced limits, as the evaluator last found.
  std::uint64_t version = 0;  ///< Equal versions mean equal legs.

  [[nodiscard]] int stops() const { return static_cast<int>(legs.size()) - 1; }
  [[nodiscard]] bool empty() const { return legs.size() == 1; }
  [[nodiscard]] int node_before(int position) const {
    return position > 0 ? legs[position - 1].node : 0;
  }
  [[nodiscard]] int position_of(int node) const;
  [[nodiscard]] Route nodes() const;
};

/// A trip cut before one of its legs, into a head and a tail.
struct Cut {
  int trip = 0;
  int position = 0;
};

/// The solution under the search's hands. Edits since the last commit() can be undone, at a cost
/// that follows the trips touched; and once its buffers have grown, nothing allocates.
class Plan {
 public:
  static constexpr int unserved = -1;

  explicit Plan(const Network& network);

  /// Replaces everything. Every trip counts as touched.
  void assign(const Routes& routes);
  /// The routes in use.
  [[nodiscard]] Routes routes() const;

  /// Trips are slots, and some are empty.
  [[nodiscard]] int slots() const { return static_cast<int>(trips_.size()); }
  [[nodiscard]] const Trip& operator[](int trip) const { return trips_[trip]; }
  [[nodiscard]] Route nodes(int trip) const { return trips_[trip].nodes(); }
  [[nodiscard]] std::uint64_t version(int trip) const { return trips_[trip].version; }
  [[nodiscard]] int trip_of(int node) const { return trip_of_[node]; }
  [[nodiscard]] int used() const { return totals_.used; }
  [[nodiscard]] Cost length() const { return totals_.length; }
  [[nodiscard]] Load excess() const { return totals_.excess; }
  [[nodiscard]] double value(double price) const {
    return static_cast<double>(length()) + price * static_cast<double>(excess());
  }

  /// The most trips that may be in use.
  [[nodiscard]] int fleet() const { return fleet_; }
  void set_fleet(int fleet) { fleet_ = fleet; }
  /// Makes sure of this many empty slots.
  void reserve_empty(int count);
  /// The first empty slot.
  int first_empty();

  /// Appends `count` nodes from `position` on to `removed`.
  void remove(int trip, int position, int count, std::vector<int>& removed);
  void insert(int node, int trip, int position);
  /// Gives a trip these nodes. Those it loses must be given to another.
  void replace(int trip, std::span<const int> nodes);
  void set_excess(int trip, Load excess);

  [[nodiscard]] std::span<const int> touched() const { return touched_; }
  [[nodiscard]] bool is_touched(int trip) const { return is_touched_[trip] != 0; }
  void commit();
  /// `absent` are the nodes that were unserved at the last commit().
  void undo(std::span<const int> absent = {});

 private:
  struct Totals {
    Cost length = 0;
    Load excess = 0;
    int used = 0;
  };

  Trip& edit(int trip);
  void lengthen(Trip& trip, Cost change);

  const Network& network_;
  std::vector<Trip> trips_;
  std::vector<Trip> saved_;
  std::vector<int> trip_of_;
  std::vector<int> touched_;
  std::vector<char> is_touched_;
  Totals totals_;
  Totals saved_totals_;
  std::uint64_t versions_ = 0;
  int fleet_ = 0;
  int no_empty_before_ = 0;
};

}  // namespace ruta
