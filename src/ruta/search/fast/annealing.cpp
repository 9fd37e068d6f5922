#include "ruta/search/fast/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "ruta/search/controller.hpp"
#include "ruta/search/fast/capacity_evaluator.hpp"
#include "ruta/search/fast/string_removal.hpp"
#include "ruta/search/fast/tail_exchange.hpp"

namespace ruta {
namespace {

/// A copy of the plan that is brought up to date by copying only the trips that changed.
class Snapshot {
 public:
  explicit Snapshot(const Plan& plan) : plan_(plan) {}

  void take() {
    trips_.resize(plan_.slots());
    for (int trip = 0; trip < plan_.slots(); ++trip) {
      if (trips_[trip].version != plan_[trip].version) trips_[trip] = plan_[trip];
    }
    cost_ = plan_.length();
  }

  [[nodiscard]] std::optional<Candidate> candidate() const {
    if (trips_.empty()) return std::nullopt;
    Candidate candidate{.cost = cost_};
    for (const Trip& trip : trips_) {
      if (!trip.empty()) candidate.routes.push_back(trip.nodes());
    }
    return candidate;
  }

 private:
  const Plan& plan_;
  std::vector<Trip> trips_;
  Cost cost_ = 0;
};

class Annealing {
 public:
  Annealing(Workbench& bench, ExcessPrice& price, const Schedule& schedule)
      : bench_(bench),
        plan_(bench.plan),
        worker_(bench.worker),
        options_(bench.worker.run().options()),
        price_(price),
        schedule_(schedule),
        first_fraction_(bench.worker.fraction()),
        tails_(bench),
        exchanges_tails_(TailExchange::applies(bench.network, bench.worker.model())),
        check_interval_(check_interval(bench)),
        best_(bench.plan),
        published_(schedule.publish_below) {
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
    if (shakes_ % publish_interval == 0) publish();
    worker_.run().report(worker_.statistics().shakes);
    return fraction < schedule_.until && progress_ < 1;
  }

  bool shake(int /*neighbourhood*/) {
    ++shakes_;
    ++worker_.statistics().shakes;
    Random& random = worker_.random();
    // Drawing the threshold first lets reinsertion give up as soon as it is passed.
    limit_ = static_cast<double>(plan_.length()) +
             price_.value() * static_cast<double>(plan_.excess()) -
             temperature_ * std::log(random.unit());
    seed_ = next_seed();
    removed_.clear();
    const double draw = exchanges_tails_ ? random.unit() : 1;
    if (draw < split_share) {
      tails_.split_at(seed_);
    } else if (draw < split_share + exchange_share) {
      tails_.exchange_near(seed_);
    }
    remove_strings(bench_.network, plan_, random, seed_, removed_);
    return true;
  }

  void descend() {
    accepted_ = bench_.pool && bench_.pool->has_space()
                    ? bench_.pool->place_all(removed_, seed_, price_.value(), limit_)
                    : bench_.reinserter->place_all(removed_, price_.value(), limit_);
  }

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
  // Of the shakes that begin by cutting a trip in two, or by exchanging tails.
  static constexpr double split_share = 0.01;
  static constexpr double exchange_share = 0.3;
  static constexpr std::int64_t publish_interval = 1 << 14;

  /// Shakes between looks at the clock, a power of two. They are slow without tables, or through
  /// Gecode.
  static std::int64_t check_interval(Workbench& bench) {
    return bench.network.is_tabulated() && !bench.worker.model().has_side_constraints() ? 64 : 1;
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
    if (schedule_.ignore_start && progress_ < 0.5) return;
    const auto rank = bench_.rank(plan_.used(), plan_.length());
    constexpr double last_stretch = 0.8;
    if (rank >= best_rank_ && !(schedule_.unfinished && progress_ > last_stretch)) return;
    best_rank_ = rank;
    best_.take();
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
    Routes routes = whole ? plan_.routes() : Routes{};
    if (!whole) {
      for (const int trip : plan_.touched()) routes.push_back(plan_[trip].nodes());
    }
    routes = bench_.network.to_stops(std::move(routes));
    const bool admitted =
        whole ? worker_.model().admits(routes) : worker_.model().admits_routes(routes);
    if (!admitted && accepted_ && plan_.excess() == 0) {
      throw std::logic_error("Gecode rejects a shake that the search took for feasible");
    }
  }

  Workbench& bench_;
  Plan& plan_;
  Worker& worker_;
  const Options& options_;
  ExcessPrice& price_;
  Schedule schedule_;
  double first_fraction_;
  TailExchange tails_;
  bool exchanges_tails_;
  std::int64_t check_interval_;
  std::int64_t shakes_ = 0;
  double progress_ = 0;
  double temperature_ = 0;
  double limit_ = 0;
  bool accepted_ = false;
  int sweep_ = 0;
  int seed_ = 0;
  std::vector<int> removed_;
  Snapshot best_;
  std::pair<int, Cost> best_rank_{most_stops, no_limit};
  std::optional<std::pair<int, Cost>> published_;
};

}  // namespace

std::optional<Candidate> anneal(Workbench& bench, ExcessPrice& price, const Schedule& schedule) {
  Annealing annealing(bench, price, schedule);
  variable_neighbourhood_search(annealing);
  return annealing.best();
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
  return std::clamp(std::sqrt(shakes_per_node / 400), 0.05, 1.5);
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
