#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "ruta/search/fast/network.hpp"

namespace ruta {

/// The price of a unit of overload. Moves are judged by value(); places are ranked by integer keys,
/// which hold a priced detour in their high bits and a node in their low ones.
class Tariff {
 public:
  static constexpr int node_bits = 12;

  explicit Tariff(const Network& network)
      : shift_(detour_bits - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(
                                 2 * network.instance().distance_bound())))) {
    for (int node = 1; node < network.size(); ++node) {
      heaviest_ = std::max(heaviest_, network[node].demand);
    }
  }

  void set_price(double price) {
    price_ = price;
    const double most = 0x1p59 / static_cast<double>(heaviest_);
    const double rate = std::min(price * static_cast<double>(per_length()), most);
    per_excess_ = static_cast<std::int64_t>(rate) >> node_bits << node_bits;
  }

  [[nodiscard]] double value(Cost length, Load excess) const {
    return static_cast<double>(length) + price_ * static_cast<double>(excess);
  }

  /// What a unit of each adds to a key.
  [[nodiscard]] std::int64_t per_length() const { return std::int64_t{1} << shift_; }
  [[nodiscard]] std::int64_t per_excess() const { return per_excess_; }

 private:
  /// This leaves room in a key for an overload that costs thousands of the longest detours.
  static constexpr int detour_bits = 48;

  int shift_;
  Load heaviest_ = 1;
  double price_ = 0;
  std::int64_t per_excess_ = 0;
};

}  // namespace ruta
