#include "ruta/models/plugin_query.hpp"

#include <algorithm>
#include <gecode/search.hh>

#include "ruta/models/formulation.hpp"
#include "ruta/models/plugin_model.hpp"

namespace ruta::models {

class PluginSpace : public Gecode::Space {
 public:
  PluginSpace() = default;
  PluginSpace(PluginSpace& other) : Space(other) {
    integers.update(*this, other.integers);
    booleans.update(*this, other.booleans);
    auxiliary.update(*this, other.auxiliary);
  }
  Gecode::Space* copy() override { return new PluginSpace(*this); }

  std::unique_ptr<PluginSpace> duplicate() {
    Gecode::CloneStatistics work;
    return std::unique_ptr<PluginSpace>(static_cast<PluginSpace*>(clone(work)));
  }

  /// Fails the space if the variable cannot have the value.
  template <class View>
  void fix(View view, int value) {
    if (!failed() && Gecode::me_failed(view.eq(*this, value))) fail();
  }

  Gecode::IntVarArray integers;  ///< R and Q_v.
  Gecode::BoolVarArray booleans;
  Gecode::IntVarArray auxiliary;
};

/// A space with the plug-ins' constraints posted. Variables are made when first asked for, and
/// these tables say where in the space each is, or `nowhere`.
struct PluginQuery::Root final : PluginVariables {
  Root(const Requirements& required, const std::vector<int>& fleet)
      : instance(required.instance),
        kinds(fleet),
        vehicle_index(instance.size(), nowhere),
        serves_index(fleet.size()),
        load_index(instance.dimensions(), std::vector<int>(fleet.size(), nowhere)) {
    for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
      const Condition& condition = required.conditions[dimension];
      Load total = 0;
      for (const int stop : condition.stops) total += condition.weight(instance, stop);
      units.push_back(common_weight(instance, condition));
      totals.push_back(total / units.back());
      std::vector<Load>& full = full_loads.emplace_back();
      for (const int kind : kinds)
        full.push_back(std::min(total, condition.limit_of(kind)) / units.back());
    }
    post_plugin_constraints(required, *this);
    space.integers = Gecode::IntVarArray(space, integers);
    space.booleans = Gecode::BoolVarArray(space, booleans);
  }

  Gecode::Space& home() override { return space; }
  [[nodiscard]] int vehicles() const override { return static_cast<int>(serves_index.size()); }
  [[nodiscard]] int kind_of(int vehicle) const override { return kinds[vehicle]; }
  [[nodiscard]] Load load_unit(int dimension) const override { return units[dimension]; }
  Gecode::IntVarArray& auxiliary() override { return space.auxiliary; }

  Gecode::IntVar vehicle_of(int stop) override {
    uses_vehicle_of = true;
    return integer(vehicle_index[stop], vehicles() - 1);
  }

  Gecode::IntVar load(int vehicle, int dimension) override {
    if (totals[dimension] > largest_total) refuse_inexact_loads();
    return integer(load_index[dimension][vehicle],
                   static_cast<int>(full_loads[dimension][vehicle]));
  }

  Gecode::BoolVar serves(int vehicle, int stop) override {
    const auto [entry, is_new] = serves_index[vehicle].emplace(stop, booleans.size());
    if (is_new) booleans << Gecode::BoolVar(space, 0, 1);
    return booleans[entry->second];
  }

  Gecode::IntVar integer(int& index, int most) {
    if (index == nowhere) {
      index = integers.size();
      integers << Gecode::IntVar(space, 0, most);
    }
    return integers[index];
  }

  const Instance& instance;
  std::vector<int> kinds;
  PluginSpace space;
  std::vector<Load> units;  // These three by dimension.
  std::vector<Load> totals;
  std::vector<std::vector<Load>> full_loads;
  bool uses_vehicle_of = false;
  std::vector<int> vehicle_index;                // By stop.
  std::vector<std::map<int, int>> serves_index;  // By vehicle, then stop.
  std::vector<std::vector<int>> load_index;      // By dimension, then vehicle.
  Gecode::IntVarArgs integers;                   // While the plug-ins post.
  Gecode::BoolVarArgs booleans;
  int uses = 0;
};

