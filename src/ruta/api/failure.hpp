#pragma once

#include <exception>
#include <string>

#include "ruta/problem/diagnostic.hpp"

namespace ruta::api {

/// Any error, as each adapter reports it.
struct Failure {
  enum class Kind { input, road, infeasible, memory, system, internal };

  Kind kind = Kind::internal;
  std::string code;  ///< "bad_value".
  std::string path;  ///< Of the value at fault: "stops[3].demand". Empty if there is none.
  Diagnostic diagnostic;
};

Failure failure_of(const std::exception_ptr& thrown);

std::string_view code_name(Diagnostic::Code code);
std::string path_of(const Diagnostic& diagnostic);

}  // namespace ruta::api
