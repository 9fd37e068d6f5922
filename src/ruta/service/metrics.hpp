#pragma once

#include <array>
#include <map>
#include <mutex>
#include <string>

namespace ruta::service {

/// Counts requests, for Prometheus. Any thread may call.
class Metrics {
 public:
  /// `route` is one of a few fixed texts.
  void note(std::string_view route, int status, double seconds);
  [[nodiscard]] std::string text(int jobs_queued, int jobs_running) const;

 private:
  static constexpr std::array bounds{0.005, 0.025, 0.1, 0.5, 2.5, 10.0, 60.0, 600.0};

  struct OfRoute {
    std::map<int, std::int64_t> by_status;
    std::array<std::int64_t, bounds.size()> within{};
    std::int64_t count = 0;
    double seconds = 0;
  };

  mutable std::mutex mutex_;
  std::map<std::string, OfRoute> routes_;
};

}  // namespace ruta::service
