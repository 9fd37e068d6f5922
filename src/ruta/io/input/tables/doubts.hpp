#pragma once

#include "ruta/io/input/text.hpp"

// A column that may be a constraint stops the run, but only once all such columns are known.
namespace ruta::io {

/// Reading goes on, unless the file has no findings to keep the doubt in.
void add_doubt(const Text& file, Doubt doubt);

/// Throws InputError if there are any. `findings` may be null.
void raise_doubts(const Findings* findings);

}  // namespace ruta::io
