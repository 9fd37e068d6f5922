#include "ruta/bound/tree/subproblem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace ruta::bound {
namespace {

using Search = Network::Search;

/// Beyond this many labels in one search, more subset rows cost more time than branching does.
constexpr std::size_t most_labels_for_cuts = 100'000;

// The share of the gap that a round of cuts must close to be worth another.
constexpr double worth_with_pool = 0.05;
constexpr double worth_with_network = 0.025;
constexpr double worth_of_capacity_cuts = 0.02;

bool is_subset_row(const Cut& cut) {
  return cut.kind == Cut::Kind::subset_row;
}

/// On long routes each row remembers many nodes, and a few dozen can slow pricing fortyfold.
std::size_t subset_rows_a_round(const Shares& support, bool is_priced) {
  constexpr double long_route = 15;
  double routes = 0;
  double stops = 0;
  for (const auto [column, value] : support) {
    routes += value;
    stops += value * static_cast<double>(column->path.size());
  }
  return is_priced && stops > long_route * routes ? 10 : 50;
}

/// Tells when rounds of cuts no longer close enough of the gap.
class TailingOff {
 public:
  TailingOff(double share, int patience) : share_(share), patience_(patience) {}

  bool operator()(double value, double gap) {
    if (value - std::exchange(last_, value) < share_ * gap) --patience_;
    return patience_ <= 0;
  }

 private:
  double share_;
  int patience_;
  double last_ = -unlimited;
};

}  // namespace

Subproblem::Subproblem(const Setting& setting, const VehicleClass& any_vehicle,
                       const Multipliers& hints)
    : setting_(setting),
      master_(setting.relaxation, setting.classes, setting.goal.best_cost()),
      network_(std::in_place, setting, any_vehicle),
      first_prices_(hints.prices),
      bound_(setting.goal.bound()) {
  add_first_columns(hints);
  master_.add(hints.cuts);
}

void Subproblem::add_first_columns(const Multipliers& hints) {
  std::set<Path> paths(hints.paths.begin(), hints.paths.end());
  for (const Route& route : setting_.goal.incumbent().plan()) {
    Path trip;
    for (const int stop : route) {
      trip.push_back(setting_.relaxation.node_of[stop]);
      if (trip.back() != depot) continue;
      trip.pop_back();
      paths.insert(std::exchange(trip, {}));
    }
    paths.insert(trip);
  }
  std::vector<Column> columns;
  for (const Path& path : paths) {
    for (int vehicle_class = 0; network_ && vehicle_class < std::ssize(setting_.classes);
         ++vehicle_class) {
      if (auto column = network_->column_of(path, vehicle_class))
        columns.push_back(std::move(*column));
    }
  }
  master_.add(columns);
}

bool Subproblem::tighten() {
  if (is_closed() || (!first_prices_.empty() &&
                      converge_within(std::exchange(first_prices_, {})) == Outcome::closed))
    return false;
  TailingOff tails_off(pool_ ? worth_with_pool : worth_with_network,
                       depth_ == 0 ? 3 : (pool_ ? 1 : 2));
  while (true) {
    const Outcome outcome = converge_with_capacity_cuts();
    if (outcome == Outcome::too_hard) {
      is_stuck_ = !std::exchange(takes_subset_rows_, false);
      if (is_stuck_) return true;
      master_.remove_cuts_if(is_subset_row);
      continue;
    }
    // A whole solution that leaves a gap breaks what is relaxed, and only a list of routes can mend
    // that.
    const bool is_whole = outcome == Outcome::converged && offer_if_whole();
    if (is_closed()) return false;
    if (reduce(is_whole)) {
      tails_off = {worth_with_pool, 3};
      continue;
    }
    master_.solve(setting_.goal);
    if (tails_off(value_, gap()) || !strengthen()) return true;
  }
}

/// The box follows the duals, and widens, until it no longer holds them.
Subproblem::Outcome Subproblem::converge_within(std::vector<double> prices) {
  constexpr int most_boxes = 6;
  constexpr std::size_t many_classes = 4;
  double width = 0.08 * setting_.goal.best_cost() / static_cast<double>(prices.size());
  Outcome outcome = Outcome::converged;
  for (int round = 0; round < most_boxes && outcome == Outcome::converged; ++round, width *= 2) {
    master_.hold_duals(prices, width);
    outcome = converge(false);
    if (!master_.is_artificial()) break;
    // Any duals give a bound, and with many classes to price the time may be over before they are
    // free.
    if (outcome == Outcome::converged && setting_.classes.size() >= many_classes)
      outcome = take_bound();
    prices = master_.duals().rows;
  }
  master_.hold_duals({}, 0);
  return outcome;
}

