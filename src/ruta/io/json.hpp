#pragma once

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "ruta/problem/errors.hpp"

// What ruta's JSON readers and writers share. Slow to compile, so not for other headers.
namespace ruta::io {

/// For writing: members keep their order.
using Json = nlohmann::ordered_json;
/// For reading: members are found in logarithmic time, and parsing never recurses.
using ReadJson = nlohmann::json;

inline constexpr int json_format_version = 1;

inline std::string_view cause_of(const ReadJson::exception& error) {
  const std::string_view message = error.what();  // "[json.exception.kind] cause"
  return message.substr(message.find(' ') + 1, 200);
}

struct NoList : InputError {
  explicit NoList(const std::string& name)
      : InputError(fmt::format("\"{}\" must be a list", name)) {}
};

/// Parses one of ruta's files and returns what `read` makes of it. Throws InputError if the text
/// is no JSON, is in a later format, or lacks what `read` looks for.
auto read_json(std::string_view text, const std::string& source, const auto& read) {
  try {
    const ReadJson json = ReadJson::parse(text);
    if (const auto version = json.value("format_version", double{json_format_version});
        version != json_format_version) {
      throw InputError(fmt::format("{}: format_version is {}, and this ruta reads only {}", source,
                                   version, json_format_version));
    }
    return read(json);
  } catch (const NoList& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  } catch (const ReadJson::exception& error) {
    throw InputError(fmt::format("{}: {}", source, cause_of(error)));
  }
}

/// A member that must be an array.
inline const ReadJson::array_t& json_list(const ReadJson& object, const std::string& name) {
  const auto member = object.find(name);
  if (member == object.end() || !member->is_array()) throw NoList(name);
  return member->get_ref<const ReadJson::array_t&>();
}

/// Ends with a line break. Bytes that are not UTF-8, as a file's name may have, are replaced.
inline std::string json_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ruta::io
