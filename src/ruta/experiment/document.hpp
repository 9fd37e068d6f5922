#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace ruta::experiment {

using Cells = std::vector<std::string>;

struct Table {
  Cells header;
  std::vector<Cells> rows;
};

std::string format_markdown(const Table& table);
std::string format_csv(const Table& table);
/// A tabular environment that needs no package.
std::string format_latex(const Table& table);

/// A report under construction: report.md, and beside it each table as CSV and LaTeX and each
/// figure as SVG. All text is taken as plain text.
class Document {
 public:
  void heading(int level, const std::string& text);
  /// Does nothing for empty text.
  void paragraph(const std::string& text);
  void command(const std::string& line);
  void table(const std::string& name, const Table& table);
  void figure(const std::string& name, const std::string& caption, const std::string& svg);
  /// A file that report.md links to but does not show.
  void attach(const std::string& file, const std::string& content);

  /// Removes the tables and plots that only the folder's last report had. Returns the path of
  /// report.md. Throws InputError.
  [[nodiscard]] std::filesystem::path save(const std::filesystem::path& folder) const;

 private:
  std::vector<std::string> blocks_;
  std::map<std::string, std::string> files_;
};

}  // namespace ruta::experiment
