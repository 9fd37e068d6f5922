#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/vrplib/vrplib_outline.hpp"

namespace ruta::io {

using NodeValues = std::span<const Piece>;

/// Reads the sections that have a line for each node. It makes the stops in the order of their ids,
/// which the first section read supplies.
class NodeSections {
 public:
  NodeSections(const Text& file, const Outline& outline, Values& values, std::vector<Stop>& stops)
      : file_(file), outline_(outline), values_(values), stops_(stops) {}

  /// Comes before all else.
  void read_dimension();
  /// Passes each stop and its `width` values to `apply`. False if the section is absent.
  bool read(std::string_view section, std::size_t width,
            const std::function<void(Stop&, NodeValues)>& apply);
  /// Makes the stops of a file in which no section has named them.
  void number_unless_named();

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Of the stop with this id.
  [[nodiscard]] int position(Piece word) const;
  /// Of each stop, in the section last read.
  [[nodiscard]] const std::vector<std::size_t>& lines() const { return lines_; }

 private:
  void check_shape(std::string_view section, Piece body, std::size_t width) const;
  void collect_ids(Piece body, std::size_t width);
  void make_stops();

  const Text& file_;
  const Outline& outline_;
  Values& values_;
  std::vector<Stop>& stops_;
  std::size_t size_ = 0;
  std::vector<std::int64_t> ids_;
  std::vector<std::size_t> lines_;
};

}  // namespace ruta::io
