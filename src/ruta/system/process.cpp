#include "ruta/system/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <system_error>

#include "ruta/problem/errors.hpp"

namespace ruta {

namespace {

pid_t spawn(std::vector<std::string> command, short flags, const auto& direct_streams) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  posix_spawn_file_actions_t streams{};
  posix_spawn_file_actions_init(&streams);
  direct_streams(&streams);
  // The parent may have blocked signals, to wait for them on a thread.
  sigset_t no_signals{};
  sigemptyset(&no_signals);
  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &no_signals);
  posix_spawnattr_setflags(&attributes, static_cast<short>(flags | POSIX_SPAWN_SETSIGMASK));
  pid_t id = 0;
  const int error = posix_spawnp(&id, words[0], &streams, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  if (error == 0) return id;
  throw InputError(
      fmt::format("cannot start {}: {}", command[0], std::generic_category().message(error)));
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

Process::Process(std::vector<std::string> command, const std::filesystem::path& output,
                 const std::filesystem::path& errors) {
  id_ = spawn(std::move(command), 0, [&](posix_spawn_file_actions_t* streams) {
    posix_spawn_file_actions_addopen(streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (const auto& [stream, file] : {std::pair(STDOUT_FILENO, &output), {STDERR_FILENO, &errors}})
      posix_spawn_file_actions_addopen(streams, stream, file->c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                       S_IRUSR | S_IWUSR);
  });
}

Process::Process(std::vector<std::string> command, const Descriptor& socket) {
  id_ = spawn(std::move(command), POSIX_SPAWN_SETPGROUP, [&](posix_spawn_file_actions_t* streams) {
    posix_spawn_file_actions_adddup2(streams, socket.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(streams, STDERR_FILENO, STDOUT_FILENO);
  });
}

Process::~Process() {
  if (id_ == 0) return;
  kill(getpgid(id_) == id_ ? -id_ : id_, SIGKILL);  // A group of its own has its children.
  waitpid(id_, nullptr, 0);
}

std::optional<Process::Ending> Process::poll() {
  int status = 0;
  if (id_ == 0 || waitpid(id_, &status, WNOHANG) == 0) return std::nullopt;
  id_ = 0;
  if (WIFEXITED(status))
    return Ending{WEXITSTATUS(status), fmt::format("exit status {}", WEXITSTATUS(status))};
  return Ending{.description =
                    fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))};
}

std::size_t resident_memory(pid_t process) {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::filesystem::path make_scratch_folder() {
  std::error_code error;
  std::string name = (std::filesystem::temp_directory_path(error) / "ruta-XXXXXX").string();
  if (error || mkdtemp(name.data()) == nullptr)
    throw InputError("cannot make a temporary folder; check TMPDIR");
  return name;
}

}  // namespace ruta
