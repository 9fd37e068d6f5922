#include "ruta/service/work/call.hpp"

#include <sys/socket.h>

#include <cerrno>
#include <cstdint>

namespace ruta::service {
namespace {

struct FrameHead {
  std::uint64_t kind = 0;
  std::uint64_t size = 0;
};

bool send_bytes(int socket, const void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t sent =
        send(socket, static_cast<const char*>(bytes) + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    done += sent > 0 ? sent : 0;
  }
  return true;
}

bool receive_bytes(int socket, void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = recv(socket, static_cast<char*>(bytes) + done, size - done, 0);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    done += got > 0 ? got : 0;
  }
  return true;
}

}  // namespace

bool send_frame(int socket, Frame::Kind kind, std::string_view content) {
  const FrameHead head{static_cast<std::uint64_t>(kind), content.size()};
  return send_bytes(socket, &head, sizeof head) &&
         send_bytes(socket, content.data(), content.size());
}

std::optional<Frame> receive_frame(int socket) {
  constexpr std::uint64_t most_bytes = 1 << 30;
  FrameHead head;
  if (!receive_bytes(socket, &head, sizeof head) || head.size > most_bytes) return std::nullopt;
  Frame frame{static_cast<Frame::Kind>(head.kind), std::string(head.size, '\0')};
  if (!receive_bytes(socket, frame.content.data(), head.size)) return std::nullopt;
  return frame;
}

bool send_call(int socket, const Call& call) {
  bool is_open = true;
  const auto put = [&](std::string_view field) {
    is_open = is_open && send_frame(socket, Frame::Kind::field, field);
  };
  put(std::to_string(static_cast<int>(call.action)));
  put(call.record);
  put(std::to_string(call.seconds_spent));
  put(call.output);
  put(std::to_string(call.parts.size()));
  for (const Part& part : call.parts) {
    for (const std::string* field : {&part.name, &part.file_name, &part.content}) put(*field);
  }
  return is_open;
}

std::optional<Call> receive_call(int socket) {
  bool is_open = true;
  const auto take = [&] {
    std::optional<Frame> frame = is_open ? receive_frame(socket) : std::nullopt;
    is_open = frame.has_value();
    return frame ? std::move(frame->content) : "0";
  };
  Call call{static_cast<Action>(std::stoi(take())), {}, take(), std::stod(take()), take()};
  call.parts.resize(std::stoul(take()));
  for (Part& part : call.parts) part = {take(), take(), take()};
  return is_open ? std::optional(std::move(call)) : std::nullopt;
}

}  // namespace ruta::service
