#pragma once

#include <cstdint>
#include <functional>

namespace ruta::routing {

/// Asks whether to stop once per so much work: promptly on long routes, hardly ever on short ones.
class StopPoll {
 public:
  explicit StopPoll(const std::function<bool()>& should_stop) : should_stop_(should_stop) {}

  /// Counts work, in arcs looked at. Once true, it stays true.
  bool stop_after(std::int64_t work) {
    work_ += work;
    if (work_ >= work_between_polls) {
      work_ = 0;
      stopped_ = stopped_ || (should_stop_ && should_stop_());
    }
    return stopped_;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  static constexpr std::int64_t work_between_polls = 20'000;

  const std::function<bool()>& should_stop_;
  std::int64_t work_ = 0;
  bool stopped_ = false;
};

}  // namespace ruta::routing
