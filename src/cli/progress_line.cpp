#include "progress_line.hpp"

#include <fmt/format.h>

#include <memory>

#include "console.hpp"
#include "ruta/api/summary.hpp"

namespace ruta::cli {
namespace {

constexpr double seconds_between_log_lines = 10;

}  // namespace

ProgressLine::ProgressLine() : live_(on_terminal()), next_log_seconds_(seconds_between_log_lines) {}

void ProgressLine::show(const Progress& progress) {
  show(progress.seconds, api::describe_progress(progress));
}

void ProgressLine::show(double seconds, const std::string& text) {
  if (live_) {
    show_status(text);
    showing_ = true;
  } else if (seconds >= next_log_seconds_) {
    tell(text);
    next_log_seconds_ = seconds + seconds_between_log_lines;
  }
}

std::function<void(std::string_view, double)> show_fetching(bool quiet) {
  if (quiet) return {};
  return [line = std::make_shared<ProgressLine>(), began = std::chrono::steady_clock::now()](
             std::string_view what, double share) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
    line->show(taken.count(), fmt::format("{:3.0f}%  of the {}", 100 * share, what));
    if (share >= 1) line->wipe();
  };
}

void ProgressLine::wipe() {
  if (showing_) show_status("");
  showing_ = false;
}

}  // namespace ruta::cli
