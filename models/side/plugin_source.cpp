#include "ruta/models/side/plugin_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ruta/models/formulation.hpp"
#include "ruta/models/plugin_model.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::models {
namespace {

/// Gecode's own constructor for copies is protected.
struct BareSpace : Gecode::Space {
  BareSpace() = default;
  BareSpace(BareSpace& other) : Space(other) {}
};

/// Makes a root's variables as the plug-in asks for them.
class RootVariables final : public PluginVariables {
 public:
  RootVariables(const Instance& instance, SideRoot& root, bool sees_plan)
      : instance_(instance),
        root_(root),
        sees_plan_(sees_plan),
        least_vehicle_(sees_plan && may_leave_out(instance) ? nowhere : 0) {
    root.space = std::make_unique<SideSpaceOf<BareSpace>>();
    const std::vector<Condition> conditions = conditions_of(instance, {});
    for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
      Load total = 0;
      for (const int stop : instance.customers()) total += instance.demand(stop, dimension);
      units_.push_back(common_weight(instance, conditions[dimension]));
      fits_.push_back(total / units_.back() <= largest_total);
      root.load_unit.push_back(static_cast<double>(units_.back()));
      for (int vehicle = 0; vehicle < root.vehicles(); ++vehicle) {
        const Load full =
            std::min(total, conditions[dimension].limit_of(root.kinds[vehicle])) / units_.back();
        root.full_load[dimension][vehicle] = static_cast<int>(std::min(full, largest_total));
      }
    }
  }

  void finish() {
    root_.space->integers = Gecode::IntVarArray(home(), integers_);
    root_.space->booleans = Gecode::BoolVarArray(home(), booleans_);
    root_.finish();
  }

  Gecode::Space& home() override { return root_.space->home(); }
  [[nodiscard]] int vehicles() const override { return root_.vehicles(); }
  [[nodiscard]] int kind_of(int vehicle) const override { return root_.kinds[vehicle]; }
  [[nodiscard]] Load load_unit(int dimension) const override { return units_[dimension]; }
  Gecode::IntVarArray& auxiliary() override { return root_.space->own_integers; }

  Gecode::IntVar vehicle_of(int stop) override {
    return integer(root_.vehicle_of[stop], least_vehicle_, vehicles() - 1);
  }

  Gecode::IntVar load(int vehicle, int dimension) override {
    if (!fits_[dimension]) refuse_inexact_loads();
    return integer(root_.load[dimension][vehicle], 0, root_.full_load[dimension][vehicle]);
  }

  Gecode::BoolVar serves(int vehicle, int stop) override {
    root_.serves[stop].resize(vehicles(), nowhere);
    int& index = root_.serves[stop][vehicle];
    if (index == nowhere) {
      index = booleans_.size();
      booleans_ << Gecode::BoolVar(home(), 0, 1);
    }
    return booleans_[index];
  }

  Gecode::IntVar position(int stop) override {
    if (!sees_plan_) return PluginVariables::position(stop);
    return integer(root_.position[stop], 1, static_cast<int>(instance_.customers().size()));
  }

  Gecode::IntVar begins(int stop) override {
    if (!sees_plan_) return PluginVariables::begins(stop);
    if (!latest_) latest_ = in_whole_units(latest_time(instance_) * root_.time_scale + 1);
    return integer(root_.begins[stop], 0, *latest_);
  }

  void set_cost(Gecode::IntVar cost, double unit) override {
    if (!sees_plan_) return PluginVariables::set_cost(cost, unit);
    if (root_.cost != nowhere || !std::isfinite(unit) || unit == 0)
      throw std::invalid_argument(
          "a constraint may have one cost, whose unit is a number other than 0");
    root_.cost = integers_.size();
    root_.cost_unit = unit;
    integers_ << cost;
  }

 private:
  Gecode::IntVar integer(int& index, int least, int most) {
    if (index == nowhere) {
      index = integers_.size();
      integers_ << Gecode::IntVar(home(), least, most);
    }
    return integers_[index];
  }

  const Instance& instance_;
  SideRoot& root_;
  bool sees_plan_;
  int least_vehicle_;
  std::vector<Load> units_;  // These two by dimension.
  std::vector<bool> fits_;
  std::optional<int> latest_;
  Gecode::IntVarArgs integers_;
  Gecode::BoolVarArgs booleans_;
};

class PluginSource final : public SideSource {
 public:
  PluginSource(const Instance& instance, const Extension& constraint, const ModelOptions& options)
      : instance_(instance),
        constraint_(constraint),
        options_{.plugin_options = options.plugin_options, .seed = options.seed} {
    if (!constraint.sees_plan && may_leave_out(instance)) constraint.refuse_optional_stops();
  }

  [[nodiscard]] std::string name() const override { return constraint_.describe(); }
  [[nodiscard]] bool is_posted_directly() const override { return !constraint_.sees_plan; }

  [[nodiscard]] std::vector<int> line_up(const std::vector<int>& counts) const override {
    std::vector<int> kinds;
    for (int kind = 0; const int count : counts) kinds.insert(kinds.end(), count, kind++);
    return kinds;
  }

  [[nodiscard]] std::unique_ptr<SideRoot> root(const std::vector<int>& kinds) const override {
    auto root = std::make_unique<SideRoot>(instance_, kinds);
    root->time_scale = scale_option(options_, "time_scale");
    RootVariables variables(instance_, *root, constraint_.sees_plan);
    post_extension(instance_, options_, constraint_, variables);
    variables.finish();
    return root;
  }

  /// R would need a value that is no vehicle, which the plug-in has not been promised.
  [[nodiscard]] std::unique_ptr<SideRoot> lone_root(int kind,
                                                    const SideRoot& whole) const override {
    if (std::ranges::any_of(whole.vehicle_of, [](int index) { return index != nowhere; }))
      return nullptr;
    try {
      return root({kind});
    } catch (const InputError&) {
      return nullptr;  // It takes a second vehicle for granted.
    }
  }

 private:
  const Instance& instance_;
  const Extension& constraint_;
  ModelOptions options_;
};

}  // namespace

std::unique_ptr<SideSource> plugin_source(const Instance& instance, const Extension& constraint,
                                          const ModelOptions& options) {
  return std::make_unique<PluginSource>(instance, constraint, options);
}

}  // namespace ruta::models
