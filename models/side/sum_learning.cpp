#include "ruta/models/side/sum_learning.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <bitset>
#include <boost/dynamic_bitset.hpp>
#include <map>
#include <random>

namespace ruta::models {
namespace {

constexpr std::size_t most_samples = 1024;
constexpr double most_misfit = 0.03;  ///< Of the limit.

/// A vehicle that is nearly full. A stop that is neither free nor barred is aboard.
struct Sample {
  Route riders;
  boost::dynamic_bitset<> free;  // These two by stop.
  boost::dynamic_bitset<> barred;

  /// Under one limit on a sum, the fuller vehicle bars all that the other does.
  [[nodiscard]] bool crosses(const Sample& other) const {
    return barred.intersects(other.free) && free.intersects(other.barred);
  }
};

/// Fills a vehicle at random, again and again, and reads from the domains who still fits.
class Sampler {
 public:
  Sampler(const SideRoot& root, int vehicle, Statistics& statistics)
      : root_(root), vehicle_(vehicle), statistics_(statistics) {
    const Probe empty(root, statistics);
    std::ranges::copy_if(root.watched, std::back_inserter(stops_),
                         [&](int stop) { return empty.may_serve(vehicle, stop); });
  }

  [[nodiscard]] const Route& stops() const { return stops_; }
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }

  /// False if what it sees is no limit on a sum.
  bool fill_once() {
    constexpr std::size_t most_riders = 500;
    Probe probe(root_, statistics_);
    Route left = stops_;
    Route riders;
    while (!left.empty()) {
      std::swap(left[random_() % left.size()], left.back());
      riders.push_back(left.back());
      left.pop_back();
      probe.put(vehicle_, riders.back());
      if (!probe.propagate() || riders.size() > most_riders) return false;
      std::erase_if(left, [&](int stop) { return !probe.may_serve(vehicle_, stop); });
      if (left.size() + riders.size() < stops_.size() && !add_sample(riders, left)) return false;
    }
    return riders.size() < stops_.size();
  }

 private:
  bool add_sample(const Route& riders, const Route& left) {
    constexpr std::size_t most_compared = 40;
    if (samples_.size() == most_samples) return true;
    Sample sample{riders, boost::dynamic_bitset<>(root_.vehicle_of.size())};
    sample.barred = sample.free;
    for (const int stop : stops_) sample.barred.set(stop);
    for (const int stop : riders) sample.barred.reset(stop);
    for (const int stop : left) sample.free.set(stop);
    sample.barred -= sample.free;
    for (std::size_t back = 1; back <= std::min(most_compared, samples_.size()); ++back) {
      if (sample.crosses(samples_[samples_.size() - back])) return false;
    }
    samples_.push_back(std::move(sample));
    return true;
  }

  const SideRoot& root_;
  int vehicle_;
  Statistics& statistics_;
  Route stops_;
  std::vector<Sample> samples_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
};

/// The stops that no sample tells apart, the lightest first.
Routes classes_of(const Sampler& sampler) {
  constexpr std::size_t most_yardsticks = 400;
  const Route& stops = sampler.stops();
  std::vector<std::bitset<most_samples>> free(stops.size());
  std::vector<std::bitset<most_samples>> barred(stops.size());
  for (std::size_t index = 0; index < stops.size(); ++index) {
    for (std::size_t number = 0; const Sample& sample : sampler.samples()) {
      free[index][number] = sample.free[stops[index]];
      barred[index][number++] = sample.barred[stops[index]];
    }
  }
  std::map<int, Route> by_rank;
  for (std::size_t index = 0; index < stops.size(); ++index) {
    int rank = 0;
    for (std::size_t other = 0; other < stops.size(); other += 1 + stops.size() / most_yardsticks) {
      rank += static_cast<int>((barred[index] & free[other]).any()) -
              static_cast<int>((free[index] & barred[other]).any());
    }
    by_rank[rank].push_back(stops[index]);
  }
  Routes classes;
  for (auto& [rank, members] : by_rank) classes.push_back(std::move(members));
  return classes;
}

/// A linear programme for the classes' shares of the limit. It seeks the widest margin between the
/// sets that fit and those that do not.
class WeightFit {
 public:
  explicit WeightFit(const Routes& classes)
      : classes_(classes), margin_(static_cast<int>(classes.size())) {
    for (int number = 0; number < margin_; ++number) {
      for (const int stop : classes[number]) class_of_[stop] = number;
      if (number > 0) add_row({{number, 1}, {number - 1, -1}}, 0, COIN_DBL_MAX);
    }
  }

