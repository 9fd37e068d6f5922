#pragma once

#include <atomic>

#include "ruta/service/http/listener.hpp"
#include "ruta/service/http/message.hpp"
#include "ruta/service/http/watchdog.hpp"

struct MHD_Daemon;

namespace ruta::service {

inline constexpr int most_connections = 400;

/// libmicrohttpd, with a thread for each connection. No other file includes that library.
class HttpServer {
 public:
  /// Throws InputError.
  HttpServer(Listener& listener, HttpHandler& handler, std::size_t most_bytes,
             double client_seconds);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

  /// Connections that are open go on.
  void stop_listening();
  [[nodiscard]] int requests_under_way() const { return under_way_; }

 private:
  class Exchange;
  struct Callbacks;

  Listener& listener_;
  HttpHandler& handler_;
  std::size_t most_bytes_;
  Watchdog watchdog_;
  std::atomic<int> under_way_ = 0;
  MHD_Daemon* daemon_;
};

}  // namespace ruta::service
