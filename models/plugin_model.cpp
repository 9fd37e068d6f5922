#include "ruta/models/plugin_model.hpp"

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>

#include "ruta/models/formulation.hpp"
#include "ruta/models/plugin.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::models {
namespace {

[[noreturn]] void refuse_outside_plans() {
  throw std::domain_error(
      "positions, times and costs are for a constraint from add_plan_constraint()");
}

/// A formulation's variables by stop, where the space has them by item. The other stops of an item
/// get variables of their own, since many of Gecode's constraints refuse one that occurs twice.
class FormulationVariables final : public PluginVariables {
 public:
  FormulationVariables(Formulation& formulation, bool needs_exact_loads)
      : formulation_(formulation),
        space_(formulation.space()),
        packing_(space_.packing),
        needs_exact_loads_(needs_exact_loads) {}

  Gecode::Space& home() override { return space_; }
  [[nodiscard]] int vehicles() const override { return packing_.vehicles; }
  [[nodiscard]] int kind_of(int vehicle) const override { return packing_.kind_of(vehicle); }
  Gecode::IntVarArray& auxiliary() override { return space_.auxiliary; }

  Gecode::IntVar vehicle_of(int stop) override {
    if (const int kept = packing_.kept_on[stop]; kept != nowhere) return {space_, kept, kept};
    const Gecode::IntVar shared = space_.vehicle_of[packing_.item_of[stop]];
    if (leads_item(stop)) return shared;
    const Gecode::IntVar own(space_, 0, vehicles() - 1);
    Gecode::rel(space_, own, Gecode::IRT_EQ, shared, Gecode::IPL_DOM);
    return own;
  }

  Gecode::BoolVar serves(int vehicle, int stop) override {
    if (const int kept = packing_.kept_on[stop]; kept != nowhere) {
      const int served = kept == vehicle ? 1 : 0;
      return {space_, served, served};
    }
    const Gecode::BoolVar shared = formulation_.serves(vehicle, packing_.item_of[stop]);
    if (leads_item(stop)) return shared;
    const Gecode::BoolVar own(space_, 0, 1);
    Gecode::rel(space_, own, Gecode::IRT_EQ, shared);
    return own;
  }

  Gecode::IntVar load(int vehicle, int dimension) override {
    const Formulation::Loads& loads = formulation_.loads(dimension);
    const Resource& resource = packing_.resources[dimension];
    const Load kept = resource.taken.empty() ? 0 : resource.taken[vehicle] / loads.unit;
    if (needs_exact_loads_ && (!loads.exact || kept > largest_total)) refuse_inexact_loads();
    const Gecode::IntVar added = loads.by_vehicle[vehicle];
    if (kept == 0) return added;
    const Gecode::IntVar whole(space_, 0, static_cast<int>(kept) + added.max());
    Gecode::linear(space_, Gecode::IntArgs({1, -1}), Gecode::IntVarArgs({whole, added}),
                   Gecode::IRT_EQ, static_cast<int>(kept));
    return whole;
  }

  [[nodiscard]] Load load_unit(int dimension) const override {
    return formulation_.loads(dimension).unit;
  }

 private:
  [[nodiscard]] bool leads_item(int stop) const {
    return packing_.items[packing_.item_of[stop]].stops.front() == stop;
  }

  Formulation& formulation_;
  AllocationSpace& space_;
  const Packing& packing_;
  bool needs_exact_loads_;
};

/// Shows a plug-in customers and the user's units, and checks what it asks for.
class PluginModel final : public plugin::Model {
 public:
  PluginModel(const Instance& instance, const ModelOptions& options, PluginVariables& variables)
      : instance_(instance), options_(options), variables_(variables) {}

  Gecode::Space& home() override { return variables_.home(); }
  [[nodiscard]] int customers() const override {
    return static_cast<int>(instance_.customers().size());
  }
  [[nodiscard]] int vehicles() const override { return variables_.vehicles(); }
  [[nodiscard]] int dimensions() const override { return instance_.dimensions(); }

  Gecode::IntVar vehicle_of(int customer) override { return variables_.vehicle_of(stop(customer)); }
  Gecode::BoolVar serves(int vehicle, int customer) override {
    return variables_.serves(checked_index("vehicle", vehicle, vehicles()), stop(customer));
  }
  Gecode::IntVar load(int vehicle, int dimension) override {
    return variables_.load(checked_index("vehicle", vehicle, vehicles()), checked(dimension));
  }
  void search_over(Gecode::IntVar variable) override { auxiliary_ << variable; }

