#pragma once

#include <map>
#include <memory>
#include <vector>

#include "ruta/models/conditions.hpp"
#include "ruta/problem/record.hpp"

namespace ruta::models {

class PluginSpace;

/// Asks the plug-ins' constraints about an allocation that is already known. Nothing then has to
/// tie R, B and Q_v together, so the space has only the variables that the plug-ins ask for, and
/// its size need not be customers times vehicles.
class PluginQuery {
 public:
  PluginQuery(const Requirements& requirements, Statistics& statistics);
  PluginQuery(const PluginQuery&) = delete;
  PluginQuery& operator=(const PluginQuery&) = delete;
  ~PluginQuery();

  /// An overloaded vehicle counts as full.
  bool admits(const Routes& routes);
  /// The indices of the routes that fail beside the accepted ones before them.
  std::vector<int> refused(const Routes& routes);

 private:
  struct Root;

  Root& root_for(int vehicles);
  void fix(const Root& root, PluginSpace& space, int vehicle, const Route& route) const;
  bool propagate(PluginSpace& space);

  const Requirements& requirements_;
  Statistics& statistics_;
  std::map<int, std::unique_ptr<Root>> roots_;
};

}  // namespace ruta::models
