#include "ruta/experiment/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "ruta/problem/wording.hpp"

namespace ruta::experiment {
namespace {

constexpr const char* erase_line = "\r\033[K";
constexpr std::chrono::milliseconds redraw_interval{500};

std::string clock_time(double seconds) {
  const auto whole = std::llround(std::clamp(seconds, 0.0, 1e12));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string verdict(const Result& result) {
  if (result.solved()) {
    return "cost " + format_cost(result.record.cost);
  }
  return name_of(result.outcome) + (result.message.empty() ? "" : ": " + result.message);
}

}  // namespace

ProgressLog::ProgressLog(const std::vector<Trial>& trials, int jobs, std::ostream& log,
                         bool terminal)
    : log_(log), terminal_(terminal), jobs_(jobs), total_(static_cast<int>(trials.size())) {
  for (const Trial& trial : trials) {
    limited_seconds_left_ += trial.time_limit.value_or(0);
    unlimited_left_ += trial.time_limit ? 0 : 1;
  }
}

void ProgressLog::finished(const Trial& trial, const Result& result) {
  ++done_;
  under_way_ -= std::min(under_way_, result.wall_seconds);
  if (trial.time_limit) {
    limited_seconds_left_ -= *trial.time_limit;
  } else {
    --unlimited_left_;
    ++unlimited_done_;
    unlimited_seconds_done_ += result.wall_seconds;
  }
  if (!terminal_ || !result.answered()) {
    close();
    log_ << fmt::format("[{}] {}: {}\n", status(), trial.label(), verdict(result)) << std::flush;
  }
}

void ProgressLog::tick(double under_way) {
  under_way_ = under_way;
  const auto now = std::chrono::steady_clock::now();
  if (terminal_ && now - shown_ >= redraw_interval) {
    shown_ = now;
    log_ << erase_line << status() << std::flush;
  }
}

void ProgressLog::close() {
  if (terminal_) {
    log_ << erase_line << std::flush;
  }
}

std::string ProgressLog::status() const {
  if (unlimited_left_ > 0 && unlimited_done_ == 0) {
    return fmt::format("{}/{}, time left unknown", done_, total_);
  }
  const double usual = unlimited_seconds_done_ / std::max(1, unlimited_done_);
  const double work = limited_seconds_left_ + usual * unlimited_left_ - under_way_;
  return fmt::format("{}/{}, {} left", done_, total_,
                     clock_time(work / std::clamp(total_ - done_, 1, jobs_)));
}

}  // namespace ruta::experiment
