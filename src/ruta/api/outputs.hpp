#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "ruta/search/solve.hpp"

namespace ruta::api {

/// One that cannot be written never keeps the others from being written. Returns a message for
/// each that failed.
std::vector<std::string> write_all(const std::vector<std::filesystem::path>& files,
                                   const Instance& instance, const Record& record);

/// Without pipes and devices, which cannot take back what they were sent.
std::vector<std::filesystem::path> replaceable(std::vector<std::filesystem::path> files);

/// Decides when a new best plan is worth saving in the course of a run.
class SavingPace {
 public:
  /// The first is due after so many seconds.
  explicit SavingPace(double first = least_pause) : due_(first) {}

  /// `save` returns whether it succeeded.
  void save_if_due(const Progress& progress, const std::function<bool()>& save);

 private:
  static constexpr double least_pause = 1;

  double due_;
  double saved_cost_ = unlimited;
  double seconds_to_save_ = 0;
};

}  // namespace ruta::api
