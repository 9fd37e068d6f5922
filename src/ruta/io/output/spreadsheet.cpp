#include <fmt/format.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <cmath>
#include <map>
#include <memory>

#include <clocale>
#include "ruta/io/files.hpp"
#include "ruta/io/input/encoding.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/visit_table.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

// Excel's limits, in bytes, which are never fewer than its characters.
constexpr std::size_t longest_sheet_name = 31;
constexpr std::size_t longest_cell = 32'767;
constexpr std::size_t longest_link = 2'000;
constexpr lxw_row_t most_linked_rows = 65'000;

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

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const Problem& problem) : problem_(problem) {
    std::string folder = std::filesystem::path(file_.path()).parent_path();
    lxw_workbook_options options{.tmpdir = folder.data()};
    book_.reset(workbook_new_opt(file_.path().c_str(), &options));
    if (!book_) throw std::bad_alloc();
    bold_ = workbook_add_format(book_.get());
    format_set_bold(bold_);
    add_format(Cell::Kind::moment, problem.first_day ? "yyyy-mm-dd hh:mm" : "[hh]:mm");
    add_format(Cell::Kind::duration, "[h]:mm");
    add_format(Cell::Kind::share, "0%");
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
    row_ = 0;
  }

  /// It stays in view, and is printed on every page.
  void add_top_header(const Cells& cells) {
    add_row(cells, true);
    worksheet_freeze_panes(sheet_, 1, 0);
    worksheet_repeat_rows(sheet_, 0, 0);
  }

  void add_row(const Cells& cells, bool is_bold = false) {
    const std::size_t width = std::min<std::size_t>(cells.size(), LXW_COL_MAX);
    widths_.resize(std::max(widths_.size(), width));
    for (lxw_col_t column = 0; column < width; ++column) {
      const Cell& cell = cells[column];
      if (!cell.text.empty()) write(cell, column, is_bold ? bold_ : nullptr);
      // A line by itself runs on into the empty cells beside it.
      if (cells.size() > 1 && cell.kind != Cell::Kind::link)
        widths_[column] = std::max(widths_[column], cell.text.size());
    }
    ++row_;
  }

  std::string finish() && {
    fit_columns();
    if (const lxw_error error = workbook_close(book_.release()); error != LXW_NO_ERROR)
      throw InputError(fmt::format("cannot make the workbook: {}", lxw_strerror(error)));
    return read_file(file_.path());
  }

 private:
  void add_format(Cell::Kind kind, const char* code) {
    format_set_num_format(formats_[kind] = workbook_add_format(book_.get()), code);
  }

  void write(const Cell& cell, lxw_col_t column, lxw_format* font) {
    using enum Cell::Kind;
    if (cell.kind == link && cell.text.size() <= longest_link && row_ < most_linked_rows) {
      worksheet_write_url(sheet_, row_, column, cell.text.c_str(), nullptr);
    } else if (cell.kind == text || cell.kind == link || !std::isfinite(cell.value)) {
      worksheet_write_string(sheet_, row_, column, kept_as_text(cell.text).c_str(), font);
    } else {
      double value = cell.kind == moment || cell.kind == duration ? cell.value / 1440 : cell.value;
      if (cell.kind == moment && problem_.first_day) value += serial_of_1970 + *problem_.first_day;
      worksheet_write_number(sheet_, row_, column, value,
                             cell.kind == number ? font : formats_[cell.kind]);
    }
  }

  void fit_columns() {
    for (lxw_col_t column = 0; const std::size_t longest : widths_) {
      const auto width = static_cast<double>(std::clamp<std::size_t>(longest + 2, 8, 50));
      worksheet_set_column(sheet_, column, column, width, nullptr);
      ++column;
    }
    widths_.clear();
  }

  const Problem& problem_;
  ScratchFile file_;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, lxw_workbook_free};
  lxw_format* bold_ = nullptr;
  std::map<Cell::Kind, lxw_format*> formats_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_row_t row_ = 0;
  std::vector<std::size_t> widths_;
};

void add_summary_sheet(WorkbookWriter& book, const Instance& instance, const Record& record) {
  const Overview overview(instance, record);
  book.start_sheet("Summary");
  book.add_row({{instance.problem().name}}, true);
  for (const auto& [name, figure] : overview.figures) book.add_row({{name}, figure});
  if (!overview.cost_parts.empty()) {
    book.add_row({});
    book.add_row({{"The cost's parts"}}, true);
  }
  for (const auto& [name, cost] : overview.cost_parts) book.add_row({{name}, cost});
  book.add_row({});
  book.add_row(overview.header, true);
  for (const Cells& row : overview.rows) book.add_row(row);
  book.add_row(overview.totals, true);
  if (const std::vector<Unserved> left_out = unserved_in(instance, record); !left_out.empty()) {
    book.add_row({});
    book.add_row({{"Not served"}, {"reason"}}, true);
    for (const auto& [stop, reason] : left_out) book.add_row({{instance.id(stop)}, {reason}});
  }
  book.add_row({});
  for (const std::string& note : record.notes) book.add_row({{note}});
}

}  // namespace

std::string format_workbook(const Instance& instance, const Record& record) {
  const PlainLocale locale;
  WorkbookWriter book(instance.problem());
  add_summary_sheet(book, instance, record);
  const VisitTable table(instance, false);
  for (const int vehicle : vehicles_in_use(record.routes)) {
    book.start_sheet(route_title(instance, vehicle));
    book.add_top_header(table.header());
    for (const VisitTable::Row& row : table.rows(record, vehicle)) book.add_row(table.cells(row));
  }
  return std::move(book).finish();
}

}  // namespace ruta::io
