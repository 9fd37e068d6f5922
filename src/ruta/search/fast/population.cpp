#include "ruta/search/fast/population.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <deque>
#include <numeric>

#include "ruta/search/fast/annealing.hpp"
#include "ruta/search/fast/graft.hpp"

namespace ruta {
namespace {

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
    found(size_for(shakes_per_node));
    const std::size_t founders = members_.size();
    const double from = crew_.fraction();
    if (TUNE(LOG, 0) > 0) { std::fprintf(stderr, "leg %.1f spn %.0f price %.3f founders", leg_, shakes_per_node, prices_[0].value()); for (auto& m : members_) std::fprintf(stderr, " %ld/%zu", m.cost, m.routes.size()); std::fprintf(stderr, "\n"); }
    while (crew_.fraction() < 1) {
      cull(founders, (crew_.fraction() - from) / (1 - from));
      breed();
    }
    if (TUNE(LOG, 0) > 0) { std::fprintf(stderr, "children %d wins %d end", children_, wins_); for (auto& m : members_) std::fprintf(stderr, " %ld/%zu", m.cost, m.routes.size()); std::fprintf(stderr, "\n"); }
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
    std::vector<Candidate> results(crew_.size(), best_);
    crew_.share(crew_.size(), [&](int index, int /*task*/) {
      results[index] = cool(index, {.hot = 0.3 * leg_, .cold = 0.03 * leg_, .until = from + 0.02 * (1 - from)});
    });
    for (const Candidate& result : results) keep_if_best(result);
    leg_ = typical_leg(run_.instance(), network_.to_stops(best_.routes));
    const auto shakes = static_cast<double>(worker.statistics().shakes - shakes_before);
    const double now = worker.fraction();
    return crew_.size() * shakes * (1 - now) / std::max(1e-9, now - from) / network_.size();
  }

  [[nodiscard]] int size_for(double shakes_per_node) const {
    const double wanted = TUNE(POP, 1200) / network_.size() * std::sqrt(shakes_per_node / 25'000);
    const int size = static_cast<int>(std::clamp(std::round(wanted), TUNE(POPMIN, 2), 40.0));
    return (size + crew_.size() - 1) / crew_.size() * crew_.size();
  }

  void found(int size) {
    const double from = crew_.fraction();
    const int rounds = size / crew_.size();
    const double span = TUNE(FOUND, 0.5) * (1 - from) / rounds;
    members_.resize(size);
    crew_.share(size, [&](int worker, int member) {
      const int round = member / crew_.size();
      members_[member] = cool(worker, {.hot = TUNE(HOT, 1) * leg_, .cold = TUNE(COLD, 0.05) * leg_,
                                       .until = from + (round + 1) * span});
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
  void cull(std::size_t founders, double progress) {
    const double wanted = static_cast<double>(founders) * (1 - TUNE(CULL, 0.7) * progress);
    while (static_cast<double>(members_.size()) > std::max({wanted + 0.5, 2.0, 1.0 * crew_.size()})) {
      members_.erase(std::ranges::max_element(members_, {}, [this](const Candidate& member) { return rank(member); }));
    }
  }

  /// Each worker improves a member of its own, reading the others as they were.
  void breed() {
    std::vector<int> order(members_.size());
    std::iota(order.begin(), order.end(), 0);
    crew_[0].random().shuffle(order);
    std::vector<Candidate> improved(crew_.size());
    crew_.share(crew_.size(), [&](int worker, int /*task*/) { improved[worker] = improve(worker, order[worker]); });
    for (int worker = 0; worker < crew_.size(); ++worker) {
      members_[order[worker]] = std::move(improved[worker]);
      keep_if_best(members_[order[worker]]);
    }
  }

  Candidate improve(int worker, int member) {
    Workbench& bench = *benches_[worker];
    Random& random = bench.worker.random();
    Candidate stock = members_[member];
    const auto per_node = static_cast<std::int64_t>(TUNE(EFFORT, 60));
    for (std::int64_t left = per_node * std::min(network_.size(), 500); left > 0;) {
      const int others = static_cast<int>(members_.size()) - 1;
      const int donor = (member + 1 + random.below(std::max(1, others))) % (others + 1);
      std::vector<int> changed = graft(bench, stock.routes, members_[donor].routes, fleet(), prices_[worker].value());
      double hot = TUNE(CHOT, 0.25);
      if (changed.empty()) {
        bench.load(stock.routes, fleet());
        const std::span<const int> region = network_.neighbours(1 + random.below(network_.size() - 1));
        changed.assign(region.begin(), region.end());
        hot = TUNE(MHOT, 0.5);
      }
      const std::int64_t shakes = per_node * (1 + std::ssize(changed));
      left -= shakes;
      std::optional<Candidate> child = anneal(bench, prices_[worker],
          {.hot = hot * leg_, .cold = TUNE(CCOLD, 0.03) * leg_, .shakes = shakes, .focus = changed});
      ++children_;
      if (!child || rank(*child) >= rank(stock)) continue;
      ++wins_;
      polish(bench, *child);
      stock = std::move(*child);
    }
    return stock;
  }

  void polish(Workbench& bench, Candidate& candidate) {
    if (TUNE(LR, 1) == 0) return;
    for (Route& route : candidate.routes) {
      Route stops = network_.to_stops(route);
      if (!bench.worker.reorder(stops)) continue;
      candidate.cost -= network_.length(route);
      route = network_.to_nodes(std::move(stops));
      candidate.cost += network_.length(route);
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
  int children_ = 0, wins_ = 0;
};

}  // namespace

void evolve_population(Crew& crew, const Routes& start) {
  Population(crew, start).evolve();
}

}  // namespace ruta
