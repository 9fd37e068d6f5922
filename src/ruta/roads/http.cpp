#include "ruta/roads/http.hpp"

#include <fmt/format.h>
#include <httplib.h>
#include <sys/socket.h>
#include <unistd.h>

#include <future>
#include <mutex>
#include <regex>
#include <thread>

#include "ruta/problem/errors.hpp"

namespace ruta::roads {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto poll_interval = 20ms;
constexpr auto longest_answer = 60s;
constexpr std::size_t most_bytes = std::size_t{1} << 28;

bool has_run_out(const Patience& patience) {
  return patience.stop.stop_requested() ||
         (patience.deadline && Clock::now() >= *patience.deadline);
}

bool may_pass(int status) {
  return status == 408 || status == 429 || status == 500 || (status >= 502 && status <= 504);
}

std::string describe_failure(httplib::Error error) {
  switch (error) {
    case httplib::Error::Connection:
    case httplib::Error::ConnectionTimeout:
      return "cannot be reached";
    case httplib::Error::SSLServerVerification:
      return "has a certificate that is not trusted; SSL_CERT_FILE may name its authority";
    case httplib::Error::SSLConnection:
      return "does not speak HTTPS";
    case httplib::Error::Canceled:
      return "sent an answer that is too long";
    default:
      return "broke off, or does not speak HTTP";
  }
}

/// A server's own wish counts, up to a point.
Clock::duration pause_before(int attempt, const httplib::Result& result) {
  const int asked = result ? std::atoi(result->get_header_value("Retry-After").c_str()) : 0;
  return std::max<Clock::duration>(100ms * (1 << attempt), 1s * std::clamp(asked, 0, 30));
}

/// The library renamed this after version 0.22.
void send_paths_as_they_are(auto& client) {
  if constexpr (requires { client.set_path_encode(false); }) {
    client.set_path_encode(false);
  } else {
    client.set_url_encode(false);
  }
}

/// Version 0.11 takes only digits in an IPv6 address, and the rest for the name of a host.
bool is_misread(const std::string& host) {
  return std::string_view(CPPHTTPLIB_VERSION).starts_with("0.11.") && host.starts_with('[') &&
         host.find_first_not_of("[]:0123456789") != std::string::npos;
}

}  // namespace

/// The library's calls block, so a request runs on a thread of its own, and is cut short by
/// shutting its socket.
class HttpServer::Connection {
 public:
  Connection(const std::string& origin, const std::string& user, const std::string& password)
      : client_(origin) {
    client_.set_keep_alive(true);
    send_paths_as_they_are(client_);
    client_.set_tcp_nodelay(true);
    client_.set_connection_timeout(5s);
    client_.set_read_timeout(2 * longest_answer);
    client_.set_socket_options([this](int socket) { watch(socket); });
    if (!user.empty()) client_.set_basic_auth(user, password);
  }
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { watch(-1); }

  /// Nothing if patience has run out, or the answer has taken too long.
  std::optional<httplib::Result> send(const std::string& path, const std::string* json,
                                      const Patience& patience, std::string& body) {
    httplib::Request request;
    request.method = json != nullptr ? "POST" : "GET";
    request.path = path;
    request.headers = headers;
    if (json != nullptr) {
      request.headers.emplace("Content-Type", "application/json");
      request.body = *json;
    }
    request.content_receiver = [&](const char* bytes, std::size_t count, auto /*offset*/,
                                   auto /*total*/) {
      return body.append(bytes, count).size() <= most_bytes;
    };
    auto result = std::async(std::launch::async, [&] { return client_.send(request); });
    const auto too_late = Clock::now() + longest_answer;
    bool is_cut = false;
    while (result.wait_for(poll_interval) != std::future_status::ready) {
      is_cut = is_cut || has_run_out(patience) || Clock::now() > too_late;
      const std::scoped_lock lock(mutex_);
      if (is_cut && socket_ >= 0) shutdown(socket_, SHUT_RDWR);
    }
    return is_cut ? std::nullopt : std::optional(result.get());
  }

  httplib::Headers headers{{"User-Agent", "ruta/" RUTA_VERSION " (vehicle-routing solver)"}};

 private:
  /// Keeps a copy, whose number cannot come to mean another file when the library closes its own.
  void watch(int socket) {
    const std::scoped_lock lock(mutex_);
    if (socket_ >= 0) close(socket_);
    socket_ = socket < 0 ? -1 : dup(socket);
  }

  httplib::Client client_;
  std::mutex mutex_;
  int socket_ = -1;
};

