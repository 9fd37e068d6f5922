#include "ruta/service/http/listener.hpp"

#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <memory>
#include <system_error>

#include "ruta/problem/errors.hpp"

namespace ruta::service {

std::string host_of(const sockaddr& address) {
  std::array<char, NI_MAXHOST> host{};
  getnameinfo(&address, address.sa_family == AF_INET6 ? sizeof(sockaddr_in6) : sizeof(sockaddr_in),
              host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  return host.data();
}

Listener::Listener(const std::string& host, int port, bool may_be_public) {
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found))
    throw InputError(fmt::format("cannot listen on {}: {}", host, gai_strerror(error)));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> address(found, freeaddrinfo);
  const std::string numbers = host_of(*address->ai_addr);
  is_loopback = numbers.starts_with("127.") || numbers == "::1";
  if (!is_loopback && !may_be_public)
    throw InputError(fmt::format("other machines can reach {}, so it takes a --token-file", host));

  socket = Descriptor(::socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  const int yes = 1;
  setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  sockaddr_in6 bound{};  // Either family has its port at the same place.
  socklen_t size = sizeof bound;
  if (bind(socket.get(), address->ai_addr, address->ai_addrlen) != 0 ||
      listen(socket.get(), SOMAXCONN) != 0 ||
      getsockname(socket.get(), reinterpret_cast<sockaddr*>(&bound), &size) != 0) {
    throw InputError(fmt::format("cannot listen on {} at port {}: {}", host, port,
                                 std::generic_category().message(errno)));
  }
  url = fmt::format("http://{}:{}", address->ai_family == AF_INET6 ? '[' + numbers + ']' : numbers,
                    ntohs(bound.sin6_port));
}

}  // namespace ruta::service
