#include <fmt/format.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <cmath>
#include <map>
#include <memory>

#include <clocale>
#include <set>
#include "ruta/io/files.hpp"
#include "ruta/io/input/encoding.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/names.hpp"
#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

// Excel's limits, in bytes, which are never fewer than its characters.
constexpr std::size_t longest_sheet_name = 31;
constexpr std::size_t longest_cell = 32'767;
constexpr std::size_t longest_link = 2'000;
constexpr std::size_t longest_title = 100;
constexpr lxw_row_t most_linked_rows = 65'000;

constexpr std::size_t widest_column = 32;
constexpr double serial_of_1970 = 25'569;

std::string cut_to(std::string_view text, std::size_t size) {
  while (size < text.size() && continues_character(text[size])) --size;
  return std::string(text.substr(0, size));
}

/// Excel reads _x0041_ as A, unless its underscore is written so too. XML lacks U+FFFE and U+FFFF.
std::string kept_as_text(std::string text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = std::string_view(text).substr(at);
    if (rest.starts_with("_x") && rest.size() > 6 && rest[6] == '_') {
      text.insert(at + 1, "x005F_");
      at += 6;
    } else if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
      text.replace(at, 3, "\uFFFD");
    }
  }
  return cut_to(text, longest_cell);
}

/// The library writes only to a named file.
class ScratchFile {
 public:
  ScratchFile() {
    std::error_code ignored;
    path_ = std::filesystem::temp_directory_path(ignored) / "ruta-XXXXXX";
    const int descriptor = mkstemp(path_.data());
    if (descriptor < 0)
      throw InputError("a workbook needs a temporary folder that can be written; set TMPDIR");
    close(descriptor);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// The library prints numbers by the thread's locale, and a decimal comma would spoil the file.
class PlainLocale {
 public:
  PlainLocale() : plain_(newlocale(LC_ALL_MASK, "C", nullptr)), former_(uselocale(plain_)) {}
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale() {
    uselocale(former_);
    if (plain_ != nullptr) freelocale(plain_);
  }

 private:
  locale_t plain_;
  locale_t former_;
};

/// The first two stand alone, and the others are of a table.
enum class Style { line, title, header, row, totals };

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const Problem& problem) : problem_(problem) {
    std::string folder = std::filesystem::path(file_.path()).parent_path();
    lxw_workbook_options options{.tmpdir = folder.data()};
    book_.reset(workbook_new_opt(file_.path().c_str(), &options));
    if (!book_) throw std::bad_alloc();
  }

  /// Under as much of the name as Excel allows.
  void start_sheet(std::string name) {
    fit_columns();
    std::ranges::replace_if(
        name, [](char c) { return is_blank(c) || contains("[]:*?/\\'_", c); }, ' ');
    name = cut_to(name, longest_sheet_name);
    sheet_ = workbook_add_worksheet(book_.get(), kept_as_text(std::string(trimmed(name))).c_str());
    if (sheet_ == nullptr) throw std::bad_alloc();
    worksheet_set_landscape(sheet_);
    worksheet_fit_to_pages(sheet_, 1, 0);
    worksheet_set_margins(sheet_, 0.4, 0.4, 0.8, 0.5);
    row_ = 0;
  }

  /// It stays in view, and is printed on every page, below the title.
  void add_top_header(const Cells& cells, std::string_view title) {
    add_row(cells, Style::header);
    worksheet_freeze_panes(sheet_, 1, 0);
    worksheet_repeat_rows(sheet_, 0, 0);
    std::string header = "&L&B&14 ";
    for (const char letter : cut_to(title, longest_title))
      header.append(letter == '&' ? 2 : 1, letter);
    worksheet_set_header(sheet_, kept_as_text(header).c_str());
  }

