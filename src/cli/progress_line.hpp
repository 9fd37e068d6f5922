#pragma once

#include <functional>
#include <string>

#include "ruta/search/solve.hpp"

namespace ruta::cli {

/// Shows a search's progress on standard error: one live line on a terminal, and otherwise a line
/// now and then, as suits a log.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { wipe(); }

  void show(const Progress& progress);
  void show(double seconds, const std::string& text);
  /// Makes room for a message.
  void wipe();

 private:
  bool live_;
  bool showing_ = false;
  double next_log_seconds_;
};

/// Shows the share of a routing server's matrices that has come, likewise.
std::function<void(std::string_view, double)> show_fetching(bool quiet);

}  // namespace ruta::cli
