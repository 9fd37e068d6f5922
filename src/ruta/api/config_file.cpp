// Boost's own reader of such files names no line in its errors and cuts a value at any #.
#include "ruta/api/config_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <string_view>

#include "ruta/io/files.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::string_view strip_blanks(std::string_view text) {
  constexpr std::string_view blanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

bool says_nothing(std::string_view text) {
  text = strip_blanks(text);
  return text.empty() || text.front() == '#';
}

std::string_view unquote_value(std::string_view text, const std::string& place) {
  if (says_nothing(text)) return {};
  text = strip_blanks(text);
  if (text.front() != '"' && text.front() != '\'') {
    return strip_blanks(text.substr(0, std::min(text.find(" #"), text.find("\t#"))));
  }
  const std::size_t end = text.find(text.front(), 1);
  if (end == std::string_view::npos || !says_nothing(text.substr(end + 1))) {
    throw InputError(place + ": a quoted value must end with its quote");
  }
  return text.substr(1, end - 1);
}

Assignment read_assignment(std::string_view line, const std::string& place) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) throw InputError(place + ": expected name = value");
  const std::string name(strip_blanks(line.substr(0, equals)));
  return {name, std::string(unquote_value(line.substr(equals + 1), place)), place + ": " + name};
}

}  // namespace

std::vector<Assignment> read_config(const std::filesystem::path& file) {
  std::string text = read_file(file);
  if (text.find('\0') != std::string::npos) throw InputError(file.string() + ": not UTF-8 text");
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());

  std::vector<Assignment> assignments;
  std::istringstream lines(text);
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    if (says_nothing(line)) continue;
    assignments.push_back(read_assignment(line, fmt::format("{}:{}", file.string(), number)));
  }
  return assignments;
}

}  // namespace ruta::api
