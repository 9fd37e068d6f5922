#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/io/input/text.hpp"
#include "ruta/io/input/workbook/cell_formats.hpp"
#include "ruta/io/input/workbook/package.hpp"

namespace ruta::io {

/// Stands in a sheet's text for a formula that no spreadsheet has worked out.
inline constexpr std::string_view unsaved_formula = "#FORMULA WITH NO STORED VALUE";

/// Whether it starts as a zip archive does.
bool is_workbook(std::string_view bytes);

/// An .xlsx file. Its sheets come as comma-separated text, with a line for each row, so that they
/// are read as any other table is. Throws InputError.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden = false;
    bool awaits_calculation = false;  ///< Its writer may have stored 0 for each formula.
  };

  Workbook(std::string name, std::string bytes, char decimal_mark);

  [[nodiscard]] const std::string& name() const { return package_.name(); }
  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }
  /// Nothing if the sheet is empty.
  std::optional<Text> text(std::size_t sheet, Findings* findings);

  struct Cells {
    std::string csv;
    int hidden_rows = 0;
    std::multimap<std::size_t, std::size_t> merged;  ///< As Text has them.
  };

 private:
  struct Relation {
    std::string type;  ///< The last word of its address: "worksheet".
    std::string part;
  };

  std::map<std::string, Relation> relations_of(const std::string& part);
  void read_strings(const std::string& part);

  Package package_;
  CellFormats formats_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::map<std::size_t, Cells> cells_;  ///< Of the sheets that have been read.
};

/// Gathers the text of a shared or an inline string, which may come in runs.
class StringGatherer {
 public:
  void open(std::string_view name);
  void close(std::string_view name);
  void add(std::string_view text);
  /// On one line, and starts the next.
  std::string take();

 private:
  std::string text_;
  bool is_in_text_ = false;
  bool is_in_reading_aid_ = false;
};

Workbook::Cells read_sheet(Package& package, const Workbook::Sheet& sheet,
                           const std::vector<std::string>& strings, const CellFormats& formats);

}  // namespace ruta::io
