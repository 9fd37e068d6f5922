#pragma once

#include <functional>
#include <stop_token>

#include "ruta/api/loading.hpp"
#include "ruta/search/solve.hpp"

namespace ruta::api {

struct Result {
  Record record;                       ///< With all options, and the readers' remarks.
  std::vector<std::string> notes;      ///< The search's own.
  std::vector<std::string> warnings;   ///< That arose after the search.
  std::vector<std::string> unwritten;  ///< A message for each output that could not be written.
  std::string failure;                 ///< Why there is no plan; else empty.
};

struct Watcher {
  ProgressCallback on_progress;
  /// Called the first time that a plan cannot be saved along the way.
  std::function<void(const std::vector<std::string>&)> on_unsaved;
};

/// One search. It prints nothing, and throws InputError or InfeasibleError.
class Job {
 public:
  /// Checks the outputs and reads the starting plan. The problem must outlive it.
  Job(const LoadedProblem& problem, Request request);

  [[nodiscard]] const Request& request() const { return request_; }
  /// The problem's, with remarks on the options and the starting plan.
  [[nodiscard]] const Reading& reading() const { return reading_; }

  [[nodiscard]] Result run(const Watcher& watcher, const std::stop_token& stop) const;
  /// What the result would be if the search were stopped now.
  [[nodiscard]] Record record_so_far(const Progress& progress) const;

 private:
  [[nodiscard]] Record annotated(Record record) const;
  [[nodiscard]] Record search(const ProgressCallback& on_progress,
                              const std::stop_token& stop) const;

  const Instance& instance_;
  Request request_;
  Reading reading_;
};

/// A warning for each option that is set, but has no effect with the others.
std::vector<std::string> idle_options(const Options& search);

bool shows_a_map(const std::filesystem::path& file);
/// Fetches the shapes of the plan's legs, if there is a routing server and the record lacks them. A
/// failure costs only those, and is returned as a warning.
std::vector<std::string> add_shapes(Record& record, const Instance& instance,
                                    const Request& request, const std::stop_token& stop);

}  // namespace ruta::api
