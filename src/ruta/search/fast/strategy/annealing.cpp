#include "ruta/search/fast/strategy/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "ruta/search/controller.hpp"
#include "ruta/search/fast/strategy/evening.hpp"
#include "ruta/search/fast/strategy/fleet_trial.hpp"

namespace ruta {
namespace {

/// The steps of the controller.
class Annealing {
 public:
  Annealing(Workspace& space, PenaltyControl& control, const CoolingSchedule& schedule)
      : space_(space),
        plan_(space.plan),
        worker_(space.worker),
        options_(worker_.run().options()),
        control_(control),
        schedule_(schedule),
        first_fraction_(worker_.fraction()),
        terms_(space.terms),
        check_interval_(space.parameters.shakes_between_looks),
        published_(schedule.publish_below) {
    control_.outbid(plan_);
    if (schedule.level) plan_.balance_with_others(*schedule.level);
    follow_level(schedule.hot);
    if (terms_.any()) terms_.review();
    if (schedule.tries_fewer_routes) trial_.emplace(space, control, schedule.fewest_routes);
    keep_if_best();
    space_.set_weights(control_.weights());
    if (schedule.stays_feasible) space_.set_weights(control_.walls());
    if (schedule.stage) tolerance_.emplace(space, control, *schedule.stage).advance(0, 0, true);
    space_.shake.settle(schedule.focus);
    accepted_ = true;
    allowance_ = terms_.any() ? 0 : unlimited;
    conclude();
  }

  static int neighbourhoods() { return 1; }

  bool begin_iteration() {
    // A question about a side constraint may take as long as a thousand shakes.
    const std::int64_t queries = terms_.any() ? worker_.statistics().cp_queries : 0;
    const bool has_asked = std::exchange(queries_, queries) != queries;
    if ((shakes_ & (check_interval_ - 1)) != 0 && !has_asked) return true;
    const double fraction = worker_.fraction();
    const double before = progress_;
    progress_ =
        schedule_.shakes > 0
            ? static_cast<double>(shakes_) / static_cast<double>(schedule_.shakes)
            : (fraction - first_fraction_) / std::max(1e-12, schedule_.until - first_fraction_);
    const double lost = follow_trial();
    temperature_ =
        schedule_.hot * std::pow(schedule_.cold / schedule_.hot, (progress_ - lost) / (1 - lost));
    if (shakes_ % 16 == 0) follow_level(temperature_);
    if (tolerance_) {
      tolerance_->advance(progress_, shakes_, best_.has_value());
    } else if (!schedule_.stays_feasible) {
      press_for_feasibility(before);
      space_.set_weights(control_.weights());
    }
    // Heat makes routes worse, and one that no longer pays is dropped and seldom opened again.
    if (schedule_.focus.empty()) plan_.set_reward_factor(1 + temperature_ / control_.leg());
    // Slow shakes would otherwise leave the run without news for long.
    if (shakes_ % publish_interval == 0 || std::floor(8 * progress_) > std::floor(8 * before))
      publish();
    worker_.run().report(worker_.statistics().shakes);
    if (schedule_.repairs && best()) return false;
    return fraction < schedule_.until && progress_ < 1;
  }

  bool shake(int /*neighbourhood*/) {
    ++shakes_;
    ++worker_.statistics().shakes;
    const int seed = next_seed();
    space_.shake.ruin(seed, terms_.any() ? terms_.guide_for(seed) : nullptr);
    return true;
  }

  /// Drawing the threshold first lets reinsertion give up as soon as it is passed.
  void descend() {
    allowance_ = -temperature_ * std::log(worker_.random().unit());
    accepted_ = space_.shake.recreate(allowance_ + (terms_.any() ? terms_.relief() : 0)) ||
                is_best_by_true_balance();
  }

  bool move_or_not() {
    if (options_.cp_check != CpCheck::incumbent && space_.is_modelled()) consult_gecode();
    conclude();
    if (!tolerance_ && !schedule_.stays_feasible) control_.observe(broken_);
    shakes_astray_ = broken_ == 0 ? 0 : shakes_astray_ + 1;
    if (broken_ == 0) feasible_at_ = progress_;
    if (schedule_.resumes && is_stranded()) turn_back();
    return false;
  }

  std::optional<Candidate> best() {
    if (!best_ || (schedule_.wanted_below && *best_ >= *schedule_.wanted_below))
      return std::nullopt;
    if (is_confirmed_) return confirmed_;
    Candidate best{{}, *best_};
    std::ranges::copy_if(best_routes_, std::back_inserter(best.routes), std::not_fn(&Route::empty));
    if (!terms_.any()) return best;
    // If a term was wrongly presumed to agree, the search goes on from the last best that it did.
    if (!best_is_presumed_ || terms_.confirm(best.routes)) confirmed_ = std::move(best);
    best_ = confirmed_ ? std::optional(confirmed_->rank) : std::nullopt;
    is_confirmed_ = true;
    return confirmed_;
  }

