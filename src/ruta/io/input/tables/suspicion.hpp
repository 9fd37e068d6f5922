#pragma once

#include <vector>

#include "ruta/io/input/tables/columns.hpp"

// What to make of a column that has no role.
namespace ruta::io {

/// If it looks like a constraint, the roles that it is likely to have, which may be none.
std::optional<std::vector<Role>> suspected_roles(const Column& column,
                                                 const Vocabulary& vocabulary);

/// Whether its name or its content shows that it is only a note.
bool is_plainly_a_note(const Column& column, const Vocabulary& vocabulary);

/// "No delivery before" opens, and "No delivery window" is the opposite of a window.
bool is_negated(const Heading& heading, Role role);

}  // namespace ruta::io
