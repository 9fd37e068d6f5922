#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ruta {

/// A set of numbers below a limit, in the order in which they came. Adding and clearing take
/// constant time and do not branch.
class Journal {
 public:
  explicit Journal(int limit) : entries_(limit + 1), round_added_(limit) {}

  void add(int entry) {
    entries_[count_] = entry;
    count_ += static_cast<std::size_t>(round_added_[entry] != round_);
    round_added_[entry] = round_;
  }

  void clear() {
    count_ = 0;
    ++round_;
  }

  [[nodiscard]] bool contains(int entry) const { return round_added_[entry] == round_; }
  [[nodiscard]] std::span<const int> entries() const { return {entries_.data(), count_}; }

 private:
  std::vector<int> entries_;
  std::vector<std::int64_t> round_added_;
  std::int64_t round_ = 1;
  std::size_t count_ = 0;
};

}  // namespace ruta
