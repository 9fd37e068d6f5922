#include "ruta/service/store/database.hpp"

#include <fmt/format.h>

#include <array>

#include "ruta/problem/errors.hpp"

namespace ruta::service {
namespace {

/// Each makes a version of the schema from the one before.
constexpr std::array migrations{R"(
  CREATE TABLE jobs (
    id TEXT NOT NULL UNIQUE, status TEXT NOT NULL, created REAL NOT NULL, finished REAL NOT NULL,
    seconds_spent REAL NOT NULL, progress TEXT NOT NULL, error TEXT NOT NULL, record TEXT NOT NULL);
  CREATE INDEX jobs_by_end ON jobs (finished);
  CREATE TABLE parts (
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    name BLOB NOT NULL, file_name BLOB NOT NULL, content BLOB NOT NULL);
  CREATE INDEX parts_by_job ON parts (job);)",
                                R"(
  CREATE TABLE days (
    id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, saved REAL NOT NULL, revision INTEGER NOT NULL,
    content TEXT NOT NULL);)"};

void run_sql(sqlite3* database, const char* script) {
  if (sqlite3_exec(database, script, nullptr, nullptr, nullptr) != SQLITE_OK)
    throw StoreError(sqlite3_errmsg(database));
}

std::unique_ptr<sqlite3, int (*)(sqlite3*)> open_database(const std::filesystem::path& file) {
  sqlite3* opened = nullptr;
  sqlite3_open(file.c_str(), &opened);
  return {opened, sqlite3_close};
}

std::size_t version_of(sqlite3* database) {
  Statement statement(database, "PRAGMA user_version");
  return statement.step() ? static_cast<std::size_t>(std::abs(statement.number(0))) : 0;
}

void migrate(sqlite3* database) {
  const std::size_t version = version_of(database);
  if (version > migrations.size())
    throw StoreError(fmt::format("its schema has version {}, and this ruta reads only {}", version,
                                 migrations.size()));
  for (std::size_t step = version; step < migrations.size(); ++step)
    run_sql(database,
            fmt::format("{} PRAGMA user_version = {}", migrations.at(step), step + 1).c_str());
}

}  // namespace

bool Database::is_taken(const std::filesystem::path& file) {
  return sqlite3_exec(open_database(file).get(), "PRAGMA user_version", nullptr, nullptr,
                      nullptr) == SQLITE_BUSY;
}

Database::Database(const std::filesystem::path& file) : handle_(open_database(file)) {
  sqlite3_busy_timeout(get(), 2000);  // For a server that is just ending.
  try {
    run_sql(get(),
            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
            "PRAGMA journal_size_limit = 4194304; PRAGMA foreign_keys = ON");
    in_transaction([this] { migrate(get()); });
  } catch (const StoreError& error) {
    const bool is_locked = std::string_view(error.what()).ends_with("locked");
    throw InputError(fmt::format("{}: {}", file.string(),
                                 is_locked ? "another server keeps its jobs here" : error.what()));
  }
}

void Database::in_transaction(const std::function<void()>& work) const {
  run_sql(get(), "BEGIN EXCLUSIVE");
  try {
    work();
    run_sql(get(), "COMMIT");
  } catch (const StoreError&) {
    sqlite3_exec(get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace ruta::service
