#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "ruta/api/options.hpp"

namespace ruta::service {

/// What the operator decides.
struct Settings {
  std::string host = "127.0.0.1";
  int port = 8080;
  std::filesystem::path data;  ///< Empty means a folder of the user's own.
  std::filesystem::path token_file;
  std::vector<std::string> allowed_hosts;
  int workers = 0;  ///< Searches at once; 0 means one for each core.
  int queue = 1000;
  double keep_days = 7;
  double drain_seconds = 20;
  std::string tiles;  ///< The address of the page's map tiles, with {z}, {x} and {y}.
  std::string tiles_attribution = "\u00A9 OpenStreetMap contributors";

  double body_megabytes = 16;
  int stops = 20'000;
  double seconds = 600;
  int memory_megabytes = 4096;
  double client_seconds = 30;

  /// For every problem: a routing server, plug-ins and MiniZinc models.
  api::Assignments options;
  std::vector<std::string> worker_command;  ///< It must call work() with the same settings.

  [[nodiscard]] int searches_at_once() const;
};

/// Serves until a stop is requested, and then drains. `on_listening` gets its URL. Throws
/// InputError if it cannot begin.
void serve(const Settings& settings, const std::function<void(const std::string&)>& on_listening,
           const std::stop_token& stop);

/// Answers one call from the server, over standard input, and ends the process.
[[noreturn]] void work(const Settings& settings);

}  // namespace ruta::service
