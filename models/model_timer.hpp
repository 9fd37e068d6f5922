#pragma once

#include <chrono>
#include <cstdint>

namespace ruta::models {

/// Adds its lifetime, times a weight, to a total. With a weight of 0 it reads no clock.
class ModelTimer {
 public:
  explicit ModelTimer(double& total, int weight = 1) : total_(total), weight_(weight) {
    if (weight_ > 0) start_ = std::chrono::steady_clock::now();
  }
  ModelTimer(const ModelTimer&) = delete;
  ModelTimer& operator=(const ModelTimer&) = delete;
  ~ModelTimer() {
    if (weight_ == 0) return;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start_;
    total_ += weight_ * taken.count();
  }

 private:
  double& total_;
  int weight_;
  std::chrono::steady_clock::time_point start_;
};

/// Reading the clock costs a tenth of a small query, so after the first few only a sample is timed.
inline int sampling_weight(std::int64_t query) {
  constexpr int all_timed = 1024;
  constexpr int period = 17;
  if (query < all_timed) return 1;
  return query % period == 0 ? period : 0;
}

}  // namespace ruta::models
