#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta::io {

/// What people call stops and vehicles, as found among the columns that ride along.
class Names {
 public:
  explicit Names(const Instance& instance);

  /// The customer's name, or else the stop's id.
  [[nodiscard]] std::string of(int stop) const;
  [[nodiscard]] std::string address(int stop) const;
  /// Whether the two above tell what this detail does.
  [[nodiscard]] bool covers(std::size_t detail) const;

 private:
  const Instance& instance_;
  std::optional<std::size_t> name_;
  std::vector<std::size_t> address_;
};

/// The note of a vehicle that names its driver, or null.
const Detail* driver_among(std::span<const Detail> details);

}  // namespace ruta::io
