#pragma once

#include <gecode/int.hh>

#include "ruta/models/conditions.hpp"
#include "ruta/models/model_options.hpp"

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

  // These throw unless the space is for whole plans.
  virtual Gecode::IntVar position(int stop);
  virtual Gecode::IntVar begins(int stop);
  virtual void set_cost(Gecode::IntVar cost, double unit);
};

/// Throws the error for a constraint that asks for a Q_v which would have to be rounded.
[[noreturn]] void refuse_inexact_loads();

/// Throws std::out_of_range unless it is below `count`.
int checked_index(const char* what, int index, int count);
/// Null if it is not given.
const char* option_named(const ModelOptions& options, const char* name);
/// The whole number that this option sets, or 1. Throws InputError for another value.
double scale_option(const ModelOptions& options, const std::string& name);

// These throw InputError if the plug-in throws.

void post_extension(const Instance& instance, const ModelOptions& options,
                    const Extension& extension, PluginVariables& variables);
/// Kept stops are constants, and count toward their vehicles' loads. Unless it `needs_exact_loads`,
/// those may have been rounded.
void post_extension(Formulation& formulation, const Extension& extension, bool needs_exact_loads);

}  // namespace ruta::models
