#include "ruta/models/capacity_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <utility>

#include "ruta/models/catalogue.hpp"
#include "ruta/models/conflict.hpp"
#include "ruta/models/fleet_search.hpp"
#include "ruta/models/formulation.hpp"
#include "ruta/models/full_model.hpp"
#include "ruta/models/heuristics.hpp"
#include "ruta/models/matching.hpp"
#include "ruta/models/model_timer.hpp"
#include "ruta/models/proof_space.hpp"
#include "ruta/models/region_search.hpp"
#include "ruta/models/route_query.hpp"
#include "ruta/models/side/side_propagator.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

using models::ModelTimer;
using models::sampling_weight;

bool visits_everyone_once(const Instance& instance, const Routes& routes) {
  std::vector<bool> seen(instance.size());
  seen[instance.depot()] = true;
  std::size_t visits = 0;
  for (const Route& route : routes) {
    for (const int stop : route) {
      if (seen[stop]) return false;
      seen[stop] = true;
    }
    visits += route.size();
  }
  return visits == instance.customers().size();
}

/// Split orders fill any room, so only their totals tell.
int fewest_vehicles_for_totals(const Instance& instance) {
  const std::vector<int> required = instance.required_customers();
  Load fewest = required.empty() ? 0 : 1;
  for (const models::Condition& condition : models::conditions_of(instance, {})) {
    using enum models::Condition::Kind;
    if ((condition.kind != load && condition.kind != collection) || condition.limit <= 0) continue;
    Load total = 0;
    for (const int stop : required) total += condition.weight(instance, stop);
    fewest = std::max(fewest, (total + condition.limit - 1) / condition.limit);
  }
  return static_cast<int>(fewest);
}

models::SideQuery& query_of(const std::unique_ptr<SideConstraint>& constraint) {
  return static_cast<models::SideQuery&>(*constraint);
}

/// As the allocation model takes them. One that allows for stops left out is of no use to a model
/// that lacks those stops.
std::vector<models::Extension> constraints_of(const Instance& instance,
                                              const SideConstraints& side) {
  std::vector<models::Extension> constraints = side.library().extensions().constraints;
  std::erase_if(constraints, [](const models::Extension& it) { return it.sees_plan; });
  for (const auto& constraint : side.each()) {
    models::SideQuery& query = query_of(constraint);
    if (query.shelf().source->is_posted_directly() || models::may_leave_out(instance)) continue;
    constraints.push_back({.name = query.name(), .bridge = [&query](models::Formulation& model) {
                             post_side_propagator(model, query);
                           }});
  }
  return constraints;
}

models::NamedBrancher annotated_brancher(const Instance& instance, const SideConstraints& side) {
  for (const auto& constraint : side.each()) {
    models::SideQuery& query = query_of(constraint);
    if (!query.shelf().has_annotation) continue;
    if (models::may_leave_out(instance))
      throw InputError(
          "`brancher` minizinc cannot be used with prizes, groups or `allow_unserved`");
    return {.post = [&query](models::Formulation& model) {
      branch_on_placements(model.space(), as_annotated(model.space().packing, query));
    }};
  }
  throw InputError(
      "`brancher` minizinc needs `constraints` with a search annotation on its solve item");
}

models::NamedBrancher brancher_of(const Instance& instance, const SideConstraints& side,
                                  const std::string& name) {
  if (name == annotation_brancher) return annotated_brancher(instance, side);
  const std::vector<models::Extension>& added = side.library().extensions().branchers;
  const auto chosen = std::ranges::find(added, name, &models::Extension::name);
  if (chosen != added.end() && !chosen->knows_kinds && instance.fleet().kinds().size() > 1) {
    chosen->refuse(
        "may take all vehicles for alike, but this fleet's differ; register it with "
        "add_fleet_brancher() if it does not");
  }
  if (chosen != added.end() && models::may_leave_out(instance)) chosen->refuse_optional_stops();
  return models::find_brancher(name, added);
}

const models::Extension* propagation_of(const Instance& instance, const SideConstraints& side,
                                        const ModelOptions& options) {
  if (options.plugin_propagation.empty()) return nullptr;
  const std::vector<models::Extension>& added = side.library().extensions().propagations;
  const auto chosen =
      std::ranges::find(added, options.plugin_propagation, &models::Extension::name);
  if (chosen == added.end()) check_propagation(options.plugin_propagation, options.plugins);
  if (models::may_leave_out(instance)) chosen->refuse_optional_stops();
  return &*chosen;
}

}  // namespace

void translating_gecodes_errors(const std::function<void()>& work) {
  try {
    work();
  } catch (const Gecode::MemoryExhausted&) {
    throw std::bad_alloc();
  }
}

int fleet_lower_bound(const Instance& instance) {
  if (instance.has_splits()) return fewest_vehicles_for_totals(instance);
  const models::Requirements requirements(instance, models::conditions_of(instance, {}));
  return models::fewest_vehicles_bound(models::Packing(requirements, 0));
}

struct CapacityModel::Spaces {
  Spaces(const Instance& instance, ModelOptions chosen, Statistics& work)
      : options(std::move(chosen)),
        statistics(work),
        side(instance, options, work),
        constraints(constraints_of(instance, side)),
        requirements(instance, models::conditions_of(instance, constraints)),
        brancher(brancher_of(instance, side, options.brancher)),
        fleet_search(options, brancher, work),
        route_query(requirements, options, work),
        full_models(requirements, options, work) {
    requirements.propagation = propagation_of(instance, side, options);
    if (requirements.propagation != nullptr) options.propagation = Propagation::channel;
  }

