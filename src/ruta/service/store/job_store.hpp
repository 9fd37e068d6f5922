#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ruta/service/store/database.hpp"
#include "ruta/service/work/call.hpp"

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

/// Any thread may call, and each call may throw StoreError.
class JobStore {
 public:
  explicit JobStore(Database& database) : database_(database) {}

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
  Database& database_;
};

}  // namespace ruta::service
