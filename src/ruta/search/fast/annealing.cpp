#include "ruta/search/fast/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>

#include "ruta/search/controller.hpp"
#include "ruta/search/fast/capacity_evaluator.hpp"
#include "ruta/search/fast/linked/linked_shake.hpp"
#include "ruta/search/fast/plan_shake.hpp"
#include "ruta/search/fast/snapshot.hpp"

namespace ruta {
namespace {

/// The steps of the controller. `Shake` is PlanShake or LinkedShake.
template <class Shake>
class Annealing {
 public:
  Annealing(Workbench& bench, ExcessPrice& price, const Schedule& schedule)
      : bench_(bench),
        shake_(bench),
        plan_(shake_.plan()),
        worker_(bench.worker),
        options_(bench.worker.run().options()),
        price_(price),
        schedule_(schedule),
        first_fraction_(bench.worker.fraction()),
        check_interval_(check_interval(bench)),
        published_(schedule.publish_below) {
    keep_if_best();
    shake_.set_price(price_.value());
    shake_.settle(schedule.focus);
    keep_if_best();
  }

  static int neighbourhoods() { return 1; }

  bool begin_iteration() {
    if ((shakes_ & (check_interval_ - 1)) != 0) return true;
    const double fraction = worker_.fraction();
    progress_ =
        schedule_.shakes > 0
            ? static_cast<double>(shakes_) / static_cast<double>(schedule_.shakes)
            : (fraction - first_fraction_) / std::max(1e-12, schedule_.until - first_fraction_);
    temperature_ = schedule_.hot * std::pow(schedule_.cold / schedule_.hot, progress_);
    shake_.set_price(price_.value());
    if (shakes_ % publish_interval == 0) publish();
    worker_.run().report(worker_.statistics().shakes);
    return fraction < schedule_.until && progress_ < 1 && keeps_up();
  }

  bool shake(int /*neighbourhood*/) {
    ++shakes_;
    ++worker_.statistics().shakes;
    shake_.ruin(next_seed());
    return true;
  }

  /// Drawing the threshold first lets reinsertion give up as soon as it is passed.
  void descend() { accepted_ = shake_.recreate(-temperature_ * std::log(worker_.random().unit())); }

  bool move_or_not() {
    if (options_.cp_check != CpCheck::incumbent) consult_gecode();
    if (accepted_) {
      plan_.commit();
      keep_if_best();
    } else {
      plan_.undo();
    }
    price_.observe(plan_.excess() == 0);
    return false;
  }

  [[nodiscard]] std::optional<Candidate> best() const { return best_.candidate(); }

 private:
  static constexpr std::int64_t publish_interval = 1 << 14;

  /// Shakes between looks at the clock, a power of two. They are slow without tables, or through
  /// Gecode.
  static std::int64_t check_interval(Workbench& bench) {
    return bench.network.is_tabulated() && !bench.worker.model().has_side_constraints() ? 16 : 1;
  }

  /// Sweeps the nodes in order: the next is near the last, and finds its distances in the cache.
  int next_seed() {
    const std::span<const int> focus = schedule_.focus;
    const int count = focus.empty() ? bench_.network.size() - 1 : static_cast<int>(focus.size());
    if (++sweep_ >= count) sweep_ = 0;
    return focus.empty() ? 1 + sweep_ : focus[sweep_];
  }

  void keep_if_best() {
    if (plan_.excess() > 0) return;
    if (options_.fewest_vehicles) plan_.set_fleet(plan_.used());
    const auto rank = bench_.rank(plan_.used(), plan_.length());
    const bool saves_vehicle = published_ && rank.first < published_->first;
    if (schedule_.ignore_start && progress_ < 0.5 && !saves_vehicle) return;
    constexpr double last_stretch = 0.8;
    if (rank >= best_rank_ && !(schedule_.unfinished && progress_ > last_stretch)) return;
    best_rank_ = rank;
    best_.take(plan_);
  }

  bool keeps_up() {
    if (schedule_.race == nullptr || stage_ == Race::stages) return true;
    if (progress_ < Race::progress_at(stage_)) return true;
    const double excess = price_.value() * static_cast<double>(plan_.excess());
    return schedule_.race->clears(stage_++, static_cast<double>(plan_.length()) + excess);
  }

