#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ruta::plugin {
class Model;
class Shake;
}  // namespace ruta::plugin

namespace ruta::models {

class Formulation;

/// Something that a plug-in or a MiniZinc model adds.
struct Extension {
  std::string name;
  std::string description;
  std::string file;
  void (*function)(plugin::Model&) = nullptr;
  void (*move)(plugin::Shake&) = nullptr;  ///< In its place, for a neighbourhood.
  /// In its place, for what lives in a space of its own.
  std::function<void(Formulation&)> bridge;
  bool knows_kinds = false;  ///< Of a brancher: it does not take all vehicles for alike.
  bool sees_plan = false;    ///< Of a constraint: it is a plan constraint.

  // These throw InputError, naming the plug-in, if it throws.
  void post(plugin::Model& model) const;
  void shake(plugin::Shake& solution) const;

  /// Of a constraint, for messages.
  [[nodiscard]] std::string describe() const;
  [[noreturn]] void refuse(std::string_view cause) const;
  [[noreturn]] void refuse_optional_stops() const;
};

struct Extensions {
  std::vector<Extension> branchers;
  std::vector<Extension> constraints;
  std::vector<Extension> propagations;
  std::vector<Extension> neighbourhoods;
};

/// Plug-ins stay loaded until the process ends. A file that is named twice counts once.
/// Throws InputError for one that is missing, broken, or built for another ruta or Gecode.
Extensions load_plugins(const std::vector<std::string>& files);

}  // namespace ruta::models
