#pragma once

#include <chrono>
#include <iosfwd>
#include <string>
#include <vector>

#include "ruta/experiment/campaign.hpp"
#include "ruta/experiment/store.hpp"

namespace ruta::experiment {

/// Tells how far a campaign is: a line for each run, or on a terminal one line that is rewritten.
class ProgressLog {
 public:
  ProgressLog(const std::vector<Trial>& trials, int jobs, std::ostream& log, bool terminal);

  void finished(const Trial& trial, const Result& result);
  /// Keeps a terminal's line alive. `under_way` is the time spent so far on the unfinished runs.
  void tick(double under_way);
  void close();

 private:
  [[nodiscard]] std::string status() const;

  std::ostream& log_;
  bool terminal_;
  int jobs_;
  int total_;
  int done_ = 0;
  double under_way_ = 0;
  // A run is expected to take its time limit, or if it has none, as long as those before it.
  double limited_seconds_left_ = 0;
  int unlimited_left_ = 0;
  int unlimited_done_ = 0;
  double unlimited_seconds_done_ = 0;
  std::chrono::steady_clock::time_point shown_;
};

}  // namespace ruta::experiment
