#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ruta/system/process.hpp"

namespace ruta::experiment {

/// How a process ended.
struct Ending {
  std::optional<int> exit_status;  ///< Nothing if a signal ended it.
  std::string description;         ///< "exit status 2", "signal 11 (Segmentation fault)".
  std::string last_words;          ///< The last line of its standard error.
  double seconds = 0;
};

/// A `ruta solve` process. It writes into a scratch folder, so that nothing partial lies among the
/// records. Destruction ends the process and removes the folder.
class ChildSolve {
 public:
  /// Throws InputError if the program cannot be started.
  ChildSolve(const std::filesystem::path& program, const std::vector<std::string>& arguments);
  ~ChildSolve();
  ChildSolve(const ChildSolve&) = delete;
  ChildSolve(ChildSolve&&) = delete;
  ChildSolve& operator=(const ChildSolve&) = delete;
  ChildSolve& operator=(ChildSolve&&) = delete;

  /// Does not wait. Gives the ending once.
  std::optional<Ending> poll();
  [[nodiscard]] double seconds() const;
  [[nodiscard]] std::filesystem::path record_file() const { return folder_ / "record.json"; }

 private:
  std::filesystem::path folder_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::optional<Process> process_;
};

}  // namespace ruta::experiment
