#include "ruta/search/fast/population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ruta/search/fast/annealing.hpp"
#include "ruta/search/fast/graft.hpp"

namespace ruta {
namespace {

/// Temperatures, in typical legs.
struct Cooling {
  double hot;
  double cold;
};

constexpr Cooling pilot_cooling{0.3, 0.03};
constexpr double founders_cold = 0.06;
constexpr Cooling child_cooling{0.12, 0.03};
constexpr Cooling reheating{0.4, 0.03};

// Shares of the run.
constexpr double pilot_share = 0.02;
constexpr double founders_share = 0.5;
constexpr double lone_founder_share = 0.94;

// How often the search should be feasible. Members that are allowed different amounts of overload
// settle on different packings, which is what grafting needs.
constexpr double least_feasible_share = 0.03;
constexpr double most_feasible_share = 0.35;
constexpr double child_feasible_share = 0.2;

constexpr int child_shakes_per_node = 40;

class Population {
 public:
  Population(Crew& crew, const Routes& start)
      : crew_(crew),
        run_(crew[0].run()),
        network_(run_.instance(), start),
        leg_(typical_leg(run_.instance(), start)) {
    for (int index = 0; index < crew.size(); ++index) {
      benches_.push_back(std::make_unique<Workbench>(network_, crew[index]));
      prices_.push_back(first_price(crew[index], leg_));
    }
    best_.routes = network_.to_nodes(start);
    for (const Route& route : best_.routes) best_.cost += network_.length(route);
  }

  void evolve() {
    const double shakes_per_node = pilot();
    const int founders = size_for(shakes_per_node);
    const double hot = affordable_heat(shakes_per_node / founders);
    anneal_apart(founders, {hot, std::min(hot / 2, founders_cold)},
                 founders == 1 ? lone_founder_share : founders_share);
    for (ExcessPrice& price : prices_) price.aim_at(child_feasible_share);
    const double from = crew_.fraction();
    while (crew_.fraction() < 1) {
      cull(founders, (crew_.fraction() - from) / (1 - from));
      breed();
    }
  }

 private:
  [[nodiscard]] std::pair<int, Cost> rank(const Candidate& candidate) const {
    return benches_[0]->rank(candidate);
  }

  [[nodiscard]] int fleet() const {
    return run_.options().fewest_vehicles ? static_cast<int>(best_.routes.size()) : run_.fleet();
  }

  /// A short annealing that finds the scales of price and temperature. Returns how many shakes for
  /// each customer the whole crew can expect to make.
  double pilot() {
    Worker& worker = crew_[0];
    const double from = worker.fraction();
    const std::int64_t shakes_before = worker.statistics().shakes;
    anneal_apart(crew_.size(), pilot_cooling, pilot_share);
    leg_ = typical_leg(run_.instance(), network_.to_stops(best_.routes));
    const auto shakes = static_cast<double>(worker.statistics().shakes - shakes_before);
    const double now = worker.fraction();
    return crew_.size() * shakes * (1 - now) / std::max(1e-9, now - from) / network_.size();
  }

  /// A large problem gains more from one slow cooling than from several quick ones.
  [[nodiscard]] int size_for(double shakes_per_node) const {
    const double wanted =
        10 * std::sqrt(shakes_per_node) / network_.size() * std::max(1.0, 500.0 / network_.size());
    const double affordable = std::clamp(shakes_per_node / 200, 1.0, 40.0);
    const int size = static_cast<int>(std::clamp(std::round(wanted), 1.0, affordable));
    return (size + crew_.size() - 1) / crew_.size() * crew_.size();
  }

  /// Makes this many members, in a share of what is left of the run.
  void anneal_apart(int size, Cooling cooling, double share) {
    const double from = crew_.fraction();
    const int turns = size / crew_.size();
    members_.resize(size);
    crew_.share(size, [&](int worker, int member) {
      const int turn = member / crew_.size();
      const double until = from + share * (1 - from) * (turn + 1) / turns;
      prices_[worker].aim_at(
          std::lerp(least_feasible_share, most_feasible_share, (member + 0.5) / size));
      members_[member] =
          cool(worker, {.hot = cooling.hot * leg_, .cold = cooling.cold * leg_, .until = until});
    });
    for (const Candidate& member : members_) keep_if_best(member);
  }

