#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ruta/models/conditions.hpp"
#include "ruta/models/model_options.hpp"
#include "ruta/problem/record.hpp"

namespace ruta::models {

class QuerySpace;

/// Asks Gecode about whole vehicles, apart from the rest of the allocation. With R and B fixed,
/// what remains of the model is each vehicle's own constraints, and only those are posted.
class RouteQuery {
 public:
  RouteQuery(const Requirements& requirements, const ModelOptions& options, Statistics& statistics);
  RouteQuery(const RouteQuery&) = delete;
  RouteQuery& operator=(const RouteQuery&) = delete;
  ~RouteQuery();

  /// Ignores plug-ins' constraints, which may tie all vehicles together.
  /// Without `kinds`, each route is on the best of all vehicles.
  bool admits(std::span<const Route> routes, std::span<const int> kinds);

 private:
  bool admits_batch(std::span<const Route> routes, std::span<const int> kinds);
  void post_limit(QuerySpace& space, const Route& route, const Condition& condition,
                  Load limit) const;
  void post_groups(QuerySpace& space, const Route& route);

  const Requirements& requirements_;
  const ModelOptions& options_;
  Statistics& statistics_;
  std::vector<const Condition*> on_everyone_;
  std::vector<std::vector<const Condition*>> groups_of_;  // By stop; empty if there are no groups.
  std::vector<const Condition*> touched_;
  std::unique_ptr<QuerySpace> root_;
  int uses_of_root_ = 0;
};

}  // namespace ruta::models
