#include "ruta/api/values.hpp"

#include <cmath>

namespace ruta::api {
namespace {

Converter<double> as_number(ValueType type, const char* wanted) {
  return {type, [type, wanted](const std::string& text) {
            const std::optional<double> number = to_number<double>(text);
            if (number && std::isfinite(*number) && *number <= type.most.value_or(*number) &&
                (type.excludes_least ? number > type.least : number >= type.least))
              return *number;
            throw BadValue(wanted);
          }};
}

}  // namespace

Converter<double> as_positive() {
  return as_number({.kind = ValueType::Kind::number, .least = 0, .excludes_least = true},
                   "a number above 0");
}

Converter<double> as_non_negative(ValueType::Kind kind) {
  return as_number({.kind = kind, .least = 0}, "a number, 0 or more");
}

Converter<double> as_fraction() {
  return as_number({ValueType::Kind::number, 0, 1, true}, "a number above 0 and at most 1");
}

Converter<bool> as_on_off() {
  return {{ValueType::Kind::on_off}, [](const std::string& text) {
            if (text == "on" || text == "true" || text == "yes" || text == "1") return true;
            if (text == "off" || text == "false" || text == "no" || text == "0") return false;
            throw BadValue("on or off");
          }};
}

Converter<std::string> as_text(ValueType::Kind kind) {
  return {{kind}, [](const std::string& text) {
            if (text.empty()) throw BadValue("a name");
            return text;
          }};
}

}  // namespace ruta::api
