#include "ruta/io/input/times.hpp"

#include "ruta/io/input/numbers.hpp"

namespace ruta::io {
namespace {

bool are_ranges(const std::vector<std::string_view>& items) {
  return std::ranges::all_of(items, [](std::string_view item) {
    const auto ends = split_range(item);
    return ends && !ends->first.empty() && !ends->second.empty();
  });
}

}  // namespace

std::optional<double> parse_time(std::string_view text) {
  text = trimmed(text);
  const auto time =
      text.find(':') == std::string_view::npos ? parse_number(text) : parse_clock(text);
  return time && *time >= 0 ? time : std::nullopt;
}

std::optional<std::pair<std::string_view, std::string_view>> split_range(std::string_view text) {
  for (const std::string_view dash : {"-", "\u2013"}) {
    if (const std::size_t at = text.find(dash); at != std::string_view::npos) {
      return std::pair(trimmed(text.substr(0, at)), trimmed(text.substr(at + dash.size())));
    }
  }
  return std::nullopt;
}

std::optional<Break> parse_break(std::string_view text) {
  const std::size_t at = text.find('@');
  const auto ends = at == std::string_view::npos ? std::nullopt : split_range(text.substr(at + 1));
  if (!ends) return std::nullopt;
  const auto duration = parse_time(text.substr(0, at));
  const auto opens = parse_time(ends->first);
  const auto closes = parse_time(ends->second);
  if (!duration || !opens || !closes || *closes < *opens) return std::nullopt;
  return Break{*duration, {*opens, *closes}};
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

std::vector<std::string_view> split_ranges(std::string_view text) {
  // A comma may be a decimal mark, and a space may stand beside a dash or before PM.
  for (const std::string_view separators : {";|,&/ ", ";|,&/"}) {
    if (auto items = split_list(text, separators); are_ranges(items)) return items;
  }
  return split_list(text, ";|");
}

}  // namespace ruta::io