  void add_row(const Cells& cells, Style style) {
    const std::size_t width = std::min<std::size_t>(cells.size(), LXW_COL_MAX);
    widths_.resize(std::max(widths_.size(), width));
    for (lxw_col_t column = 0; column < width; ++column) {
      const Cell& cell = cells[column];
      write(cell, column, format_for(cell, style));
      // A line by itself runs on into the empty cells beside it, and a heading wraps.
      if (cells.size() > 1 && cell.kind != Cell::Kind::link)
        widths_[column] = std::max(
            widths_[column], style == Style::header ? longest_word(cell.text) : cell.text.size());
    }
    fit_height(cells, style);
    ++row_;
  }

  /// So that the rest prints large enough to read. The columns stay in the file, for its readers.
  void hide(lxw_col_t column) { hidden_.insert(column); }
  /// Of the rows so far.
  void print_only_before(lxw_col_t column) {
    worksheet_print_area(sheet_, 0, 0, row_ - 1, column - 1);
  }

  std::string finish() && {
    fit_columns();
    if (const lxw_error error = workbook_close(book_.release()); error != LXW_NO_ERROR)
      throw InputError(fmt::format("cannot make the workbook: {}", lxw_strerror(error)));
    return read_file(file_.path());
  }

 private:
  static std::size_t longest_word(std::string_view text) {
    std::size_t longest = 0;
    while (!text.empty()) longest = std::max(longest, take_word(text).size());
    return longest;
  }

  /// LibreOffice does not make a row higher for text that wraps.
  void fit_height(const Cells& cells, Style style) {
    constexpr std::size_t most_lines = 3;
    std::size_t lines = 1;
    for (const Cell& cell : cells) {
      if (cell.kind != Cell::Kind::text || cells.size() == 1) continue;
      const auto words = static_cast<std::size_t>(1 + std::ranges::count(cell.text, ' '));
      lines = std::max(lines, style == Style::header ? std::min(words, most_lines)
                                                     : 1 + cell.text.size() / (widest_column - 3));
    }
    const double height =
        LXW_DEF_ROW_HEIGHT * static_cast<double>(std::min<std::size_t>(lines, 20));
    if (lines > 1) worksheet_set_row(sheet_, row_, height, nullptr);
  }

  [[nodiscard]] const char* number_format(Cell::Kind kind) const {
    using enum Cell::Kind;
    if (kind == moment) return problem_.first_day ? "yyyy-mm-dd hh:mm" : "[hh]:mm";
    if (kind == duration) return "[h]:mm";
    if (kind == share) return "0%";
    return kind == money ? "0.00" : "General";
  }

  lxw_format* format_for(const Cell& cell, Style style) {
    lxw_format*& format = formats_[{cell.kind, style}];
    if (format != nullptr) return format;
    format = workbook_add_format(book_.get());
    format_set_num_format(format, number_format(cell.kind));
    if (style != Style::line && style != Style::row) format_set_bold(format);
    if (style == Style::line || style == Style::title) return format;
    const bool is_text = cell.kind == Cell::Kind::text && style != Style::header;
    format_set_align(format,
                     is_text || cell.kind == Cell::Kind::link ? LXW_ALIGN_LEFT : LXW_ALIGN_CENTER);
    if (is_text) format_set_indent(format, 1);
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    format_set_border(format, LXW_BORDER_THIN);
    format_set_border_color(format, 0xC8CED6);
    if (cell.kind == Cell::Kind::text) format_set_text_wrap(format);
    if (style == Style::header) format_set_bg_color(format, 0xE8ECF1);
    return format;
  }

  void write(const Cell& cell, lxw_col_t column, lxw_format* format) {
    using enum Cell::Kind;
    if (cell.text.empty()) {
      worksheet_write_blank(sheet_, row_, column, format);
    } else if (cell.kind == link && cell.text.size() <= longest_link && row_ < most_linked_rows) {
      worksheet_write_url(sheet_, row_, column, cell.text.c_str(), nullptr);
    } else if (cell.kind == text || cell.kind == link || !std::isfinite(cell.value)) {
      worksheet_write_string(sheet_, row_, column, kept_as_text(cell.text).c_str(), format);
    } else {
      double value = cell.kind == moment || cell.kind == duration ? cell.value / 1440 : cell.value;
      if (cell.kind == moment && problem_.first_day) value += serial_of_1970 + *problem_.first_day;
      worksheet_write_number(sheet_, row_, column, value, format);
    }
  }

