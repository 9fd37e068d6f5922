#include "ruta/search/fast/side/term_accounts.hpp"

#include <algorithm>
#include <utility>

namespace ruta {

TermAccounts::TermAccounts(Plan& plan, Worker& worker, VehicleRoutes elsewhere)
    : plan_(plan),
      network_(plan.network()),
      worker_(worker),
      per_money_(network_.rates().per_money),
      elsewhere_(elsewhere.size()),
      mirror_(std::move(elsewhere)) {
  // A stretch is a problem of its own, whose stops the terms do not know.
  if (&network_.instance() == &worker.run().instance()) terms_ = worker.terms();
  findings_.resize(terms_.size());
  if (!any() || worker.lessons().conflicts().empty()) return;
  version_ = worker.lessons().version();
  plan_.set_learnt(worker.lessons().conflicts());
}

PlanTerm::Finding TermAccounts::total(const Findings& findings) {
  PlanTerm::Finding sum;
  for (const PlanTerm::Finding& it : findings)
    sum = {sum.of_routes + it.of_routes, sum.of_whole + it.of_whole, sum.cost + it.cost,
           sum.is_presumed || it.is_presumed};
  return sum;
}

double TermAccounts::value_of(const PlanTerm::Finding& finding) const {
  return plan_.weights()[Limit::side] * static_cast<double>(finding.excess()) +
         per_money_ * finding.cost;
}

const VehicleRoutes& TermAccounts::routes() {
  snapshot_.update(plan_, mirror_, elsewhere_, [this](int node) { return network_[node].stop; });
  return mirror_;
}

bool TermAccounts::is_charged(std::size_t route) const {
  return plan_.breaks(static_cast<int>(route - elsewhere_), Limit::side);
}

bool TermAccounts::needs_review() const {
  return is_in_doubt_ || version_ != worker_.lessons().version();
}

void TermAccounts::review() {
  do {
    const Lessons& lessons = worker_.lessons();
    if (std::exchange(version_, lessons.version()) != lessons.version())
      plan_.set_learnt(lessons.conflicts());
    for (std::size_t term = 0; term < terms_.size(); ++term) {
      const double cost = findings_[term].cost;
      findings_[term] = terms_[term]->estimate(*this, nullptr);
      if (findings_[term].is_presumed || findings_[term].excess() > 0) findings_[term].cost = cost;
    }
    is_in_doubt_ = false;
  } while (needs_review() && !worker_.run().overdue());
  pending_ = findings_;
}

double TermAccounts::relief() const {
  const PlanTerm::Finding now = total(findings_);
  const SideTraits& traits = worker_.model().side().traits();
  const double above_least = per_money_ * (now.cost - traits.least_cost.value_or(-unlimited));
  return value_of({now.of_routes, now.of_whole}) +
         std::clamp(std::min(above_least, recent_saving_), 0.0, any_distance / 2);
}

double TermAccounts::rise() {
  constexpr double fading = 0.999;
  pending_.resize(terms_.size());
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    const PlanTerm::Finding& before = findings_[term];
    pending_[term] = terms_[term]->estimate(*this, &before);
    // An earlier shake may be to blame.
    is_in_doubt_ =
        is_in_doubt_ || (before.is_presumed && before.excess() == 0 && pending_[term].excess() > 0);
  }
  const auto [before, after] = std::pair(total(findings_), total(pending_));
  const double saving = 1.5 * per_money_ * std::abs(before.cost - after.cost);
  if (saving > 0)
    recent_saving_ =
        recent_saving_ == unlimited ? saving : std::max(saving, fading * recent_saving_);
  return value_of(after) - value_of(before);
}

std::optional<double> TermAccounts::confirm(const VehicleRoutes& routes) {
  VehicleRoutes whole = network_.to_stops(routes);
  whole.insert(whole.end(), mirror_.begin(),
               mirror_.begin() + static_cast<std::ptrdiff_t>(elsewhere_));
  double cost = 0;
  for (const auto& term : terms_) {
    const std::optional<double> own = term->confirm(whole);
    if (!own) return std::nullopt;
    cost += *own;
  }
  return per_money_ * cost;
}

PlanTerm::Finding TermAccounts::of_route(const VehicleRoute& stops) {
  PlanTerm::Finding sum;
  for (const auto& term : terms_) {
    if (!term->can_guide()) continue;
    const PlanTerm::Finding own = term->of_route(stops);
    sum.of_routes += own.of_routes;
    sum.cost += own.cost;
  }
  return sum;
}

InsertionGuide* TermAccounts::guide_for(int seed) {
  if (std::ranges::none_of(terms_, &PlanTerm::can_guide)) return nullptr;
  const bool is_refused = total(findings_).of_routes > 0 && plan_.is_served(seed) &&
                          of_route(routes()[elsewhere_ + plan_[seed].route]).of_routes > 0;
  if (worker_.random().unit() >=
      (is_refused ? tuning::guided_share_if_refused : tuning::guided_share))
    return nullptr;
  if (!is_refused && !guidance_.is_due()) return nullptr;
  guidance_.note(!std::exchange(has_biased_, false));
  return this;
}

double TermAccounts::bias(int node, const Insertion& insertion) {
  const int route = insertion.place.route;
  trial_ = routes()[elsewhere_ + route];
  trial_.kind = plan_.kind(route);
  const PlanTerm::Finding before = of_route(trial_);
  const auto put = [&](int stop, const Place& place) {
    std::size_t index = 0;
    for (int here = place.before; !plan_.is_depot(here); here = plan_[here].before) ++index;
    trial_.insert(trial_.begin() + static_cast<std::ptrdiff_t>(index), stop);
  };
  if (insertion.delivery.route != no_route)
    put(network_[network_[node].partner].stop, insertion.delivery);
  if (insertion.reload != 0 && !insertion.reloads_first)
    put(network_[insertion.reload].stop, insertion.place);
  put(network_[node].stop, insertion.place);
  if (insertion.reload != 0 && insertion.reloads_first)
    put(network_[insertion.reload].stop, insertion.place);
  PlanTerm::Finding after = of_route(trial_);
  // A route that is refused has no cost to compare.
  if (before.of_routes > 0 || after.of_routes > 0) after.cost = before.cost;
  const double added = std::max(0.0, value_of(after) - value_of(before));
  has_biased_ = has_biased_ || added > 0;
  return added;
}

}  // namespace ruta
