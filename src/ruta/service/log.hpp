#pragma once

#include <fmt/chrono.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>

namespace ruta::service {

inline double seconds_since_1970() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

inline std::string iso_time(double seconds) {
  return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(static_cast<std::time_t>(seconds)));
}

/// To standard error, after the time. What a client sent cannot begin another line.
inline void log_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  std::fputs(fmt::format("{} {}\n", iso_time(seconds_since_1970()), text).c_str(), stderr);
}

}  // namespace ruta::service
