#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/service/answer.hpp"
#include "ruta/service/work/call.hpp"

namespace ruta::service {

struct HttpRequest {
  std::string method;
  std::string path;
  std::string client;
  std::map<std::string, std::string> headers;  ///< By their names in lower case.
  std::map<std::string, std::string> query;
  std::vector<Part> parts;
  std::function<bool()> has_left;  ///< Whether the client has closed its connection.
  std::chrono::steady_clock::time_point began = std::chrono::steady_clock::now();

  /// Empty if there is none.
  [[nodiscard]] std::string_view header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::string_view() : found->second;
  }
};

struct HttpResponse {
  Answer answer;
  std::string type = "application/json";
  std::map<std::string, std::string> headers;
  /// If set, it gives the body piece by piece, and then nothing. It may block.
  std::function<std::optional<std::string>()> stream;
};

/// Each is called on the thread of the request's connection.
class HttpHandler {
 public:
  virtual ~HttpHandler() = default;

  /// Before the body is read. It may refuse the request.
  virtual std::optional<HttpResponse> screen(const HttpRequest& request) = 0;
  virtual HttpResponse respond(HttpRequest& request) = 0;
  /// For a body that is too large or malformed.
  virtual HttpResponse refuse(const HttpRequest& request, const Answer& refusal) = 0;
  /// The status is 0 if the connection ended before there was one.
  virtual void note_end(const HttpRequest& request, int status) = 0;
};

}  // namespace ruta::service
