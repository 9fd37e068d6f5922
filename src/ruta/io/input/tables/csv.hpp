#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/input/text.hpp"

namespace ruta::io {

struct Row {
  std::vector<std::string> cells;  ///< Each on one line and trimmed. The last is not empty.
  std::size_t line = whole_file;

  /// Empty for a column that the row does not reach or the table does not have.
  [[nodiscard]] Piece operator[](std::optional<std::size_t> column) const {
    return {column && *column < cells.size() ? cells[*column] : std::string_view(), line};
  }
};

/// Reads rows one at a time, as RFC 4180 has them but with any separator. A copy reads on from the
/// same place.
class RowReader {
 public:
  RowReader(const Text& file, Piece part, char separator)
      : file_(&file), rest_(part), separator_(separator) {}

  /// Passes over empty rows. False at the end.
  bool read(Row& row);
  /// From now on refuses a row with more cells, which means that its cells have shifted.
  void limit_width(std::size_t cells) { width_ = cells; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] bool is_too_wide() const { return is_too_wide_; }

 private:
  std::string take_cell();
  std::string take_quoted();

  const Text* file_;
  Piece rest_;
  char separator_;
  std::optional<std::size_t> width_;
  bool is_too_wide_ = false;
};

struct Table {
  Row header;
  RowReader body;
};

/// Finds the separator and the header, below any title: the first row with the highest positive
/// score. Below a row that is as wide, one that has numbers or scores no more than `by_chance` is
/// data.
std::optional<Table> find_table(const Text& file, const std::function<int(const Row&)>& score,
                                int by_chance = 0);

/// Whether this is what spreadsheets call a row of totals.
bool names_totals(std::string_view id);

/// The column whose column_key() is the earliest of these.
std::optional<std::size_t> find_column(const Row& header,
                                       std::initializer_list<std::string_view> keys);

}  // namespace ruta::io
