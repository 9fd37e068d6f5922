#pragma once

#include "ruta/service/http/message.hpp"
#include "ruta/service/settings.hpp"

namespace ruta::service {

/// The dispatcher's page: its files, and what a browser may let them do.
class Page {
 public:
  /// Throws InputError if the address of the tiles is faulty.
  explicit Page(const Settings& settings);

  [[nodiscard]] HttpResponse file(std::string_view path) const;
  /// In JSON, what a client needs to know of this server.
  [[nodiscard]] const std::string& about() const { return about_; }

 private:
  std::string policy_;
  std::string about_;
};

}  // namespace ruta::service
