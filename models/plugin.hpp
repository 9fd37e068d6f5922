#pragma once

// The interface of plug-ins: shared objects that add branchers, constraints, propagation
// strategies and neighbourhoods.
//
// A plug-in calls ruta only through virtual functions, so it links Gecode and nothing else.
// Later versions add functions at the end of each class and change nothing else, so a plug-in keeps
// working with every later ruta that uses the same Gecode.

#include <cstdint>
#include <gecode/int.hh>

namespace ruta::plugin {

inline constexpr int interface_version = 3;

/// The allocation of customers to vehicles, while it is being posted. Valid during the call only.
///
/// Customers are numbered from 0 in the order of the file, without the depot. Vehicles of one
/// kind are interchangeable, and any number of them may be unused, with no customers and a load of
/// 0. So a constraint must give the same answer when those are renumbered or unused ones are added.
class Model {
 public:
  /// Stands for the depot in distance().
  static constexpr int depot = -1;

  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// Where to post.
  virtual Gecode::Space& home() = 0;
  [[nodiscard]] virtual int customers() const = 0;
  [[nodiscard]] virtual int vehicles() const = 0;
  [[nodiscard]] virtual int dimensions() const = 0;

  /// R: the customer's vehicle, from 0.
  virtual Gecode::IntVar vehicle_of(int customer) = 0;
  /// B: whether the vehicle serves the customer.
  virtual Gecode::BoolVar serves(int vehicle, int customer) = 0;
  /// Q_v: what the vehicle takes from the depot, in multiples of load_unit().
  virtual Gecode::IntVar load(int vehicle, int dimension) = 0;
  /// Declares a variable of the plug-in's own that R does not fix by propagation. An allocation is
  /// accepted only once search has found values for all of these.
  virtual void search_over(Gecode::IntVar variable) = 0;

  // The problem, in the user's units.

  [[nodiscard]] virtual double load_unit(int dimension) const = 0;
  /// Throws if the vehicles differ in it; see vehicle_capacity().
  [[nodiscard]] virtual double capacity(int dimension) const = 0;
  [[nodiscard]] virtual double demand(int customer, int dimension) const = 0;
  [[nodiscard]] virtual double distance(int from, int to) const = 0;
  [[nodiscard]] virtual const char* id(int customer) const = 0;
  /// False, leaving x and y as they are, if the problem has no coordinates.
  virtual bool location(int customer, double& x, double& y) const = 0;

  // Since version 2.

  /// From 0. Nothing tells two vehicles of one kind apart.
  [[nodiscard]] virtual int kind(int vehicle) const = 0;
  /// The id of the first row of the fleet that has this kind; empty without a fleet.
  [[nodiscard]] virtual const char* kind_name(int vehicle) const = 0;
  [[nodiscard]] virtual double vehicle_capacity(int vehicle, int dimension) const = 0;

  // Since version 3.

  /// What vehicle_of() is for a customer who is left out. Only a plan constraint sees it.
  static constexpr int left_out = -1;

  /// The value of --plugin-option NAME=VALUE; null if it is not given.
  [[nodiscard]] virtual const char* option(const char* name) const = 0;
  [[nodiscard]] virtual std::uint64_t seed() const = 0;

  // These three are for plan constraints, and throw elsewhere.

  /// The customer's place in its route, from 1.
  virtual Gecode::IntVar position(int customer) = 0;
  /// When its service begins, in the problem's time times the option time_scale, rounded up.
  virtual Gecode::IntVar begins(int customer) = 0;
  /// Adds the variable, times `unit`, to the plan's cost. A constraint may do so once.
  virtual void add_cost(Gecode::IntVar cost, double unit) = 0;

 protected:
  Model() = default;
  ~Model() = default;
};

/// Called for each space that ruta builds, from any thread. May throw a std::exception, whose
/// message ends the run.
using Post = void (*)(Model&);

/// A solution that the paper's method is shaking. Since version 3, and valid during the call only.
/// Customers are numbered as in Model. One route is empty while the fleet has a vehicle to spare.
class Shake {
 public:
  Shake(const Shake&) = delete;
  Shake& operator=(const Shake&) = delete;

  [[nodiscard]] virtual int customers() const = 0;
  [[nodiscard]] virtual int routes() const = 0;
  [[nodiscard]] virtual int size(int route) const = 0;
  /// Places count from 0.
  [[nodiscard]] virtual int customer_at(int route, int place) const = 0;
  [[nodiscard]] virtual int route_of(int customer) const = 0;
  /// To the end of the route. Lagrangean relaxation orders the routes afterwards.
  virtual void move(int customer, int route) = 0;
  /// Uniform in [0, count), from the run's seed.
  virtual int random_below(int count) = 0;

  [[nodiscard]] virtual double demand(int customer, int dimension) const = 0;
  /// The most that any vehicle holds.
  [[nodiscard]] virtual double capacity(int dimension) const = 0;
  [[nodiscard]] virtual double distance(int from, int to) const = 0;
  [[nodiscard]] virtual const char* option(const char* name) const = 0;

 protected:
  Shake() = default;
  ~Shake() = default;
};

/// Makes one random move. If ruta finds that it breaks a constraint, it undoes it and calls again.
using Move = void (*)(Shake&);

class Registry {
 public:
  Registry(const Registry&) = delete;
  Registry& operator=(const Registry&) = delete;

  /// Offers a brancher to --brancher. It must not cut off the last solution: when its search is
  /// exhausted, ruta takes that for a proof. It may take all vehicles for interchangeable, so it is
  /// refused on a mixed fleet.
  virtual void add_brancher(const char* name, const char* description, Post post) = 0;
  /// Adds a constraint that holds whenever the plug-in is loaded.
  virtual void add_constraint(const char* name, Post post) = 0;

  // Since version 2.

  /// As add_brancher(), for one that breaks symmetry only among vehicles of one kind.
  virtual void add_fleet_brancher(const char* name, const char* description, Post post) = 0;

  // Since version 3.

  /// As add_constraint(), for one that may also read positions and times and add to the cost. It
  /// must allow for customers who are left out.
  virtual void add_plan_constraint(const char* name, Post post) = 0;
  /// Offers a strategy to --propagation. It must tie each Q_v to R or B, which ruta has tied to
  /// each other. ruta checks the capacities itself only once all of R is known.
  virtual void add_propagation(const char* name, const char* description, Post post) = 0;
  /// Offers a neighbourhood to --neighbourhoods.
  virtual void add_neighbourhood(const char* name, const char* description, Move move) = 0;

 protected:
  Registry() = default;
  ~Registry() = default;
};

/// What a plug-in exports, under the name ruta_plugin.
struct Descriptor {
  int interface_version;
  int gecode_version;
  void (*enrol)(Registry&);
};

}  // namespace ruta::plugin

/// Makes this shared object a plug-in. `enrol` is a function of a ruta::plugin::Registry&.
#define RUTA_PLUGIN(enrol)                                                                         \
  extern "C" __attribute__((visibility("default"))) const ruta::plugin::Descriptor ruta_plugin = { \
      ruta::plugin::interface_version, GECODE_VERSION_NUMBER, enrol}
