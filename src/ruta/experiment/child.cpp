#include "ruta/experiment/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <system_error>

#include "ruta/problem/errors.hpp"

namespace ruta::experiment {
namespace {

std::filesystem::path make_scratch_folder() {
  std::error_code error;
  std::string name = (std::filesystem::temp_directory_path(error) / "ruta-XXXXXX").string();
  if (error || mkdtemp(name.data()) == nullptr) {
    throw InputError("cannot make a temporary folder; check TMPDIR");
  }
  return name;
}

/// Starts the command with no signal blocked and only its standard error kept. Returns an errno.
int spawn(pid_t& process, std::vector<std::string> command, const std::filesystem::path& errors) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) {
    words.push_back(word.data());
  }
  words.push_back(nullptr);

  posix_spawn_file_actions_t streams{};
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT,
                                   S_IRUSR | S_IWUSR);
  sigset_t no_signals{};
  sigemptyset(&no_signals);
  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &no_signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawn(&process, words[0], &streams, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  return error;
}

std::string last_line(const std::filesystem::path& file) {
  std::ifstream lines(file);
  std::string last;
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) {
      last = line;
    }
  }
  return last;
}

}  // namespace

ChildSolve::ChildSolve(const std::filesystem::path& program,
                       const std::vector<std::string>& arguments)
    : folder_(make_scratch_folder()) {
  std::vector<std::string> command{program.string(), "solve"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  command.insert(command.end(), {"--quiet", "-o", record_file().string()});
  if (const int error = spawn(process_, command, folder_ / "errors"); error != 0) {
    std::filesystem::remove_all(folder_);
    throw InputError(fmt::format("cannot start {}: {}", program.string(),
                                 std::generic_category().message(error)));
  }
}

ChildSolve::~ChildSolve() {
  if (process_ != 0) {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::optional<Ending> ChildSolve::poll() {
  int status = 0;
  if (process_ == 0 || waitpid(process_, &status, WNOHANG) == 0) {
    return std::nullopt;
  }
  process_ = 0;
  Ending ending{.last_words = last_line(folder_ / "errors"), .seconds = seconds()};
  if (WIFEXITED(status)) {
    ending.exit_status = WEXITSTATUS(status);
    ending.description = fmt::format("exit status {}", WEXITSTATUS(status));
  } else {
    ending.description =
        fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  }
  return ending;
}

double ChildSolve::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

}  // namespace ruta::experiment