  void add(const Sample& sample) {
    std::map<int, double> fitting;
    for (const int stop : sample.riders) ++fitting[class_of_[stop]];
    std::map<int, double> too_much = fitting;
    int heaviest_free = nowhere;
    int lightest_barred = margin_ - 1;
    for (const auto& [stop, number] : class_of_) {
      if (sample.free[stop]) heaviest_free = std::max(heaviest_free, number);
      if (sample.barred[stop]) lightest_barred = std::min(lightest_barred, number);
    }
    if (heaviest_free != nowhere) ++fitting[heaviest_free];
    ++too_much[lightest_barred];
    fitting[margin_] = 1;
    too_much[margin_] = -1;
    add_row(fitting, -COIN_DBL_MAX, 1);
    add_row(too_much, 1, COIN_DBL_MAX);
  }

  std::optional<Conflict> solve() {
    constexpr int most_pivots = 5000;
    ClpSimplex programme;
    programme.setLogLevel(0);
    programme.loadProblem(rows_, nullptr, nullptr, nullptr, least_.data(), most_.data());
    programme.setColumnBounds(margin_, -1, 1);
    programme.setObjectiveCoefficient(margin_, -1);
    programme.setMaximumIterations(most_pivots);
    programme.dual();
    const std::span<const double> shares(programme.getColSolution(), margin_ + 1);
    if (!programme.isProvenOptimal() || shares.back() < -most_misfit) return std::nullopt;
    return as_conflict(shares);
  }

 private:
  void add_row(const std::map<int, double>& terms, double least, double most) {
    std::vector<int> columns;
    std::vector<double> factors;
    for (const auto& [column, factor] : terms) {
      columns.push_back(column);
      factors.push_back(factor);
    }
    rows_.appendRow(static_cast<int>(terms.size()), columns.data(), factors.data());
    least_.push_back(least);
    most_.push_back(most);
  }

  /// Where the fit is not exact, the limit errs on the side of leaving the verdict to Gecode.
  [[nodiscard]] Conflict as_conflict(std::span<const double> shares) const {
    double total = 0;
    for (const auto& [stop, number] : class_of_) total += shares[number];
    const double scale = Conflict::typical_weight * static_cast<double>(class_of_.size()) / total;
    Conflict sum{.parts = classes_,
                 .limit = static_cast<int>(scale * (1 + std::max(0.0, -shares.back())))};
    for (int number = 0; number < margin_; ++number)
      sum.weights.push_back(static_cast<int>(std::lround(scale * shares[number])));
    return sum;
  }

  const Routes& classes_;
  int margin_;  ///< Its column, which follows those of the classes.
  std::map<int, int> class_of_;
  CoinPackedMatrix rows_{false, 1, 0};  ///< By row, with room to grow.
  std::vector<double> least_;
  std::vector<double> most_;
};

}  // namespace

std::optional<Conflict> learn_sum(const SideRoot& root, int vehicle, const Effort& effort,
                                  Statistics& statistics) {
  Sampler sampler(root, vehicle, statistics);
  for (std::size_t left = std::clamp<std::size_t>(2'000'000 / root.size, 60, most_samples);
       left > 0 && sampler.samples().size() < most_samples; --left) {
    if (!sampler.fill_once() || (effort.should_stop && effort.should_stop())) return std::nullopt;
  }
  const Routes classes = classes_of(sampler);
  WeightFit fit(classes);
  for (const Sample& sample : sampler.samples()) fit.add(sample);
  return fit.solve();
}

bool sum_holds_on(const SideRoot& root, int vehicle, const Conflict& sum, Statistics& statistics) {
  constexpr int fillings = 6;
  Sampler sampler(root, vehicle, statistics);
  for (int filling = 0; filling < fillings; ++filling) {
    if (!sampler.fill_once()) return false;
  }
  return std::ranges::all_of(sampler.samples(), [&](const Sample& sample) {
    const int aboard = sum.weight_of(sample.riders);
    return aboard <= sum.limit && std::ranges::none_of(sampler.stops(), [&](int stop) {
             return sample.barred[stop] &&
                    aboard + sum.weight_of({&stop, 1}) < (1 - most_misfit) * sum.limit;
           });
  });
}

}  // namespace ruta::models
