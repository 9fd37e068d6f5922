#include "ruta/models/side/side_query.hpp"

#include <algorithm>

#include "ruta/models/model_timer.hpp"
#include "ruta/models/side/learning.hpp"
#include "ruta/models/side/sum_learning.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/mixing.hpp"

namespace ruta::models {
namespace {

constexpr SideFinding unanswered{Verdict::unknown, 16};
/// A route that takes more to settle is seldom admitted, and would make every plan slow to confirm.
constexpr std::int64_t most_failures_of_a_route = 50;

}  // namespace

std::vector<int> seats_of(const SideRoot& root, const std::vector<int>& kinds) {
  std::vector<int> seats;
  std::vector<int> next;  // By kind: where to look for its next vehicle.
  for (const int kind : kinds) {
    if (kind >= std::ssize(next)) next.resize(kind + 1);
    int& vehicle = next[kind];
    while (vehicle < root.vehicles() && root.kinds[vehicle] != kind) ++vehicle;
    seats.push_back(vehicle < root.vehicles() ? vehicle++ : nowhere);
  }
  return seats;
}

SideQuery::SideQuery(const Instance& instance, const SideLibrary& library, std::size_t shelf,
                     Statistics& statistics)
    : instance_(instance),
      library_(library),
      index_(shelf),
      shelf_(library.shelves()[shelf]),
      statistics_(statistics) {}

std::shared_ptr<const SideRoot> SideQuery::root_for(const std::vector<int>& kinds) {
  // A propagator that a clone posts leaves a record for as long as the root lives.
  constexpr int most_searches = 1 << 16;
  if (!whole_) whole_ = library_.take_first_root(index_);
  if (!whole_ || searches_ > most_searches)
    whole_ = shelf_.source->root(whole_ ? whole_->kinds : shelf_.kinds);
  if (searches_ > most_searches) {
    searches_ = 0;
    std::erase_if(lone_, [](const auto& it) { return it.second != nullptr; });
  }
  if (std::ranges::count(seats_of(*whole_, kinds), nowhere) == 0) return whole_;
  if (!can_grow_) return nullptr;
  std::vector<int> counts(instance_.fleet().kinds().size());
  for (const int kind : kinds) ++counts[kind];
  counts = with_spares(instance_, std::move(counts));
  for (int kind = 0; int& count : counts)
    count = std::max(count, static_cast<int>(std::ranges::count(whole_->kinds, kind++)));
  const std::vector<int> line = shelf_.source->line_up(counts);
  try {
    if (line != whole_->kinds) whole_ = shelf_.source->root(line);
  } catch (const InputError&) {
    // Plans with fewer vehicles can still be judged, and the run may have one.
    if (shelf_.source->is_posted_directly()) throw;
    library_.note_failure(std::current_exception());
    can_grow_ = false;
  }
  findings_.clear();
  return std::ranges::count(seats_of(*whole_, kinds), nowhere) == 0 ? whole_ : nullptr;
}

std::shared_ptr<const SideRoot> SideQuery::annotated_root_for(const std::vector<int>& kinds) {
  if (!root_for(kinds)) return nullptr;
  if (!annotated_ || annotated_->kinds != whole_->kinds)
    annotated_ = shelf_.source->annotated_root(whole_->kinds);
  return annotated_;
}

std::uint64_t SideQuery::key_of(const VehicleRoute& route) const {
  const std::uint64_t multiplier = shelf_.sees_order ? 0x9E3779B97F4A7C15 : 1;
  std::uint64_t key = 0;
  for (const int stop : route) key = key * multiplier + mix_bits(stop + 1);
  return mix_bits(key + mix_bits(~static_cast<std::uint64_t>(route.kind)));
}

void SideQuery::remember(std::uint64_t key, const SideFinding& finding) {
  constexpr std::size_t most_remembered = 1 << 18;
  if (findings_.size() == most_remembered) findings_.clear();
  findings_[key] = finding;
}

/// Where the fleet has no end, a plan's cost must not depend on how many vehicles the root has.
void SideQuery::try_with_spare(const VehicleRoutes& routes, double cost, const Effort& effort) {
  if (!has_endless_fleet(instance_) || !shelf_.source->loops_over_vehicles()) return;
  std::vector<int> counts(instance_.fleet().kinds().size(), 1);
  for (const int kind : whole_->kinds) ++counts[kind];
  const std::shared_ptr<const SideRoot> own =
      std::exchange(whole_, shelf_.source->root(shelf_.source->line_up(counts)));
  if (const std::optional<PlanStatement> statement = statement_of(routes)) {
    Probe probe(*whole_, statistics_);
    statement->state(probe);
    if (probe.complete_by_routes(Routes(routes.begin(), routes.end()), effort) ==
            Verdict::feasible &&
        probe.least_cost() != cost)
      refuse_for_unused_vehicles(*shelf_.source);
  }
  whole_ = own;
}

std::optional<PlanStatement> SideQuery::statement_of(const VehicleRoutes& routes) {
  std::vector<int> kinds;
  for (const VehicleRoute& route : routes) {
    if (!route.empty()) kinds.push_back(route.kind);
  }
  if (!root_for(kinds) || !whole_->space) return std::nullopt;
  const std::vector<int> seats = seats_of(*whole_, kinds);
  std::vector<StatedRoute> stated;
  stated.reserve(seats.size());
  for (const VehicleRoute& route : routes) {
    if (!route.empty()) stated.emplace_back(instance_, *whole_, route, seats[stated.size()]);
  }
  return PlanStatement(*whole_, std::move(stated), true);
}

SideFinding SideQuery::judge(const VehicleRoutes& routes, const Effort& effort) {
  std::uint64_t key = mix_bits(index_ + 1);
  for (const VehicleRoute& route : routes) key += route.empty() ? 0 : key_of(route);
  if (const auto known = findings_.find(key);
      known != findings_.end() && known->second.verdict != Verdict::unknown)
    return known->second;
  if (const auto cost = effort.confirms ? library_.cost_if_admitted(key) : std::nullopt)
    return {.cost = *cost};
  const ModelTimer timer(statistics_.cp_query_seconds, sampling_weight(statistics_.cp_queries));
  const std::optional<PlanStatement> statement = statement_of(routes);
  if (!statement) return unanswered;
  Probe probe(*whole_, statistics_);
  statement->state(probe);
  const std::int64_t nodes = statistics_.cp_nodes;
  const bool is_alive = probe.propagate();
  SideFinding finding{probe.complete_by_routes(Routes(routes.begin(), routes.end()), effort)};
  const bool has_searched = statistics_.cp_nodes > nodes;
  searches_ += has_searched ? 1 : 0;
  if (finding.is_admitted()) {
    finding.cost = probe.least_cost();
    if (shelf_.has_cost && !std::exchange(has_tried_spare_, true))
      try_with_spare(routes, finding.cost, effort);
    if (has_searched) library_.remember_admitted(key, finding.cost);
  } else if (is_alive) {
    finding.excess = unanswered.excess;
  } else {
    Probe graded(*whole_, statistics_);
    finding.excess = statement->excess(graded);
  }
  remember(key, finding);
  return finding;
}

bool SideQuery::may_admit_allocation(const VehicleRoutes& routes) {
  const std::optional<PlanStatement> statement = statement_of(routes);
  if (!statement) return true;
  Probe probe(*whole_, statistics_);
  statement->state(probe, false);
  return probe.propagate();
}

SideQuery::Seat SideQuery::seat_in_whole(int kind) {
  if (!root_for({kind}) || !whole_->space) return {};
  return {whole_.get(), seats_of(*whole_, {kind})[0]};
}

SideQuery::Seat SideQuery::seat_for(int kind) {
  if (const auto known = lone_.find(kind); known != lone_.end())
    return known->second ? Seat{known->second.get()} : seat_in_whole(kind);
  const Seat seat = seat_in_whole(kind);
  if (seat.root == nullptr) return seat;
  std::unique_ptr<SideRoot> root = shelf_.source->lone_root(kind, *seat.root);
  const bool pays = root && root->space && 2 * root->size < seat.root->size;
  lone_[kind] = pays ? std::move(root) : nullptr;
  return seat_for(kind);
}

SideFinding SideQuery::judge_on(Seat seat, const VehicleRoute& route) {
  if (seat.root == nullptr) return unanswered;
  const PlanStatement statement(*seat.root,
                                {StatedRoute(instance_, *seat.root, route, seat.vehicle)}, false);
  Probe probe(*seat.root, statistics_);
  statement.state(probe);
  if (probe.propagate()) {
    const double cost = probe.least_cost();
    const std::int64_t nodes = statistics_.cp_nodes;
    const Verdict verdict = probe.complete_stops(route, {most_failures_of_a_route});
    searches_ += statistics_.cp_nodes > nodes ? 1 : 0;
    return verdict == Verdict::feasible ? SideFinding{.cost = cost}
                                        : SideFinding{verdict, unanswered.excess};
  }
  Probe graded(*seat.root, statistics_);
  return {Verdict::infeasible, statement.excess(graded)};
}

SideFinding SideQuery::judge(const VehicleRoute& route) {
  const std::uint64_t key = ~key_of(route);
  if (const auto known = findings_.find(key); known != findings_.end()) return known->second;
  const ModelTimer timer(statistics_.cp_query_seconds, sampling_weight(statistics_.cp_queries));
  const Seat seat = seat_for(route.kind);
  SideFinding finding = judge_on(seat, route);
  // A lone vehicle that refuses what the whole fleet admits has changed the constraint's meaning.
  if (!finding.is_admitted() && seat.root != whole_.get() && lone_checks_.is_due()) {
    const SideFinding second = judge_on(seat_in_whole(route.kind), route);
    lone_checks_.note(!second.is_admitted());
    if (second.is_admitted()) {
      lone_[route.kind].reset();
      findings_.clear();
      finding = second;
    }
  }
  remember(key, finding);
  return finding;
}

/// A sum is sought once. Its many conflicts among many stops are then not worth learning.
std::optional<Conflict> SideQuery::conflict_on(Seat seat, const VehicleRoute& route,
                                               bool generalises, const Effort& effort) {
  const StatedRoute stated(instance_, *seat.root, route, seat.vehicle);
  if (!generalises) return learn_conflict(*seat.root, stated, Guesses::none, effort, statistics_);
  const auto [is_sum, is_new] = is_sum_.emplace(route.kind, false);
  if (is_new) {
    std::optional<Conflict> sum = learn_sum(*seat.root, seat.vehicle, effort, statistics_);
    is_sum->second = sum.has_value();
    if (sum) return sum;
  }
  return learn_conflict(*seat.root, stated, is_sum->second ? Guesses::among_few : Guesses::any,
                        effort, statistics_);
}

std::optional<Conflict> SideQuery::explain(const VehicleRoute& route, bool generalises,
                                           const Effort& effort) {
  constexpr int most_kinds_compared = 50;
  const ModelTimer timer(statistics_.cp_query_seconds);
  const Seat seat = seat_for(route.kind);
  if (seat.root == nullptr) return std::nullopt;
  std::optional<Conflict> conflict = conflict_on(seat, route, generalises, effort);
  const auto kinds = static_cast<int>(instance_.fleet().kinds().size());
  if (!conflict || kinds == 1) return conflict;
  for (int kind = 0; kind < kinds; ++kind) {
    const bool compares = generalises && kinds <= most_kinds_compared &&
                          !(effort.should_stop && effort.should_stop());
    const Seat other = kind != route.kind && compares ? seat_for(kind) : Seat{};
    if (kind == route.kind ||
        (other.root != nullptr && holds_on(*other.root, other.vehicle, *conflict, statistics_)))
      conflict->kinds.push_back(kind);
  }
  for (const int kind : conflict->kinds) {
    if (conflict->is_sum()) is_sum_[kind] = true;
  }
  return conflict;
}

}  // namespace ruta::models
