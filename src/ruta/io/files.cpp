#include "ruta/io/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_file_bytes = std::size_t{4} << 30;
constexpr int most_links = 40;

/// The result of a system call, which is repeated if a signal cuts it short.
auto call_system(const auto& call) {
  while (true) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) throw std::system_error(errno, std::generic_category());
  }
}

class OpenFile {
 public:
  OpenFile(const fs::path& file, int flags)
      : descriptor_(call_system([&] {
          // Standard input may be a socket, which cannot be opened by name.
          return file == "/dev/stdin" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                      : ::open(file.c_str(), flags | O_CLOEXEC, 0666);
        })) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { ::close(descriptor_); }

  [[nodiscard]] std::string read_all() const {
    struct stat status {};
    call_system([&] { return ::fstat(descriptor_, &status); });
    check_size(status.st_size);
    std::string bytes;
    bytes.reserve(status.st_size);
    std::array<char, 1 << 16> block{};
    const auto read_block = [&] { return ::read(descriptor_, block.data(), block.size()); };
    while (const auto count = call_system(read_block)) {
      check_size(bytes.size() + count);
      bytes.append(block.data(), count);
    }
    return bytes;
  }

  void write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      bytes.remove_prefix(
          call_system([&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
    }
  }

  void sync() const {
    call_system([&] { return ::fsync(descriptor_); });
  }

 private:
  static void check_size(std::size_t bytes) {
    if (bytes > most_file_bytes) throw std::system_error(EFBIG, std::generic_category());
  }

  int descriptor_;
};

/// A new file beside the target, removed unless it takes the target's place.
class Replacement {
 public:
  explicit Replacement(fs::path target)
      : target_(std::move(target)),
        path_(unused_name(target_)),
        file_(path_, O_WRONLY | O_CREAT | O_EXCL) {}
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (!committed_) ::unlink(path_.c_str());
  }

  void commit(std::string_view content) {
    std::error_code unsupported;  // Some file systems have no permissions.
    if (fs::exists(target_)) fs::permissions(path_, fs::status(target_).permissions(), unsupported);
    file_.write_all(content);
    file_.sync();
    fs::rename(path_, target_);
    committed_ = true;
  }

 private:
  static fs::path unused_name(fs::path file) {
    static std::atomic<unsigned> count;
    const auto now = fs::file_time_type::clock::now().time_since_epoch().count();
    return file.replace_filename(fmt::format(".ruta-{:x}-{:x}-{:x}.tmp", ::getpid(),
                                             static_cast<std::uint64_t>(now), count++));
  }

  fs::path target_;
  fs::path path_;
  OpenFile file_;
  bool committed_ = false;
};

/// The regular file, old or new, that the name leads to. Empty for a device, a pipe, or an open
/// descriptor such as /dev/stdout, none of which can be replaced.
std::optional<fs::path> replaceable_target(fs::path file) {
  if (fs::is_directory(file)) throw std::system_error(EISDIR, std::generic_category());
  if (fs::exists(file)) {
    call_system([&] { return ::access(file.c_str(), W_OK); });
    if (!fs::is_regular_file(file)) return std::nullopt;
  }
  for (int links = 0; links < most_links && fs::is_symlink(file); ++links) {
    const fs::path folder = fs::canonical(fs::absolute(file).parent_path());
    if (folder.native().starts_with("/proc/")) return std::nullopt;
    file = folder / fs::read_symlink(file);
  }
  return file;
}

auto explain_failure(std::string_view verb, const fs::path& file, const auto& action) {
  try {
    return action();
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}: cannot {}: {}", file.string(), verb, error.code().message()));
  }
}

}  // namespace

std::string read_file(const fs::path& file) {
  return explain_failure("read", file, [&] { return OpenFile(file, O_RDONLY).read_all(); });
}

void check_writable(const fs::path& file) {
  explain_failure("write", file, [&] {
    if (const auto target = replaceable_target(file)) {
      const Replacement trial(*target);
    }
  });
}

void check_not_among(const std::filesystem::path& output,
                     std::span<const std::filesystem::path> inputs) {
  for (const std::filesystem::path& input : inputs) {
    if (std::error_code absent; std::filesystem::equivalent(output, input, absent)) {
      throw InputError(fmt::format("{}: the output would overwrite the input {}", output.string(),
                                   input.string()));
    }
  }
}

void replace_file(const fs::path& file, std::string_view content) {
  explain_failure("write", file, [&] {
    if (const auto target = replaceable_target(file)) {
      Replacement(*target).commit(content);
    } else {
      OpenFile(file, O_WRONLY | O_APPEND).write_all(content);
    }
  });
}

}  // namespace ruta
