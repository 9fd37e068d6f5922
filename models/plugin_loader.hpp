#pragma once

#include <string>
#include <vector>

namespace ruta::plugin {
class Model;
}

namespace ruta::models {

/// A brancher or a constraint from a plug-in.
struct Extension {
  std::string name;
  std::string description;
  std::string file;
  void (*function)(plugin::Model&) = nullptr;
  bool knows_kinds = false;  ///< Of a brancher: it does not take all vehicles for alike.

  /// Throws InputError, naming the plug-in, if it throws.
  void post(plugin::Model& model) const;
};

struct Extensions {
  std::vector<Extension> branchers;
  std::vector<Extension> constraints;
};

/// Plug-ins stay loaded until the process ends. A file that is named twice counts once.
/// Throws InputError for one that is missing, broken, or built for another ruta or Gecode.
Extensions load_plugins(const std::vector<std::string>& files);

}  // namespace ruta::models
