#pragma once

#include <string>
#include <vector>

#include "ruta/io/read.hpp"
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
std::function<void(double)> show_fetching(bool quiet);

/// "X-n101-k25: 100 customers, capacity 206", then a line each on its depot, columns and units.
std::string describe_problem(const Instance& instance, const Reading& reading);

/// A line for each of the first routes, by the user's ids.
std::string describe_routes(const Instance& instance, const Routes& routes);

/// The cost, the effort and what is proved, for a run that found a solution.
std::string describe_result(const Record& record);
/// The distance driven, and how many vehicles of each row of the fleet have a route.
std::string describe_use(const Instance& instance, const Routes& routes);

/// One line on why there is no solution, with the record's notes.
std::string describe_failure(const Record& record);

/// A line for each reason.
std::vector<std::string> describe_unserved(const Instance& instance, const Record& record);

/// To end the message that there is no solution.
std::string advice_on_failure(const Instance& instance, const Options& options);

}  // namespace ruta::cli
