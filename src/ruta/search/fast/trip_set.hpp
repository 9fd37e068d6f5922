#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "ruta/search/fast/plan.hpp"

namespace ruta {

/// Trips in the order of their adding. Adding does not branch, as which are new is unpredictable.
class TripSet {
 public:
  /// Leaves only the plan's touched trips.
  void reset(const Plan& plan) {
    if (std::ssize(list_) <= plan.slots()) {
      list_.resize(plan.slots() + 1);
      added_in_.resize(plan.slots() + 1);
    }
    count_ = 0;
    added_in_[0] = ++round_;
    for (const int trip : plan.touched()) add(trip);
  }

  /// Plan::unserved is passed over.
  void add(int trip) {
    list_[count_] = trip;
    count_ += contains(trip) ? 0 : 1;
    added_in_[trip + 1] = round_;
  }

  /// The same for each node's trip, with the count kept in a register.
  void add_those_of(const Plan& plan, std::span<const int> nodes) {
    const std::int64_t round = round_;
    int* end = list_.data() + count_;
    for (const int node : nodes) {
      const int trip = *end = plan.trip_of(node);
      end += std::exchange(added_in_[trip + 1], round) == round ? 0 : 1;
    }
    count_ = static_cast<std::size_t>(end - list_.data());
  }

  [[nodiscard]] bool contains(int trip) const { return added_in_[trip + 1] == round_; }
  [[nodiscard]] std::span<const int> list() const { return {list_.data(), count_}; }

 private:
  std::vector<int> list_;
  std::vector<std::int64_t> added_in_;
  std::int64_t round_ = 0;
  std::size_t count_ = 0;
};

}  // namespace ruta
