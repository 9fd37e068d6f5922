#pragma once

#include <string>
#include <vector>

#include "ruta/models/plugin_loader.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta::models {

/// One thing that an allocation must satisfy. All but plug-ins' and the fleet's skills are either a
/// bond (these stops ride together) or a limit (on each vehicle, these stops weigh at most so
/// much).
struct Condition {
  enum class Kind { load, collection, max_stops, group_limit, together, shipment, skills, plugin };

  Kind kind = Kind::load;
  int dimension = 0;  ///< Of a load or a collection.
  std::vector<int> stops;
  Load limit = 0;            ///< The greatest of any vehicle.
  std::vector<Load> limits;  ///< By kind of vehicle; empty if all have `limit`.
  const Rule* rule = nullptr;
  const Extension* extension = nullptr;

  [[nodiscard]] bool is_bond() const { return kind == Kind::together || kind == Kind::shipment; }
  [[nodiscard]] bool is_limit() const { return covers_everyone() || kind == Kind::group_limit; }
  [[nodiscard]] bool covers_everyone() const {
    return kind == Kind::load || kind == Kind::collection || kind == Kind::max_stops;
  }
  [[nodiscard]] Load limit_of(int vehicle_kind) const {
    return limits.empty() ? limit : limits[vehicle_kind];
  }
  [[nodiscard]] Load weight(const Instance& instance, int stop) const {
    if (kind == Kind::collection) return instance.collected(stop, dimension);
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

  /// Whether a vehicle of this kind may have the stop.
  [[nodiscard]] bool allows(int kind, int stop) const {
    return !has_skills || instance.fleet().may_serve(kind, stop);
  }
  [[nodiscard]] bool has_mixed_fleet() const { return instance.fleet().kinds().size() > 1; }

  const Instance& instance;
  std::vector<int> customers;  ///< Those that every solution serves.
  std::vector<Condition> conditions;
  std::vector<int> leader;  ///< By stop: one stop of its party, the same for all of them.
  bool has_skills = false;
  bool has_plugin_constraints = false;
  const Extension* propagation = nullptr;  ///< A plug-in's strategy for the loads.
};

}  // namespace ruta::models
