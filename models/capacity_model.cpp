#include "ruta/models/capacity_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <new>
#include <utility>

#include "ruta/models/conflict.hpp"
#include "ruta/models/fleet_search.hpp"
#include "ruta/models/formulation.hpp"
#include "ruta/models/full_model.hpp"
#include "ruta/models/heuristics.hpp"
#include "ruta/models/matching.hpp"
#include "ruta/models/plugin_query.hpp"
#include "ruta/models/proof_space.hpp"
#include "ruta/models/route_query.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

/// Adds its lifetime, times a weight, to a total. With a weight of 0 it reads no clock.
class ModelTimer {
 public:
  explicit ModelTimer(double& total, int weight = 1) : total_(total), weight_(weight) {
    if (weight_ > 0) start_ = std::chrono::steady_clock::now();
  }
  ModelTimer(const ModelTimer&) = delete;
  ModelTimer& operator=(const ModelTimer&) = delete;
  ~ModelTimer() {
    if (weight_ == 0) return;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start_;
    total_ += weight_ * taken.count();
  }

 private:
  double& total_;
  int weight_;
  std::chrono::steady_clock::time_point start_;
};

/// Reading the clock costs a tenth of a small query, so after the first few only a sample is timed.
int sampling_weight(std::int64_t query) {
  constexpr int all_timed = 1024;
  constexpr int period = 17;
  if (query < all_timed) return 1;
  return query % period == 0 ? period : 0;
}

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

bool serves_everyone(const models::Requirements& requirements) {
  return requirements.customers.size() == requirements.instance.customers().size();
}

void require_contracts_kept(const models::Requirements& requirements,
                            const models::Extensions& extensions, const std::string& brancher) {
  const auto refuse = [](const models::Extension& extension, std::string_view cause) {
    throw InputError(fmt::format("plug-in {}: '{}' {}", extension.file, extension.name, cause));
  };
  std::vector<models::Extension> in_use = extensions.constraints;
  for (const models::Extension& extension : extensions.branchers) {
    if (extension.name != brancher) continue;
    in_use.push_back(extension);
    if (extension.knows_kinds || !requirements.has_mixed_fleet()) continue;
    refuse(extension,
           "may take all vehicles for alike, but this fleet's differ; register it with "
           "add_fleet_brancher() if it does not");
  }
  if (in_use.empty() || serves_everyone(requirements)) return;
  refuse(in_use.front(),
         "needs a vehicle for every stop, so it cannot be used with prizes, groups or "
         "--allow-unserved");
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
  const models::Requirements requirements(instance, models::conditions_of(instance, {}));
  return models::fewest_vehicles_bound(models::Packing(requirements, 0));
}

struct CapacityModel::Spaces {
  Spaces(const Instance& instance, ModelOptions chosen, Statistics& work)
      : options(std::move(chosen)),
        statistics(work),
        extensions(models::load_plugins(options.plugins)),
        requirements(instance, models::conditions_of(instance, extensions.constraints)),
        fleet_search(options, models::find_brancher(options.brancher, extensions.branchers), work),
        route_query(requirements, options, work),
        full_models(requirements, options, work),
        plugin_query(requirements, work) {
    require_contracts_kept(requirements, extensions, options.brancher);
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
  models::Extensions extensions;
  models::Requirements requirements;
  models::FleetSearch fleet_search;
  models::RouteQuery route_query;
  models::FullModels full_models;
  models::PluginQuery plugin_query;
};

CapacityModel::CapacityModel(const Instance& instance, const ModelOptions& options,
                             Statistics& statistics)
    : spaces_(std::make_unique<Spaces>(instance, options, statistics)) {}

CapacityModel::~CapacityModel() = default;

bool CapacityModel::has_plugin_constraints() const {
  return spaces_->requirements.has_plugin_constraints;
}

bool CapacityModel::admits(const Routes& routes, std::span<const int> kinds) {
  Spaces& my = *spaces_;
  ++my.statistics.cp_queries;
  const ModelTimer timer(my.statistics.cp_query_seconds);
  if (my.requirements.has_mixed_fleet() || !serves_everyone(my.requirements)) {
    const auto chosen = kinds.empty() ? models::match_vehicles(my.requirements, routes)
                                      : std::vector(kinds.begin(), kinds.end());
    return chosen && my.route_query.admits(routes, *chosen) &&
           my.plugin_query.admits(routes, *chosen);
  }
  if (!visits_everyone_once(my.requirements.instance, routes)) return false;
  if (my.requirements.instance.customers().empty()) return true;

  const models::Model model = my.full_models.with(routes);
  // Every other condition is about one vehicle at a time.
  if (model.too_large)
    return my.route_query.admits(routes, {}) && my.plugin_query.admits(routes, {});
  return model.space && models::can_be_completed(*model.space, my.options, my.statistics);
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

bool CapacityModel::plugins_admit(const Routes& routes, std::span<const int> kinds) {
  if (!has_plugin_constraints()) return true;
  Statistics& statistics = spaces_->statistics;
  const ModelTimer timer(statistics.cp_query_seconds, sampling_weight(statistics.cp_queries++));
  return spaces_->plugin_query.admits(routes, kinds);
}

std::vector<int> CapacityModel::refused_by_plugins(const Routes& routes,
                                                   std::span<const int> kinds) {
  ++spaces_->statistics.cp_queries;
  const ModelTimer timer(spaces_->statistics.cp_query_seconds);
  return spaces_->plugin_query.refused(routes, kinds);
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

bool CapacityModel::prove(std::unique_ptr<ProofNode> root, int most_routes) {
  Spaces& my = *spaces_;
  return models::search_for_proof(
      std::move(root), my.requirements, most_routes, my.options,
      models::find_brancher(my.options.brancher, my.extensions.branchers), my.statistics);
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
