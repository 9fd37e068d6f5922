#pragma once

#include "ruta/io/json.hpp"
#include "ruta/problem/problem.hpp"

// A problem in JSON as the readers leave it, with nothing left to guess.
namespace ruta::io {

/// Members that have their default values are left out, and null stands for no limit.
Json resolved_json(const Problem& problem);
/// Throws InputError, naming the member. The problem is not yet validated.
Problem read_resolved(const Json& json);
Json resolved_schema();

/// A quick test, which does not parse, of whether the text may be such a file.
bool may_be_resolved(std::string_view text);

}  // namespace ruta::io
