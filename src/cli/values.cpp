#include "values.hpp"

#include <cmath>

namespace ruta::cli {
namespace {

/// NaN, which fails every comparison, unless the text is a finite number.
double finite_or_nan(const std::string& text) {
  const std::optional<double> number = to_number<double>(text);
  return number && std::isfinite(*number) ? *number : std::nan("");
}

}  // namespace

double as_positive(const std::string& text) {
  if (const double number = finite_or_nan(text); number > 0) return number;
  throw BadValue("a number above 0");
}

double as_non_negative(const std::string& text) {
  if (const double number = finite_or_nan(text); number >= 0) return number;
  throw BadValue("a number, 0 or more");
}

double as_fraction(const std::string& text) {
  if (const double number = finite_or_nan(text); number > 0 && number <= 1) return number;
  throw BadValue("a number above 0 and at most 1");
}

bool as_on_off(const std::string& text) {
  if (text == "on" || text == "true" || text == "yes" || text == "1") return true;
  if (text == "off" || text == "false" || text == "no" || text == "0") return false;
  throw BadValue("on or off");
}

std::string as_text(const std::string& text) {
  if (text.empty()) throw BadValue("a name");
  return text;
}

}  // namespace ruta::cli
