#include "ruta/service/work/worker_pool.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <system_error>

#include "ruta/system/process.hpp"

namespace ruta::service {

class WorkerPool::WorkerProcess {
 public:
  explicit WorkerProcess(const std::vector<std::string>& command) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw std::system_error(errno, std::generic_category());
    socket_ = Descriptor(ends[0]);
    // A worker that is frozen in the middle of a frame must not hold a thread for good.
    const timeval patience{.tv_sec = 30};
    for (const int direction : {SO_RCVTIMEO, SO_SNDTIMEO})
      setsockopt(socket_.get(), SOL_SOCKET, direction, &patience, sizeof patience);
    process_.emplace(command, Descriptor(ends[1]));
  }

  bool has_ended() { return process_->poll().has_value(); }

  Answer run(const Call& call, const Supervision& supervision, double seconds) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::seconds time_to_stop(10);
    const auto limit = Clock::now() + std::chrono::duration<double>(seconds - call.seconds_spent);
    std::optional<Clock::time_point> stopped;
    Answer answer;
    for (bool is_open = send_call(socket_.get(), call); is_open;) {
      const Urge urge = supervision.urge();
      if (urge == Urge::abandon) return refusal(499, "abandoned", "nobody waits for the answer");
      if (!stopped && (urge == Urge::stop || Clock::now() > limit)) {
        stopped = Clock::now();
        send_frame(socket_.get(), Frame::Kind::stop, "");
      }
      if (stopped && Clock::now() > *stopped + time_to_stop)
        return refusal(504, "timed_out", "the work did not end when it was asked to");
      if (pollfd ready{socket_.get(), POLLIN}; poll(&ready, 1, 20) <= 0) continue;
      std::optional<Frame> frame = receive_frame(socket_.get());
      if (!frame) break;
      if (frame->kind == Frame::Kind::body) return {answer.status, std::move(frame->content)};
      if (frame->kind == Frame::Kind::status) {
        answer.status = std::stoi(frame->content);
      } else if (supervision.on_news) {
        supervision.on_news(std::move(*frame));
      }
    }
    return refusal(500, "crashed", "the process that worked on this ended with " + ending());
  }

 private:
  std::string ending() {
    for (int look = 0; look < 100; ++look) {
      if (const auto ending = process_->poll()) return ending->description;
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return "no answer";
  }

  Descriptor socket_;
  std::optional<Process> process_;
};

WorkerPool::WorkerPool(const Settings& settings)
    : settings_(settings), starter_([this](const std::stop_token& stop) { keep_spares(stop); }) {}

WorkerPool::~WorkerPool() = default;

void WorkerPool::keep_spares(const std::stop_token& stop) {
  constexpr std::size_t wanted = 3;
  std::unique_lock lock(mutex_);
  while (taken_.wait(lock, stop, [&] { return spares_.size() < wanted; }) &&
         !stop.stop_requested()) {
    lock.unlock();
    std::unique_ptr<WorkerProcess> spare;
    try {
      spare = std::make_unique<WorkerProcess>(settings_.worker_command);
    } catch (const std::exception&) {
      std::this_thread::sleep_for(std::chrono::seconds(1));  // The next call reports the cause.
    }
    lock.lock();
    if (spare) spares_.push_back(std::move(spare));
  }
}

std::unique_ptr<WorkerPool::WorkerProcess> WorkerPool::take() {
  std::unique_lock lock(mutex_);
  taken_.notify_one();
  while (!spares_.empty()) {
    std::unique_ptr<WorkerProcess> spare = std::move(spares_.front());
    spares_.pop_front();
    if (!spare->has_ended()) return spare;
  }
  lock.unlock();
  return std::make_unique<WorkerProcess>(settings_.worker_command);
}

Answer WorkerPool::run(const Call& call, const Supervision& supervision) {
  try {
    return take()->run(call, supervision, settings_.seconds);
  } catch (const std::exception& error) {
    return refusal(no_worker, "no_worker", error.what());
  }
}

}  // namespace ruta::service
