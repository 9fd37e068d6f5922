#include "ruta/io/resolved/resolved.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "ruta/io/input/text.hpp"
#include "ruta/io/resolved/members.hpp"
#include "ruta/io/strict_json.hpp"

namespace ruta::io {
namespace {

/// Where a value is. It is spelt out only for a message.
struct JsonPath {
  const JsonPath* parent = nullptr;
  std::string_view member;
  std::size_t index = 0;

  [[nodiscard]] std::string text() const {  // NOLINT(misc-no-recursion)
    if (parent == nullptr) return std::string(member);
    return member.empty() ? fmt::format("{}[{}]", parent->text(), index)
                          : fmt::format("{}.{}", parent->text(), member);
  }

  void require(bool holds, std::string_view wanted) const {
    if (!holds) refuse_at(text(), fmt::format("must be {}", wanted));
  }
};

/// How one type is written, read and described. This one is for structs.
template <class Value>
struct Codec {
  static Json write(const Value& value) {
    static const Json usual = write_all(Value{}, Json::object());
    return write_all(value, usual);
  }

  static Value read(const Json& json, const JsonPath& path) {
    path.require(json.is_object(), "an object");
    Value value{};
    for (auto member = json.begin(); member != json.end(); ++member) {
      bool is_known = false;
      each_member(value, [&]<class Member>(std::string_view name, Member& target) {
        if (name != member.key()) return;
        is_known = true;
        target = Codec<Member>::read(*member, {&path, name});
      });
      if (!is_known) refuse_at(path.text(), "has no member " + in_quotes(member.key()));
    }
    return value;
  }

  static Json schema() {
    Json members;
    const Value any{};
    each_member(any, [&]<class Member>(const char* name, const Member&) {
      members[name] = Codec<Member>::schema();
    });
    return {{"type", "object"}, {"properties", members}, {"additionalProperties", false}};
  }

 private:
  static Json write_all(const Value& value, const Json& usual) {
    Json json = Json::object();
    each_member(value, [&]<class Member>(const char* name, const Member& member) {
      Json own = Codec<Member>::write(member);
      if (!usual.contains(name) || usual[name] != own) json[name] = std::move(own);
    });
    return json;
  }
};

template <>
struct Codec<bool> {
  static Json write(bool value) { return value; }
  static bool read(const Json& json, const JsonPath& path) {
    path.require(json.is_boolean(), "true or false");
    return json.get<bool>();
  }
  static Json schema() { return {{"type", "boolean"}}; }
};

template <>
struct Codec<int> {
  static Json write(int value) { return value; }
  static int read(const Json& json, const JsonPath& path) {
    const double value = json.is_number() ? json.get<double>() : unlimited;
    path.require(std::abs(value) <= INT_MAX && value == std::floor(value), "a whole number");
    return static_cast<int>(value);
  }
  static Json schema() { return {{"type", "integer"}}; }
};

template <>
struct Codec<double> {
  static Json write(double value) {
    if (std::abs(value) < 0x1p53 && value == std::floor(value))
      return static_cast<std::int64_t>(value);
    return std::isfinite(value) ? Json(value) : Json();
  }
  static double read(const Json& json, const JsonPath& path) {
    path.require(json.is_number() || json.is_null(), "a number, or null for no limit");
    return json.is_null() ? unlimited : json.get<double>();
  }
  static Json schema() { return {{"type", {"number", "null"}}}; }
};

template <>
struct Codec<std::string> {
  static Json write(const std::string& value) { return value; }
  static std::string read(const Json& json, const JsonPath& path) {
    path.require(json.is_string(), "a string");
    return json.get<std::string>();
  }
  static Json schema() { return {{"type", "string"}}; }
};

template <class Value>
requires std::is_enum_v<Value>
struct Codec<Value> {
  static constexpr auto names = choice_names(Value{});

  static Json write(Value value) { return names.at(static_cast<std::size_t>(value)); }
  static Value read(const Json& json, const JsonPath& path) {
    const auto* const found = std::ranges::find(names, Codec<std::string>::read(json, path));
    path.require(found != names.end(), "one of " + Json(names).dump());
    return static_cast<Value>(found - names.begin());
  }
  static Json schema() { return {{"enum", names}}; }
};

template <class Value>
struct Codec<std::optional<Value>> {
  static Json write(const std::optional<Value>& value) {
    // Null would be read back as not set, so a limit that is set to none is a huge one.
    if constexpr (std::is_same_v<Value, double>) {
      if (value == unlimited) return 1e15;
    }
    return value ? Codec<Value>::write(*value) : Json();
  }
  static std::optional<Value> read(const Json& json, const JsonPath& path) {
    return json.is_null() ? std::nullopt : std::optional(Codec<Value>::read(json, path));
  }
  static Json schema() {
    return {{"anyOf", Json::array({Codec<Value>::schema(), {{"type", "null"}}})}};
  }
};

template <class Value>
struct Codec<std::vector<Value>> {
  static Json write(const std::vector<Value>& values) {
    Json list = Json::array();
    for (const Value& value : values) list.push_back(Codec<Value>::write(value));
    return list;
  }
  static std::vector<Value> read(const Json& json, const JsonPath& path) {
    path.require(json.is_array(), "a list");
    std::vector<Value> values;
    values.reserve(json.size());
    for (const Json& item : json)
      values.push_back(Codec<Value>::read(item, {&path, {}, values.size()}));
    return values;
  }
  static Json schema() { return {{"type", "array"}, {"items", Codec<Value>::schema()}}; }
};

template <>
struct Codec<Data> {
  static Json write(const Data& data) {
    Json json = Json::object();
    for (const auto& [name, datum] : data) json[name] = Codec<Datum>::write(datum);
    return json;
  }
  static Data read(const Json& json, const JsonPath& path) {
    path.require(json.is_object(), "an object");
    Data data;
    for (auto member = json.begin(); member != json.end(); ++member)
      data[member.key()] = Codec<Datum>::read(*member, path);
    return data;
  }
  static Json schema() {
    return {{"type", "object"}, {"additionalProperties", Codec<Datum>::schema()}};
  }
};

}  // namespace

Json resolved_json(const Problem& problem) {
  return Codec<Problem>::write(problem);
}

Problem read_resolved(const Json& json) {
  return Codec<Problem>::read(json, {.member = "resolved"});
}

Json resolved_schema() {
  return Codec<Problem>::schema();
}

bool may_be_resolved(std::string_view text) {
  return trimmed(text).starts_with('{') && text.find(R"("resolved")") != std::string_view::npos;
}

}  // namespace ruta::io
