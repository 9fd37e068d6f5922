#pragma once

#include <stop_token>
#include <thread>

namespace ruta::cli {

/// Makes SIGINT, SIGTERM and SIGHUP request a stop instead of ending the process.
/// Another signal, a second or more after the first, does end it. One per process.
class Interrupts {
 public:
  Interrupts();
  ~Interrupts();

  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

 private:
  void watch(const std::stop_token& finished);

  std::stop_source stop_;
  std::jthread watcher_;
};

}  // namespace ruta::cli
