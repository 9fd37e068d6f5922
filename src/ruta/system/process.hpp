#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ruta {

/// The bytes that a process holds now; 0 where the system does not say.
std::size_t resident_memory(pid_t process);

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// Another program, run with no shell. Destruction ends it.
class Process {
 public:
  struct Ending {
    std::optional<int> exit_status;  ///< Nothing if a signal ended it.
    std::string description;         ///< "exit status 2", "signal 11 (Segmentation fault)".
  };

  /// It has no input, and its two streams go to these files. Throws InputError if it cannot be
  /// started.
  Process(std::vector<std::string> command, const std::filesystem::path& output,
          const std::filesystem::path& errors);
  /// Its input is this socket, and what it prints goes to standard error. A terminal's Ctrl-C does
  /// not reach it.
  Process(std::vector<std::string> command, const Descriptor& socket);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Does not wait. Gives the ending once.
  std::optional<Ending> poll();
  [[nodiscard]] std::size_t memory() const { return resident_memory(id_); }

 private:
  pid_t id_ = 0;  ///< 0 once it has ended.
};

/// A new folder that only this user may enter. Throws InputError.
std::filesystem::path make_scratch_folder();

}  // namespace ruta
