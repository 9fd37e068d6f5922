#pragma once

#include <string>

#include "ruta/io/output/names.hpp"
#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/visit_table.hpp"

namespace ruta::io {

/// A section for each vehicle, which prints as a page of its own.
std::string driver_pages_html(const Instance& instance, const Record& record,
                              const Overview& overview);

/// The stop's name, and under it its address and its notes.
std::string stop_html(const Instance& instance, const Names& names, int stop);

}  // namespace ruta::io
