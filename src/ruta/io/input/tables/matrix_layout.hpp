#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/tables/columns.hpp"

namespace ruta::io {

/// Where a table has the value for each pair of stops: in a list of pairs, or in a square with or
/// without labels. Ids that are not stops are passed over, so one matrix can serve many days.
class MatrixLayout {
 public:
  /// Refuses a table that lacks a stop, or says that it holds the other quantity.
  MatrixLayout(const Text& file, const Problem& problem, Quantity quantity,
               const ReadOptions& options);

  /// Calls `visit(from, to, cell)` for each cell that is not empty.
  void for_each_cell(const std::function<void(int, int, Piece)>& visit) const;

  [[nodiscard]] char separator() const { return body_.separator(); }
  /// As the values' column, the corner or the title says.
  [[nodiscard]] std::optional<Unit> unit() const;
  [[nodiscard]] Notation notation() const { return values_.notation(); }
  /// To end a message: the id in this table that is nearly the stop's, if there is one.
  [[nodiscard]] std::string hint(int stop) const;

 private:
  bool find_list();
  bool find_bare_square();
  void find_labelled_square();
  void place_labels(const Row& header);
  [[nodiscard]] std::size_t label_column(const Row& first) const;
  void name_square(const Row& header, std::string_view corner);
  [[nodiscard]] bool has_row_labels(const Row& header) const;
  /// The stops may go by another column of their table than the id.
  void choose_ids();
  void check_quantity(const Column& named) const;
  [[nodiscard]] std::vector<std::string> labels() const;

  const Text& file_;
  const Problem& problem_;
  Quantity quantity_;
  const ReadOptions& options_;
  std::optional<StopIds> ids_;
  RowReader body_;
  std::size_t line_ = whole_file;
  bool is_transposed_ = false;
  Column values_{.heading = Heading("")};
  std::optional<std::size_t> from_column_;  ///< None in a square whose rows go as its columns do.
  std::optional<std::size_t> to_column_;    ///< Of a list.
  std::vector<std::string> column_labels_;  ///< Of a square, by column.
};

}  // namespace ruta::io
