#pragma once

#include "ruta/service/http/message.hpp"
#include "ruta/service/settings.hpp"

namespace ruta::service {

/// Decides who may ask at all.
class Guard {
 public:
  /// Reads the token. Throws InputError.
  explicit Guard(const Settings& settings);

  [[nodiscard]] bool has_token() const { return !token_.empty(); }
  /// Nothing if the request may go on.
  [[nodiscard]] std::optional<Answer> objection(const HttpRequest& request,
                                                bool is_on_loopback) const;

 private:
  [[nodiscard]] bool is_own_host(std::string_view host) const;

  std::vector<std::string> hosts_;
  bool has_allowed_hosts_;
  std::string token_;
};

}  // namespace ruta::service
