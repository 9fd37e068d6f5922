#include "ruta/service/guard.hpp"

#include <openssl/crypto.h>

#include <algorithm>

#include "ruta/io/files.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::service {
namespace {

std::string without_port(std::string_view host) {
  const std::size_t colon = host.rfind(':');
  const bool has_port = colon != std::string_view::npos && !host.ends_with(']') &&
                        std::ranges::all_of(host.substr(colon + 1), io::is_digit);
  return io::lower_case(has_port ? host.substr(0, colon) : host);
}

/// A link may lead here from anywhere, but no other site's script or form may ask.
bool comes_from_elsewhere(const HttpRequest& request) {
  std::string_view origin = request.header("origin");
  if (origin.empty()) {
    return io::is_one_of(request.header("sec-fetch-site"), "cross-site|same-site") &&
           (request.method != "GET" || request.header("sec-fetch-dest") != "document");
  }
  const bool is_web = io::take_prefix(origin, "http://") || io::take_prefix(origin, "https://");
  return !is_web || io::lower_case(origin) != io::lower_case(request.header("host"));
}

}  // namespace

Guard::Guard(const Settings& settings)
    : hosts_{"localhost", "127.0.0.1", "[::1]", io::lower_case(settings.host)},
      has_allowed_hosts_(!settings.allowed_hosts.empty()) {
  constexpr std::size_t shortest_token = 16;
  std::ranges::transform(settings.allowed_hosts, std::back_inserter(hosts_), without_port);
  if (settings.token_file.empty()) return;
  token_ = io::trimmed(read_file(settings.token_file));
  if (token_.size() < shortest_token || std::ranges::any_of(token_, io::is_blank)) {
    throw InputError(fmt::format("{}: a token is one word of at least {} characters",
                                 settings.token_file.string(), shortest_token));
  }
}

bool Guard::is_own_host(std::string_view host) const {
  return std::ranges::count(hosts_, without_port(host)) > 0;
}

std::optional<Answer> Guard::objection(const HttpRequest& request, bool is_on_loopback) const {
  // A page elsewhere can have its own name resolve to this machine. Off loopback the server's names
  // are not known unless they are given, and there the token keeps such a page out.
  if ((is_on_loopback || has_allowed_hosts_) && !is_own_host(request.header("host")))
    return refusal(403, "forbidden_host",
                   "this server does not answer to that Host; see --allow-host");
  if (comes_from_elsewhere(request))
    return refusal(403, "forbidden_origin", "pages of other origins may not use this server");
  // The page holds no data, and asks its user for the token.
  const bool is_of_page =
      request.path.starts_with("/page/") || (request.path == "/" && request.method != "POST");
  if (!has_token() || request.path == "/health" || is_of_page) return std::nullopt;
  const std::string_view given = request.header("authorization");
  constexpr std::string_view scheme = "bearer ";
  if (given.size() == scheme.size() + token_.size() && io::lower_case(given).starts_with(scheme) &&
      CRYPTO_memcmp(given.data() + scheme.size(), token_.data(), token_.size()) == 0)
    return std::nullopt;
  return refusal(401, "unauthorized", "this server wants the header Authorization: Bearer TOKEN");
}

}  // namespace ruta::service