  void publish() {
    if (!published_ || best_rank_ >= *published_) return;
    published_ = best_rank_;
    if (const auto candidate = best()) worker_.publish(bench_.network.to_stops(candidate->routes));
  }

  /// For --cp-check moves and accepted. A partial allocation can only be asked about by route.
  void consult_gecode() {
    if (!accepted_ && options_.cp_check == CpCheck::accepted) return;
    const bool whole = options_.cp_scope == CpScope::full && accepted_ &&
                       bench_.network.size() == bench_.network.instance().size();
    std::vector<int> trips(plan_.touched().begin(), plan_.touched().end());
    for (int trip = 0; whole && trip < plan_.slots(); ++trip) trips.push_back(trip);
    Routes routes;
    for (const int trip : std::set(trips.begin(), trips.end())) routes.push_back(plan_.nodes(trip));
    if (whole) std::erase(routes, Route{});
    routes = bench_.network.to_stops(std::move(routes));
    const bool admitted =
        whole ? worker_.model().admits(routes) : worker_.model().admits_routes(routes);
    if (!admitted && accepted_ && plan_.excess() == 0) {
      throw std::logic_error("Gecode rejects a shake that the search took for feasible");
    }
  }

  Workbench& bench_;
  Shake shake_;
  typename Shake::PlanType& plan_;
  Worker& worker_;
  const Options& options_;
  ExcessPrice& price_;
  Schedule schedule_;
  double first_fraction_;
  std::int64_t check_interval_;
  std::int64_t shakes_ = 0;
  double progress_ = 0;
  double temperature_ = 0;
  bool accepted_ = false;
  int sweep_ = 0;
  int stage_ = 0;
  Snapshot best_;
  std::pair<int, Cost> best_rank_{most_stops, no_limit};
  std::optional<std::pair<int, Cost>> published_;
};

template <class Shake>
std::optional<Candidate> anneal_with(Workbench& bench, ExcessPrice& price,
                                     const Schedule& schedule) {
  Annealing<Shake> annealing(bench, price, schedule);
  variable_neighbourhood_search(annealing);
  return annealing.best();
}

}  // namespace

std::optional<Candidate> anneal(Workbench& bench, ExcessPrice& price, const Schedule& schedule) {
  return LinkedShake::applies(bench) ? anneal_with<LinkedShake>(bench, price, schedule)
                                     : anneal_with<PlanShake>(bench, price, schedule);
}

double typical_leg(const Instance& instance, const Routes& routes) {
  std::vector<double> legs;
  for (const Route& route : routes) {
    for (std::size_t next = 1; next < route.size(); ++next) {
      legs.push_back(static_cast<double>(instance.distance(route[next - 1], route[next])));
    }
  }
  std::erase(legs, 0.0);
  if (legs.empty()) return std::max(1.0, static_cast<double>(instance.length(routes.front())) / 2);
  // The longest few are capped: one may stand for a road that does not exist.
  std::ranges::sort(legs);
  const double cap = legs[(legs.size() - 1) * 19 / 20];
  const auto add = [&](double sum, double leg) { return sum + std::min(leg, cap); };
  return std::accumulate(legs.begin(), legs.end(), 0.0, add) / static_cast<double>(legs.size());
}

double affordable_heat(double shakes_per_node) {
  return std::clamp(std::sqrt(shakes_per_node / 200), 0.05, 1.2);
}

ExcessPrice first_price(Worker& worker, double leg) {
  // Gecode's model, which decides side constraints, allows no overload.
  if (worker.model().has_side_constraints()) return {};
  const Instance& instance = worker.run().instance();
  const bool in_load_units = CapacityEvaluator::suffices(instance) && instance.dimensions() == 1;
  const double limit = in_load_units ? static_cast<double>(instance.capacity(0)) : 1e6;
  constexpr double legs_per_full_load = 30;
  return ExcessPrice(legs_per_full_load * leg / std::max(1.0, limit));
}

}  // namespace ruta
