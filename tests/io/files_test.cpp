#include "ruta/io/files.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "scratch.hpp"

namespace ruta::testing {
namespace {

namespace fs = std::filesystem;

using ReplaceFile = Scratch;

TEST_F(ReplaceFile, FollowsLinksAndKeepsPermissions) {
  const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(save("plan", "old"), private_file);
  fs::create_symlink("plan", folder / "link");
  fs::create_symlink("unborn", folder / "dangling");
  replace_file(folder / "link", "new");
  replace_file(folder / "dangling", "first");
  EXPECT_EQ(read_file(folder / "plan"), "new");
  EXPECT_EQ(read_file(folder / "unborn"), "first");
  EXPECT_EQ(fs::status(folder / "plan").permissions(), private_file);
}

TEST_F(ReplaceFile, AFailedWriteLeavesTheOldFileAndNothingElse) {
  const fs::path file = save("plan", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tiny{10, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tiny);
  const std::string message = refusal_of([&] { replace_file(file, std::string(100, 'x')); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(message, HasSubstr("plan: cannot write"));
  EXPECT_EQ(read_file(file), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(ReplaceFile, RespectsAReadOnlyFile) {
  if (geteuid() == 0) GTEST_SKIP() << "root may write anything";
  fs::permissions(save("plan", "old"), fs::perms::owner_read);
  EXPECT_THAT(refusal_of([&] { check_writable(folder / "plan"); }), HasSubstr("Permission denied"));
}

TEST_F(ReplaceFile, WritesIntoAPipe) {
  const fs::path pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const int reader = open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  replace_file(pipe, "new");
  std::string received(3, ' ');
  EXPECT_EQ(::read(reader, received.data(), received.size()), 3);
  close(reader);
  EXPECT_EQ(received, "new");
}

TEST_F(ReplaceFile, AddsToAnOpenDescriptor) {
  const fs::path log = save("log", "earlier ");
  const int descriptor = open(log.c_str(), O_WRONLY);
  replace_file("/dev/fd/" + std::to_string(descriptor), "new");
  close(descriptor);
  EXPECT_EQ(read_file(log), "earlier new");
}

}  // namespace
}  // namespace ruta::testing
