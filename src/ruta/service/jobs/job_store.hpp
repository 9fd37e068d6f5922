#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "ruta/service/work/call.hpp"

struct sqlite3;

namespace ruta::service {

struct JobState {
  std::string id;
  std::string status = "queued";
  double created = 0;  ///< In seconds since 1970, as is the next, which is 0 until then.
  double finished = 0;
  double seconds_spent = 0;
  // These are JSON, or empty.
  std::string progress;
  std::string error;
  std::string record;

  [[nodiscard]] bool has_ended() const { return status != "queued" && status != "running"; }
};

/// The disk is full, or fails.
class StoreError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// Jobs in SQLite. What a call has stored survives a crash. Any thread may call, and each call may
/// throw StoreError.
class JobStore {
 public:
  /// Only one process may have a file open; see is_taken(). Throws InputError.
  explicit JobStore(const std::filesystem::path& file);
  static bool is_taken(const std::filesystem::path& file);

  void add(const JobState& job, const std::vector<Part>& parts);
  void update(const JobState& job);
  /// Returns whether there was one.
  bool remove(const std::string& id);
  void remove_finished_before(double moment);

  std::optional<JobState> find(const std::string& id);
  std::vector<Part> parts_of(const std::string& id);
  // These two leave out the records.
  std::vector<JobState> newest(int count, int skipped);
  /// The oldest first.
  std::vector<JobState> unfinished();

 private:
  std::mutex mutex_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
};

}  // namespace ruta::service
