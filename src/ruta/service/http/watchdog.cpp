#include "ruta/service/http/watchdog.hpp"

#include <fcntl.h>
#include <sys/socket.h>

#include <cerrno>

namespace ruta::service {

Watchdog::Watchdog(double seconds)
    : patience_(
          duration_cast<Clock::duration>(std::chrono::duration<double>(std::min(seconds, 1e6)))),
      thread_([this](const std::stop_token& stop) {
        for (; !stop.stop_requested(); look())
          std::this_thread::sleep_for(std::chrono::milliseconds(20));
      }) {}

void Watchdog::expect(int socket) {
  const std::scoped_lock lock(mutex_);
  deadlines_[socket] = Clock::now() + patience_;
}

void Watchdog::release(int socket) {
  const std::scoped_lock lock(mutex_);
  deadlines_.erase(socket);
}

void Watchdog::linger(int socket) {
  constexpr std::size_t most_lingering = 64;
  const std::scoped_lock lock(mutex_);
  if (lingering_.size() < most_lingering)
    lingering_.emplace_back(fcntl(socket, F_DUPFD_CLOEXEC, 0),
                            Clock::now() + std::chrono::seconds(5));
}

void Watchdog::look() {
  constexpr std::size_t most_discarded = 1 << 24;
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  for (const auto& [socket, deadline] : deadlines_) {
    if (now > deadline) shutdown(socket, SHUT_RDWR);
  }
  lingering_.remove_if([&](const auto& it) {
    const ssize_t got = recv(it.first.get(), nullptr, most_discarded, MSG_DONTWAIT | MSG_TRUNC);
    return got == 0 || (got < 0 && errno != EAGAIN) || now > it.second;
  });
}

}  // namespace ruta::service