  [[nodiscard]] double load_unit(int dimension) const override {
    return in_user_units(variables_.load_unit(checked(dimension)), dimension);
  }
  [[nodiscard]] double capacity(int dimension) const override {
    const auto capacity_of = [&](const Fleet::Kind& it) {
      return it.terms.capacity[checked(dimension)];
    };
    const auto [least, most] =
        std::ranges::minmax_element(instance_.fleet().kinds(), {}, capacity_of);
    if (capacity_of(*least) == capacity_of(*most)) return capacity_of(*most);
    throw std::domain_error(
        "it asks for the one capacity of all vehicles, but this fleet's differ; "
        "it must use vehicle_capacity()");
  }
  [[nodiscard]] int kind(int vehicle) const override {
    return variables_.kind_of(checked_index("vehicle", vehicle, vehicles()));
  }
  [[nodiscard]] const char* kind_name(int vehicle) const override {
    const Fleet& fleet = instance_.fleet();
    return fleet.is_numbered() ? fleet.row_id(fleet.kinds()[kind(vehicle)].vehicles[0]).c_str()
                               : "";
  }
  [[nodiscard]] double vehicle_capacity(int vehicle, int dimension) const override {
    return instance_.fleet().kinds()[kind(vehicle)].terms.capacity[checked(dimension)];
  }
  [[nodiscard]] double demand(int customer, int dimension) const override {
    return in_user_units(instance_.demand(stop(customer), checked(dimension)), dimension);
  }
  [[nodiscard]] double distance(int from, int to) const override {
    return instance_.true_distance(stop_or_depot(from), stop_or_depot(to));
  }
  [[nodiscard]] const char* id(int customer) const override {
    return instance_.id(stop_or_depot(customer)).c_str();
  }

  bool location(int customer, double& x, double& y) const override {
    const auto& point = instance_.problem().stops[stop_or_depot(customer)].location;
    if (!point) return false;
    x = point->x;
    y = point->y;
    return true;
  }

  [[nodiscard]] const char* option(const char* name) const override {
    return option_named(options_, name);
  }
  [[nodiscard]] std::uint64_t seed() const override { return options_.seed; }
  Gecode::IntVar position(int customer) override { return variables_.position(stop(customer)); }
  Gecode::IntVar begins(int customer) override { return variables_.begins(stop(customer)); }
  void add_cost(Gecode::IntVar cost, double unit) override { variables_.set_cost(cost, unit); }

  void post(const Extension& extension) {
    auxiliary_ = Gecode::IntVarArgs(variables_.auxiliary());
    extension.post(*this);
    variables_.auxiliary() = Gecode::IntVarArray(home(), auxiliary_);
  }

 private:
  [[nodiscard]] int checked(int dimension) const {
    return checked_index("load dimension", dimension, dimensions());
  }
  [[nodiscard]] int stop(int customer) const {
    return instance_.customers()[checked_index("customer", customer, customers())];
  }
  [[nodiscard]] int stop_or_depot(int customer) const {
    return customer == depot ? instance_.depot() : stop(customer);
  }
  [[nodiscard]] double in_user_units(Load amount, int dimension) const {
    return static_cast<double>(amount) / instance_.load_scale(dimension);
  }

  const Instance& instance_;
  const ModelOptions& options_;
  PluginVariables& variables_;
  Gecode::IntVarArgs auxiliary_;
};

}  // namespace

void refuse_inexact_loads() {
  throw std::range_error("the loads do not fit Gecode's integers; round the demands");
}

Gecode::IntVar PluginVariables::position(int /*stop*/) {
  refuse_outside_plans();
}

Gecode::IntVar PluginVariables::begins(int /*stop*/) {
  refuse_outside_plans();
}

void PluginVariables::set_cost(Gecode::IntVar /*cost*/, double /*unit*/) {
  refuse_outside_plans();
}

int checked_index(const char* what, int index, int count) {
  if (index < 0 || index >= count)
    throw std::out_of_range(fmt::format("no {} {}: there are {}", what, index, count));
  return index;
}

const char* option_named(const ModelOptions& options, const char* name) {
  const auto given = options.plugin_options.find(name == nullptr ? "" : name);
  return given == options.plugin_options.end() ? nullptr : given->second.c_str();
}

double scale_option(const ModelOptions& options, const std::string& name) {
  const char* const given = option_named(options, name.c_str());
  const std::string_view text = given == nullptr ? "1" : given;
  int scale = 0;
  if (std::from_chars(text.begin(), text.end(), scale).ptr != text.end() || scale < 1)
    throw InputError(fmt::format("`plugin_option` {} must be a whole number above 0", name));
  return scale;
}

void post_extension(const Instance& instance, const ModelOptions& options,
                    const Extension& extension, PluginVariables& variables) {
  PluginModel(instance, options, variables).post(extension);
}

void post_extension(Formulation& formulation, const Extension& extension, bool needs_exact_loads) {
  if (extension.bridge) return extension.bridge(formulation);
  FormulationVariables variables(formulation, needs_exact_loads);
  post_extension(formulation.space().packing.requirements.instance, formulation.options(),
                 extension, variables);
}

}  // namespace ruta::models
