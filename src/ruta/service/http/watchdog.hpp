#pragma once

#include <chrono>
#include <condition_variable>
#include <list>
#include <map>
#include <mutex>
#include <thread>

#include "ruta/system/process.hpp"

namespace ruta::service {

/// Shuts the connections of slow clients. A limit on silence would not do, since a byte now and
/// then defeats it.
class Watchdog {
 public:
  explicit Watchdog(double seconds);

  /// The client has its time again, from now.
  void expect(int socket);
  /// It is the server's turn, or the socket is about to be closed.
  void release(int socket);
  /// Reads on for a while after the socket is closed. Otherwise a client that is still sending
  /// gets a reset in place of its refusal.
  void linger(int socket);

 private:
  using Clock = std::chrono::steady_clock;

  void look();

  Clock::duration patience_;
  std::mutex mutex_;
  std::map<int, Clock::time_point> deadlines_;
  std::list<std::pair<Descriptor, Clock::time_point>> lingering_;
  std::jthread thread_;
};

}  // namespace ruta::service
