#pragma once

#include <fmt/format.h>

#include "ruta/problem/errors.hpp"

// What the validations share.
namespace ruta {

template <class... Arguments>
void require(bool condition, fmt::format_string<const Arguments&...> message,
             const Arguments&... arguments) {
  if (!condition) throw InputError(fmt::format(message, arguments...));
}

/// Runs `validate`, and lets `describe` add to the diagnostic of any error what it was about.
void concerning(const auto& describe, const auto& validate) {
  try {
    validate();
  } catch (const InputError& error) {
    Diagnostic diagnostic = error.diagnostic();
    describe(diagnostic);
    throw InputError(std::move(diagnostic));
  }
}

/// Whole numbers up to here are exact in a double, and so are sums of a few.
inline bool is_quantity(double value) {
  return value >= 0 && value <= 1e15;
}

}  // namespace ruta
