#pragma once

#include <string>

#include "ruta/experiment/document.hpp"
#include "ruta/experiment/results.hpp"

namespace ruta::experiment {

/// Adds the tables and plots that the part asks for. Their files' names begin with `prefix`.
void report_part(Document& document, const PartResults& part, const std::string& prefix);

}  // namespace ruta::experiment
