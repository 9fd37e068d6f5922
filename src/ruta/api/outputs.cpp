#include "ruta/api/outputs.hpp"

#include <algorithm>
#include <chrono>

#include "ruta/io/write.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {

std::vector<std::string> write_all(const std::vector<std::filesystem::path>& files,
                                   const Instance& instance, const Record& record) {
  std::vector<std::string> failures;
  for (const std::filesystem::path& file : files) {
    try {
      write_output(file, instance, record);
    } catch (const InputError& error) {
      failures.emplace_back(error.what());
    }
  }
  return failures;
}

std::vector<std::filesystem::path> replaceable(std::vector<std::filesystem::path> files) {
  std::erase_if(files, [](const std::filesystem::path& file) {
    std::error_code ignored;
    return std::filesystem::is_other(file, ignored);
  });
  return files;
}

void SavingPace::save_if_due(const Progress& progress, const std::function<bool()>& save) {
  // Saving holds up the search, so it gets at most this share of the time.
  constexpr double saving_share = 0.02;
  const Record& best = progress.best;
  if (best.status != Status::feasible || best.cost == saved_cost_) return;
  const bool nearly_over = (1 - progress.fraction) * progress.seconds <= 2 * seconds_to_save_;
  if (progress.seconds < due_ || nearly_over) return;
  const auto began = std::chrono::steady_clock::now();
  if (save()) saved_cost_ = best.cost;
  seconds_to_save_ =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  due_ = progress.seconds + std::max(least_pause, seconds_to_save_ / saving_share);
}

}  // namespace ruta::api