bool is_safe_in_path(std::string_view name) {
  return name.find_first_not_of('.') != std::string_view::npos &&
         std::ranges::all_of(name, [](unsigned char c) {
           return (c < 0x80 && std::isalnum(c) != 0) ||
                  std::string_view("_.~:-").find(static_cast<char>(c)) != std::string_view::npos;
         });
}

std::string without_password(const std::string& url) {
  const std::size_t end = url.rfind('@');
  const std::size_t scheme = url.find("://");
  if (end == std::string::npos) return url;
  return url.substr(0, scheme < end ? scheme + 3 : 0) + url.substr(end + 1);
}

HttpServer::HttpServer(const std::string& url, std::string job)
    : job_(std::move(job)), name_(without_password(url)) {
  constexpr std::size_t longest_url = 1000;
  const std::regex pattern(
      R"((https?://)(?:([^:@/]+):(.*)@)?([\w.-]+|\[[0-9a-fA-F:]+\])(?::(\d{1,5}))?(/[\w./~%-]*)?)");
  std::smatch parts;
  if (url.size() > longest_url || !std::regex_match(url, parts, pattern) ||
      std::atoi(parts.str(5).c_str()) > 65535) {
    throw InputError(
        fmt::format("'{}' is not a {}'s address, such as http://localhost:5000", name_, job_));
  }
  host_ = parts[4];
  if (is_misread(host_))
    throw InputError(
        fmt::format("this build of ruta cannot reach an IPv6 address with letters, such as {}; "
                    "give the server's name",
                    host_));
  prefix_ = parts[6];
  while (prefix_.ends_with('/')) prefix_.pop_back();
  const std::string port = parts[5].matched ? ":" + parts.str(5) : "";
  connection_ =
      std::make_unique<Connection>(parts.str(1) + parts.str(4) + port, parts[2], parts[3]);
}

HttpServer::~HttpServer() = default;

void HttpServer::default_to_path(const std::string& path) {
  if (prefix_.empty()) prefix_ = path;
}

void HttpServer::authorise(const std::string& key) {
  if (std::ranges::any_of(key, [](char c) { return c < ' '; }))
    throw InputError("the server's key has a control character in it");
  connection_->headers.emplace("Authorization", key);
}

bool HttpServer::is_in_domain(std::string_view domain) const {
  std::string host = "." + host_;
  std::ranges::transform(host, host.begin(), [](unsigned char c) { return std::tolower(c); });
  if (host.ends_with('.')) host.pop_back();
  return host.ends_with(fmt::format(".{}", domain));
}

void HttpServer::fail(std::string_view deed) const {
  throw RoadError(fmt::format("the {} at {} {}", job_, name_, deed));
}

void HttpServer::check(const Patience& patience) const {
  if (patience.stop.stop_requested()) fail("had not finished when ruta was interrupted");
  if (has_run_out(patience)) fail("did not answer within the time limit");
}

Reply HttpServer::get(const std::string& path, const Patience& patience) {
  return send(path, nullptr, patience);
}

Reply HttpServer::post(const std::string& path, const std::string& json, const Patience& patience) {
  return send(path, &json, patience);
}

Reply HttpServer::send(const std::string& path, const std::string* json, const Patience& patience) {
  constexpr int most_attempts = 5;
  for (int attempt = 1;; ++attempt) {
    while (Clock::now() < resumes_ && !has_run_out(patience))
      std::this_thread::sleep_for(
          std::min<Clock::duration>(poll_interval, resumes_ - Clock::now()));
    check(patience);
    std::string body;
    const std::optional<httplib::Result> result =
        connection_->send(prefix_ + path, json, patience, body);
    resumes_ = Clock::now() + duration_cast<Clock::duration>(interval_);
    if (!result) {
      check(patience);
      fail(fmt::format("did not answer within {} s", longest_answer.count()));
    }
    if (*result && !may_pass((*result)->status)) return {(*result)->status, std::move(body)};
    resumes_ = std::max(resumes_, Clock::now() + pause_before(attempt - 1, *result));
    const httplib::Error error = result->error();
    if (attempt == most_attempts || (patience.deadline && resumes_ >= *patience.deadline) ||
        error == httplib::Error::SSLServerVerification || error == httplib::Error::Canceled) {
      const std::string deed = *result
                                   ? fmt::format("answered with HTTP status {}", (*result)->status)
                                   : describe_failure(error);
      fail(attempt == 1 ? deed : fmt::format("{} (tried {} times)", deed, attempt));
    }
  }
}

}  // namespace ruta::roads
