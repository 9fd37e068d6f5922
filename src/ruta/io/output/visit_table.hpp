#pragma once

#include <string>
#include <vector>

#include "ruta/problem/checker.hpp"

namespace ruta::io {

/// What a driver needs to know of each visit, as text. Has only the columns that the problem needs.
class VisitTable {
 public:
  using Cells = std::vector<std::string>;

  explicit VisitTable(const Instance& instance);

  [[nodiscard]] Cells header() const;
  /// Each visit's stop and row.
  [[nodiscard]] std::vector<std::pair<int, Cells>> rows(const Route& route, int vehicle) const;

 private:
  [[nodiscard]] Cells row(const Visit& visit, std::size_t sequence) const;
  [[nodiscard]] std::string time(double value) const;

  const Instance& instance_;
  bool timed_;
  bool picks_up_;
  bool has_breaks_;
};

}  // namespace ruta::io
