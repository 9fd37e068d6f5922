#include "ruta/experiment/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <regex>

#include "ruta/experiment/text.hpp"
#include "ruta/io/escape.hpp"
#include "ruta/io/files.hpp"

namespace ruta::experiment {
namespace {

std::string escaped_row(Cells cells, std::string (*escape)(std::string_view),
                        std::string_view separator) {
  std::ranges::transform(cells, cells.begin(), escape);
  return joined(cells, separator);
}

/// `right` for each column of numbers, `left` for the others.
Cells alignments(const Table& table, const std::string& left, const std::string& right) {
  Cells marks;
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    const bool numeric = std::ranges::all_of(table.rows, [&](const Cells& row) {
      return row[column].empty() || to_number(row[column]);
    });
    marks.push_back(numeric ? right : left);
  }
  return marks;
}

/// The tables and plots that a report shows. A user may keep files of their own in its folder, and
/// may even have linked to them, so only our own names count.
std::vector<std::string> files_shown_in(const std::filesystem::path& report) {
  constexpr std::size_t longest_link = 200;
  static const std::regex own_link(
      R"(\]\(((part\d+-)?(summary|instances|wilcoxon|estimates|tests|measures|unsolved|means|)"
      R"(special|table[13]|table2-start[12])\.(csv|tex)|(part\d+-)?(convergence|gaps|growth|)"
      R"(profile-\w+|figure1-\d|figure2)\.svg)\))");
  std::vector<std::string> names;
  std::ifstream lines(report);
  for (std::string line; std::getline(lines, line);) {
    if (line.size() > longest_link || !(line.starts_with("[CSV](") || line.starts_with("![")))
      continue;
    for (std::sregex_iterator link(line.begin(), line.end(), own_link), end; link != end; ++link)
      names.push_back(link->str(1));
  }
  return names;
}

}  // namespace

std::string format_markdown(const Table& table) {
  std::string text =
      fmt::format("| {} |\n| {} |", escaped_row(table.header, escape_markdown, " | "),
                  joined(alignments(table, "---", "--:"), " | "));
  for (const Cells& row : table.rows) {
    text += fmt::format("\n| {} |", escaped_row(row, escape_markdown, " | "));
  }
  return text;
}

std::string format_csv(const Table& table) {
  std::string text = escaped_row(table.header, csv_cell, ",") + '\n';
  for (const Cells& row : table.rows) {
    text += escaped_row(row, csv_cell, ",") + '\n';
  }
  return text;
}

std::string format_latex(const Table& table) {
  // \relax keeps a row that opens with [ or * from being read as an argument of the \\ before it.
  const auto line = [](const Cells& row) {
    const std::string cells = escaped_row(row, escape_latex, " & ");
    const bool risky = cells.starts_with('[') || cells.starts_with('*');
    return fmt::format("{}{} \\\\\n", risky ? "\\relax" : "", cells);
  };
  std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n",
                                 joined(alignments(table, "l", "r"), ""), line(table.header));
  for (const Cells& row : table.rows) {
    text += line(row);
  }
  return text + "\\hline\n\\end{tabular}\n";
}

void Document::heading(int level, const std::string& text) {
  blocks_.push_back(std::string(level, '#') + ' ' + escape_markdown(text));
}

void Document::paragraph(const std::string& text) {
  if (!text.empty()) {
    blocks_.push_back(escape_markdown(replaced(text, "\n", " ")));
  }
}

void Document::command(const std::string& line) {
  blocks_.push_back("    " + replaced(line, "\n", "\n    "));
}

void Document::table(const std::string& name, const Table& table) {
  files_[name + ".csv"] = format_csv(table);
  files_[name + ".tex"] = format_latex(table);
  blocks_.push_back(format_markdown(table));
  blocks_.push_back(fmt::format("[CSV]({0}.csv), [LaTeX]({0}.tex)", name));
}

void Document::figure(const std::string& name, const std::string& caption, const std::string& svg) {
  files_[name + ".svg"] = svg;
  blocks_.push_back(fmt::format("![{}]({}.svg)", escape_markdown(caption), name));
}

void Document::attach(const std::string& file, const std::string& content) {
  files_[file] = content;
  blocks_.push_back(fmt::format("[{0}]({0})", file));
}

std::filesystem::path Document::save(const std::filesystem::path& folder) const {
  std::error_code ignored;  // Writing into it names the cause.
  std::filesystem::create_directories(folder, ignored);
  for (const auto& [name, content] : files_) {
    replace_file(folder / name, content);
  }
  for (const std::string& name : files_shown_in(folder / "report.md")) {
    if (!files_.contains(name)) std::filesystem::remove(folder / name, ignored);
  }
  replace_file(folder / "report.md", joined(blocks_, "\n\n") + '\n');
  return folder / "report.md";
}

}  // namespace ruta::experiment