 private:
  static constexpr std::int64_t publish_interval = 1 << 14;

  void follow_level(double temperature) {
    if (!schedule_.level) fit_level(plan_, temperature / control_.leg());
  }

  /// Returns the share of the annealing that a failed trial has taken.
  double follow_trial() {
    if (!trial_) return 0;
    const double lost = trial_->lost();
    const Cost length = plan_.length();
    trial_->advance(progress_);
    if (trial_->lost() != lost) feasible_at_ = progress_;
    if (terms_.any() && plan_.length() != length) terms_.review();
    note_broken_limits();
    return trial_->lost();
  }

  /// Steering alone suits a long annealing. Once the plan has been infeasible for a good part of
  /// this one, weights rise by the share of the time left that has passed, and so without bound.
  void press_for_feasibility(double before) {
    if (!schedule_.focus.empty() || progress_ >= 1) return;
    if (std::floor(progress_ / tuning::infeasible_patience) >
        std::floor(before / tuning::infeasible_patience))
      control_.relent(tuning::relenting);
    if (progress_ < feasible_at_ + tuning::infeasible_patience) return;
    const double factor = std::pow((1 - before) / (1 - progress_), tuning::urgency);
    control_.escalate(broken_, factor, progress_ < 0.5);
  }

  /// Sweeps the nodes in order: the next is near the last, and finds its distances in the cache.
  int next_seed() {
    if (const int node = tolerance_ ? tolerance_->draw_seed() : 0; node != 0) return node;
    const std::span<const int> focus = schedule_.focus;
    const int count =
        focus.empty() ? space_.network.customer_count() : static_cast<int>(focus.size());
    if (++sweep_ >= count) sweep_ = 0;
    return focus.empty() ? space_.network.customer(sweep_) : focus[sweep_];
  }

  /// The scale on which heat alone moves the plan's value.
  [[nodiscard]] double fluctuation() const {
    return temperature_ * std::sqrt(space_.network.size());
  }

  [[nodiscard]] bool is_stranded() const {
    constexpr int sweeps = 8;
    return shakes_astray_ > sweeps * space_.network.size() &&
           plan_.value() > best_value_ + fluctuation() / 4;
  }

  void turn_back() {
    if (const auto candidate = best()) plan_.assign(candidate->routes, plan_.fleet());
    if (terms_.any()) terms_.review();
    shakes_astray_ = 0;
  }

  /// The smooth maximum undervalues a large cut in the longest route, which the true cost shows.
  [[nodiscard]] bool is_best_by_true_balance() {
    return space_.network.has(Feature::balance) && !schedule_.level && !terms_.any() && best_ &&
           space_.shake.is_whole() && plan_.is_feasible() && space_.rank() < *best_;
  }

  void conclude() {
    const bool is_hopeless = plan_.used() < std::min(plan_.former_used(), schedule_.fewest_routes);
    if (accepted_ && (is_hopeless || schedule_.stays_feasible)) accepted_ = plan_.is_feasible();
    if (accepted_ && terms_.any()) accepted_ = plan_.rise() + terms_.rise() <= allowance_;
    if (accepted_ && tolerance_ && tolerance_->regrade_touched())
      accepted_ = plan_.rise() <= allowance_;
    if (accepted_) {
      if (tolerance_) tolerance_->note_touched();
      plan_.commit();
      terms_.commit();
    } else {
      plan_.undo();
    }
    if (terms_.any() && terms_.needs_review()) {
      best();
      terms_.review();
      note_broken_limits();
    }
    if (accepted_) keep_if_best();
  }

  void note_broken_limits() {
    broken_ =
        plan_.broken_limits() | (terms_.is_broken() ? 1U << static_cast<int>(Limit::side) : 0);
  }

  void keep_if_best() {
    note_broken_limits();
    if (broken_ != 0) return;
    if (options_.fewest_vehicles && !schedule_.repairs && space_.network.greatest_bonus() == 0)
      plan_.set_fleet(plan_.used());
    Rank rank = space_.rank();
    rank.cost += terms_.cost();
    if (!beats_best(rank)) return;
    best_ = rank;
    best_is_presumed_ = terms_.is_presumed();
    is_confirmed_ = false;
    best_value_ = plan_.value();
    best_progress_ = progress_;
    snapshot_.update(plan_, best_routes_, 0, std::identity());
  }

