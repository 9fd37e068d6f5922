#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ruta/io/read.hpp"

namespace ruta::io {

/// Stands for a line number where a message is about the whole file.
inline constexpr std::size_t whole_file = 0;

/// A part of a file, and the line that it starts on.
struct Piece {
  std::string_view text;
  std::size_t line = whole_file;
};

/// A column that is not understood, and may be a constraint.
struct Doubt {
  Diagnostic diagnostic;
  std::string in_short;  ///< To follow the message on another.
  std::string roles;     ///< A sentence that lists them, if the advice names none.
};

/// What the readers of one problem's files have found out.
struct Findings {
  Reading reading;
  /// The indices of those of ReadOptions::columns that some table has.
  std::set<std::size_t> named_columns;
  /// By id, of the stops whose terms can be judged only in the whole problem.
  std::map<std::string, std::size_t> lines_of_stops;
  std::vector<Doubt> doubts;
  bool keeps_tables = false;
};

/// Of a table in memory, whose header is line 1.
inline constexpr std::size_t line_of_first_row = 2;

/// Whether this is how data in memory are named: "<stops>".
inline bool is_in_brackets(std::string_view name) {
  return name.starts_with('<') && name.ends_with('>');
}

/// An input file or a sheet as UTF-8 with '\n' line ends, and the way to speak of it.
class Text {
 public:
  /// Without an encoding, the bytes tell it. `findings` may be null.
  Text(std::string name, std::string bytes, const std::string& encoding = {},
       Findings* findings = nullptr);

  /// A workbook's sheet, as comma-separated UTF-8.
  static Text of_sheet(std::string name, const std::string& cells, Findings* findings);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of a sheet: by column from 0, the lines at which a cell begins that spans several rows.
  std::multimap<std::size_t, std::size_t> merged_cells;

  /// "stops.csv:5", or of a table in memory "stops, row 3".
  [[nodiscard]] std::string place(std::size_t line) const;
  /// "line 5", or "row 3".
  [[nodiscard]] std::string line_name(std::size_t line) const;
  [[nodiscard]] Piece all() const { return {content_, 1}; }
  [[nodiscard]] bool is_sheet() const { return is_sheet_; }
  [[nodiscard]] Findings* findings() const { return findings_; }

  /// Throws InputError: "file:line: cause".
  template <typename... Args>
  [[noreturn]] void fail(std::size_t line, fmt::format_string<Args...> cause,
                         Args&&... args) const {
    refuse({.code = Diagnostic::Code::bad_file,
            .text = fmt::format(cause, std::forward<Args>(args)...),
            .line = line});
  }
  /// The same, of a diagnostic that does not yet name the file.
  [[noreturn]] void refuse(Diagnostic cause) const;
  [[nodiscard]] Diagnostic located(Diagnostic remark) const;

  /// Of a guess, or of what is likely to be a mistake.
  template <typename... Args>
  void warn(std::size_t line, fmt::format_string<Args...> remark, Args&&... args) const {
    add(&Reading::warnings, {.code = Diagnostic::Code::warning,
                             .text = fmt::format(remark, std::forward<Args>(args)...),
                             .line = line});
  }

  /// The same, of these stops.
  void warn_about(const Instance& instance, const Route& stops, std::string remark) const;

  /// The same, of times that look like another unit than they are taken in.
  template <typename... Args>
  void doubt_times(fmt::format_string<Args...> remark, Args&&... args) const {
    warn(whole_file, remark, std::forward<Args>(args)...);
    if (findings_ != nullptr) findings_->reading.times_in_doubt = true;
  }

  void note(std::string_view remark) const {
    add(&Reading::notes, {.code = Diagnostic::Code::note, .text = std::string(remark)});
  }
  /// A line for the summary, on how the file was taken.
  void explain(const std::string& line) const;

 private:
  void add(std::vector<std::string> Reading::*list, Diagnostic remark) const;

  std::string name_;
  Findings* findings_;
  std::string content_;
  bool is_sheet_ = false;
};

/// Removes the next line from `rest` and returns it trimmed, passing over blanks and # comments.
std::optional<Piece> take_line(Piece& rest);

/// Removes the next word from `rest`; empty if there is none.
std::string_view take_word(std::string_view& rest);

/// Removes the digits at the start of `rest`.
std::string_view take_digits(std::string_view& rest);

/// Removes the prefix if it is there.
bool take_prefix(std::string_view& rest, std::string_view prefix);

std::vector<Piece> words_of(Piece line);

/// The items of a list in one cell, parted by any of `separators`.
std::vector<std::string_view> split_list(std::string_view text, std::string_view separators);

std::string_view trimmed(std::string_view text);

/// Trimmed, with one space for each run of spaces, line breaks and control characters.
std::string on_one_line(std::string_view text);

// Only ASCII letters change.
std::string upper_case(std::string_view text);
std::string lower_case(std::string_view text);

/// For a message: in quotes, on one line, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// Whether one or, in a long word, two slips of the hand make the one of the other.
bool is_misspelling(std::string_view word, std::string_view right);

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

inline bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

inline bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

/// The same, for choices that are parted by '|'.
bool is_one_of(std::string_view word, std::string_view choices);

}  // namespace ruta::io
