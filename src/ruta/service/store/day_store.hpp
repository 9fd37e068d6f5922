#pragma once

#include "ruta/service/answer.hpp"
#include "ruta/service/store/database.hpp"

namespace ruta::service {

/// Keeps clients' days, each a JSON object that the server does not look into. Any thread may call,
/// and each call may throw StoreError.
class DayStore {
 public:
  explicit DayStore(Database& database) : database_(database) {}

  Answer list();
  Answer find(const std::string& id);
  /// `revision` is that which the client last saw, or 0 for a new day. Any other is refused, so
  /// that no client writes over another's work.
  Answer save(const std::string& id, const std::string& name, int revision,
              const std::string& content);
  Answer remove(const std::string& id);

 private:
  Database& database_;
};

}  // namespace ruta::service
