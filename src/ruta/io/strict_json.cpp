#include "ruta/io/strict_json.hpp"

#include <vector>

namespace ruta::io {
namespace {

[[noreturn]] void refuse_json(const std::string& source, std::string_view cause) {
  throw InputError({.code = Diagnostic::Code::bad_file,
                    .text = fmt::format("{}: {}", source, cause),
                    .file = source});
}

std::size_t members_within(const Json& json) {  // NOLINT(misc-no-recursion): its depth is limited.
  std::size_t count = json.is_object() ? json.size() : 0;
  for (const Json& child : json) count += child.is_structured() ? members_within(child) : 0;
  return count;
}

}  // namespace

std::size_t check_json_limits(std::string_view text, const std::string& source) {
  std::vector<int> members{0};  // Of each value that is open.
  std::size_t total = 0;
  bool is_quoted = false;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char letter = text[index];
    if (is_quoted && letter == '\\') ++index;
    is_quoted = is_quoted != (letter == '"');
    if (is_quoted) continue;
    if (letter == '{' || letter == '[') members.push_back(0);
    if ((letter == '}' || letter == ']') && members.size() > 1) members.pop_back();
    if (members.size() > deepest_json + 1)
      refuse_json(source, fmt::format("the JSON nests more than {} deep", deepest_json));
    if (letter != ':') continue;
    ++total;
    if (++members.back() > most_json_members)
      refuse_json(source, fmt::format("an object has over {} members", most_json_members));
  }
  return total;
}

Json parse_strictly(std::string_view text, const std::string& source) {
  const std::size_t members = check_json_limits(text, source);
  Json json;
  try {
    json = Json::parse(text);
  } catch (const Json::exception& error) {
    refuse_json(source, cause_of(error));
  }
  if (members_within(json) != members) refuse_json(source, "an object has a member twice");
  if (json.contains("format_version") && json["format_version"] != json_format_version) {
    refuse_at("format_version",
              fmt::format("is {:.40}, and this ruta reads only {}",
                          json["format_version"].dump(-1, ' ', true), json_format_version));
  }
  return json;
}

void refuse_at(const std::string& path, std::string_view fault) {
  throw InputError({.code = Diagnostic::Code::bad_value,
                    .text = fmt::format("{} {}", path, fault),
                    .field = path});
}

}  // namespace ruta::io