PluginQuery::PluginQuery(const Requirements& requirements, Statistics& statistics)
    : requirements_(requirements), statistics_(statistics) {}

PluginQuery::~PluginQuery() = default;

std::vector<int>& PluginQuery::line_up(const Routes& routes, std::span<const int> kinds) {
  line_.clear();
  for (int index = 0; index < std::ssize(routes); ++index) {
    if (!routes[index].empty()) line_.push_back(index);
  }
  if (requirements_.has_mixed_fleet())
    std::ranges::stable_sort(line_, {}, [&](int index) { return kinds[index]; });
  return line_;
}

bool PluginQuery::admits(const Routes& routes, std::span<const int> kinds) {
  if (!requirements_.has_plugin_constraints || line_up(routes, kinds).empty()) return true;
  Root& root = root_for(kinds);
  if (root.space.failed()) return false;
  const std::unique_ptr<PluginSpace> space = root.space.duplicate();
  for (int vehicle = 0; const int index : line_) fix(root, *space, vehicle++, routes[index]);
  if (!propagate(*space)) return false;
  if (space->auxiliary.assigned()) return true;
  Gecode::branch(*space, space->auxiliary, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());
  return std::unique_ptr<PluginSpace>(Gecode::dfs(space.get())) != nullptr;
}

std::vector<int> PluginQuery::refused(const Routes& routes, std::span<const int> kinds) {
  std::vector<int> vehicle_of(routes.size(), nowhere);
  for (int vehicle = 0; const int index : line_up(routes, kinds)) vehicle_of[index] = vehicle++;
  Root& root = root_for(kinds);
  std::unique_ptr<PluginSpace> accepted = root.space.failed() ? nullptr : root.space.duplicate();
  std::vector<int> refused;
  for (int index = 0; index < std::ssize(routes); ++index) {
    if (routes[index].empty()) continue;
    std::unique_ptr<PluginSpace> trial = accepted ? accepted->duplicate() : nullptr;
    if (trial) fix(root, *trial, vehicle_of[index], routes[index]);
    if (trial && propagate(*trial)) {
      accepted = std::move(trial);
    } else {
      refused.push_back(index);
    }
  }
  return refused;
}

PluginQuery::Root& PluginQuery::root_for(std::span<const int> kinds) {
  constexpr std::size_t most_roots = 16;
  // A propagator that a clone posts leaves a record for as long as the root lives.
  constexpr int most_uses = 4096;
  key_.clear();
  for (const int index : line_) key_.push_back(kinds.empty() ? 0 : kinds[index]);
  if (roots_.size() == most_roots && !roots_.contains(key_)) roots_.clear();
  std::unique_ptr<Root>& root = roots_[key_];
  if (!root || ++root->uses == most_uses) {
    root = std::make_unique<Root>(requirements_, key_);
    propagate(root->space);
  }
  return *root;
}

void PluginQuery::fix(const Root& root, PluginSpace& space, int vehicle, const Route& route) const {
  const auto fix_integer = [&](int index, Load value) {
    if (index == nowhere) return;
    space.fix(Gecode::Int::IntView(space.integers[index]), static_cast<int>(value));
  };
  if (root.uses_vehicle_of) {
    for (const int stop : route) fix_integer(root.vehicle_index[stop], vehicle);
  }
  for (const auto& [stop, index] : root.serves_index[vehicle]) {
    const bool served = std::ranges::find(route, stop) != route.end();
    space.fix(Gecode::Int::BoolView(space.booleans[index]), served ? 1 : 0);
  }
  for (int dimension = 0; dimension < std::ssize(root.units); ++dimension) {
    Load load = 0;
    for (const int stop : route) load += requirements_.instance.demand(stop, dimension);
    fix_integer(root.load_index[dimension][vehicle],
                std::min(load / root.units[dimension], root.full_loads[dimension][vehicle]));
  }
}

bool PluginQuery::propagate(PluginSpace& space) {
  Gecode::StatusStatistics work;
  const bool alive = space.status(work) != Gecode::SS_FAILED;
  statistics_.cp_propagations += static_cast<std::int64_t>(work.propagate);
  return alive;
}

}  // namespace ruta::models
