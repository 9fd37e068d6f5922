#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace ruta {

/// A set of trips that is emptied in constant time.
class TripSet {
 public:
  void reset(int slots) {
    added_in_.resize(slots + 1);
    added_in_[0] = ++round_;
  }

  /// Whether the trip is new. Plan::unserved never is.
  bool add(int trip) { return std::exchange(added_in_[trip + 1], round_) != round_; }

 private:
  std::vector<std::int64_t> added_in_;
  std::int64_t round_ = 0;
};

}  // namespace ruta
