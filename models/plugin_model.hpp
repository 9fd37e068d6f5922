#pragma once

#include "ruta/models/plugin_loader.hpp"

namespace ruta::models {

class Formulation;

// Both need a packing of every customer, and throw InputError if the plug-in throws.

void post_plugin_constraints(Formulation& formulation);
void post_plugin_brancher(Formulation& formulation, const Extension& brancher);

}  // namespace ruta::models
