#pragma once

#include <string>

// What follows from the declarations of the options.
namespace ruta::api {

/// The JSON Schema of a problem. It refers to nothing else.
std::string problem_schema();

/// The module that gives type checkers and editors Python's keywords.
std::string python_keywords();

}  // namespace ruta::api
