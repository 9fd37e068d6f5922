#include "ruta/search/gap.hpp"

#include <future>

#include "ruta/bound/lower_bound.hpp"
#include "ruta/evaluation/vehicle_route.hpp"
#include "ruta/problem/checker.hpp"

namespace ruta {
namespace {

/// An annealed search must know how long it has, and nobody knows when the proof will be done. So
/// it is run again and again, from the best plan and for longer each time.
class Rounds {
 public:
  Rounds(Run& run, const std::function<void(Run&)>& search)
      : run_(run),
        search_(search),
        is_repeatable_(run.options().preset == Preset::fast && !run.options().iterations) {
    constexpr double seconds_per_customer = 0.004;
    const double customers = static_cast<double>(run.instance().customers().size());
    next_seconds_ = std::min(seconds_per_customer * customers, 0.04 * run.seconds_left());
    if (customers > 20'000) next_seconds_ = 0.5 * run.seconds_left();
  }

  [[nodiscard]] bool has_more() const { return (!has_run_ || is_repeatable_) && !run_.expired(); }
  [[nodiscard]] double seconds_with_next() const { return seconds_ + next_seconds_; }
  [[nodiscard]] double seconds() const { return seconds_; }
  /// Of the time, where the search and the bound take turns.
  [[nodiscard]] double share() const { return has_gained_ ? 0.3 : 0.12; }
  void take_the_rest() { next_seconds_ = unlimited; }

  void run_next(int threads) {
    constexpr double growth = 4;
    const double began = run_.seconds();
    has_run_ = true;
    // A last round that would leave a scrap of time takes that too.
    const bool is_last = !is_repeatable_ || run_.seconds_left() < 1.3 * next_seconds_;
    const std::optional<Rank> before = run_.has_plan() ? std::optional(run_.rank()) : std::nullopt;
    run_.run_round(threads, is_last ? unlimited : next_seconds_, search_);
    has_gained_ = !before || run_.rank() < *before;
    seconds_ += run_.seconds() - began;
    next_seconds_ *= growth;
  }

 private:
  Run& run_;
  const std::function<void(Run&)>& search_;
  bool is_repeatable_;
  bool has_run_ = false;
  bool has_gained_ = true;  ///< In the last round.
  double next_seconds_;
  double seconds_ = 0;
};

/// One attempt at a proof. It ends if a plan comes that is better in more than its cost.
class ProofAttempt : public Incumbent {
 public:
  /// `rounds` is null if the search has threads of its own.
  ProofAttempt(Run& run, Rounds* rounds)
      : run_(run),
        rounds_(rounds),
        rank_(run.rank()),
        model_(run.instance(), run.options().model, statistics_) {}

  std::string hold() {
    const double began = run_.seconds();
    const double searched = rounds_ != nullptr ? rounds_->seconds() : 0;
    BoundOptions options{run_.options().fewest_vehicles ? rank_.routes : run_.fleet(),
                         run_.options().gap.value_or(0) / 100};
    options.side = run_.side_features();
    std::string remark = seek_bound(run_.instance(), options, *this, model_, statistics_);
    statistics_.bound_seconds =
        run_.seconds() - began - (rounds_ != nullptr ? rounds_->seconds() - searched : 0);
    run_.add_work(statistics_);
    return remark;
  }

  [[nodiscard]] bool is_outdated() const { return run_.rank().routes != rank_.routes; }

  Routes plan() override { return run_.plan(); }
  double cost() override { return run_.rank().cost - least_side_cost_; }
  void raise_bound(double bound) override {
    run_.raise_bound(bound + least_side_cost_, rank_.routes);
  }

  bool offer(const Routes& routes, const std::vector<int>& kinds) override {
    const auto solution =
        checked_solution(run_.instance(), routes, kinds, run_.options().initial.value_or(Routes{}));
    if (!solution) return true;
    const SideFinding found =
        model_.side().judge(by_kind(run_.instance(), *solution), run_.confirming_effort());
    if (found.is_admitted()) run_.offer(*solution, run_.iterations(), found.cost);
    return found.verdict != Verdict::unknown;
  }

  bool should_stop() override {
    if (rounds_ != nullptr && rounds_->has_more() &&
        rounds_->seconds_with_next() <=
            rounds_->share() * (run_.seconds() + rounds_->seconds_with_next() - rounds_->seconds()))
      rounds_->run_next(1);
    run_.report(run_.iterations());
    return run_.expired() || is_outdated();
  }

 private:
  Run& run_;
  Rounds* rounds_;
  Rank rank_;
  Statistics statistics_;
  CapacityModel model_;
  /// The bound is on the rest of the cost.
  double least_side_cost_ = model_.side().traits().least_cost.value_or(0);
};

/// Returns a sentence if it stops short.
std::string work_on_bound(Run& run, Rounds* rounds) {
  if (!run.has_plan()) return {};
  if (run.rank().missed > 0)
    return "there is no lower bound, as it is not known how much of this day could be served";
  if (!side_traits(run.options().model).least_cost)
    return "there is no lower bound, as it is not known how low the side constraints' cost can go";
  while (true) {
    ProofAttempt attempt(run, rounds);
    std::string remark = attempt.hold();
    if (run.expired() || !attempt.is_outdated()) return remark;
  }
}

std::string bound_beside_search(Run& run, Rounds& rounds) {
  const auto guarded = [&run](const auto& work) {
    try {
      return work();
    } catch (...) {
      run.abandon();
      throw;
    }
  };
  std::future<std::string> remark =
      std::async(std::launch::async, guarded, [&run] { return work_on_bound(run, nullptr); });
  guarded([&] {
    while (rounds.has_more()) {
      const bool is_alone = remark.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
      if (is_alone) rounds.take_the_rest();
      rounds.run_next(run.options().threads - (is_alone ? 0 : 1));
    }
  });
  return remark.get();
}

}  // namespace

void close_gap(Run& run, const std::function<void(Run&)>& search) {
  Rounds rounds(run, search);
  const int threads = run.options().threads;
  rounds.run_next(threads);
  // The bound starts from a plan that serves all, so the search has up to half the time to find
  // one.
  while (rounds.has_more() &&
         (!run.has_plan() ||
          (run.rank().missed > 0 && rounds.seconds_with_next() < run.seconds_left())))
    rounds.run_next(threads);
  if (run.is_settled()) return;
  const std::string remark =
      threads > 1 ? bound_beside_search(run, rounds) : work_on_bound(run, &rounds);
  if (!remark.empty()) run.note(remark);
  rounds.take_the_rest();
  if (rounds.has_more()) rounds.run_next(threads);
}

}  // namespace ruta