Subproblem::Outcome Subproblem::converge_with_capacity_cuts() {
  constexpr int rounds_between_bounds = 3;
  TailingOff tails_off(worth_of_capacity_cuts, depth_ == 0 && !pool_ ? 2 : 1);
  const std::size_t most_cuts = 30 + setting_.relaxation.size() / 5;
  for (int round = 1;; ++round) {
    Outcome outcome = converge(false);
    if (outcome == Outcome::converged && network_ && depth_ == 0 &&
        round % rounds_between_bounds == 1)
      outcome = take_bound();
    if (outcome != Outcome::converged) return outcome;
    const Cuts cuts = capacity_cuts(
        setting_.relaxation, flows_of(master_.support(), setting_.relaxation.size()), most_cuts);
    if (cuts.empty() || gap() < 0 || tails_off(value_, gap())) return converge(true);
    master_.remove_slack_cuts();
    master_.add(cuts);
  }
}

/// So that a run that ends now has a bound near the master's value.
Subproblem::Outcome Subproblem::take_bound() {
  if (!price(ReducedCosts(setting_.relaxation, setting_.rules, master_), Search::exact))
    return Outcome::too_hard;
  value_ = master_.solve(setting_.goal);
  return is_closed() ? Outcome::closed : Outcome::converged;
}

Subproblem::Outcome Subproblem::converge(bool is_exact) {
  constexpr int most_rounds = 2000;
  const std::size_t usual_columns = 500 + 3 * setting_.relaxation.rows.size();
  double earlier = unlimited;
  for (int round = 0; round < most_rounds; ++round) {
    value_ = master_.solve(setting_.goal);
    // The last few columns change little of what cuts are found.
    if (!is_exact && network_ && round % 4 == 0 &&
        std::exchange(earlier, value_) - value_ < 0.002 * gap())
      return Outcome::converged;
    const ReducedCosts costs(setting_.relaxation, setting_.rules, master_);
    if (master_.columns().size() > 2 * usual_columns && round < most_rounds / 2)
      master_.keep_cheapest_columns(usual_columns);
    std::size_t added = 0;
    for (const Search search : {Search::greedy, Search::sparse, Search::exact}) {
      if (added > 5 || (pool_ && search != Search::exact)) continue;
      if (search == Search::exact && !pool_ && (!is_exact || added > 0)) break;
      const std::optional<std::size_t> found = price(costs, search);
      if (!found) return Outcome::too_hard;
      added += *found;
    }
    if (is_closed()) return Outcome::closed;
    if (added == 0) return Outcome::converged;
  }
  return Outcome::too_hard;
}

std::optional<std::size_t> Subproblem::price(const ReducedCosts& costs, Search search) {
  constexpr std::size_t most_from_pool = 100;
  std::vector<Priced> by_class;
  for (int index = 0; index < std::ssize(setting_.classes); ++index) {
    if (pool_)
      by_class.push_back(
          pool_->price(costs, index, -1e-9 * setting_.goal.best_cost(), most_from_pool));
    if (network_) by_class.push_back(network_->price(index, costs, search));
  }
  if (search == Search::exact) {
    if (!std::ranges::all_of(by_class, &Priced::is_exact)) return std::nullopt;
    raise(costs, by_class);
  }
  std::size_t added = 0;
  for (Priced& priced : by_class) {
    // Within its tolerance, Clp may leave a known column a little below zero.
    std::erase_if(priced.columns, [this](const Column& it) { return master_.has(it); });
    master_.add(priced.columns);
    added += priced.columns.size();
  }
  return added;
}

/// What the routes of a plan can gain on the duals is limited by their number, or by their weight.
void Subproblem::raise(const ReducedCosts& costs, const std::vector<Priced>& by_class) {
  const Relaxation& relaxation = setting_.relaxation;
  std::vector<double> by_fleet(setting_.classes.back().fleet() + 1);
  for (std::size_t index = 0; const VehicleClass& vehicles : setting_.classes) {
    double& gain = by_fleet[vehicles.fleet()];
    gain = std::min(gain, vehicles.count() * by_class[index++].least);
  }
  const double by_classes = std::reduce(by_fleet.begin(), by_fleet.end());
  const double by_routes =
      relaxation.most_routes * std::ranges::min_element(by_class, {}, &Priced::least)->least;
  const double by_weight =
      static_cast<double>(relaxation.total_weight) *
      std::ranges::min_element(by_class, {}, &Priced::least_ratio)->least_ratio;
  SafeSum sum = costs.duals().value;
  sum.add(std::max({by_classes, by_routes, by_weight}));
  sum.allow_for(setting_.goal.best_cost());
  last_bound_ = sum.at_least();
  bound_ = std::max(bound_, last_bound_);
  setting_.goal.raise(std::min(bound_, elsewhere_));
}

