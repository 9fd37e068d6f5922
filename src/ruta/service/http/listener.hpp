#pragma once

#include <string>

#include "ruta/system/process.hpp"

struct sockaddr;

namespace ruta::service {

/// A socket that listens.
struct Listener {
  /// Port 0 takes any that is free. Throws InputError, before it binds, for an address that other
  /// machines can reach unless that is allowed.
  Listener(const std::string& host, int port, bool may_be_public);

  Descriptor socket;
  bool is_loopback = false;
  std::string url;
};

/// In numbers.
std::string host_of(const sockaddr& address);

}  // namespace ruta::service
