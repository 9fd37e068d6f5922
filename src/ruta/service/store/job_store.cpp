#include "ruta/service/store/job_store.hpp"

#include <fmt/format.h>

namespace ruta::service {
namespace {

std::string select_jobs(std::string_view record, std::string_view rest) {
  return fmt::format(
      "SELECT id, status, created, finished, seconds_spent, progress, error, {} FROM jobs {}",
      record, rest);
}

std::vector<JobState> jobs_in(Statement rows) {
  std::vector<JobState> all;
  while (rows.step()) {
    all.push_back({rows.text(0), rows.text(1), rows.number(2), rows.number(3), rows.number(4),
                   rows.text(5), rows.text(6), rows.text(7)});
  }
  return all;
}

}  // namespace

void JobStore::add(const JobState& job, const std::vector<Part>& parts) {
  const auto lock = database_.lock();
  sqlite3* const database = database_.get();
  database_.in_transaction([&] {
    Statement(database, "INSERT INTO jobs VALUES (?, ?, ?, 0, 0, '', '', '')", job.id, job.status,
              job.created)
        .step();
    for (const Part& part : parts) {
      Statement(database, "INSERT INTO parts VALUES (?, ?, ?, ?)", job.id, Blob{part.name},
                Blob{part.file_name}, Blob{part.content})
          .step();
    }
  });
}

void JobStore::update(const JobState& job) {
  const auto lock = database_.lock();
  Statement(database_.get(),
            "UPDATE jobs SET status = ?, finished = ?, seconds_spent = ?, progress = ?, error = ?, "
            "record = ? WHERE id = ?",
            job.status, job.finished, job.seconds_spent, job.progress, job.error, job.record,
            job.id)
      .step();
}

bool JobStore::remove(const std::string& id) {
  const auto lock = database_.lock();
  Statement(database_.get(), "DELETE FROM jobs WHERE id = ?", id).step();
  return sqlite3_changes(database_.get()) > 0;
}

void JobStore::remove_finished_before(double moment) {
  const auto lock = database_.lock();
  Statement(database_.get(), "DELETE FROM jobs WHERE finished > 0 AND finished < ?", moment).step();
}

std::optional<JobState> JobStore::find(const std::string& id) {
  const auto lock = database_.lock();
  std::vector<JobState> found =
      jobs_in(Statement(database_.get(), select_jobs("record", "WHERE id = ?"), id));
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<Part> JobStore::parts_of(const std::string& id) {
  const auto lock = database_.lock();
  Statement rows(database_.get(),
                 "SELECT name, file_name, content FROM parts WHERE job = ? ORDER BY rowid", id);
  std::vector<Part> parts;
  while (rows.step()) parts.push_back({rows.text(0), rows.text(1), rows.text(2)});
  return parts;
}

std::vector<JobState> JobStore::newest(int count, int skipped) {
  const auto lock = database_.lock();
  return jobs_in(Statement(
      database_.get(), select_jobs("''", "ORDER BY rowid DESC LIMIT ? OFFSET ?"), count, skipped));
}

std::vector<JobState> JobStore::unfinished() {
  const auto lock = database_.lock();
  return jobs_in(
      Statement(database_.get(), select_jobs("''", "WHERE finished = 0 ORDER BY rowid")));
}

}  // namespace ruta::service
