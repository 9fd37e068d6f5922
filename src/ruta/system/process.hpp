#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ruta {

/// Another program, run with no shell and no input. Destruction ends it.
class Process {
 public:
  struct Ending {
    std::optional<int> exit_status;  ///< Nothing if a signal ended it.
    std::string description;         ///< "exit status 2", "signal 11 (Segmentation fault)".
  };

  /// Its two streams go to these files. Throws InputError if it cannot be started.
  Process(std::vector<std::string> command, const std::filesystem::path& output,
          const std::filesystem::path& errors);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Does not wait. Gives the ending once.
  std::optional<Ending> poll();
  /// The bytes that it holds now; 0 where the system does not say.
  [[nodiscard]] std::size_t memory() const;

 private:
  pid_t id_ = 0;  ///< 0 once it has ended.
};

/// A new folder that only this user may enter. Throws InputError.
std::filesystem::path make_scratch_folder();

}  // namespace ruta
