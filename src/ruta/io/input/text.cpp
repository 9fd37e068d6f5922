#include "ruta/io/input/text.hpp"

#include "ruta/io/files.hpp"
#include "ruta/io/input/encoding.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::io {

Text::Text(std::string name, std::string bytes, const std::string& encoding,
           std::vector<std::string>* notes)
    : name_(std::move(name)), encoding_(encoding), notes_(notes) {
  content_ = decode(std::move(bytes), encoding, *this);
  if (trimmed(content_).empty()) fail(whole_file, "the file is empty");
}

Text Text::companion(const std::string& file) const {
  return {file, read_file(file), encoding_, notes_};
}

void Text::note(std::string_view remark) const {
  if (notes_ != nullptr) notes_->push_back(fmt::format("{}: {}", name_, remark));
}

void Text::refuse(std::size_t line, std::string_view cause) const {
  throw InputError(line == whole_file ? fmt::format("{}: {}", name_, cause)
                                      : fmt::format("{}:{}: {}", name_, line, cause));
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

std::string in_quotes(std::string_view text) {
  std::size_t end = std::min<std::size_t>(text.size(), 60);
  while (end < text.size() && continues_character(text[end])) ++end;
  return fmt::format("\"{}{}\"", on_one_line(text.substr(0, end)), end < text.size() ? "..." : "");
}

}  // namespace ruta::io
