#include "outputs.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "console.hpp"
#include "ruta/io/write.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

constexpr double least_seconds_between_saves = 1;
/// Saving holds up the search, so it gets at most this share of the time.
constexpr double saving_share = 0.02;

/// A pipe or a device cannot take back what it was sent, so it gets the final solution only.
bool is_stream(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::is_other(file, ignored);
}

}  // namespace

void Annotations::add_to(Record& record) const {
  for (const auto& [name, value] : options) record.options[name] = value;
  record.notes.insert(record.notes.begin(), notes.begin(), notes.end());
}

Outputs::Outputs(const Instance& instance, std::vector<std::filesystem::path> files,
                 Annotations annotations)
    : instance_(instance), files_(std::move(files)), annotations_(std::move(annotations)) {}

bool Outputs::save_is_due(const Progress& progress) const {
  const Record& best = progress.best;
  if (files_.empty() || best.status != Status::feasible || best.cost == saved_cost_) return false;
  const double pause = std::max(least_seconds_between_saves, save_seconds_ / saving_share);
  const bool nearly_over = (1 - progress.fraction) * progress.seconds <= 2 * save_seconds_;
  return progress.seconds >= saved_at_ + pause && !nearly_over;
}

std::vector<std::string> Outputs::save_if_due(const Progress& progress) {
  if (!save_is_due(progress)) return {};
  const auto began = std::chrono::steady_clock::now();
  Record record = progress.best;
  record.interrupted = true;
  record.statistics.iterations = progress.iterations;
  record.statistics.total_seconds = progress.seconds;
  std::vector<std::filesystem::path> replaceable = files_;
  std::erase_if(replaceable, is_stream);
  std::vector<std::string> failures = write_files(replaceable, std::move(record));

  saved_at_ = progress.seconds;
  save_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  if (failures.empty()) {
    saved_cost_ = progress.best.cost;
  } else if (std::exchange(warned_, true)) {
    failures.clear();
  }
  return failures;
}

std::vector<std::string> Outputs::write_final(const Record& record) const {
  std::vector<std::string> failures = save(record);
  if (record.status != Status::feasible) return failures;
  const std::string solution = format_solution(instance_, record.routes, record.side_cost);
  try {
    print(solution);
  } catch (const InputError& error) {
    const bool written_nowhere = failures.size() == files_.size();
    failures.emplace_back(error.what());
    if (written_nowhere) failures.back() += "; the solution follows\n" + solution;
  }
  return failures;
}

std::vector<std::string> Outputs::write_files(const std::vector<std::filesystem::path>& files,
                                              Record record) const {
  annotations_.add_to(record);
  std::vector<std::string> failures;
  for (const std::filesystem::path& file : files) {
    try {
      write_output(file, instance_, record);
    } catch (const InputError& error) {
      failures.emplace_back(error.what());
    }
  }
  return failures;
}

}  // namespace ruta::cli
