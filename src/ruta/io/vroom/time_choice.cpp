#include <ClpSimplex.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "ruta/io/vroom/schedule.hpp"

namespace ruta::vroom {
namespace {

/// A linear programme in which each stage may begin anywhere from the first to the last of a range
/// of its windows, and pays for being outside. Where one falls between two, its range is split.
///
/// Each row is a difference of two times, so optimal times are whole ticks, and weights that exceed
/// the number of stages rank the three aims.
class TimeChoice {
 public:
  explicit TimeChoice(std::vector<Stage>& stages)
      : stages_(stages), count_(static_cast<int>(stages.size())) {
    for (const Stage& stage : stages) {
      ranges_.push_back({0, stage.windows.size() - 1});
      if (origin_ == 0) origin_ = std::max(stage.windows[0].opens, stage.step.forced.opens);
    }
    programme_.setLogLevel(0);
    programme_.scaling(0);
    programme_.resize(0, 2 * count_);
    for (int index = 0; index < count_; ++index) add_stage(index);
    add_drives();
  }

  bool choose() {
    const auto is_void = [](const Stage& it) {
      return it.step.forced.opens > it.step.forced.closes;
    };
    if (std::ranges::none_of(stages_, is_void)) branch();
    if (!best_) return false;
    prefer_start_from(first_opening(stages_));
    return true;
  }

 private:
  /// The time outside windows, the length of the day, and the sum of the times.
  using Merit = std::array<double, 3>;

  struct Range {
    std::size_t first;
    std::size_t last;
  };

  void prefer_start_from(double seconds) {
    const Window forced = stages_[0].step.forced;
    if (static_cast<double>(stages_[0].begins) >= seconds * ticks_per_second ||
        seconds == unlimited || seconds > forced.closes)
      return;
    programme_.setColumnLower(0, ticks(seconds));
    best_->back() = unlimited;
    branch();
  }

  /// Counted from a time near the route's, since Unix times in ticks would swamp the tolerances.
  [[nodiscard]] double ticks(double seconds) const {
    return seconds == unlimited ? COIN_DBL_MAX : (seconds - origin_) * ticks_per_second;
  }

  void add_row(int one, int other, double sign, double least) {
    const std::array columns{one, other};
    const std::array signs{1.0, sign};
    programme_.addRow(2, columns.data(), signs.data(), least, COIN_DBL_MAX);
  }

  /// Column `index` is when it begins, and `count_` further on is by how much that is outside.
  void add_stage(int index) {
    const Window forced = stages_[index].step.forced;
    const double day = count_ + 1;
    programme_.setColumnBounds(index, ticks(forced.opens), ticks(forced.closes));
    programme_.setObjectiveCoefficient(index,
                                       index == 0 ? -day : (index + 1 == count_ ? day + 1 : 1));
    programme_.setObjectiveCoefficient(count_ + index, 2 * day + 1);
    add_row(count_ + index, index, 1, 0);
    add_row(count_ + index, index, -1, 0);
    set_range(index, ranges_[index]);
  }

  void set_range(int index, Range range) {
    ranges_[index] = range;
    programme_.setRowLower(2 * index, ticks(stages_[index].windows[range.first].opens));
    programme_.setRowLower(2 * index + 1, -ticks(stages_[index].windows[range.last].closes));
  }

  /// A break may come anywhere along its leg.
  void add_drives() {
    int from = 0;
    Ticks work = 0;
    for (int index = 1; index < count_; ++index) {
      add_row(index, index - 1, -1, static_cast<double>(stages_[index - 1].work()));
      work += stages_[index - 1].work();
      if (is_pause(stages_[index])) continue;
      add_row(index, from, -1, static_cast<double>(work + stages_[index].drive));
      from = index;
      work = 0;
    }
  }

  void branch() {
    constexpr int most_nodes = 50'000;
    if (++nodes_ > most_nodes && best_) return;
    programme_.primal();
    if (!programme_.isProvenOptimal()) return;
    std::vector<double> times(programme_.getColSolution(), programme_.getColSolution() + count_);
    for (double& time : times) time = std::round(time);
    Merit merit{0, times.back() - times.front(), 0};
    for (int index = 1; index < count_; ++index) merit[2] += times[index];
    for (int index = 0; index < count_; ++index)
      merit[0] += std::round(programme_.getColSolution()[count_ + index]);
    if (best_ && merit >= *best_) return;
    for (int index = 0; index < count_; ++index) {
      if (split_at_gap(index, times[index])) return;
    }
    best_ = merit;
    for (int index = 0; index < count_; ++index)
      stages_[index].begins = std::llround(times[index] + origin_ * ticks_per_second);
  }

  /// False if the time is in no gap between the windows of the stage's range.
  bool split_at_gap(int index, double time) {
    const Windows& windows = stages_[index].windows;
    const Range whole = ranges_[index];
    for (std::size_t before = whole.first; before < whole.last; ++before) {
      if (time <= ticks(windows[before].closes) || time >= ticks(windows[before + 1].opens))
        continue;
      // Waiting is the likelier way out.
      for (const Range half : {Range{before + 1, whole.last}, Range{whole.first, before}}) {
        set_range(index, half);
        branch();
      }
      set_range(index, whole);
      return true;
    }
    return false;
  }

  std::vector<Stage>& stages_;
  int count_;
  double origin_ = 0;
  std::vector<Range> ranges_;
  ClpSimplex programme_;
  std::optional<Merit> best_;
  int nodes_ = 0;
};

}  // namespace

bool choose_times(std::vector<Stage>& stages) {
  return TimeChoice(stages).choose();
}

}  // namespace ruta::vroom
