#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <stop_token>
#include <string>

#include "ruta/api/failure.hpp"
#include "ruta/api/loading.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/search/options.hpp"

namespace ruta::api {

using ByProfile = std::map<std::string, std::string>;

/// What VROOM's flags ask for.
struct VroomRequest {
  std::filesystem::path matrices;
  Options search{.threads = 4};
  int exploration = 5;
  bool checks = false;
  bool has_geometry = false;
  roads::RouterAddress::Kind router = roads::RouterAddress::Kind::osrm;
  ByProfile hosts;
  ByProfile ports;
  std::string common_server;  ///< A URL, for the profiles that have no host.
  bool is_served = false;     ///< The user cannot give flags.
};

struct VroomWatcher {
  FetchWatcher on_fetch;
  std::function<void()> on_loaded;
  /// Called once the problem is parsed, with its number of tasks. It returns what stops the run.
  std::function<std::stop_token(std::size_t)> on_parsed;
};

/// In VROOM's JSON, as the problem is. Throws InputError.
std::string answer_as_vroom(const VroomRequest& request, const io::Text& problem,
                            const VroomWatcher& watcher);

/// By the name of its option, which is VROOM's too.
std::optional<roads::RouterAddress::Kind> router_named(std::string_view name);

/// VROOM's exit status, and the code in its answer.
int vroom_code(const Failure& failure);

}  // namespace ruta::api
