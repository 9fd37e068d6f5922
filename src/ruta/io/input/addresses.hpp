#pragma once

#include <string>
#include <vector>

#include "ruta/io/input/text.hpp"

namespace ruta::io {

/// The parts of an address, as indices into Problem::detail_names, with the street first.
std::vector<std::size_t> in_order_of_address(const Problem& problem,
                                             std::vector<std::size_t> details);

/// The details whose names are those of an address's parts, in that order.
std::vector<std::size_t> address_details(const Problem& problem);

/// Those details of the stop, joined by commas.
std::string address_of(const Stop& stop, const std::vector<std::size_t>& parts);

/// Gives each stop that has no location that of its address. Refuses, all at once, those whose
/// places are not certain.
void locate_by_address(Problem& problem, const std::vector<std::size_t>& parts,
                       const Geocoder& geocoder, const Text& file);

}  // namespace ruta::io
