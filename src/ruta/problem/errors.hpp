#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "ruta/problem/diagnostic.hpp"

namespace ruta {

/// An error whose message is also at hand as data.
class DiagnosedError : public std::runtime_error {
 public:
  explicit DiagnosedError(Diagnostic diagnostic)
      : runtime_error(diagnostic.text),
        diagnostic_(std::make_shared<const Diagnostic>(std::move(diagnostic))) {}

  [[nodiscard]] const Diagnostic& diagnostic() const { return *diagnostic_; }

 private:
  std::shared_ptr<const Diagnostic> diagnostic_;  ///< Shared, since a copy must not throw.
};

/// Bad options, bad input, or an output that cannot be written. The message names the cause.
class InputError : public DiagnosedError {
 public:
  using DiagnosedError::DiagnosedError;
  explicit InputError(const std::string& text) : DiagnosedError({.text = text}) {}
};

/// A routing server is needed, and is down, slow or talks nonsense.
class RoadError : public InputError {
 public:
  using InputError::InputError;
};

/// The problem is proved to have no solution. The message says why.
class InfeasibleError : public DiagnosedError {
 public:
  using DiagnosedError::DiagnosedError;
  explicit InfeasibleError(const std::string& text)
      : DiagnosedError({.code = Diagnostic::Code::conflict, .text = text}) {}
};

}  // namespace ruta
