#include "console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "ruta/api/request.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void tell(std::string_view line) {
  std::string shown(line);
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return std::iscntrl(byte) && byte != '\n'; }, '?');
  std::fputs((shown + '\n').c_str(), stderr);
}

void tell_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) tell("ruta: warning: " + api::with_flags(warning));
}

void tell_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) tell("Note: " + api::with_flags(note));
}

bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

void show_status(std::string_view text) {
  std::fputs(fmt::format("\r{}\033[K", text.substr(0, terminal_width() - 1)).c_str(), stderr);
}

}  // namespace ruta::cli
