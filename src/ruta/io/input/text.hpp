#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ruta::io {

/// Stands for a line number where a message is about the whole file.
inline constexpr std::size_t whole_file = 0;

/// A part of a file, and the line that it starts on.
struct Piece {
  std::string_view text;
  std::size_t line = whole_file;
};

/// An input file as UTF-8 with '\n' line ends, and the way to complain about it.
class Text {
 public:
  /// `encoding` serves if the bytes are not Unicode. `notes` may be null.
  Text(std::string name, std::string bytes, const std::string& encoding = {},
       std::vector<std::string>* notes = nullptr);

  /// Reads another file that belongs to the same problem.
  [[nodiscard]] Text companion(const std::string& file) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Piece all() const { return {content_, 1}; }

  /// Throws InputError: "file:line: cause".
  template <typename... Args>
  [[noreturn]] void fail(std::size_t line, fmt::format_string<Args...> cause,
                         Args&&... args) const {
    refuse(line, fmt::format(cause, std::forward<Args>(args)...));
  }

  void note(std::string_view remark) const;

 private:
  [[noreturn]] void refuse(std::size_t line, std::string_view cause) const;

  std::string name_;
  std::string encoding_;
  std::vector<std::string>* notes_;
  std::string content_;
};

/// Removes the next line from `rest` and returns it trimmed, passing over blanks and # comments.
std::optional<Piece> take_line(Piece& rest);

/// Removes the next word from `rest`; empty if there is none.
std::string_view take_word(std::string_view& rest);

std::vector<Piece> words_of(Piece line);

std::string_view trimmed(std::string_view text);

/// Trimmed, with one space for each run of spaces, line breaks and control characters.
std::string on_one_line(std::string_view text);

/// Only ASCII letters change.
std::string upper_case(std::string_view text);

/// For a message: in quotes, on one line, and cut short if it is long.
std::string in_quotes(std::string_view text);

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

}  // namespace ruta::io
