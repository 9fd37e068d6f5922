// The part of Plan that keeps the limits' findings, the costs beyond length, and the rewards.

#include <utility>

#include "ruta/search/fast/plan/plan.hpp"
#include "ruta/search/supports.hpp"

namespace ruta {
namespace {

constexpr std::uint64_t never_measured = ~std::uint64_t{0};

}  // namespace

/// The node has just been put on a route, or taken off one.
void Plan::note_service(int node) {
  const Network::Node& it = network_[node];
  const int sign = is_served(node) ? 1 : -1;
  accounts_.prizes += sign * it.prize;
  accounts_.rewards += sign * it.reward;
  accounts_.weight += sign * it.weight;
  if (network_.next_companion(node) == node) return;
  // A route's excess depends on which of its nodes' companions are served.
  evaluator_.set_served(node, is_served(node));
  for (int other = node; (other = network_.next_companion(other)) != node;) {
    if (!is_served(other)) continue;
    measured_[links_[other].route] = audits_[links_[other].route].version = never_measured;
    edited_routes_.add(links_[other].route);
  }
}

bool Plan::may_ignore_limits() const {
  return evaluator_.any() && network_.is_uniform() && network_.is_metric() &&
         !network_.has_choices() && supports::blind_shake.admits(network_.features());
}

void Plan::set_learnt(std::span<const Conflict> conflicts) {
  evaluator_.set_learnt(conflicts);
  is_limited_ = true;
  assign(routes(), fleet_);
}

void Plan::undo_accounts() {
  for (const int route : touched()) {
    audits_[route] = saved_audits_[route];
    measured_[route] = never_measured;  // Its nodes' summaries may be of other routes by now.
  }
  accounts_ = saved_accounts_;
  if (!network_.has_companions()) return;
  for (const int node : edited_nodes()) {
    if (network_.next_companion(node) != node) evaluator_.set_served(node, is_served(node));
  }
}

/// Brings the route's heads up to date, and returns its nodes.
std::span<const int> Plan::walk(int route) {
  Head head{.version = version(route)};
  Cost length = 0;
  for (int node = vehicles_[route].first; !is_depot(node); node = links_[node].after) {
    head.load += demands_[node];
    lengths_[node] = length += links_[node].arriving;
    walk_[head.stops++] = node;
    heads_[node] = head;
  }
  return {walk_.data(), static_cast<std::size_t>(head.stops)};
}

void Plan::measure(int route) {
  measured_[route] = version(route);
  // After an undo the findings are back, and only the summaries are out of date.
  if (audits_[route].version == version(route)) {
    if (is_used(route)) evaluator_.summarise(kind(route), walk(route));
    return;
  }
  Audit audit;
  audit.version = version(route);
  if (is_used(route)) {
    static_cast<Evaluator::Finding&>(audit) =
        evaluator_.measure(kind(route), walk(route), overload(route) > 0);
    if (evaluator_.balancing() != nullptr) charge_for_balance(audit);
    const int last = vehicles_[route].last;
    audit.length = lengths_[last] + links_[last].leaving;
    audit.surcharge =
        network_.kind(kind(route)).fixed + (rate(route) - 1) * static_cast<double>(audit.length);
  }
  const Audit& old = audits_[route];
  std::int64_t any = 0;
  for (int limit = 0; limit < limit_count; ++limit) {
    accounts_.excess[limit] += audit.excess[limit] - old.excess[limit];
    any |= audit.excess[limit];
  }
  accounts_.cost += audit.cost - old.cost;
  accounts_.balance += audit.balance - old.balance;
  accounts_.surcharge += audit.surcharge - old.surcharge;
  audit.breaks_any = any != 0;
  audits_[route] = audit;
}

void Plan::charge_for_balance(Audit& audit) const {
  const double added = evaluator_.balancing()->charge(audit.measure) - audit.balance;
  audit.balance += added;
  audit.cost += added;
  audit.avoidable += added;
}

void Plan::set_level(BalanceLevel level) {
  evaluator_.set_level(level);
  accounts_.cost = accounts_.balance = 0;
  for (int route = 1; route < slots(); ++route) {
    charge_for_balance(audits_[route]);
    accounts_.cost += audits_[route].cost;
    accounts_.balance += audits_[route].balance;
  }
  saved_audits_ = audits_;
  saved_accounts_ = accounts_;
}

void Plan::balance_softly(double coarseness) {
  std::vector<double> measures;
  for (int route = 1; route < slots(); ++route) {
    if (is_used(route)) measures.push_back(audits_[route].measure);
  }
  set_level(BalanceLevel::of(measures, network_.customer_count(), coarseness));
}

void Plan::balance_with_others(BalanceLevel level) {
  is_part_of_balanced_ = true;
  set_level(level);
}

void Plan::refresh_touched() {
  if (!is_limited_) return;
  for (const int route : touched()) refresh(route);
}

double Plan::further_rise() {
  refresh_touched();
  Excess added = accounts_.excess;
  for (int limit = 0; limit < limit_count; ++limit) added[limit] -= saved_accounts_.excess[limit];
  return penalty_of(added, weights_) + (accounts_.cost - saved_accounts_.cost) +
         (accounts_.surcharge - saved_accounts_.surcharge) -
         reward_factor_ * (accounts_.rewards - saved_accounts_.rewards);
}

double Plan::value(int route) {
  const double paid = charge(route);
  return paid + audits_[route].surcharge + priced(audits_[route].length, overload(route));
}

double Plan::bare_value(const Splice& splice) const {
  if (splice.is_unused()) return 0;
  Load load = heads_[splice.head].load;
  Cost length = lengths_[splice.head];
  int here = splice.head;
  for (const int node : splice.middle) {
    load += demands_[node];
    length += network_.distance(std::exchange(here, node), node);
  }
  length += network_.distance(here, splice.tail);
  if (const int route = links_[splice.tail].route; !is_depot(splice.tail)) {
    load += vehicles_[route].load - heads_[splice.tail].load + demands_[splice.tail];
    length += audits_[route].length - lengths_[splice.tail];
  }
  const Network::Kind& kind = network_.kind(splice.kind);
  return kind.fixed + kind.rate * static_cast<double>(length) +
         priced(0, positive_part(load - kind.capacity));
}

double Plan::value() {
  refresh_touched();
  return priced(sums_.length, sums_.overload) + penalty_of(accounts_.excess, weights_) +
         accounts_.cost + accounts_.surcharge - reward_factor_ * accounts_.rewards;
}

Rank Plan::rank() {
  refresh_touched();
  double cost = accounts_.cost;
  if (const Balancing* balancing = evaluator_.balancing();
      balancing != nullptr && !is_part_of_balanced_)
    cost += balancing->true_cost(std::ranges::max(audits_, {}, &Audit::measure).measure) -
            accounts_.balance;
  // Rounded, so that the drift of these sums is not taken for a gain.
  const double beyond =
      is_limited_ ? std::round(64 * (cost + accounts_.surcharge - accounts_.prizes)) / 64 : 0;
  return {-accounts_.weight, used(), static_cast<double>(sums_.length) + beyond};
}

Excess Plan::excess() {
  refresh_touched();
  Excess excess = accounts_.excess;
  excess[Limit::overload] = sums_.overload;
  return excess;
}

unsigned Plan::broken_other_limits() {
  refresh_touched();
  unsigned broken = 0;
  for (int limit = 0; limit < limit_count; ++limit)
    broken |= (accounts_.excess[limit] > 0 ? 1U : 0U) << limit;
  return broken;
}

}  // namespace ruta
