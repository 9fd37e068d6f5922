// Uses what version 2 of the interface added.

#include <cmath>
#include <ruta/models/plugin.hpp>
#include <string>

namespace {

using ruta::plugin::Model;

/// A vehicle that carries anything is half full, and customer 0 rides in no lorry.
void post_thrift(Model& model) {
  for (int v = 0; v < model.vehicles(); ++v) {
    const auto half =
        static_cast<int>(std::ceil(model.vehicle_capacity(v, 0) / 2 / model.load_unit(0)));
    Gecode::IntSet allowed({{0, 0}, {half, Gecode::Int::Limits::max}});
    Gecode::dom(model.home(), model.load(v, 0), allowed);
    if (model.kind_name(v) == std::string("lorry"))
      Gecode::rel(model.home(), model.vehicle_of(0), Gecode::IRT_NQ, v);
  }
}

/// Of the vehicles of one kind, each is first used after the one before.
void post_in_turn(Model& model) {
  Gecode::IntVarArgs vehicles;
  for (int i = 0; i < model.customers(); ++i) vehicles << model.vehicle_of(i);
  for (int v = 1; v < model.vehicles(); ++v) {
    if (model.kind(v) == model.kind(v - 1)) Gecode::precede(model.home(), vehicles, v - 1, v);
  }
  Gecode::branch(model.home(), vehicles, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
}

void enrol(ruta::plugin::Registry& registry) {
  registry.add_constraint("thrift", post_thrift);
  registry.add_fleet_brancher("in-turn", "vehicles of one kind in turn", post_in_turn);
}

}  // namespace

RUTA_PLUGIN(enrol);
