#pragma once

#include <sqlite3.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>

namespace ruta::service {

/// The disk is full, or fails.
class StoreError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// The SQLite file of jobs and days. What has been stored survives a crash.
class Database {
 public:
  /// Brings an older schema up to date. Only one process may have a file open; see is_taken().
  /// Throws InputError.
  explicit Database(const std::filesystem::path& file);
  static bool is_taken(const std::filesystem::path& file);

  /// For as long as the handle is used.
  [[nodiscard]] std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }
  [[nodiscard]] sqlite3* get() const { return handle_.get(); }
  void in_transaction(const std::function<void()>& work) const;

 private:
  std::mutex mutex_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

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

}  // namespace ruta::service