bool Subproblem::offer_if_whole() const {
  std::vector<const Column*> routes;
  for (const auto [column, value] : master_.support()) {
    if (value < 1 - 1e-5) return false;
    routes.push_back(column);
  }
  offer(routes);
  return true;
}

void Subproblem::offer(const std::vector<const Column*>& routes) const {
  Routes stops;
  std::vector<int> kinds;
  for (const Column* route : routes) {
    stops.push_back(setting_.relaxation.stops_of(route->path));
    kinds.push_back(setting_.classes[route->vehicle_class].kinds().front());
  }
  setting_.goal.offer(stops, kinds);
}

/// A plan costs at least the bound and any one of its routes' reduced costs.
bool Subproblem::reduce(bool tries_hard) {
  const ReducedCosts costs(setting_.relaxation, setting_.rules, master_);
  const double slack = setting_.goal.limit() - last_bound_;
  if (!network_) {
    remove_routes_if([&](const Column& route) { return costs.of(route, slack) > slack; });
    return false;
  }
  tries_hard = tries_hard && slack < 0.8 * tried_hard_at_;
  if (slack > 0.8 * reduced_at_ && !tries_hard) return false;
  if (tries_hard) tried_hard_at_ = slack;
  reduced_at_ = slack;
  const bool may_list = setting_.relaxation.size() <= SmallSet::room &&
                        !setting_.relaxation.instance.has_reloads() &&
                        setting_.classes.front().kinds().size() == 1;
  std::optional<std::vector<Column>> routes = network_->reduce(
      costs, slack, may_list ? setting_.most_listed_paths * (tries_hard ? 12 : 1) : 0);
  if (!routes) {
    master_.remove_columns_if([this](const Column& column) { return !network_->has(column); });
    return false;
  }
  network_.reset();
  pool_.emplace(std::move(*routes));
  // A listed route may stand for another order of its stops, which branches on arcs would tell
  // apart.
  master_.remove_cuts_if([](const Cut& cut) { return cut.kind == Cut::Kind::branch; });
  master_.remove_columns_if([](const Column&) { return true; });
  for (int index = 0; index < std::ssize(setting_.classes); ++index)
    master_.add(pool_->price(costs, index, slack, 5 * setting_.relaxation.rows.size()).columns);
  return true;
}

/// Forbids cycles, and adds subset rows. Returns whether it did either.
bool Subproblem::strengthen() {
  const Shares support = master_.support();
  // No branching would close a wide gap, so there the cuts may cost more.
  const std::size_t most_labels =
      (gap() > 0.015 * setting_.goal.limit() ? 4 : 1) * most_labels_for_cuts;
  const bool has_room = !network_ || (takes_subset_rows_ && network_->labels() < most_labels);
  const bool has_grown = network_ && has_room && network_->neighbourhoods().grow(support);
  Cuts cuts = has_room ? subset_row_cuts(setting_.relaxation, support,
                                         subset_rows_a_round(support, !pool_), pool_.has_value())
                       : Cuts{};
  if (!has_grown && cuts.empty()) return false;
  master_.remove_slack_cuts();
  const auto known =
      std::ranges::count_if(master_.cuts(), [](const auto& cut) { return is_subset_row(*cut); });
  cuts.resize(std::min<std::size_t>(cuts.size(), SmallSet::room - known));
  master_.add(cuts);
  if (has_grown)
    master_.remove_columns_if([this](const Column& column) { return !network_->has(column); });
  return true;
}

void Subproblem::become_part(double elsewhere) {
  ++depth_;
  elsewhere_ = elsewhere;
}

void Subproblem::add(Cut cut) {
  master_.add(Cuts{std::make_shared<const Cut>(std::move(cut))});
}

bool Subproblem::remove_routes_if(const std::function<bool(const Column&)>& is_unwanted) {
  master_.remove_columns_if(is_unwanted);
  return pool_ && pool_->remove_if(is_unwanted);
}

}  // namespace ruta::bound
