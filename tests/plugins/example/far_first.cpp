// A brancher: customers far from the depot first, each beside its nearest placed neighbour.
//
//   ruta solve FILE --preset paper --plugin far_first.so --brancher far-first

#include <algorithm>
#include <numeric>
#include <ruta/models/plugin.hpp>
#include <vector>

namespace {

using ruta::plugin::Model;

std::vector<int> farthest_first(const Model& model) {
  std::vector<int> order(model.customers());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int customer) {
    return std::pair(-model.distance(Model::depot, customer), customer);
  });
  return order;
}

/// Of the customers before order[k], the nearest one.
int nearest_earlier(const Model& model, const std::vector<int>& order, int k) {
  return *std::ranges::min_element(order.begin(), order.begin() + k, {},
                                   [&](int other) { return model.distance(other, order[k]); });
}

void post_far_first(Model& model) {
  const std::vector<int> order = farthest_first(model);
  for (int k = 0; k < model.customers(); ++k) {
    const Gecode::IntVar vehicle = model.vehicle_of(order[k]);
    if (k > 0) {
      // Gecode runs branchers in the order of posting: first try to join the neighbour,
      const Gecode::BoolVar joins(model.home(), 0, 1);
      Gecode::rel(model.home(), vehicle, Gecode::IRT_EQ,
                  model.vehicle_of(nearest_earlier(model, order, k)), joins, Gecode::IPL_DOM);
      Gecode::branch(model.home(), joins, Gecode::BOOL_VAL_MAX());
    }
    // and failing that, take the first vehicle with room.
    Gecode::branch(model.home(), vehicle, Gecode::INT_VAL_MIN());
  }
}

void enrol(ruta::plugin::Registry& registry) {
  registry.add_brancher("far-first", "far customers first, beside their nearest neighbour",
                        post_far_first);
}

}  // namespace

RUTA_PLUGIN(enrol);
