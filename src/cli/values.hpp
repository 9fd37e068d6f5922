#pragma once

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "syntax.hpp"

// Converters from a flag's text to its value. Each takes the whole text or throws BadValue.
namespace ruta::cli {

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

template <class Whole>
auto as_whole(Whole least, Whole most = std::numeric_limits<Whole>::max()) {
  return [=](const std::string& text) {
    const std::optional<Whole> number = to_number<Whole>(text);
    if (number && *number >= least && *number <= most) return *number;
    throw BadValue(fmt::format("a whole number from {} to {}", least, most));
  };
}

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Value>
auto as_one_of(Choices<Value> choices) {
  return [choices = std::move(choices)](const std::string& text) {
    std::string names;
    for (const auto& [name, value] : choices) {
      if (name == text) return value;
      if (!names.empty()) names += name == choices.back().first ? " or " : ", ";
      names += name;
    }
    throw BadValue(names);
  };
}

double as_positive(const std::string& text);
double as_non_negative(const std::string& text);
/// Above 0 and at most 1.
double as_fraction(const std::string& text);
bool as_on_off(const std::string& text);
/// Anything but nothing, which is what an unset variable in a script gives.
std::string as_text(const std::string& text);

/// The setter stores the converted value in `target`, which must outlive it.
template <class Target, class Converter>
Setter into(Target& target, Converter convert) {
  return [&target, convert](const std::string& text) { target = convert(text); };
}

/// Likewise, for a flag that may be repeated.
template <class Item>
Setter appended_to(std::vector<Item>& target) {
  return [&target](const std::string& text) { target.emplace_back(as_text(text)); };
}

}  // namespace ruta::cli