  void fit_columns() {
    for (lxw_col_t column = 0; const std::size_t longest : widths_) {
      const auto width =
          static_cast<double>(std::clamp<std::size_t>(longest + 3, 6, widest_column));
      lxw_row_col_options options{.hidden = static_cast<std::uint8_t>(hidden_.count(column))};
      worksheet_set_column_opt(sheet_, column, column, width, nullptr, &options);
      ++column;
    }
    widths_.clear();
    hidden_.clear();
  }

  const Problem& problem_;
  ScratchFile file_;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, lxw_workbook_free};
  std::map<std::pair<Cell::Kind, Style>, lxw_format*> formats_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_row_t row_ = 0;
  std::vector<std::size_t> widths_;
  std::set<lxw_col_t> hidden_;
};

void add_summary_sheet(WorkbookWriter& book, const Instance& instance, const Record& record) {
  const Overview overview(instance, record);
  book.start_sheet("Summary");
  const auto add_heading = [&](const char* text) {
    book.add_row({}, Style::line);
    if (text != nullptr) book.add_row({{text}}, Style::title);
  };
  book.add_row({{instance.problem().name}}, Style::title);
  for (const auto& [name, figure] : overview.figures) book.add_row({{name}, figure}, Style::row);
  if (!overview.cost_parts.empty()) add_heading("The cost's parts");
  for (const auto& [name, cost] : overview.cost_parts) book.add_row({{name}, cost}, Style::row);
  add_heading(nullptr);
  book.add_row(overview.header, Style::header);
  for (const Cells& row : overview.rows) book.add_row(row, Style::row);
  book.add_row(overview.totals, Style::totals);
  if (const std::vector<Unserved> left_out = unserved_in(instance, record); !left_out.empty()) {
    add_heading(nullptr);
    book.add_row({{"Not served"}, {"reason"}}, Style::header);
    for (const auto& [stop, reason] : left_out)
      book.add_row({{instance.id(stop)}, {reason}}, Style::row);
  }
  add_heading(nullptr);
  for (const std::string& note : record.notes) book.add_row({{note}}, Style::line);
}

bool is_for_driver(const VisitTable::Column& column) {
  using enum VisitTable::Column::Topic;
  return column.topic != route && column.topic != position && column.topic != distance &&
         !(column.topic == load && column.name.starts_with("on_board")) &&
         !(column.topic == time && column.name == "wait");
}

void add_route_sheet(WorkbookWriter& book, const Instance& instance, const Record& record,
                     const VisitTable& table, int vehicle) {
  const std::string title = route_title(instance, vehicle);
  const Detail* const driver = driver_among(details_of(instance, vehicle));
  book.start_sheet(title);
  book.add_top_header(table.header(), driver != nullptr ? title + ": " + driver->text : title);
  for (const VisitTable::Row& row : table.rows(record, vehicle))
    book.add_row(table.cells(row), Style::row);
  for (lxw_col_t index = 0; const VisitTable::Column& column : table.columns()) {
    if (!is_for_driver(column)) book.hide(index);
    if (column.topic == VisitTable::Column::Topic::link) book.print_only_before(index);
    ++index;
  }
}

}  // namespace

std::string format_workbook(const Instance& instance, const Record& record) {
  const PlainLocale locale;
  WorkbookWriter book(instance.problem());
  add_summary_sheet(book, instance, record);
  const VisitTable table(instance, false);
  for (const int vehicle : vehicles_in_use(record.routes))
    add_route_sheet(book, instance, record, table, vehicle);
  return std::move(book).finish();
}

}  // namespace ruta::io
