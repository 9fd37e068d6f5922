#include <array>

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/vrplib/vrplib_outline.hpp"

namespace ruta::io {
namespace {

/// Which cells of each row are listed. A triangle by columns is the other triangle by rows.
struct WeightFormat {
  std::string_view name;
  bool below;
  bool diagonal;
  bool above;

  [[nodiscard]] bool lists(std::size_t row, std::size_t column) const {
    if (row == column) return diagonal;
    return column < row ? below : above;
  }

  [[nodiscard]] std::size_t cells(std::size_t size) const {
    const std::size_t triangle = size * (size - 1) / 2;
    return (below ? triangle : 0) + (diagonal ? size : 0) + (above ? triangle : 0);
  }
};

constexpr std::array<WeightFormat, 9> matrix_layouts{{{"FULL_MATRIX", true, true, true},
                                                      {"LOWER_ROW", true, false, false},
                                                      {"UPPER_COL", true, false, false},
                                                      {"UPPER_ROW", false, false, true},
                                                      {"LOWER_COL", false, false, true},
                                                      {"LOWER_DIAG_ROW", true, true, false},
                                                      {"UPPER_DIAG_COL", true, true, false},
                                                      {"UPPER_DIAG_ROW", false, true, true},
                                                      {"LOWER_DIAG_COL", false, true, true}}};

const WeightFormat& stated_layout(const Text& file, const Outline& outline) {
  const std::string format = outline.choice("EDGE_WEIGHT_FORMAT");
  for (const WeightFormat& layout : matrix_layouts) {
    if (format.empty() || format == layout.name) return layout;
  }
  file.fail(outline.line("EDGE_WEIGHT_FORMAT"), "EDGE_WEIGHT_FORMAT {} is no layout of a matrix",
            in_quotes(format));
}

}  // namespace

std::vector<double> read_edge_weights(const Text& file, const Outline& outline, std::size_t size) {
  const auto body = outline.find("EDGE_WEIGHT_SECTION");
  if (!body) file.fail(outline.line("EDGE_WEIGHT_TYPE"), "EXPLICIT needs an EDGE_WEIGHT_SECTION");
  if (size > most_matrix_stops) {
    file.fail(outline.line("DIMENSION"), "DIMENSION is {}, and a matrix may have {} stops at most",
              size, most_matrix_stops);
  }
  const WeightFormat& layout = stated_layout(file, outline);
  SectionWords words(*body);
  if (const std::size_t count = words.count(); count != layout.cells(size)) {
    file.fail(body->line,
              "EDGE_WEIGHT_SECTION has {} values, but EDGE_WEIGHT_FORMAT {} with DIMENSION {} "
              "needs {}",
              count, layout.name, size, layout.cells(size));
  }
  const Values values(file);
  std::vector<double> matrix(size * size);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < size; ++column) {
      if (!layout.lists(row, column)) continue;
      const Piece word = words.next();
      if (row == column) continue;
      matrix[row * size + column] = values.leg(word, "a distance");
      if (layout.below != layout.above) matrix[column * size + row] = matrix[row * size + column];
    }
  }
  return matrix;
}

}  // namespace ruta::io
