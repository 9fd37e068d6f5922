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
  /// The brancher also chooses the branches of a proof, in place of the bound's own rule.
  bool brancher_steers_proofs = false;
};

}  // namespace ruta
