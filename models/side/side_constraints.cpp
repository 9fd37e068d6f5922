#include "ruta/models/side/side_constraints.hpp"

#include <algorithm>

#include "ruta/models/minizinc/parameters.hpp"
#include "ruta/models/minizinc/symmetry.hpp"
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
  for (const std::string& model : options_.constraints) {
    const auto place = models::where_vehicles_are_named(model, options_.plugin_options);
    if (!place || distinct_) continue;
    if (instance.problem().fleet.empty() || models::has_endless_fleet(instance)) {
      throw InputError(*place +
                       ": this may tell vehicles apart by their numbers, so the vehicles "
                       "must be listed in a table, each row with a count");
    }
    Problem problem = instance.problem();
    problem.distinct_vehicles = true;
    distinct_ = std::make_unique<Instance>(std::move(problem));
  }
  translating_gecodes_errors([&] {
    options_.library =
        std::make_shared<models::SideLibrary>(this->instance(), options_, should_stop);
  });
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
