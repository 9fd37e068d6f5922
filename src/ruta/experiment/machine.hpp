#pragma once

#include <string>

namespace ruta::experiment {

/// The cores that this process may use.
int usable_cores();

/// The processor, its cores and the memory; nothing that identifies the machine.
std::string describe_hardware();

}  // namespace ruta::experiment
