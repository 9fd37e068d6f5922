// A constraint that no rule can state: the loads of the vehicles that carry anything differ by at
// most a quarter of the capacity, in the first load dimension.
//
//   ruta solve FILE --plugin load_spread.so

#include <algorithm>
#include <gecode/minimodel.hh>
#include <ruta/models/plugin.hpp>

namespace {

void post_load_spread(ruta::plugin::Model& model) {
  Gecode::Space& home = model.home();
  Gecode::IntVarArgs loads;
  for (int v = 0; v < model.vehicles(); ++v) loads << model.load(v, 0);

  // Q_v counts load units. The small term keeps a whole quotient from being rounded down.
  const double units = model.capacity(0) / 4 / model.load_unit(0) + 1e-6;
  const int spread = static_cast<int>(std::min<double>(units, Gecode::Int::Limits::max));

  const Gecode::IntVar heaviest = Gecode::expr(home, Gecode::max(loads));
  // An unused vehicle must not count: there may be any number of them.
  for (const Gecode::IntVar& load : loads) {
    Gecode::rel(home, load == 0 || heaviest - load <= spread);
  }
}

void enrol(ruta::plugin::Registry& registry) {
  registry.add_constraint("load-spread", post_load_spread);
}

}  // namespace

RUTA_PLUGIN(enrol);
