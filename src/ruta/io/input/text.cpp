#include "ruta/io/input/text.hpp"

#include <numeric>

#include "ruta/io/input/encoding.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

/// Letters added, dropped, changed, or swapped with the next (Damerau and Levenshtein).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

bool add_once(std::vector<std::string>& lines, const std::string& line) {
  if (std::ranges::count(lines, line) > 0) return false;
  lines.push_back(line);
  return true;
}

}  // namespace

Text::Text(std::string name, std::string bytes, const std::string& encoding, Findings* findings)
    : name_(std::move(name)), findings_(findings) {
  content_ = decode(std::move(bytes), encoding, *this);
  if (trimmed(content_).empty()) fail(whole_file, "the file is empty");
}

Text Text::of_sheet(std::string name, const std::string& cells, Findings* findings) {
  Text sheet(std::move(name), "\uFEFF" + cells, {}, findings);
  sheet.is_sheet_ = true;
  return sheet;
}

void Text::refuse(Diagnostic cause) const {
  throw InputError(located(std::move(cause)));
}

std::string Text::place(std::size_t line) const {
  if (!is_in_brackets(name_)) return line == whole_file ? name_ : fmt::format("{}:{}", name_, line);
  const std::string bare = name_.substr(1, name_.size() - 2);
  return line < line_of_first_row ? bare : fmt::format("{}, {}", bare, line_name(line));
}

std::string Text::line_name(std::size_t line) const {
  return is_in_brackets(name_) ? fmt::format("row {}", line - line_of_first_row)
                               : fmt::format("line {}", line);
}

Diagnostic Text::located(Diagnostic remark) const {
  remark.file = name_;
  remark.text = fmt::format("{}: {}", place(remark.line), remark.text);
  return remark;
}

void Text::add(std::vector<std::string> Reading::*list, Diagnostic remark) const {
  if (findings_ == nullptr) return;
  remark = located(std::move(remark));
  if (add_once(findings_->reading.*list, remark.text))
    findings_->reading.diagnostics.push_back(std::move(remark));
}

void Text::warn_about(const Instance& instance, const Route& stops, std::string remark) const {
  Diagnostic warning{.code = Diagnostic::Code::warning, .text = std::move(remark)};
  for (const int stop : stops) warning.stops.push_back(instance.id(stop));
  add(&Reading::warnings, std::move(warning));
}

void Text::explain(const std::string& line) const {
  if (findings_ != nullptr) add_once(findings_->reading.understood, line);
}

std::optional<Piece> take_line(Piece& rest) {
  while (!rest.text.empty()) {
    const std::size_t end = std::min(rest.text.find('\n'), rest.text.size() - 1) + 1;
    const Piece line{trimmed(rest.text.substr(0, end)), rest.line++};
    rest.text.remove_prefix(end);
    if (!line.text.empty() && !line.text.starts_with('#')) return line;
  }
  return std::nullopt;
}

std::string_view take_word(std::string_view& rest) {
  rest.remove_prefix(std::ranges::find_if_not(rest, is_blank) - rest.begin());
  const std::string_view word = rest.substr(0, std::ranges::find_if(rest, is_blank) - rest.begin());
  rest.remove_prefix(word.size());
  return word;
}

std::string_view take_digits(std::string_view& rest) {
  const auto digits = rest.substr(0, std::ranges::find_if_not(rest, is_digit) - rest.begin());
  rest.remove_prefix(digits.size());
  return digits;
}

bool take_prefix(std::string_view& rest, std::string_view prefix) {
  if (!rest.starts_with(prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

std::vector<std::string_view> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> items;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view item = trimmed(text.substr(0, end)); !item.empty())
      items.push_back(item);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}

std::vector<Piece> words_of(Piece line) {
  std::vector<Piece> words;
  for (auto word = take_word(line.text); !word.empty(); word = take_word(line.text)) {
    words.push_back({word, line.line});
  }
  return words;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string on_one_line(std::string_view text) {
  text = trimmed(text);
  const auto is_odd_gap = [](char a, char b) { return is_blank(a) && (a != ' ' || is_blank(b)); };
  if (std::ranges::adjacent_find(text, is_odd_gap) == text.end()) return std::string(text);
  std::string line(take_word(text));
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    line += ' ';
    line += word;
  }
  return line;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) {
    if (c >= 'a' && c <= 'z') c = static_cast<char>(c - 'a' + 'A');
  }
  return upper;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

bool is_misspelling(std::string_view word, std::string_view right) {
  if (right.size() < 4 || right.size() > 80) return false;
  const std::size_t slips = right.size() < 10 ? 1 : 2;
  if (word.size() > right.size() + slips || word.size() + slips < right.size()) return false;
  return edit_distance(word, right) <= slips;
}

bool is_one_of(std::string_view word, std::string_view choices) {
  if (word.empty()) return false;
  for (auto at = choices.find(word); at != std::string_view::npos;
       at = choices.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || choices[at - 1] == '|') && (end == choices.size() || choices[end] == '|'))
      return !contains(word, '|');
  }
  return false;
}

std::string in_quotes(std::string_view text) {
  std::size_t end = std::min<std::size_t>(text.size(), 60);
  while (end < text.size() && continues_character(text[end])) ++end;
  return fmt::format("\"{}{}\"", on_one_line(text.substr(0, end)), end < text.size() ? "..." : "");
}

}  // namespace ruta::io
