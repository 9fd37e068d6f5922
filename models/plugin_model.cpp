#include "ruta/models/plugin_model.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "ruta/models/formulation.hpp"
#include "ruta/models/plugin.hpp"

namespace ruta::models {
namespace {

int checked_index(const char* what, int index, int count) {
  if (index < 0 || index >= count) {
    throw std::out_of_range(fmt::format("no {} {}: there are {}", what, index, count));
  }
  return index;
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
  PluginModel(const Instance& instance, PluginVariables& variables)
      : instance_(instance), variables_(variables) {}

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
  PluginVariables& variables_;
  Gecode::IntVarArgs auxiliary_;
};

}  // namespace

void refuse_inexact_loads() {
  throw std::range_error("the loads do not fit Gecode's integers; round the demands");
}

void post_plugin_constraints(const Requirements& requirements, PluginVariables& variables) {
  PluginModel model(requirements.instance, variables);
  for (const Condition& condition : requirements.conditions) {
    if (condition.extension != nullptr) model.post(*condition.extension);
  }
}

void post_plugin_constraints(Formulation& formulation) {
  FormulationVariables variables(formulation, true);
  post_plugin_constraints(formulation.space().packing.requirements, variables);
}

void post_plugin_brancher(Formulation& formulation, const Extension& brancher) {
  FormulationVariables variables(formulation, false);
  PluginModel(formulation.space().packing.requirements.instance, variables).post(brancher);
}

}  // namespace ruta::models
