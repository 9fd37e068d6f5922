#pragma once

#include <string>
#include <vector>

namespace ruta {

/// How Gecode models capacity.
enum class Propagation { paper, channel, binpacking };
enum class PropagationLevel { val, bnd, dom };

struct ModelOptions {
  Propagation propagation = Propagation::binpacking;
  PropagationLevel level = PropagationLevel::bnd;
  std::string brancher = "best-fit";
  /// Shared objects whose branchers become available and whose constraints hold for this run.
  std::vector<std::string> plugins;
};

}  // namespace ruta
