#include "ruta/models/added_neighbourhoods.hpp"

#include <algorithm>

#include "ruta/models/plugin.hpp"
#include "ruta/models/plugin_model.hpp"

namespace ruta {
namespace {

using models::checked_index;

/// Shows a plug-in customers and the user's units, and checks what it asks for.
class PluginShake final : public plugin::Shake {
 public:
  PluginShake(const Instance& instance, const ModelOptions& options, Routes& routes,
              const std::function<int(int)>& random_below)
      : instance_(instance), options_(options), routes_(routes), random_below_(random_below) {}

  [[nodiscard]] int customers() const override {
    return static_cast<int>(instance_.customers().size());
  }
  [[nodiscard]] int routes() const override { return static_cast<int>(routes_.size()); }
  [[nodiscard]] int size(int route) const override {
    return static_cast<int>(stops_of(route).size());
  }

  [[nodiscard]] int customer_at(int route, int place) const override {
    const int stop = stops_of(route)[checked_index("place", place, size(route))];
    return static_cast<int>(std::ranges::lower_bound(instance_.customers(), stop) -
                            instance_.customers().begin());
  }

  [[nodiscard]] int route_of(int customer) const override {
    const auto has_it = [stop = stop_of(customer)](const Route& route) {
      return std::ranges::count(route, stop) > 0;
    };
    return static_cast<int>(std::ranges::find_if(routes_, has_it) - routes_.begin());
  }

  void move(int customer, int route) override {
    Route& target = stops_of(route);
    std::erase(routes_[route_of(customer)], stop_of(customer));
    target.push_back(stop_of(customer));
  }

  int random_below(int count) override {
    if (count < 1) throw std::out_of_range("random_below() needs a count above 0");
    return random_below_(count);
  }

  [[nodiscard]] double demand(int customer, int dimension) const override {
    return instance_.problem().stops[stop_of(customer)].demand[checked(dimension)];
  }

  [[nodiscard]] double capacity(int dimension) const override {
    double most = 0;
    for (const Fleet::Kind& kind : instance_.fleet().kinds())
      most = std::max(most, kind.terms.capacity[checked(dimension)]);
    return most;
  }

  [[nodiscard]] double distance(int from, int to) const override {
    const auto place = [this](int customer) {
      return customer == plugin::Model::depot ? instance_.depot() : stop_of(customer);
    };
    return instance_.true_distance(place(from), place(to));
  }

  [[nodiscard]] const char* option(const char* name) const override {
    return models::option_named(options_, name);
  }

 private:
  [[nodiscard]] int checked(int dimension) const {
    return checked_index("load dimension", dimension, instance_.dimensions());
  }
  [[nodiscard]] Route& stops_of(int route) const {
    return routes_[checked_index("route", route, routes())];
  }
  [[nodiscard]] int stop_of(int customer) const {
    return instance_.customers()[checked_index("customer", customer, customers())];
  }

  const Instance& instance_;
  const ModelOptions& options_;
  Routes& routes_;
  const std::function<int(int)>& random_below_;
};

}  // namespace

std::vector<AddedNeighbourhood> added_neighbourhoods(const ModelOptions& options) {
  std::vector<AddedNeighbourhood> added;
  for (const models::Extension& extension : models::load_plugins(options.plugins).neighbourhoods) {
    const auto move = [extension, options](const Instance& instance, Routes& routes,
                                           const std::function<int(int)>& random_below) {
      PluginShake shake(instance, options, routes, random_below);
      extension.shake(shake);
    };
    added.push_back({extension.name, extension.description, move});
  }
  return added;
}

}  // namespace ruta