  [[nodiscard]] bool beats_best(Rank rank) const {
    const bool is_leap = published_ && std::pair(rank.missed, rank.routes) <
                                           std::pair(published_->missed, published_->routes);
    if (schedule_.ignore_start && progress_ < 0.5 && !is_leap) return false;
    if (!best_ || rank < *best_) return true;
    // An annealing that is to go on wants a plan typical of its heat, not the best one so far.
    constexpr double last_stretch = 0.8;
    if (!schedule_.unfinished || progress_ <= last_stretch || rank.missed > best_->missed)
      return false;
    return !schedule_.resumes ||
           (best_progress_ <= last_stretch && plan_.value() < best_value_ + 2 * fluctuation());
  }

  void publish() {
    if (!published_ || !best_ || *best_ >= *published_) return;
    const std::optional<Candidate> candidate = best();
    if (!candidate) return;
    published_ = candidate->rank;
    worker_.publish(space_.network.to_stops(candidate->routes));
  }

  /// For --cp-check moves and accepted. A partial allocation can only be asked about by route.
  void consult_gecode() {
    if (!accepted_ && options_.cp_check == CpCheck::accepted) return;
    const Network& network = space_.network;
    const bool whole = options_.cp_scope == CpScope::full && accepted_ && !terms_.any() &&
                       network.customer_count() == std::ssize(network.instance().customers());
    VehicleRoutes routes;
    for (const int route : plan_.touched()) routes.push_back(plan_.nodes(route));
    const Loading loading(network.instance(), network.to_stops(whole ? plan_.routes() : routes));
    CapacityModel& model = worker_.model();
    const bool admitted = whole ? model.admits(loading.groups, loading.kinds)
                                : model.admits_routes(loading.groups, loading.kinds);
    if (!admitted && accepted_ && plan_.is_feasible()) {
      throw std::logic_error("Gecode rejects a shake that the search took for feasible");
    }
  }

  Workspace& space_;
  Plan& plan_;
  Worker& worker_;
  const Options& options_;
  PenaltyControl& control_;
  CoolingSchedule schedule_;
  double first_fraction_;
  TermAccounts& terms_;
  std::int64_t check_interval_;
  std::int64_t shakes_ = 0;
  double progress_ = 0;
  double temperature_ = 0;
  double allowance_ = 0;  ///< By how much the shake in hand may raise the value.
  std::int64_t queries_ = 0;
  bool accepted_ = false;
  unsigned broken_ = 0;             ///< The limits that the plan broke when it was last committed.
  std::int64_t shakes_astray_ = 0;  ///< Since it last broke none.
  double feasible_at_ = 0;          ///< The progress then.
  int sweep_ = 0;
  std::optional<FleetTrial> trial_;
  std::optional<Tolerance> tolerance_;
  Snapshot snapshot_;
  VehicleRoutes best_routes_;
  std::optional<Rank> best_;
  bool best_is_presumed_ = false;
  bool is_confirmed_ = false;  ///< Whether `best_` is `confirmed_`.
  std::optional<Candidate> confirmed_;
  double best_value_ = 0;
  double best_progress_ = 0;
  std::optional<Rank> published_;
};

}  // namespace

std::optional<Candidate> anneal(Workspace& space, PenaltyControl& control,
                                const CoolingSchedule& schedule) {
  Annealing annealing(space, control, schedule);
  Worker& worker = space.worker;
  const auto [shakes, seconds] = std::pair(worker.statistics().shakes, worker.run().seconds());
  variable_neighbourhood_search(annealing);
  worker.note_annealing(worker.statistics().shakes - shakes, worker.run().seconds() - seconds);
  space.plan.set_reward_factor(1);
  control.forget_haste();
  return annealing.best();
}

double typical_leg(const Instance& instance, const VehicleRoutes& routes) {
  const DistanceUnit unit(instance);
  const std::vector<Stop>& stops = instance.problem().stops;
  std::vector<double> legs;
  for (const Route& route : routes) {
    for (std::size_t next = 1; next < route.size(); ++next) {
      const auto [from, to] = std::pair(route[next - 1], route[next]);
      if (!stops[from].is_depot && !stops[to].is_depot) legs.push_back(unit.distance(from, to));
    }
  }
  const auto ordinary =
      static_cast<double>(instance.ordinary_bound()) / static_cast<double>(unit.unit());
  std::erase_if(legs, [&](double leg) { return leg == 0 || leg > ordinary; });
  if (legs.empty()) return std::max(1.0, ordinary / 4);
  // The longest few are capped: one may stand for a road that does not exist.
  std::ranges::sort(legs);
  const double cap = legs[(legs.size() - 1) * 19 / 20];
  const auto add = [&](double sum, double leg) { return sum + std::min(leg, cap); };
  return dearness_by_balance(instance, routes) *
         std::accumulate(legs.begin(), legs.end(), 0.0, add) / static_cast<double>(legs.size());
}

double affordable_heat(double shakes_per_node) {
  return std::clamp(std::sqrt(shakes_per_node / 200), 0.05, 1.2);
}

}  // namespace ruta
