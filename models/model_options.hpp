#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ruta {

namespace models {
class SideLibrary;
}

/// How Gecode models capacity.
enum class Propagation { paper, channel, binpacking };
enum class PropagationLevel { val, bnd, dom };
/// How the limit on failures grows from one restart of a search to the next.
enum class Restarts { none, luby, geometric };

struct ModelOptions {
  Propagation propagation = Propagation::binpacking;
  PropagationLevel level = PropagationLevel::bnd;
  std::string brancher = "best-fit";
  /// Shared objects whose branchers become available and whose constraints hold for this run.
  std::vector<std::string> plugins;
  /// The brancher also chooses the branches of a proof, in place of the bound's own rule.
  bool brancher_steers_proofs = false;

  std::vector<std::string> constraints;  ///< MiniZinc models.
  /// For plug-ins, and for MiniZinc parameters.
  std::map<std::string, std::string> plugin_options;
  /// A plug-in's strategy, in place of `propagation` for the loads.
  std::string plugin_propagation;
  Restarts restarts = Restarts::none;
  bool uses_no_goods = false;  ///< After a restart.

  // solve() sets these.
  std::uint64_t seed = 1;
  std::shared_ptr<const models::SideLibrary> library;
};

}  // namespace ruta
