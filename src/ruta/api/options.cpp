#include "ruta/api/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/api/values.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

[[noreturn]] void refuse_option(const Option& option, std::string text) {
  throw InputError({.code = Diagnostic::Code::bad_value,
                    .text = std::move(text),
                    .file = "<options>",
                    .field = option.keyword()});
}

std::string text_of(const Scalar& scalar) {
  return std::visit([](const auto& value) { return fmt::to_string(value); }, scalar);
}

/// Each is one value of the option.
std::vector<std::string> texts_of(const Option& option, const Argument& argument) {
  const ValueType& type = option.set.type;
  if (const auto* one = std::get_if<Scalar>(&argument)) {
    if (std::holds_alternative<bool>(*one) && type.kind != ValueType::Kind::on_off)
      refuse_option(option, fmt::format("`{}` is neither true nor false", option.keyword()));
    return {text_of(*one)};
  }
  std::vector<std::string> texts;
  if (const auto* list = std::get_if<std::vector<Scalar>>(&argument)) {
    std::ranges::transform(*list, std::back_inserter(texts), text_of);
    if (type.pair_mark != 0 && texts.size() == 2) return {texts[0] + type.pair_mark + texts[1]};
    if (option.repeatable) return texts;
  } else if (type.is_named) {
    for (const auto& [name, value] : std::get<2>(argument))
      texts.push_back(name + '=' + text_of(value));
    return texts;
  }
  const char* const wanted = type.pair_mark != 0 ? "a pair" : "one value";
  refuse_option(option, fmt::format("`{}` takes {}", option.keyword(),
                                    option.repeatable ? "a value or a list" : wanted));
}

void apply_option(const Option& option, const Assignments& assignments) {
  bool seen = false;
  for (const auto& [name, value, source] : assignments) {
    if (name != option.long_name()) continue;
    if (seen && !option.repeatable) refuse_option(option, source + " is given more than once");
    seen = true;
    try {
      option.set.take(value);
    } catch (const BadValue& wanted) {
      refuse_option(option, fmt::format("{} must be {}, not '{}'", source, wanted.what(), value));
    }
  }
}

}  // namespace

std::string Option::keyword() const {
  std::string word = long_name();
  std::ranges::replace(word, '-', '_');
  return word == "break" ? "breaks" : word;  // Python reserves it.
}

Assignments assignments_of(const Option& option, const Argument& argument) {
  Assignments assignments;
  for (std::string& text : texts_of(option, argument))
    assignments.push_back({option.long_name(), std::move(text), '`' + option.keyword() + '`'});
  return assignments;
}

bool assigns(const Assignments& assignments, std::string_view name) {
  return std::ranges::count(assignments, name, &Assignment::name) > 0;
}

Assignments overriding(Assignments given, const Assignments& defaults) {
  Assignments kept;
  std::ranges::copy_if(defaults, std::back_inserter(kept),
                       [&](const Assignment& it) { return !assigns(given, it.name); });
  given.insert(given.end(), kept.begin(), kept.end());
  return given;
}

const Option* find_option(std::span<const OptionGroup> groups, std::string_view long_name) {
  for (const OptionGroup& group : groups) {
    const auto found = std::ranges::find(group.options, long_name, &Option::long_name);
    if (found != group.options.end()) return &*found;
  }
  return nullptr;
}

void apply(std::span<const OptionGroup> groups, const Assignments& assignments) {
  for (const OptionGroup& group : groups) {
    for (const Option& option : group.options) apply_option(option, assignments);
  }
}

}  // namespace ruta::api
