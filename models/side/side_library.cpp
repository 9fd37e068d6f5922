#include "ruta/models/side/side_library.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/models/minizinc/minizinc_source.hpp"
#include "ruta/models/side/plugin_source.hpp"
#include "ruta/models/side/probe.hpp"
#include "ruta/models/side/symmetry.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::models {
namespace {

std::vector<int> counts_of(const Instance& instance, const std::vector<int>& kinds) {
  std::vector<int> counts(instance.fleet().kinds().size());
  for (const int kind : kinds) ++counts[kind];
  return counts;
}

bool is_whole_fleet(const Instance& instance, const std::vector<int>& kinds) {
  return std::ranges::equal(counts_of(instance, kinds), instance.fleet().kinds(),
                            std::greater_equal(), {}, &Fleet::Kind::count);
}

/// Enough vehicles that the constraint does not fail at once.
std::unique_ptr<SideRoot> first_root(const Instance& instance, const SideSource& source) {
  std::vector<int> counts(instance.fleet().kinds().size(),
                          std::max(1, fleet_lower_bound(instance)));
  while (true) {
    std::unique_ptr<SideRoot> root = source.root(source.line_up(with_spares(instance, counts)));
    if (root->space) return root;
    if (is_whole_fleet(instance, root->kinds))
      throw InfeasibleError(fmt::format("no plan can meet {}", source.name()));
    for (int& count : counts) count *= 3;
  }
}

}  // namespace

std::vector<int> with_spares(const Instance& instance, std::vector<int> counts) {
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    counts[kind] =
        std::min(instance.fleet().kinds()[kind].count, counts[kind] + counts[kind] / 5 + 2);
  return counts;
}

SideLibrary::SideLibrary(const Instance& instance, const ModelOptions& options,
                         const std::function<bool()>& should_stop)
    : extensions_(load_plugins(options.plugins)) {
  if (instance.customers().empty()) return;
  for (const Extension& constraint : extensions_.constraints)
    shelve(instance, plugin_source(instance, constraint, options));
  for (const std::string& file : options.constraints)
    shelve(instance, minizinc_source(instance, file, options, should_stop));
}

void SideLibrary::shelve(const Instance& instance, std::unique_ptr<SideSource> source) {
  std::unique_ptr<SideRoot> root = first_root(instance, *source);
  Statistics unused;
  if (source->may_name_vehicles() && !is_symmetric(*root)) asymmetric_ = source->name();
  traits_.any = true;
  traits_.sees_order = traits_.sees_order || root->sees_order;
  traits_.has_cost = traits_.has_cost || root->cost != nowhere;
  // More vehicles may allow a lower cost, but one that cannot be negative stays so.
  const double least = Probe(*root, unused).least_cost();
  if (is_whole_fleet(instance, root->kinds)) {
    if (traits_.least_cost) *traits_.least_cost += least;
  } else if (least < 0) {
    traits_.least_cost.reset();
  }
  shelves_.push_back({std::move(source), root->kinds, root->cost != nowhere, !root->watched.empty(),
                      root->sees_order, root->has_annotation});
  first_roots_.push_back(std::move(root));
}

std::unique_ptr<SideRoot> SideLibrary::take_first_root(std::size_t shelf) const {
  const std::scoped_lock lock(mutex_);
  return std::move(first_roots_[shelf]);
}

void SideLibrary::remember_admitted(std::uint64_t key, double cost) const {
  constexpr std::size_t most_remembered = 1 << 18;
  const std::scoped_lock lock(mutex_);
  if (admitted_.size() == most_remembered) admitted_.clear();
  admitted_[key] = cost;
}

std::optional<double> SideLibrary::cost_if_admitted(std::uint64_t key) const {
  const std::scoped_lock lock(mutex_);
  const auto known = admitted_.find(key);
  return known == admitted_.end() ? std::nullopt : std::optional(known->second);
}

void SideLibrary::note_failure(std::exception_ptr failure) const {
  const std::scoped_lock lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
}

void SideLibrary::rethrow_failure() const {
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace ruta::models
