#include "ruta/models/conflict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "ruta/problem/wording.hpp"

namespace ruta::models {
namespace {

/// Conditions that are proved to have no allocation, and the means to drop those not needed.
class Culprits {
 public:
  Culprits(const FleetSearch& search, const Requirements& requirements, int vehicles,
           const Effort& effort)
      : search_(search),
        instance_(requirements.instance),
        effort_(effort),
        conditions_(requirements.conditions),
        fleet_(vehicles) {}

  void shrink() {
    // A mixed fleet has its counts whatever the limit on all its vehicles.
    if (instance_.fleet().kinds().size() == 1 && is_proved(conditions_, std::nullopt))
      fleet_.reset();
    // Halving the runs that are dropped takes few searches when few conditions are needed.
    for (auto run = std::ssize(conditions_); run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
      for (auto end = std::ssize(conditions_); end > 0 && !stopped(); end -= run) {
        try_without(std::max<std::ptrdiff_t>(end - run, 0), end);
      }
    }
  }

  [[nodiscard]] std::string explain() const {
    if (conditions_.size() == 1 && conditions_[0].kind == Condition::Kind::load &&
        conditions_[0].limits.empty()) {
      return explain_load(conditions_[0]);
    }
    constexpr std::size_t most_named = 12;
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(conditions_.size(), most_named); ++i) {
      parts.push_back(describe(instance_, conditions_[i]));
    }
    if (conditions_.size() > most_named) {
      parts.push_back(fmt::format("{} more", conditions_.size() - most_named));
    }
    if (fleet_) parts.push_back(fmt::format("the number of vehicles, at most {}", *fleet_));
    return fmt::format("{}: {}", parts.size() == 1 ? "this cannot hold" : "these cannot all hold",
                       fmt::join(parts, "; "));
  }

 private:
  [[nodiscard]] bool stopped() const { return effort_.should_stop && effort_.should_stop(); }

  [[nodiscard]] bool is_proved(const std::vector<Condition>& conditions,
                               std::optional<int> fleet) const {
    const Requirements fewer(instance_, conditions);
    // A plug-in refers to the loads, so it cannot be posted without them.
    if (fewer.has_plugin_constraints &&
        std::ranges::count(conditions, Condition::Kind::load, &Condition::kind) <
            instance_.dimensions()) {
      return false;
    }
    return search_.pack(fewer, fleet.value_or(instance_.size()), effort_).verdict ==
           Verdict::infeasible;
  }

  void try_without(std::ptrdiff_t begin, std::ptrdiff_t end) {
    std::vector<Condition> rest = conditions_;
    rest.erase(rest.begin() + begin, rest.begin() + end);
    if (is_proved(rest, fleet_)) conditions_ = std::move(rest);
  }

  [[nodiscard]] std::string explain_load(const Condition& load) const {
    std::vector<int> too_heavy;
    Load total = 0;
    for (const int stop : instance_.required_customers()) {
      total += load.weight(instance_, stop);
      if (load.weight(instance_, stop) > load.limit) too_heavy.push_back(stop);
    }
    if (!too_heavy.empty()) {
      return fmt::format("the demand of {} exceeds the vehicles' {}",
                         list_stops(instance_, too_heavy), describe(instance_, load));
    }
    return fmt::format(
        "too few vehicles: the demands, {} in all, cannot be packed into {} of {}",
        format_number(static_cast<double>(total) / instance_.load_scale(load.dimension)),
        fleet_.value_or(0), describe(instance_, load));
  }

  const FleetSearch& search_;
  const Instance& instance_;
  const Effort& effort_;
  std::vector<Condition> conditions_;
  std::optional<int> fleet_;  // Empty if no number of vehicles would help.
};

}  // namespace

std::string explain_conflict(const FleetSearch& search, const Requirements& requirements,
                             int vehicles, const Effort& effort) {
  Culprits conflict(search, requirements, vehicles, effort);
  conflict.shrink();
  return conflict.explain();
}

}  // namespace ruta::models