  [[nodiscard]] bool side_admits(const Routes& routes, std::span<const int> kinds,
                                 const Effort& effort) {
    if (!side.traits().any) return true;
    VehicleRoutes typed;
    for (const Route& route : routes)
      typed.push_back({route, kinds.empty() ? 0 : kinds[typed.size()]});
    return side.traits().sees_order ? side.may_admit_allocation(typed)
                                    : side.judge(typed, effort).is_admitted();
  }

  /// A model of the removed stops alone.
  [[nodiscard]] models::Model residual(const Routes& kept, std::span<const int> removed,
                                       std::span<const int> kinds) const {
    // This runs between shakes, where binpacking's reasoning on bounds costs more than it prunes.
    ModelOptions quick = options;
    if (quick.propagation == Propagation::binpacking) quick.level = PropagationLevel::val;
    quick = models::options_for_many(removed.size(), quick).value_or(quick);
    return models::build_model(models::Packing(requirements, kept, removed, kinds), quick,
                               statistics);
  }

  ModelOptions options;
  Statistics& statistics;
  SideConstraints side;
  std::vector<models::Extension> constraints;
  models::Requirements requirements;
  models::NamedBrancher brancher;
  models::FleetSearch fleet_search;
  models::RouteQuery route_query;
  models::FullModels full_models;
};

CapacityModel::CapacityModel(const Instance& instance, const ModelOptions& options,
                             Statistics& statistics)
    : spaces_(std::make_unique<Spaces>(instance, options, statistics)) {}

CapacityModel::~CapacityModel() = default;

bool CapacityModel::has_side_constraints() const {
  return spaces_->side.traits().any;
}

SideConstraints& CapacityModel::side() const {
  return spaces_->side;
}

bool CapacityModel::admits(const Routes& routes, std::span<const int> kinds, const Effort& effort) {
  Spaces& my = *spaces_;
  const Instance& instance = my.requirements.instance;
  if (my.requirements.has_mixed_fleet() || models::may_leave_out(instance)) {
    const auto chosen = kinds.empty() ? match(routes) : std::vector(kinds.begin(), kinds.end());
    return chosen && admits_routes(routes, *chosen) && my.side_admits(routes, *chosen, effort);
  }
  if (!visits_everyone_once(instance, routes) || !my.side_admits(routes, {}, effort)) return false;
  if (instance.customers().empty()) return true;

  ++my.statistics.cp_queries;
  const ModelTimer timer(my.statistics.cp_query_seconds);
  const models::Model model = my.full_models.with(routes);
  // Every other condition is about one vehicle at a time.
  return model.too_large ? my.route_query.admits(routes, {}) : model.space != nullptr;
}

bool CapacityModel::admits_routes(std::span<const Route> routes, std::span<const int> kinds) {
  Statistics& statistics = spaces_->statistics;
  const ModelTimer timer(statistics.cp_query_seconds, sampling_weight(statistics.cp_queries++));
  return spaces_->route_query.admits(routes, kinds);
}

std::optional<std::vector<int>> CapacityModel::match(const Routes& routes) {
  if (!spaces_->requirements.has_mixed_fleet()) return std::vector<int>(routes.size());
  ++spaces_->statistics.cp_queries;
  const ModelTimer timer(spaces_->statistics.cp_query_seconds);
  return models::match_vehicles(spaces_->requirements, routes);
}

Allocation CapacityModel::pack(int vehicles, const Effort& effort) {
  const ModelTimer timer(spaces_->statistics.cp_search_seconds);
  return spaces_->fleet_search.pack(spaces_->requirements, vehicles, effort);
}

Allocation CapacityModel::fewest_vehicles(int vehicles, const Effort& effort) {
  const ModelTimer timer(spaces_->statistics.cp_search_seconds);
  return spaces_->fleet_search.fewest_vehicles(spaces_->requirements, vehicles, effort);
}

std::string CapacityModel::explain_infeasibility(int vehicles, const Effort& effort) {
  Spaces& my = *spaces_;
  const ModelTimer timer(my.statistics.cp_search_seconds);
  // The user's brancher may be a plug-in's that needs the loads, or too weak to find proofs.
  const models::FleetSearch search(my.options, models::find_brancher("best-fit", {}),
                                   my.statistics);
  return models::explain_conflict(search, my.requirements, vehicles, effort);
}

std::optional<Routes> CapacityModel::reallocate(const Region& region, const Effort& effort) {
  Spaces& my = *spaces_;
  const ModelTimer timer(my.statistics.cp_search_seconds);
  return models::search_region(region, my.requirements, my.options, my.brancher, effort,
                               my.statistics);
}

bool CapacityModel::prove(std::unique_ptr<ProofNode> root, int most_routes) {
  Spaces& my = *spaces_;
  return models::search_for_proof(std::move(root), my.requirements, most_routes, my.options,
                                  my.brancher, my.statistics);
}

Verdict CapacityModel::reinsert(const Routes& kept, std::span<const int> removed,
                                const std::function<Cost(int, int)>& price, const Effort& effort,
                                std::vector<int>& vehicle_of, std::span<const int> kinds) {
  Spaces& my = *spaces_;
  const ModelTimer timer(my.statistics.cp_search_seconds);
  const models::Model model = my.residual(kept, removed, kinds);
  if (!model.space) return model.too_large ? Verdict::unknown : Verdict::infeasible;

  models::branch_on_placements(*model.space, models::cheapest(price));
  const models::SearchResult result =
      models::search(*model.space, my.options, effort, my.statistics);
  if (result.solution) {
    vehicle_of.clear();
    for (const int stop : removed) {
      vehicle_of.push_back(result.solution->vehicle_of[model.packing->item_of[stop]].val());
    }
  }
  return result.verdict;
}

}  // namespace ruta
