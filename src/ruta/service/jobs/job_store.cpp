#include "ruta/service/jobs/job_store.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include "ruta/problem/errors.hpp"

namespace ruta::service {
namespace {

constexpr int schema_version = 1;
constexpr const char* schema_sql = R"(
  CREATE TABLE jobs (
    id TEXT NOT NULL UNIQUE, status TEXT NOT NULL, created REAL NOT NULL, finished REAL NOT NULL,
    seconds_spent REAL NOT NULL, progress TEXT NOT NULL, error TEXT NOT NULL, record TEXT NOT NULL);
  CREATE INDEX jobs_by_end ON jobs (finished);
  CREATE TABLE parts (
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    name BLOB NOT NULL, file_name BLOB NOT NULL, content BLOB NOT NULL);
  CREATE INDEX parts_by_job ON parts (job);
  PRAGMA user_version = 1;)";

void run_sql(sqlite3* database, const char* script) {
  if (sqlite3_exec(database, script, nullptr, nullptr, nullptr) != SQLITE_OK)
    throw StoreError(sqlite3_errmsg(database));
}

struct Blob {
  const std::string& bytes;
};

/// Its values must outlive it.
class Statement {
 public:
  Statement(sqlite3* database, std::string_view sql, const auto&... values) : database_(database) {
    sqlite3_stmt* made = nullptr;
    if (sqlite3_prepare_v2(database, sql.data(), static_cast<int>(sql.size()), &made, nullptr) !=
        SQLITE_OK)
      throw StoreError(sqlite3_errmsg(database));
    statement_.reset(made);
    [[maybe_unused]] int index = 0;
    (bind(++index, values), ...);
  }

  /// Whether there is another row.
  bool step() {
    const int outcome = sqlite3_step(statement_.get());
    if (outcome != SQLITE_ROW && outcome != SQLITE_DONE)
      throw StoreError(sqlite3_errmsg(database_));
    return outcome == SQLITE_ROW;
  }

  double number(int column) { return sqlite3_column_double(statement_.get(), column); }
  std::string text(int column) {
    const auto* const bytes =
        static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
    return {bytes, bytes + sqlite3_column_bytes(statement_.get(), column)};
  }

  std::vector<JobState> jobs() && {
    std::vector<JobState> all;
    while (step())
      all.push_back({text(0), text(1), number(2), number(3), number(4), text(5), text(6), text(7)});
    return all;
  }

 private:
  void bind(int index, double value) { sqlite3_bind_double(statement_.get(), index, value); }
  void bind(int index, const std::string& value) {
    sqlite3_bind_text64(statement_.get(), index, value.data(), value.size(), nullptr, SQLITE_UTF8);
  }
  void bind(int index, Blob value) {
    sqlite3_bind_blob64(statement_.get(), index, value.bytes.data(), value.bytes.size(), nullptr);
  }

  sqlite3* database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_{nullptr, sqlite3_finalize};
};

void in_transaction(sqlite3* database, const auto& work) {
  run_sql(database, "BEGIN EXCLUSIVE");
  try {
    work();
    run_sql(database, "COMMIT");
  } catch (const StoreError&) {
    sqlite3_exec(database, "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

std::unique_ptr<sqlite3, int (*)(sqlite3*)> open_database(const std::filesystem::path& file) {
  sqlite3* opened = nullptr;
  sqlite3_open(file.c_str(), &opened);
  return {opened, sqlite3_close};
}

std::string select_jobs(std::string_view record, std::string_view rest) {
  return fmt::format(
      "SELECT id, status, created, finished, seconds_spent, progress, error, {} FROM jobs {}",
      record, rest);
}

}  // namespace

bool JobStore::is_taken(const std::filesystem::path& file) {
  return sqlite3_exec(open_database(file).get(), "PRAGMA user_version", nullptr, nullptr,
                      nullptr) == SQLITE_BUSY;
}

JobStore::JobStore(const std::filesystem::path& file) : database_(open_database(file)) {
  sqlite3* const database = database_.get();
  sqlite3_busy_timeout(database, 2000);  // For a server that is just ending.
  try {
    run_sql(database,
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
            "PRAGMA journal_size_limit = 4194304; PRAGMA foreign_keys = ON");
    in_transaction(database, [&] {
      const double version = [&] {
        Statement statement(database, "PRAGMA user_version");
        return statement.step() ? statement.number(0) : 0;
      }();
      if (version == 0) run_sql(database, schema_sql);
      if (version > schema_version)
        throw StoreError(fmt::format("its schema has version {}, and this ruta reads only {}",
                                     version, schema_version));
    });
  } catch (const StoreError& error) {
    const bool is_locked = std::string_view(error.what()).ends_with("locked");
    throw InputError(fmt::format("{}: {}", file.string(),
                                 is_locked ? "another server keeps its jobs here" : error.what()));
  }
}

void JobStore::add(const JobState& job, const std::vector<Part>& parts) {
  const std::scoped_lock lock(mutex_);
  sqlite3* const database = database_.get();
  in_transaction(database, [&] {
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
  const std::scoped_lock lock(mutex_);
  Statement(database_.get(),
            "UPDATE jobs SET status = ?, finished = ?, seconds_spent = ?, progress = ?, error = ?, "
            "record = ? WHERE id = ?",
            job.status, job.finished, job.seconds_spent, job.progress, job.error, job.record,
            job.id)
      .step();
}

bool JobStore::remove(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  Statement(database_.get(), "DELETE FROM jobs WHERE id = ?", id).step();
  return sqlite3_changes(database_.get()) > 0;
}

void JobStore::remove_finished_before(double moment) {
  const std::scoped_lock lock(mutex_);
  Statement(database_.get(), "DELETE FROM jobs WHERE finished > 0 AND finished < ?", moment).step();
}

std::optional<JobState> JobStore::find(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  std::vector<JobState> found =
      Statement(database_.get(), select_jobs("record", "WHERE id = ?"), id).jobs();
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<Part> JobStore::parts_of(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  Statement rows(database_.get(),
                 "SELECT name, file_name, content FROM parts WHERE job = ? ORDER BY rowid", id);
  std::vector<Part> parts;
  while (rows.step()) parts.push_back({rows.text(0), rows.text(1), rows.text(2)});
  return parts;
}

std::vector<JobState> JobStore::newest(int count, int skipped) {
  const std::scoped_lock lock(mutex_);
  return Statement(database_.get(), select_jobs("''", "ORDER BY rowid DESC LIMIT ? OFFSET ?"),
                   count, skipped)
      .jobs();
}

std::vector<JobState> JobStore::unfinished() {
  const std::scoped_lock lock(mutex_);
  return Statement(database_.get(), select_jobs("''", "WHERE finished = 0 ORDER BY rowid")).jobs();
}

}  // namespace ruta::service
