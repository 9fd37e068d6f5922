#include <map>
#include <span>

#include "ruta/io/escape.hpp"
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/workbook/workbook.hpp"

namespace ruta::io {
namespace {

constexpr int most_sheet_rows = 1'048'576;
constexpr int most_sheet_columns = 16'384;
constexpr std::size_t most_cells = 30'000'000;

/// Both from 1.
struct Place {
  int row = 0;
  int column = 0;

  auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// "AB12".
std::optional<Place> parse_place(std::string_view name) {
  int column = 0;
  for (; !name.empty() && is_letter(name.front()) && column <= most_sheet_columns;
       name.remove_prefix(1))
    column = 26 * column + (name.front() & 0x1F);
  const std::int64_t row = parse_whole(name).value_or(0);
  if (column < 1 || row < 1 || row > most_sheet_rows) return std::nullopt;
  return Place{static_cast<int>(row), column};
}

class SheetReader {
 public:
  SheetReader(Package& package, const Workbook::Sheet& sheet,
              const std::vector<std::string>& strings, const CellFormats& formats)
      : package_(package), sheet_(sheet), strings_(strings), formats_(formats) {}

  Workbook::Cells read() && {
    package_.parse(sheet_.part, {[this](const Tag& tag) { open(tag); },
                                 [this](std::string_view name) { close(name); },
                                 [this](std::string_view text) {
                                   if (is_in_value_) value_ += text;
                                   inline_string_.add(text);
                                 }});
    if (sheet_.awaits_calculation && !has_results_) {
      for (const std::size_t index : formulas_) cells_[index].text = unsaved_formula;
    }
    if (!std::ranges::is_sorted(cells_, {}, &Cell::place))
      std::ranges::stable_sort(cells_, {}, &Cell::place);
    fill_merged_cells();
    return {csv(), hidden_rows_, std::move(spread_)};
  }

 private:
  struct Cell {
    Place place;
    std::string text;
  };

  [[noreturn]] void fail(std::string_view cause) const {
    package_.fail(fmt::format("the sheet {} {}", in_quotes(sheet_.name), cause));
  }

  void open(const Tag& tag) {
    is_in_value_ = tag.name == "v";
    inline_string_.open(tag.name);
    if (tag.name == "c") {
      start_cell(tag);
    } else if (tag.name == "f") {
      has_formula_ = true;
    } else if (tag.name == "row") {
      const std::int64_t row = parse_whole(tag["r"]).value_or(place_.row + 1);
      if (row < 1 || row > most_sheet_rows) fail("has a row beyond the last");
      place_ = {static_cast<int>(row), 0};
      is_in_hidden_row_ = is_one_of(tag["hidden"], "1|true");
    } else if (tag.name == "mergeCell") {
      const std::vector<std::string_view> corners = split_list(tag["ref"], ":");
      const auto first = corners.empty() ? std::nullopt : parse_place(corners.front());
      const auto last = corners.empty() ? std::nullopt : parse_place(corners.back());
      if (first && last && last->row > first->row) merged_[*first] = last->row;
    }
  }

  void start_cell(const Tag& tag) {
    const std::string_view name = tag["r"];
    const auto place = name.empty() ? Place{place_.row, place_.column + 1} : parse_place(name);
    if (!place || place->row == 0 || place->column > most_sheet_columns)
      fail("has a cell beyond the last");
    place_ = *place;
    type_ = tag["t"];
    style_ = static_cast<std::size_t>(parse_whole(tag["s"]).value_or(0));
    has_formula_ = false;
    value_.clear();
  }

  void close(std::string_view name) {
    is_in_value_ = false;
    inline_string_.close(name);
    if (name != "c" || place_.column == 0) return;
    std::string text = cell_text();
    if (text.empty()) return;
    hidden_rows_ += std::exchange(is_in_hidden_row_, false) ? 1 : 0;
    if (has_formula_) formulas_.push_back(cells_.size());
    has_results_ = has_results_ || (has_formula_ && trimmed(value_) != "0");
    add({place_, std::move(text)});
  }

  std::string cell_text() {
    if (type_ == "inlineStr") return inline_string_.take();
    if (type_ == "str" || type_ == "e" || type_ == "d") return on_one_line(value_);
    const std::string_view value = trimmed(value_);
    if (value.empty()) return std::string(has_formula_ ? unsaved_formula : "");
    if (type_ == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type_ != "s") return formats_.text(on_one_line(value), style_);
    const std::int64_t index = parse_whole(value).value_or(-1);
    if (index < 0 || index >= std::ssize(strings_)) fail("names a string that the workbook lacks");
    return strings_[index];
  }

  /// A long string may be named a million times, so the text is counted too.
  void add(Cell cell) {
    size_ += cell.text.size();
    if (size_ > most_unpacked_bytes || cells_.size() == most_cells)
      fail("has over 1 GiB of text or 30,000,000 cells, which is the limit");
    cells_.push_back(std::move(cell));
  }

  /// A cell that spans rows holds for each of them that has anything else.
  void fill_merged_cells() {
    const std::size_t stated = cells_.size();
    const auto first_from = [&](Place place) -> std::size_t {
      return std::ranges::lower_bound(std::span(cells_).first(stated), place, {}, &Cell::place) -
             std::span(cells_).begin();
    };
    for (const auto& [top, last_row] : merged_) {
      const std::size_t source = first_from(top);
      if (source == stated || cells_[source].place != top) continue;
      const std::size_t before = cells_.size();
      for (std::size_t next = first_from({top.row + 1, 0});
           next < stated && cells_[next].place.row <= last_row;
           next = first_from({cells_[next].place.row + 1, 0}))
        add({{cells_[next].place.row, top.column}, cells_[source].text});
      if (cells_.size() > before) spread_.emplace(top.column - 1, top.row);
    }
    if (cells_.size() > stated) std::ranges::stable_sort(cells_, {}, &Cell::place);
  }

  [[nodiscard]] std::string csv() const {
    std::string text;
    Place at{1, 1};
    for (const Cell& cell : cells_) {
      if (cell.place == at && !text.empty()) continue;
      if (cell.place.row > at.row) at.column = 1;
      text.append(cell.place.row - at.row, '\n').append(cell.place.column - at.column, ',');
      at = cell.place;
      if (cell.text.find_first_of(",\"") == std::string::npos) {
        text += cell.text;
      } else {
        text += quoted_cell(cell.text);
      }
      if (text.size() > most_unpacked_bytes) fail("has over 1 GiB of text, which is the limit");
    }
    return text;
  }

  Package& package_;
  const Workbook::Sheet& sheet_;
  const std::vector<std::string>& strings_;
  const CellFormats& formats_;
  std::vector<Cell> cells_;
  std::map<Place, int> merged_;  ///< From the top of a merged cell to its last row.
  std::size_t size_ = 0;
  int hidden_rows_ = 0;
  std::multimap<std::size_t, std::size_t> spread_;
  std::vector<std::size_t> formulas_;  ///< Among the cells.
  bool has_results_ = false;           ///< Of some formula, other than 0.

  // Of the cell in hand.
  Place place_;
  std::string type_;
  std::size_t style_ = 0;
  std::string value_;
  StringGatherer inline_string_;
  bool has_formula_ = false;
  bool is_in_value_ = false;
  bool is_in_hidden_row_ = false;
};

}  // namespace

Workbook::Cells read_sheet(Package& package, const Workbook::Sheet& sheet,
                           const std::vector<std::string>& strings, const CellFormats& formats) {
  return SheetReader(package, sheet, strings, formats).read();
}

}  // namespace ruta::io
