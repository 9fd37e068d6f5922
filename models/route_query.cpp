#include "ruta/models/route_query.hpp"

#include <algorithm>

#include "ruta/models/exact_limit.hpp"
#include "ruta/models/formulation.hpp"

namespace ruta::models {

/// Holds the values that R and B have for the stops of the vehicle in hand.
class QuerySpace : public Gecode::Space {
 public:
  QuerySpace() : this_vehicle(*this, 0, 0), served(*this, 1, 1) {}
  QuerySpace(QuerySpace& other) : Space(other) {
    this_vehicle.update(*this, other.this_vehicle);
    served.update(*this, other.served);
  }
  Gecode::Space* copy() override { return new QuerySpace(*this); }

  Gecode::IntVar this_vehicle;
  Gecode::BoolVar served;
};

namespace {

/// Every propagator leaves a record that lives as long as its family of clones.
constexpr int most_uses_of_query_root = 1024;
constexpr std::size_t routes_per_space = 16;

template <class Args, class Variable>
Args repeated(const Variable& variable, std::size_t count) {
  Args args(static_cast<int>(count));
  std::fill(args.begin(), args.end(), variable);
  return args;
}

}  // namespace

RouteQuery::RouteQuery(const Requirements& requirements, const ModelOptions& options,
                       Statistics& statistics)
    : requirements_(requirements), options_(options), statistics_(statistics) {
  for (const Condition& condition : requirements.conditions) {
    if (condition.covers_everyone()) {
      on_everyone_.push_back(&condition);
      continue;
    }
    for (const int stop : condition.stops) {
      groups_of_.resize(requirements.instance.size());
      groups_of_[stop].push_back(&condition);
    }
  }
}

RouteQuery::~RouteQuery() = default;

bool RouteQuery::admits(std::span<const Route> routes, std::span<const int> kinds) {
  for (std::size_t first = 0; first < routes.size(); first += routes_per_space) {
    const std::size_t count = std::min(routes_per_space, routes.size() - first);
    if (!admits_batch(routes.subspan(first, count),
                      kinds.empty() ? kinds : kinds.subspan(first, count)))
      return false;
  }
  return true;
}

bool RouteQuery::admits_batch(std::span<const Route> routes, std::span<const int> kinds) {
  Gecode::StatusStatistics work;
  if (!root_ || ++uses_of_root_ == most_uses_of_query_root) {
    root_ = std::make_unique<QuerySpace>();
    root_->status(work);
    uses_of_root_ = 0;
  }
  Gecode::CloneStatistics cloning;
  const std::unique_ptr<QuerySpace> space(static_cast<QuerySpace*>(root_->clone(cloning)));
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const Route& route = routes[index];
    if (route.empty() || space->failed()) continue;
    for (const Condition* condition : on_everyone_) {
      post_limit(*space, route, *condition,
                 kinds.empty() ? condition->limit : condition->limit_of(kinds[index]));
    }
    const auto is_barred = [&](int stop) { return !requirements_.allows(kinds[index], stop); };
    if (!kinds.empty() && std::ranges::any_of(route, is_barred)) space->fail();
    if (!groups_of_.empty()) post_groups(*space, route);
  }
  const bool admitted = space->status(work) != Gecode::SS_FAILED;
  statistics_.cp_propagations += static_cast<std::int64_t>(work.propagate);
  return admitted;
}

void RouteQuery::post_limit(QuerySpace& space, const Route& route, const Condition& condition,
                            Load limit) const {
  const auto weight = [&](int stop) { return condition.weight(requirements_.instance, stop); };
  const auto vehicles = [&] {
    return repeated<Gecode::IntVarArgs>(space.this_vehicle, route.size());
  };
  const Load heaviest = weight(std::ranges::max(route, {}, weight));
  if (uses_value_propagation(options_) || heaviest > largest_total / std::ssize(route)) {
    std::vector<Load> weights(route.size());
    std::ranges::transform(route, weights.begin(), weight);
    post_exact_limit(space, vehicles(), weights, {&limit, 1});
    return;
  }

  Gecode::IntArgs weights(static_cast<int>(route.size()));
  for (int i = 0; i < weights.size(); ++i) weights[i] = static_cast<int>(weight(route[i]));
  const Gecode::IntVar load(space, 0, static_cast<int>(std::min(limit, largest_total)));
  const Gecode::IntPropLevel level = gecode_level(options_.level);
  if (options_.propagation == Propagation::binpacking) {
    Gecode::binpacking(space, repeated<Gecode::IntVarArgs>(load, 1), vehicles(), weights, level);
  } else {
    Gecode::linear(space, weights, repeated<Gecode::BoolVarArgs>(space.served, route.size()),
                   Gecode::IRT_EQ, load, level);
  }
}

/// Of a group with a stop on this vehicle, all must be on it (a bond) or at most so many (a limit).
void RouteQuery::post_groups(QuerySpace& space, const Route& route) {
  touched_.clear();
  for (const int stop : route) std::ranges::copy(groups_of_[stop], std::back_inserter(touched_));
  std::ranges::sort(touched_);
  for (auto first = touched_.begin(); first != touched_.end();) {
    const Condition& group = **first;
    const auto last = std::upper_bound(first, touched_.end(), &group);
    Gecode::linear(space, repeated<Gecode::BoolVarArgs>(space.served, last - first),
                   group.is_bond() ? Gecode::IRT_EQ : Gecode::IRT_LQ,
                   static_cast<int>(std::min(
                       group.is_bond() ? std::ssize(group.stops) : group.limit, largest_total)));
    first = last;
  }
}

}  // namespace ruta::models
