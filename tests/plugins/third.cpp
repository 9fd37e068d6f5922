// Uses all that interface 3 adds. The option "rule" chooses its constraint.

#include <gecode/minimodel.hh>
#include <ruta/models/plugin.hpp>
#include <stdexcept>
#include <string>

namespace {

using ruta::plugin::Model;
using ruta::plugin::Shake;

void post_rule(Model& model) {
  const std::string rule = model.option("rule") != nullptr ? model.option("rule") : "";
  Gecode::Space& home = model.home();
  if (rule == "order") {
    for (int i = 0; i + 1 < model.customers(); i += 2) {
      Gecode::rel(home, (model.vehicle_of(i) == model.vehicle_of(i + 1)) >>
                            (model.position(i + 1) < model.position(i)));
    }
    Gecode::rel(home, model.position(0) == 2);
  } else if (rule == "time") {
    Gecode::rel(home, model.begins(0) + 20 <= model.begins(1));
    model.add_cost(model.begins(2), 0.5);
  } else if (rule == "both-or-neither") {
    Gecode::rel(home, (model.vehicle_of(0) == +Model::left_out) ==
                          (model.vehicle_of(1) == +Model::left_out));
  } else if (rule == "seed") {
    throw std::runtime_error("the seed is " + std::to_string(model.seed()));
  }
}

void post_sums(Model& model) {
  for (int v = 0; v < model.vehicles(); ++v) {
    for (int d = 0; d < model.dimensions(); ++d) {
      Gecode::IntArgs demands;
      Gecode::BoolVarArgs served;
      for (int i = 0; i < model.customers(); ++i) {
        demands << static_cast<int>(model.demand(i, d) / model.load_unit(d));
        served << model.serves(v, i);
      }
      Gecode::linear(model.home(), demands, served, Gecode::IRT_EQ, model.load(v, d));
    }
  }
}

void post_nothing(Model& /*model*/) {}

void trade(Shake& shake) {
  const int one = shake.random_below(shake.customers());
  const int other = shake.random_below(shake.customers());
  const int route = shake.route_of(one);
  shake.move(one, shake.route_of(other));
  shake.move(other, route);
}

void stray(Shake& shake) {
  shake.move(0, shake.routes());
}

void enrol(ruta::plugin::Registry& registry) {
  registry.add_plan_constraint("rule", post_rule);
  registry.add_propagation("sums", "a sum for each vehicle", post_sums);
  registry.add_propagation("lazy", "no propagation at all", post_nothing);
  registry.add_neighbourhood("trade", "two customers trade routes", trade);
  registry.add_neighbourhood("stray", "moves to a route that there is not", stray);
}

}  // namespace

RUTA_PLUGIN(enrol);
