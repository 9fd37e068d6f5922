#pragma once

#include <map>
#include <memory>
#include <span>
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

  // Without `kinds`, all are of the first.

  /// An overloaded vehicle counts as full.
  bool admits(const Routes& routes, std::span<const int> kinds);
  /// The indices of the routes that fail beside the accepted ones before them.
  std::vector<int> refused(const Routes& routes, std::span<const int> kinds);

 private:
  struct Root;

  /// The routes in use, by kind. They are the root's vehicles.
  std::vector<int>& line_up(const Routes& routes, std::span<const int> kinds);
  Root& root_for(std::span<const int> kinds);
  void fix(const Root& root, PluginSpace& space, int vehicle, const Route& route) const;
  bool propagate(PluginSpace& space);

  const Requirements& requirements_;
  Statistics& statistics_;
  std::map<std::vector<int>, std::unique_ptr<Root>> roots_;  ///< By their vehicles' kinds.
  std::vector<int> line_;
  std::vector<int> key_;
};

}  // namespace ruta::models
