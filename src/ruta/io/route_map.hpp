#pragma once

#include <string>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

namespace ruta {

/// The routes as an <svg> element, fit for a file or a page. The instance must have locations.
std::string route_map_svg(const Instance& instance, const Record& record);

/// One route by itself, small.
std::string route_sketch_svg(const Instance& instance, const Route& route, int vehicle,
                             const RoadShapes& shapes);

}  // namespace ruta
