#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/output/cell.hpp"
#include "ruta/problem/checker.hpp"

namespace ruta::io {

/// What a driver needs to know of each visit. Has only the columns that the problem needs.
class VisitTable {
 public:
  /// A visit, or a stop that is left out.
  struct Row {
    int stop = 0;
    int vehicle = 0;
    int sequence = 0;
    std::optional<Visit> visit;
    std::string reason;
  };

  struct Column {
    /// What it is about, for a page that lays a row out in its own way.
    enum class Topic {
      route,
      sequence,
      id,
      load,
      distance,
      time,
      position,
      reason,
      window,
      detail,
      link
    };

    std::string name;
    Topic topic;
    std::function<Cell(const Row&)> cell;
  };

  /// `has_reasons` if it will list stops that are left out.
  VisitTable(const Instance& instance, bool has_reasons);
  VisitTable(const VisitTable&) = delete;
  VisitTable& operator=(const VisitTable&) = delete;

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::vector<Row> rows(const Record& record, int vehicle) const;
  [[nodiscard]] Cells header() const;
  [[nodiscard]] Cells cells(const Row& row) const;

 private:
  void add_of_visit(std::string name, Column::Topic topic, std::function<Cell(const Visit&)> cell);
  void add_loads();
  void add_times();
  void add_delays();
  void add_position();
  void add_window();
  void add_details();
  void add_link();

  const Instance& instance_;
  const Problem& problem_;
  std::vector<Column> columns_;
};

/// The window, and any more.
std::vector<Window> windows_of(const Stop& stop);

}  // namespace ruta::io
