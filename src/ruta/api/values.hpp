#pragma once

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "ruta/api/options.hpp"

// Converters from an option's text to its value. Each takes the whole text or throws BadValue.
namespace ruta::api {

/// The message says what the value must be: "a number above 0".
class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class Number>
std::optional<Number> to_number(const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

template <class Value>
struct Converter {
  ValueType type;
  std::function<Value(const std::string&)> convert;

  Value operator()(const std::string& text) const { return convert(text); }
};

template <class Whole>
Converter<Whole> as_whole(Whole least, Whole most = std::numeric_limits<Whole>::max()) {
  ValueType type{ValueType::Kind::whole, static_cast<double>(least)};
  if (most <= std::numeric_limits<int>::max()) type.most = static_cast<double>(most);
  return {type, [=](const std::string& text) {
            const std::optional<Whole> number = to_number<Whole>(text);
            if (number && *number >= least && *number <= most) return *number;
            throw BadValue(fmt::format("a whole number from {} to {}", least, most));
          }};
}

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Value>
Converter<Value> as_one_of(Choices<Value> choices) {
  ValueType type{ValueType::Kind::choice};
  for (const auto& choice : choices) type.choices.push_back(choice.first);
  return {type, [choices = std::move(choices)](const std::string& text) {
            std::string names;
            for (const auto& [name, value] : choices) {
              if (name == text) return value;
              if (!names.empty()) names += name == choices.back().first ? " or " : ", ";
              names += name;
            }
            throw BadValue(names);
          }};
}

Converter<double> as_positive();
Converter<double> as_non_negative(ValueType::Kind kind = ValueType::Kind::number);
/// Above 0 and at most 1.
Converter<double> as_fraction();
Converter<bool> as_on_off();
/// Anything but nothing, which is what an unset variable in a script gives.
Converter<std::string> as_text(ValueType::Kind kind = ValueType::Kind::text);
inline Converter<std::string> as_path() {
  return as_text(ValueType::Kind::path);
}

/// The setter stores the converted value in `target`, which must outlive it.
template <class Target, class Value>
Setter into(Target& target, Converter<Value> converter) {
  return {converter.type,
          [&target, converter](const std::string& text) { target = converter(text); }};
}

/// Likewise, for an option that may be repeated.
template <class Item, class Value>
Setter appended_to(std::vector<Item>& target, Converter<Value> converter) {
  return {converter.type,
          [&target, converter](const std::string& text) { target.emplace_back(converter(text)); }};
}

/// Likewise, where a function puts the value in its place.
template <class Target>
Setter through(void (*put)(Target&, const std::string&), Target& target, ValueType type = {}) {
  return {std::move(type), [put, &target](const std::string& text) { put(target, text); }};
}

}  // namespace ruta::api
