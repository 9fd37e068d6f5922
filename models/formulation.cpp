#include "ruta/models/formulation.hpp"

#include <algorithm>
#include <numeric>

#include "ruta/models/exact_limit.hpp"
#include "ruta/models/plugin_model.hpp"

namespace ruta::models {
namespace {

/// Each run of Gecode's binpacking takes time and memory in proportion to the capacity.
constexpr Load largest_bin = Load{1} << 15;

/// By vehicle. Room for more than there is to carry is of no use, and may not fit an `int`.
std::vector<Load> usable_room(const Resource& resource, int vehicles) {
  std::vector<Load> room(vehicles);
  for (int v = 0; v < vehicles; ++v) room[v] = std::min(resource.room(v), resource.total);
  return room;
}

Load common_factor(const std::vector<Load>& weights) {
  Load factor = 0;
  for (const Load weight : weights) factor = std::gcd(factor, weight);
  return std::max<Load>(factor, 1);
}

/// The least unit in which `amount` counts at most `most`.
Load unit_for(Load amount, Load most) {
  return amount / (most + 1) + 1;
}

Gecode::IntArgs in_units(const std::vector<Load>& weights, Load unit) {
  Gecode::IntArgs scaled(static_cast<int>(weights.size()));
  for (int i = 0; i < scaled.size(); ++i) scaled[i] = static_cast<int>(weights[i] / unit);
  return scaled;
}

}  // namespace

Gecode::IntPropLevel gecode_level(PropagationLevel level) {
  if (level == PropagationLevel::val) return Gecode::IPL_VAL;
  return level == PropagationLevel::bnd ? Gecode::IPL_BND : Gecode::IPL_DOM;
}

bool uses_value_propagation(const ModelOptions& options) {
  return options.propagation == Propagation::binpacking && options.level == PropagationLevel::val &&
         options.plugins.empty();
}

std::optional<ModelOptions> options_for_many(std::size_t items, const ModelOptions& options) {
  constexpr std::size_t many = 256;
  if (items <= many || options.propagation != Propagation::binpacking ||
      uses_value_propagation(options)) {
    return std::nullopt;
  }
  ModelOptions cheaper = options;
  cheaper.level = PropagationLevel::val;
  if (!options.plugins.empty()) cheaper.propagation = Propagation::channel;
  return cheaper;
}

Formulation::Formulation(AllocationSpace& space, const ModelOptions& options)
    : space_(space),
      packing_(space.packing),
      options_(options),
      propagation_(options.propagation),
      level_(gecode_level(options.level)),
      by_value_(uses_value_propagation(options)) {
  for (const Item& item : packing_.items) {
    if (item.pinned != nowhere) space_.place(item.stops.front(), item.pinned);
  }
  post_fleet();
  if (propagation_ != Propagation::binpacking && packing_.requirements.propagation == nullptr)
    post_booleans();
  loads_.reserve(packing_.requirements.instance.dimensions() + 1);
  for (const Resource& resource : packing_.resources) {
    if (resource.condition->covers_everyone()) {
      loads_.push_back(post_loads(resource));
    } else {
      post_group_limit(resource);
    }
  }
  if (const Extension* strategy = packing_.requirements.propagation)
    post_extension(*this, *strategy, true);
  for (const Condition& condition : packing_.requirements.conditions) {
    if (condition.extension != nullptr) post_extension(*this, *condition.extension, true);
  }
}

Gecode::BoolVar Formulation::serves(int vehicle, int item) {
  if (serves_.size() == 0) post_booleans();
  return serves_[item * packing_.vehicles + vehicle];
}

/// Skills and required vehicles are holes in R's domains.
void Formulation::post_fleet() {
  const Requirements& required = packing_.requirements;
  for (int item = 0; required.has_skills && item < space_.vehicle_of.size(); ++item) {
    for (int vehicle = 0; vehicle < packing_.vehicles; ++vehicle) {
      const auto allows = [&](int stop) {
        return required.allows(packing_.kind_of(vehicle), stop);
      };
      if (!std::ranges::all_of(packing_.items[item].stops, allows)) {
        Gecode::rel(space_, space_.vehicle_of[item], Gecode::IRT_NQ, vehicle);
      }
    }
  }
  if (packing_.most_used)
    Gecode::nvalues(space_, space_.vehicle_of, Gecode::IRT_LQ, *packing_.most_used);
}

void Formulation::post_booleans() {
  const int vehicles = packing_.vehicles;
  serves_ = Gecode::BoolVarArgs(space_, space_.vehicle_of.size() * vehicles, 0, 1);
  for (int item = 0; item < space_.vehicle_of.size(); ++item) {
    const Gecode::BoolVarArgs row = serves_.slice(item * vehicles, 1, vehicles);
    if (propagation_ != Propagation::paper) {
      Gecode::channel(space_, row, space_.vehicle_of[item], 0, level_);
      continue;
    }
    // The paper's cardinality_atmost, and its expression (1): R_i = v implies B_vi.
    Gecode::linear(space_, row, Gecode::IRT_LQ, 1, level_);
    for (int v = 0; v < vehicles; ++v) {
      Gecode::rel(space_, space_.vehicle_of[item], Gecode::IRT_EQ, v, Gecode::pmi(row[v]), level_);
    }
  }
}

void Formulation::post_group_limit(const Resource& resource) {
  if (propagation_ != Propagation::binpacking) {
    const Gecode::IntArgs weights = in_units(resource.weights, 1);
    for (int v = 0; v < packing_.vehicles; ++v) {
      if (resource.room(v) >= resource.total) continue;
      Gecode::linear(space_, weights, served_by(v, resource), Gecode::IRT_LQ,
                     static_cast<int>(resource.room(v)), level_);
    }
  } else if (resource.condition->limit == 1) {
    const Gecode::IntVarArgs vehicles = vehicles_of(resource);
    for (int v = 0; v < packing_.vehicles; ++v) {
      if (resource.room(v) == 0) Gecode::rel(space_, vehicles, Gecode::IRT_NQ, v);
    }
    Gecode::distinct(space_, vehicles, level_);
  } else {
    post_loads(resource);
  }
}

Formulation::Loads Formulation::post_loads(const Resource& resource) {
  const std::vector<Load> room = usable_room(resource, packing_.vehicles);
  if (by_value_) {
    post_exact_limit(space_, vehicles_of(resource), resource.weights, room);
    return {};
  }
  // A plug-in counts the kept stops too, in the same unit.
  const bool by_plugin = packing_.requirements.propagation != nullptr &&
                         resource.condition->kind == Condition::Kind::load;
  const Load factor = packing_.requirements.has_plugin_constraints || by_plugin
                          ? common_weight(packing_.requirements.instance, *resource.condition)
                          : common_factor(resource.weights);
  const Load linear_unit = unit_for(resource.total, largest_total);
  const Load bin_unit = std::max(
      linear_unit,
      unit_for(std::ranges::max(room), std::min(largest_bin, largest_total / packing_.vehicles)));
  // A plug-in's constraint needs the true Q_v, which sums can give where binpacking would round.
  const bool by_binpacking = propagation_ == Propagation::binpacking &&
                             (bin_unit <= factor || !packing_.requirements.has_plugin_constraints);

  Loads loads;
  loads.unit = std::max(factor, by_binpacking ? bin_unit : linear_unit);
  loads.exact = loads.unit == factor;
  for (const Load left : room) {
    loads.by_vehicle << Gecode::IntVar(space_, 0, static_cast<int>(left / loads.unit));
  }
  // Rounding weights and room down loses no solution: a sum of floors is at most the sum's floor.
  const Gecode::IntArgs weights = in_units(resource.weights, loads.unit);
  if (by_plugin) {
    check_once_placed(resource, room);
  } else if (by_binpacking) {
    Gecode::binpacking(space_, loads.by_vehicle, vehicles_of(resource), weights, level_);
  } else {
    post_sums(resource, weights, loads.by_vehicle);
  }
  if (!loads.exact) post_exact_limit(space_, vehicles_of(resource), resource.weights, room);
  return loads;
}

/// A strategy that prunes too little then costs time, and never a wrong plan.
void Formulation::check_once_placed(const Resource& resource, std::vector<Load> room) {
  Gecode::wait(space_, space_.vehicle_of, [&resource, left = std::move(room)](Gecode::Space& home) {
    std::vector<Load> loads(left.size());
    for (std::size_t index = 0; index < resource.items.size(); ++index)
      loads[static_cast<AllocationSpace&>(home).vehicle_of[resource.items[index]].val()] +=
          resource.weights[index];
    if (!std::ranges::equal(loads, left, std::less_equal())) home.fail();
  });
}

void Formulation::post_sums(const Resource& resource, const Gecode::IntArgs& weights,
                            const Gecode::IntVarArgs& loads) {
  // The paper's equation (2).
  for (int v = 0; v < packing_.vehicles; ++v) {
    Gecode::linear(space_, weights, served_by(v, resource), Gecode::IRT_EQ, loads[v], level_);
  }
  if (propagation_ == Propagation::paper) return;
  // Implied, but it fails as soon as more room is wasted than the fleet can spare. Domain
  // consistency on this sum would take exponential time.
  Gecode::linear(space_, loads, Gecode::IRT_EQ, std::accumulate(weights.begin(), weights.end(), 0),
                 Gecode::IPL_BND);
}

Gecode::IntVarArgs Formulation::vehicles_of(const Resource& resource) const {
  Gecode::IntVarArgs vehicles;
  for (const int item : resource.items) vehicles << space_.vehicle_of[item];
  return vehicles;
}

Gecode::BoolVarArgs Formulation::served_by(int vehicle, const Resource& resource) {
  Gecode::BoolVarArgs served;
  for (const int item : resource.items) served << serves(vehicle, item);
  return served;
}

}  // namespace ruta::models
