// Uses the parts of the interface that the examples leave out, and misuses some.

#include <cmath>
#include <ruta/models/plugin.hpp>
#include <stdexcept>
#include <string>

namespace {

using ruta::plugin::Model;

/// Customers 1 and 2 ride apart, and customer 0's vehicle serves three or more. The latter is
/// stated as three different seats, which only search can show not to exist among two.
void post_company(Model& model) {
  Gecode::Space& home = model.home();
  Gecode::distinct(home, Gecode::IntVarArgs({model.vehicle_of(1), model.vehicle_of(2)}));

  const Gecode::IntVarArgs riders(home, model.vehicles(), 0, model.customers());
  for (int v = 0; v < model.vehicles(); ++v) {
    Gecode::BoolVarArgs served;
    for (int i = 0; i < model.customers(); ++i) served << model.serves(v, i);
    Gecode::linear(home, served, Gecode::IRT_EQ, riders[v]);
  }
  const Gecode::IntVar company(home, 0, model.customers());
  Gecode::element(home, riders, model.vehicle_of(0), company);

  const Gecode::IntVarArgs seats(home, 3, 1, model.customers());
  Gecode::distinct(home, seats, Gecode::IPL_VAL);
  Gecode::rel(home, seats, Gecode::IRT_LQ, company);
  for (const Gecode::IntVar& seat : seats) model.search_over(seat);
}

/// Tells the test what it sees of customer 0, the only way that a plug-in can.
void post_report(Model& model) {
  double x = 0;
  double y = 0;
  model.location(0, x, y);
  std::string text = model.id(0);
  for (const double value : {x, y, model.demand(0, 0), model.capacity(0), model.load_unit(0),
                             model.distance(Model::depot, 0)}) {
    text += " " + std::to_string(std::lround(value * 10));
  }
  throw std::runtime_error(text);
}

void enrol(ruta::plugin::Registry& registry) {
  registry.add_constraint("company", post_company);
  registry.add_brancher("report", "throws what it sees", post_report);
  registry.add_brancher("idle", "decides nothing", [](Model&) {});
  registry.add_brancher("greedy", "runs out of memory",
                        [](Model&) { throw Gecode::MemoryExhausted(); });
  registry.add_brancher("stray", "asks for a vehicle too many",
                        [](Model& model) { model.load(model.vehicles(), 0); });
}

}  // namespace

RUTA_PLUGIN(enrol);
