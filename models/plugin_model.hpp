#pragma once

#include <gecode/int.hh>

#include "ruta/models/conditions.hpp"
#include "ruta/models/plugin_loader.hpp"

namespace ruta::models {

class Formulation;

/// Where a plug-in's R, B and Q_v come from. Indices have been checked.
class PluginVariables {
 public:
  virtual ~PluginVariables() = default;

  virtual Gecode::Space& home() = 0;
  [[nodiscard]] virtual int vehicles() const = 0;
  [[nodiscard]] virtual int kind_of(int vehicle) const = 0;
  virtual Gecode::IntVar vehicle_of(int stop) = 0;
  virtual Gecode::BoolVar serves(int vehicle, int stop) = 0;
  virtual Gecode::IntVar load(int vehicle, int dimension) = 0;
  [[nodiscard]] virtual Load load_unit(int dimension) const = 0;
  /// The plug-ins' own variables that need search.
  virtual Gecode::IntVarArray& auxiliary() = 0;
};

/// Throws the error for a constraint that asks for a Q_v which would have to be rounded.
[[noreturn]] void refuse_inexact_loads();

// These throw InputError if the plug-in throws.

void post_plugin_constraints(const Requirements& requirements, PluginVariables& variables);
/// Kept stops are constants, and count toward their vehicles' loads.
void post_plugin_constraints(Formulation& formulation);
void post_plugin_brancher(Formulation& formulation, const Extension& brancher);

}  // namespace ruta::models
