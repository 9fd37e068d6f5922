#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ruta/models/plugin_loader.hpp"

namespace ruta::models {

class Formulation;

struct NamedBrancher {
  std::string name;
  std::string description;
  std::function<void(Formulation&)> post;
};

/// Throws InputError if a name is unknown, or is registered twice.
NamedBrancher find_brancher(const std::string& name, const std::vector<Extension>& from_plugins);

}  // namespace ruta::models
