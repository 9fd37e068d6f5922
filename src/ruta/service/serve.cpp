#include <malloc.h>

#include <cstdlib>

#include "ruta/api/request.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/service/http/http_server.hpp"
#include "ruta/service/log.hpp"
#include "ruta/service/router.hpp"

namespace ruta::service {
namespace {

namespace fs = std::filesystem;

/// Only its owner may enter a folder that this makes.
bool make_private_folder(const fs::path& folder) {
  std::error_code error;
  if (create_directories(folder, error)) permissions(folder, fs::perms::owner_all, error);
  return !error;
}

/// Several servers that are given no folder take one each.
fs::path default_jobs_file() {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  const fs::path state = variable("XDG_STATE_HOME");
  fs::path folder = (state.empty() ? variable("HOME") / ".local/state" : state) / "ruta";
  if (folder.is_relative() || !make_private_folder(folder)) folder = make_scratch_folder();
  fs::path file = folder / "jobs.sqlite";
  for (int number = 2; Database::is_taken(file); ++number)
    file = folder / fmt::format("jobs-{}.sqlite", number);
  return file;
}

fs::path jobs_file(const Settings& settings) {
  if (settings.data.empty()) return default_jobs_file();
  if (!make_private_folder(settings.data))
    throw InputError("cannot make the folder " + settings.data.string());
  return settings.data / "jobs.sqlite";
}

/// A fault of the operator's is better found now than by each client.
void check_options(const Settings& settings) {
  const api::Request request({.options = settings.options});
  list_branchers(request.search.model.plugins);
  columns_wanted(request.search.model);
}

void await_requests(const HttpServer& server, double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (server.requests_under_way() > 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

void await_stop(const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait(lock, stop, [] { return false; });
}

}  // namespace

void serve(const Settings& settings, const std::function<void(const std::string&)>& on_listening,
           const std::stop_token& stop) {
  constexpr double seconds_to_answer = 15;
#ifdef __GLIBC__
  // Otherwise each connection's thread may keep a heap as large as the largest body that it saw.
  mallopt(M_ARENA_MAX, 2);
  mallopt(M_MMAP_THRESHOLD, 1 << 17);
#endif
  check_options(settings);
  Guard guard(settings);
  Listener listener(settings.host, settings.port, guard.has_token());
  const fs::path file = jobs_file(settings);
  Database database(file);
  Router router(settings, std::move(guard), listener.is_loopback, database);
  HttpServer server(listener, router,
                    static_cast<std::size_t>(std::min(settings.body_megabytes, 900.0) * (1 << 20)),
                    settings.client_seconds);
  log_line("jobs and days are kept in " + file.string());
  on_listening(listener.url);
  await_stop(stop);

  log_line("draining");
  server.stop_listening();
  router.drain();
  await_requests(server, settings.drain_seconds);
  router.hurry();
  await_requests(server, seconds_to_answer);
}

}  // namespace ruta::service
