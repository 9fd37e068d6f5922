#pragma once

#include <string>
#include <vector>

#include "ruta/models/plugin_loader.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta::models {

/// One thing that an allocation must satisfy. All but plug-ins' are either a bond (these stops
/// ride together) or a limit (on each vehicle, these stops weigh at most so much).
struct Condition {
  enum class Kind { load, max_stops, group_limit, together, shipment, plugin };

  Kind kind = Kind::load;
  int dimension = 0;  ///< Of a load.
  std::vector<int> stops;
  Load limit = 0;
  const Rule* rule = nullptr;
  const Extension* extension = nullptr;

  [[nodiscard]] bool is_bond() const { return kind == Kind::together || kind == Kind::shipment; }
  [[nodiscard]] bool is_limit() const { return covers_everyone() || kind == Kind::group_limit; }
  [[nodiscard]] bool covers_everyone() const {
    return kind == Kind::load || kind == Kind::max_stops;
  }
  [[nodiscard]] Load weight(const Instance& instance, int stop) const {
    return kind == Kind::load ? instance.demand(stop, dimension) : 1;
  }
};

/// All of the problem's conditions, the load dimensions first and in order.
std::vector<Condition> conditions_of(const Instance& instance,
                                     const std::vector<Extension>& plugin_constraints);

/// The greatest number that divides the weights of all the condition's stops; at least 1.
Load common_weight(const Instance& instance, const Condition& condition);

/// The condition as the user stated it, for messages.
std::string describe(const Instance& instance, const Condition& condition);

/// Some conditions, and the parties of stops that their bonds make.
struct Requirements {
  Requirements(const Instance& problem, std::vector<Condition> chosen);

  const Instance& instance;
  std::vector<Condition> conditions;
  std::vector<int> leader;  ///< By stop: one stop of its party, the same for all of them.
  bool has_plugin_constraints = false;
};

}  // namespace ruta::models
