#include "ruta/models/side/side_constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/models/minizinc/parameters.hpp"
#include "ruta/models/side/side_query.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta {

SideConstraints::SideConstraints(const Instance& instance, const ModelOptions& options,
                                 Statistics& statistics)
    : library_(options.library
                   ? options.library
                   : std::make_shared<models::SideLibrary>(instance, options, nullptr)) {
  for (std::size_t shelf = 0; shelf < library_->shelves().size(); ++shelf)
    each_.push_back(std::make_unique<models::SideQuery>(instance, *library_, shelf, statistics));
}

SideConstraints::~SideConstraints() = default;

const SideTraits& SideConstraints::traits() const {
  return library_->traits();
}

SideFinding SideConstraints::judge(const VehicleRoutes& routes, const Effort& effort) {
  SideFinding all;
  for (const auto& constraint : each_) {
    const SideFinding own = constraint->judge(routes, effort);
    if (!own.is_admitted()) return own;
    all.cost += own.cost;
  }
  return all;
}

bool SideConstraints::may_admit_allocation(const VehicleRoutes& routes) {
  return std::ranges::all_of(each_,
                             [&](const auto& it) { return it->may_admit_allocation(routes); });
}

SideProblem::SideProblem(const Instance& instance, ModelOptions options,
                         const std::function<bool()>& should_stop)
    : given_(instance), options_(std::move(options)) {
  options_.library = std::make_shared<models::SideLibrary>(instance, options_, should_stop);
  if (!options_.library->asymmetric().empty() && !instance.problem().fleet.empty()) {
    Problem problem = instance.problem();
    problem.distinct_vehicles = true;
    distinct_ = std::make_unique<Instance>(std::move(problem));
    options_.library = std::make_shared<models::SideLibrary>(*distinct_, options_, should_stop);
  }
  if (options_.library->asymmetric().empty()) return;
  throw InputError(
      fmt::format("{} tell vehicles apart by their numbers, so the vehicles must be listed in a "
                  "table, each row with a count",
                  options_.library->asymmetric()));
}

void SideProblem::rethrow_failure() const {
  options_.library->rethrow_failure();
}

SideTraits side_traits(const ModelOptions& options) {
  return options.library ? options.library->traits() : SideTraits{};
}

std::vector<std::string> columns_wanted(const ModelOptions& options) {
  std::vector<std::string> names;
  for (const std::string& file : options.constraints) {
    for (const models::Parameter& parameter : models::open_parameters(file)) {
      if (!options.plugin_options.contains(parameter.name)) names.push_back(parameter.name);
    }
  }
  return names;
}

}  // namespace ruta
