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

/// Shows a plug-in customers where the space has items. The other stops of an item get variables
/// of their own, since many of Gecode's constraints refuse one that occurs twice.
class PluginModel final : public plugin::Model {
 public:
  PluginModel(Formulation& formulation, bool needs_exact_loads)
      : formulation_(formulation),
        space_(formulation.space()),
        instance_(space_.packing.requirements.instance),
        needs_exact_loads_(needs_exact_loads) {}

  Gecode::Space& home() override { return space_; }
  [[nodiscard]] int customers() const override {
    return static_cast<int>(instance_.customers().size());
  }
  [[nodiscard]] int vehicles() const override { return space_.packing.vehicles; }
  [[nodiscard]] int dimensions() const override { return instance_.dimensions(); }

  Gecode::IntVar vehicle_of(int customer) override {
    const Gecode::IntVar shared = space_.vehicle_of[item(customer)];
    if (leads_item(customer)) return shared;
    const Gecode::IntVar own(space_, 0, vehicles() - 1);
    Gecode::rel(space_, own, Gecode::IRT_EQ, shared, Gecode::IPL_DOM);
    return own;
  }

  Gecode::BoolVar serves(int vehicle, int customer) override {
    const Gecode::BoolVar shared =
        formulation_.serves(checked_index("vehicle", vehicle, vehicles()), item(customer));
    if (leads_item(customer)) return shared;
    const Gecode::BoolVar own(space_, 0, 1);
    Gecode::rel(space_, own, Gecode::IRT_EQ, shared);
    return own;
  }

  Gecode::IntVar load(int vehicle, int dimension) override {
    const Formulation::Loads& loads = formulation_.loads(checked(dimension));
    if (needs_exact_loads_ && !loads.exact) {
      throw std::range_error("the loads do not fit Gecode's integers; round the demands");
    }
    return loads.by_vehicle[checked_index("vehicle", vehicle, vehicles())];
  }

  void search_over(Gecode::IntVar variable) override { auxiliary_ << variable; }

  [[nodiscard]] double load_unit(int dimension) const override {
    return in_user_units(formulation_.loads(checked(dimension)).unit, dimension);
  }
  [[nodiscard]] double capacity(int dimension) const override {
    return instance_.problem().capacity[checked(dimension)];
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
    auxiliary_ = Gecode::IntVarArgs(space_.auxiliary);
    extension.post(*this);
    space_.auxiliary = Gecode::IntVarArray(space_, auxiliary_);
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
  [[nodiscard]] int item(int customer) const { return space_.packing.item_of[stop(customer)]; }
  [[nodiscard]] bool leads_item(int customer) const {
    return space_.packing.items[item(customer)].stops.front() == stop(customer);
  }
  [[nodiscard]] double in_user_units(Load amount, int dimension) const {
    return static_cast<double>(amount) / instance_.load_scale(dimension);
  }

  Formulation& formulation_;
  AllocationSpace& space_;
  const Instance& instance_;
  bool needs_exact_loads_;
  Gecode::IntVarArgs auxiliary_;
};

}  // namespace

void post_plugin_constraints(Formulation& formulation) {
  PluginModel model(formulation, true);
  for (const Condition& condition : formulation.space().packing.requirements.conditions) {
    if (condition.extension != nullptr) model.post(*condition.extension);
  }
}

void post_plugin_brancher(Formulation& formulation, const Extension& brancher) {
  PluginModel(formulation, false).post(brancher);
}

}  // namespace ruta::models
