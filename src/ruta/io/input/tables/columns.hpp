#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/input/tables/csv.hpp"
#include "ruta/io/input/tables/heading.hpp"
#include "ruta/io/input/tables/roles.hpp"

namespace ruta::io {

struct Column {
  /// How its role is known, the surest way first.
  enum class Basis { given, name, words };

  std::size_t index = 0;
  Heading heading;
  Content content;
  Role role = Role::none;
  Basis basis = Basis::words;
  std::size_t rank = 0;  ///< Of columns with the same role and basis, the least is preferred.
  std::optional<Heading> given;  ///< Its role as --column has it, perhaps with a unit.
  /// It needs no warning as a note: it is a name, or has been warned of.
  bool is_explained = false;

  [[nodiscard]] Piece cell(const Row& row) const { return row[index]; }
  [[nodiscard]] std::optional<Unit> unit(Dimension dimension) const;
  [[nodiscard]] Notation notation() const;
  /// The option that gives it this role, ready for a shell.
  [[nodiscard]] std::string option(std::string_view meaning) const;
};

/// Empty for a column that the table does not have.
inline Piece cell_of(const Row& row, const Column* column) {
  return column != nullptr ? column->cell(row) : Piece{{}, row.line};
}

/// A table's columns, each with the role that --column, its name or its content gives it.
class Columns {
 public:
  Columns(const Table& table, const Text& file, const Vocabulary& vocabulary,
          const std::vector<ColumnRole>& given);

  /// The surest first, and else from left to right.
  [[nodiscard]] std::vector<const Column*> with(Role role) const;
  [[nodiscard]] const Column* first_with(Role role) const;
  [[nodiscard]] const std::vector<Column>& all() const { return columns_; }
  void assign(const Column* column, Role role);

  /// Finds the columns of these names. One that has no role is then known to be none of ruta's.
  void reserve_for_models(const std::vector<std::string>& names);
  [[nodiscard]] const std::map<std::string, std::size_t>& for_models() const { return for_models_; }

  /// The column with this role, if any. A second that is filled is in doubt.
  const Column* only(Role role);
  /// Makes notes of the columns that have no role. One that looks like a constraint is in doubt,
  /// and any other gets a warning unless it plainly is a note.
  void settle_the_rest();
  /// See doubts.hpp. `likely` are the roles to suggest.
  void doubt(const Column& column, std::string_view reason,
             const std::vector<Role>& likely = {}) const;
  void explain(const Column* column) { columns_[column->index].is_explained = true; }
  /// Notes the line of each stop, if the table is kept.
  void keep_lines_of_stops(const std::vector<std::size_t>& lines) const;
  /// "Order No = id, weight, Time slot = window; passed on: Address".
  [[nodiscard]] std::string describe() const;

 private:
  void apply_given_roles(const std::vector<ColumnRole>& given);
  void check_repeats() const;
  void keep(const Table& table);

  const Text& file_;
  const Vocabulary& vocabulary_;
  std::size_t line_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t> for_models_;
  TableReading* kept_ = nullptr;  ///< Under ReadOptions::keeps_tables.
};

/// How much the row looks like such a table's header: for each role, 3 if a cell is one of its
/// names, and 2 if a cell has its words.
int header_score(const Row& row, const Vocabulary& vocabulary,
                 const std::vector<ColumnRole>& given);

/// The role that a column of this name would have, whatever it held.
Role role_by_name(std::string_view name, const Vocabulary& vocabulary);

/// Throws InputError if no kind of table has the role.
void check_role(const ColumnRole& option);

/// Whether each row has a cell of its own there.
bool is_unique(const Column& column, const Table& table);

/// Whether a name on the command line means this column.
bool is_named(const Heading& heading, std::string_view name);

/// "a", "b", ...
std::string list_columns(const std::vector<const Column*>& columns);

}  // namespace ruta::io
