#include "ruta/search/fast/strategy/tolerance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ruta {
namespace {

/// The grades of a route of no length, and of one of the mean length.
constexpr int least_grade = 4;
constexpr int usual_grade = 20;
constexpr int most_grade = 1000;

}  // namespace

bool Tolerance::suits(Worker& worker, const VehicleRoutes& routes, double shakes_per_stop) {
  const Run& run = worker.run();
  return worker.uses(Lever::tolerance) && std::ssize(routes) >= tuning::many_routes &&
         shakes_per_stop >= 15 && !run.options().fewest_vehicles &&
         !worker.model().has_side_constraints() && !run.features().has(Feature::balance);
}

Tolerance::Tolerance(Workspace& space, PenaltyControl& control, CoolingStage stage)
    : space_(space),
      plan_(space.plan),
      control_(control),
      stage_(stage),
      grades_(!plan_.is_limited()),
      progress_(stage.from),
      is_suspect_(2 * space.network.size() + 1) {
  for (int route = 1; route < plan_.slots(); ++route) note(route);
  if (grades_) grade_all();
}

void Tolerance::advance(double progress, std::int64_t shakes, bool has_feasible_plan) {
  const double now = std::lerp(stage_.from, stage_.to, progress);
  const bool is_urgent = now > tuning::last_chance && !has_feasible_plan;
  if ((shakes < next_look_ && !is_urgent) || now >= 1) return;
  const double before = std::exchange(progress_, now);
  if (shakes >= next_look_) {
    next_look_ = shakes + space_.network.size() / 4;
    if (grades_ && now < tuning::pressing_from) grade_all();
    steer(before);
  }
  if (is_urgent)
    control_.escalate(plan_.broken_limits(), std::pow((1 - before) / (1 - now), tuning::urgency),
                      false);
  PenaltyWeights weights = control_.weights();
  if (grades_) weights[Limit::overload] /= usual_grade;
  space_.set_weights(weights);
}

void Tolerance::steer(double before) {
  constexpr double pace = 30;  // The most powers of e by which a weight moves in a whole cooling.
  const double at_first =
      tuning::routes_tolerated + space_.parameters.share_tolerated * plan_.used();
  const double wanted = 0.5 + at_first * positive_part(1 - progress_ / tuning::tolerance_until);
  const double step = std::min(pace * (progress_ - before), 0.2);
  const ByLimit<double> found = breaches();
  for (int limit = 0; limit < limit_count; ++limit) {
    // A barred leg is no near miss, so hardly any is tolerated.
    const double allowed = limit == static_cast<int>(Limit::barred) ? 0.01 : wanted;
    const double error = std::min((found[limit] - allowed) / (allowed + 1), 1.0);
    control_.adjust(static_cast<Limit>(limit), std::exp(step * error));
  }
  hold_overload_above_cost();
}

/// Otherwise one route could take all the others' loads, and pay less than they cost.
void Tolerance::hold_overload_above_cost() {
  constexpr double margin = 1.5;
  const Load capacity = std::max<Load>(1, space_.network.load_unit().largest_capacity());
  const double least = margin * mean_length() / static_cast<double>(capacity);
  control_.adjust(Limit::overload, std::max(1.0, least / control_.weights()[Limit::overload]));
}

double Tolerance::mean_length() const {
  return std::max(1.0, static_cast<double>(plan_.length()) / std::max(1, plan_.used()));
}

/// By limit, how many routes break it. One that is far over counts for several.
ByLimit<double> Tolerance::breaches() const {
  constexpr double legs_per_breach = 6;
  ByLimit<double> found{};
  for (const int route : suspects_) {
    Excess excess = plan_.is_limited() ? plan_.finding(route).excess : Excess{};
    excess[Limit::overload] = plan_.overload(route) / plan_.vehicle(route).grade;
    for (int limit = 0; limit < limit_count; ++limit) {
      const double legs =
          control_.first_weight(limit) * static_cast<double>(excess[limit]) / control_.leg();
      if (excess[limit] > 0) found[limit] += std::max(1.0, legs / legs_per_breach);
    }
  }
  return found;
}

void Tolerance::grade_all() {
  int most = usual_grade;
  for (int route = 1; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route)) continue;
    plan_.set_grade(route, grade_of(route));
    most = std::max(most, plan_.vehicle(route).grade);
  }
  // A route that is opened may go anywhere.
  for (int route = no_route; route < plan_.slots(); ++route) {
    if (!plan_.is_used(route)) plan_.set_grade(route, most);
  }
  plan_.commit();
}

int Tolerance::grade_of(int route) const {
  Cost length = plan_[plan_.vehicle(route).last].leaving;
  for (int node = plan_.vehicle(route).first; !plan_.is_depot(node); node = plan_[node].after)
    length += plan_[node].arriving;
  const double grade =
      std::lerp(least_grade, usual_grade, static_cast<double>(length) / mean_length());
  return static_cast<int>(std::min<double>(grade, most_grade));
}

bool Tolerance::regrade_touched() {
  bool has_risen = false;
  for (const int route : grades_ ? plan_.touched() : std::span<const int>{}) {
    if (plan_.overload(route) == 0) continue;
    // Small changes would only make the plan's value restless.
    const int grade = grade_of(route);
    if (4 * grade <= 5 * plan_.vehicle(route).grade) continue;
    plan_.set_grade(route, grade);
    has_risen = true;
  }
  return has_risen;
}

/// Drives the overload on until it meets room, where a higher weight for all would open a route.
void Tolerance::press(int route) {
  const int grade = plan_.vehicle(route).grade;
  if (grade >= most_grade || space_.random.below(5) != 0) return;
  plan_.set_grade(route, grade + 1 + grade / 20);
  plan_.commit();
}

bool Tolerance::breaks_any(int route) const {
  return plan_.overload(route) > 0 || plan_.has_penalty(route);
}

void Tolerance::note(int route) {
  if (is_suspect_[route] != 0 || !breaks_any(route)) return;
  is_suspect_[route] = 1;
  suspects_.push_back(route);
}

void Tolerance::note_touched() {
  for (const int route : plan_.touched()) note(route);
}

/// Late in a cooling few routes break a limit, and a sweep alone would seldom come by.
int Tolerance::draw_seed() {
  Random& random = space_.random;
  if (progress_ < 0.5 || random.unit() >= tuning::most_focus * (2 * progress_ - 1)) return 0;
  while (!suspects_.empty()) {
    std::swap(suspects_[random.below(static_cast<int>(suspects_.size()))], suspects_.back());
    const int route = suspects_.back();
    if (breaks_any(route)) {
      if (grades_ && progress_ > tuning::pressing_from) press(route);
      int node = plan_.vehicle(route).first;
      for (int step = random.below(plan_.head(plan_.vehicle(route).last).stops); step > 0; --step)
        node = plan_[node].after;
      return space_.network.is_customer(node) ? node : 0;
    }
    is_suspect_[route] = 0;
    suspects_.pop_back();
  }
  return 0;
}

}  // namespace ruta
