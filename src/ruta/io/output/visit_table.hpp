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
  [[nodiscard]] std::vector<Cells> rows(const Route& route) const;

 private:
  [[nodiscard]] Cells row(const Visit& visit, std::size_t sequence) const;

  const Instance& instance_;
  bool timed_;
  bool shipments_;
};

}  // namespace ruta::io
