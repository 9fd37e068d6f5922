#include "ruta/models/side/side_library.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ruta/models/minizinc/minizinc_source.hpp"
#include "ruta/models/side/plugin_source.hpp"
#include "ruta/models/side/probe.hpp"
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

bool has_spare_vehicle(const SideRoot& root) {
  Statistics unused;
  return Probe(root, unused).attempt([&](Probe& it) { it.leave_unused(root.vehicles() - 1); });
}

/// Enough vehicles that the constraint does not fail at once. A cost is bounded only in a root with
/// all of them, so a small fleet is then taken whole.
std::unique_ptr<SideRoot> first_root(const Instance& instance, const SideSource& source) {
  constexpr int small_fleet = 16;
  std::vector<int> counts(instance.fleet().kinds().size(),
                          std::max(1, fleet_lower_bound(instance)));
  const bool needs_spare = has_endless_fleet(instance) && source.loops_over_vehicles();
  for (int lacking = 0; true;) {
    std::unique_ptr<SideRoot> root = source.root(source.line_up(with_spares(instance, counts)));
    const bool is_whole = is_whole_fleet(instance, root->kinds);
    if (!root->space && is_whole)
      throw InfeasibleError(fmt::format("no plan can meet {}", source.name()));
    const bool lacks_spare = root->space && needs_spare && !is_whole && !has_spare_vehicle(*root);
    if (lacks_spare && ++lacking > 1) refuse_for_unused_vehicles(source);
    const bool wants_all = root->cost != nowhere && instance.fleet().size() <= small_fleet;
    if (root->space && !lacks_spare && (is_whole || !wants_all)) return root;
    for (int& count : counts) count = wants_all ? small_fleet : 3 * count;
  }
}

}  // namespace

bool has_endless_fleet(const Instance& instance) {
  const Problem& problem = instance.problem();
  return problem.fleet.empty() ? !problem.vehicles
                               : !std::ranges::all_of(problem.fleet, [](const Vehicle& row) {
                                   return row.count.has_value();
                                 });
}

void refuse_for_unused_vehicles(const SideSource& source) {
  throw InputError(
      fmt::format("{} depend on the vehicles that are not used, of which there is no end; allow "
                  "for those, or give the fleet a size",
                  source.name()));
}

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
  traits_.any = true;
  traits_.sees_order = traits_.sees_order || root->sees_order;
  traits_.has_cost = traits_.has_cost || root->cost != nowhere;
  const double least = Probe(*root, unused).least_cost();
  if (least < 0 && std::abs(least / root->cost_unit) > Gecode::Int::Limits::max / 2.0)
    throw InputError(source->name() + " have a gain with no limit; give their variables ranges");
  // More vehicles may allow a lower cost.
  if (root->cost != nowhere && !is_whole_fleet(instance, root->kinds)) traits_.least_cost.reset();
  if (traits_.least_cost) *traits_.least_cost += least;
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
