#include "ruta/io/input/tables/csv.hpp"

#include <utility>
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/tables/heading.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

constexpr int most_title_rows = 50;
constexpr std::size_t most_columns = 100'000;

}  // namespace

bool RowReader::read(Row& row) {
  row.cells.clear();
  while (row.cells.empty() && !rest_.text.empty()) {
    row.line = rest_.line;
    std::size_t count = 0;
    for (bool more = true; more; ++count) {
      if (std::string cell = take_cell(); !cell.empty()) {
        is_too_wide_ = count >= most_columns;
        if (is_too_wide_)
          file_->fail(row.line, "the table is too wide, with over {} columns", most_columns);
        row.cells.resize(count);
        row.cells.push_back(std::move(cell));
      }
      more = rest_.text.starts_with(separator_);
      if (!rest_.text.empty()) rest_.text.remove_prefix(1);
    }
    ++rest_.line;
  }
  if (width_ && row.cells.size() > *width_) {
    file_->fail(row.line, "the row has {} cells for {} columns; quote any cell that holds a {}",
                row.cells.size(), *width_,
                separator_ == '\t' ? "tab" : in_quotes({&separator_, 1}));
  }
  return !row.cells.empty();
}

std::string RowReader::take_cell() {
  std::string_view& text = rest_.text;
  while (text.starts_with(' ')) text.remove_prefix(1);
  std::string cell = text.starts_with('"') ? take_quoted() : std::string();
  const auto ends_cell = [&](char c) { return c == separator_ || c == '\n'; };
  const auto plain = text.substr(0, std::ranges::find_if(text, ends_cell) - text.begin());
  text.remove_prefix(plain.size());
  if (cell.find('\n') != std::string::npos && !trimmed(plain).empty()) {
    // Two stray quotes would otherwise swallow the rows between them.
    file_->fail(rest_.line - std::ranges::count(cell, '\n'), "a quote is not closed in its cell");
  }
  return cell.empty() ? on_one_line(plain) : on_one_line(cell += plain);
}

std::string RowReader::take_quoted() {
  std::string_view& text = rest_.text;
  std::string cell;
  while (true) {
    const std::size_t close = text.find('"', 1);
    if (close == std::string_view::npos) file_->fail(rest_.line, "a quote is never closed");
    cell += text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    if (!text.starts_with('"')) break;
    cell += '"';
  }
  rest_.line += std::ranges::count(cell, '\n');
  return cell;
}

std::optional<Table> find_table(const Text& file, const std::function<int(const Row&)>& score,
                                int by_chance) {
  const auto has_numbers = [](const Row& row) {
    return std::ranges::any_of(row.cells,
                               [](const std::string& it) { return parse_decimal(it).has_value(); });
  };
  std::optional<Table> table;
  std::optional<InputError> too_wide;
  int best = 0;
  for (const char separator : {',', ';', '\t', '|'}) {
    RowReader rows(file, file.all(), separator);
    try {
      Row row;
      std::ptrdiff_t widest = 0;
      for (int count = 0; count <= most_title_rows && rows.read(row); ++count) {
        const std::ptrdiff_t width = std::ssize(row.cells) - std::ranges::count(row.cells, "");
        const int points = score(row);
        const bool is_data =
            width > 1 && width <= widest && (points <= by_chance || has_numbers(row));
        widest = std::max(widest, width);
        if (points <= best || is_data) continue;
        best = points;
        table = Table{row, rows};
      }
    } catch (const InputError& error) {
      // Otherwise it is the wrong separator, or a fault that shows again when the body is read.
      if (rows.is_too_wide()) too_wide = error;
    }
  }
  if (!table && too_wide) throw InputError(*too_wide);
  return table;
}

bool names_totals(std::string_view id) {
  return is_one_of(column_key(id), "total|totals|grandtotal|sum|suma|summe|gesamt|totale|totaal");
}

std::optional<std::size_t> find_column(const Row& header,
                                       std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const auto found = std::ranges::find(header.cells, key, column_key);
    if (found != header.cells.end()) return found - header.cells.begin();
  }
  return std::nullopt;
}

}  // namespace ruta::io