  /// Anneals the best solution. What it finds, not where it began, is returned if possible.
  Candidate cool(int worker, Schedule schedule) {
    Workbench& bench = *benches_[worker];
    bench.load(best_.routes, fleet());
    schedule.publish_below = rank(best_);
    schedule.ignore_start = true;
    Candidate result = anneal(bench, prices_[worker], schedule).value_or(best_);
    polish(bench, result);
    return result;
  }

  /// The population shrinks as the run goes on, so that the last effort goes to the best.
  void cull(int founders, double progress) {
    const double wanted = founders * (1 - 0.7 * progress);
    while (static_cast<double>(members_.size()) >
           std::max({wanted + 0.5, 2.0, 1.0 * crew_.size()})) {
      members_.erase(std::ranges::max_element(
          members_, {}, [this](const Candidate& member) { return rank(member); }));
    }
  }

  /// Each worker improves a member of its own, reading the others as they were.
  void breed() {
    std::vector<int> order(members_.size());
    std::iota(order.begin(), order.end(), 0);
    crew_[0].random().shuffle(order);
    std::vector<Candidate> improved(crew_.size());
    crew_.share(crew_.size(), [&](int worker, int /*task*/) {
      improved[worker] = improve(worker, order[worker]);
    });
    for (int worker = 0; worker < crew_.size(); ++worker) {
      members_[order[worker]] = std::move(improved[worker]);
      keep_if_best(members_[order[worker]]);
    }
  }

  Candidate improve(int worker, int member) {
    Workbench& bench = *benches_[worker];
    Candidate stock = members_[member];
    // A quota of shakes, not of children, keeps the threads in step.
    const std::int64_t quota = std::int64_t{child_shakes_per_node} * std::min(network_.size(), 500);
    for (std::int64_t spent = 0; spent < quota && bench.worker.fraction() < 1;) {
      const auto [changed, cooling] = conceive(worker, stock, member);
      const std::int64_t shakes = child_shakes_per_node * (1 + std::ssize(changed));
      spent += shakes;
      std::optional<Candidate> child = anneal(bench, prices_[worker],
                                              {.hot = cooling.hot * leg_,
                                               .cold = cooling.cold * leg_,
                                               .shakes = shakes,
                                               .focus = changed});
      if (!child || rank(*child) >= rank(stock)) continue;
      polish(bench, *child);
      stock = std::move(*child);
    }
    return stock;
  }

  /// Puts a child on the workbench, and says where and how to anneal it. Where the parents agree,
  /// it is the stock itself with one region to be reheated.
  std::pair<std::vector<int>, Cooling> conceive(int worker, const Candidate& stock, int member) {
    Workbench& bench = *benches_[worker];
    Random& random = bench.worker.random();
    if (const auto size = static_cast<int>(members_.size()); size > 1) {
      const Candidate& donor = members_[(member + 1 + random.below(size - 1)) % size];
      std::vector<int> changed =
          graft(bench, stock.routes, donor.routes, fleet(), prices_[worker].value());
      if (!changed.empty()) return {std::move(changed), child_cooling};
    }
    bench.load(stock.routes, fleet());
    const std::span<const int> region = network_.neighbours(1 + random.below(network_.size() - 1));
    return {{region.begin(), region.end()}, reheating};
  }

  static void polish(Workbench& bench, Candidate& candidate) {
    for (Route& route : candidate.routes) {
      Route stops = bench.network.to_stops(route);
      if (!bench.worker.reorder(stops)) continue;
      candidate.cost -= bench.network.length(route);
      route = bench.network.to_nodes(std::move(stops));
      candidate.cost += bench.network.length(route);
    }
  }

  void keep_if_best(const Candidate& candidate) {
    if (rank(candidate) >= rank(best_)) return;
    best_ = candidate;
    crew_[0].publish(network_.to_stops(best_.routes));
  }

  Crew& crew_;
  Run& run_;
  Network network_;
  double leg_;
  std::vector<std::unique_ptr<Workbench>> benches_;
  std::vector<ExcessPrice> prices_;
  std::vector<Candidate> members_;
  Candidate best_;
};

}  // namespace

void evolve_population(Crew& crew, const Routes& start) {
  Population(crew, start).evolve();
}

}  // namespace ruta
