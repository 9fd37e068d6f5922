#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta {

/// A plug-in's neighbourhood.
struct AddedNeighbourhood {
  std::string name;
  std::string description;
  /// Makes one move, which may break any constraint. It throws InputError if the plug-in throws.
  std::function<void(const Instance&, Routes&, const std::function<int(int)>& random_below)> move;
};

/// Throws InputError for a bad plug-in.
std::vector<AddedNeighbourhood> added_neighbourhoods(const ModelOptions& options);

}  // namespace ruta
