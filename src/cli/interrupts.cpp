#include "interrupts.hpp"

#include <semaphore.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>

namespace ruta::cli {
namespace {

// A signal handler may not request a stop, but it may wake a thread that does.
sem_t wake_up;
std::atomic<int> last_signal;

void on_signal(int signal) {
  last_signal = signal;
  sem_post(&wake_up);
}

void set_handler(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
  if (std::signal(SIGHUP, handler) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // Under nohup.
}

/// False if the thread was woken to finish.
bool await_signal(const std::stop_token& finished) {
  while (sem_wait(&wake_up) != 0 && errno == EINTR) {
  }
  return !finished.stop_requested();
}

}  // namespace

Interrupts::Interrupts() {
  sem_init(&wake_up, 0, 0);
  watcher_ = std::jthread([this](const std::stop_token& finished) { watch(finished); });
  set_handler(on_signal);
}

Interrupts::~Interrupts() {
  // The handlers stay, so that a late signal cannot change the exit status of a finished run.
  watcher_.request_stop();
  sem_post(&wake_up);
}

void Interrupts::watch(const std::stop_token& finished) {
  if (!await_signal(finished)) return;
  stop_.request_stop();
  // timeout(1) and job schedulers may deliver one request twice, to the process and to its group.
  const auto patient_until = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  while (await_signal(finished)) {
    if (std::chrono::steady_clock::now() < patient_until) continue;
    set_handler(SIG_DFL);
    std::raise(last_signal);
  }
}

}  // namespace ruta::cli
