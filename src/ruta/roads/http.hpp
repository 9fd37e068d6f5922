#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

namespace ruta::roads {

/// When to give up on a server.
struct Patience {
  std::optional<std::chrono::steady_clock::time_point> deadline;
  std::stop_token stop;
};

struct Reply {
  int status = 0;
  std::string body;
};

/// The address without the password that it may hold.
std::string without_password(const std::string& url);

/// Whether a name can stand in a path as it is.
bool is_safe_in_path(std::string_view name);

/// One HTTP or HTTPS server. It follows no redirection and uses no proxy, so it connects to that
/// server alone.
class HttpServer {
 public:
  /// http[s]://[user:password@]host[:port][/path]. Throws InputError, and does not connect.
  explicit HttpServer(const std::string& url, std::string job = "routing server");
  ~HttpServer();

  /// For an address that has no path.
  void default_to_path(const std::string& path);
  void authorise(const std::string& key);
  /// No request begins sooner than this after the last has ended, not even a second try.
  void keep_apart(std::chrono::duration<double> interval) { interval_ = interval; }
  [[nodiscard]] bool is_in_domain(std::string_view domain) const;

  /// Tries again after a failure that may pass. Throws RoadError.
  Reply get(const std::string& path, const Patience& patience);
  Reply post(const std::string& path, const std::string& json, const Patience& patience);
  /// Throws RoadError: "the routing server at ADDRESS " and what it did.
  [[noreturn]] void fail(std::string_view deed) const;

 private:
  class Connection;

  void check(const Patience& patience) const;
  /// With no `json`, it is a GET.
  Reply send(const std::string& path, const std::string* json, const Patience& patience);

  std::string job_;
  std::string name_;
  std::string host_;
  std::chrono::duration<double> interval_{0};
  std::chrono::steady_clock::time_point resumes_;
  std::string prefix_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace ruta::roads
