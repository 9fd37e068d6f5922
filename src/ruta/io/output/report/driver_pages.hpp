#pragma once

#include <string>

#include "ruta/io/output/overview.hpp"
#include "ruta/io/output/visit_table.hpp"

namespace ruta::io {

/// A section for each vehicle, which prints as a page of its own.
std::string driver_pages_html(const Instance& instance, const Record& record,
                              const Overview& overview);

/// The stop's id, and under it the columns of its row that only ride along.
std::string stop_html(const VisitTable& table, const VisitTable::Row& row);

}  // namespace ruta::io
