#include "commands.hpp"
#include "interrupts.hpp"
#include "ruta/api/values.hpp"
#include "ruta/service/settings.hpp"

namespace ruta::cli {
namespace {

/// The server starts its workers with this word before its own.
constexpr std::string_view worker_word = "--as-worker";

api::OptionGroup server_flags(service::Settings& it) {
  using namespace api;
  return {
      "Server",
      {{"host", "ADDRESS", "Default: 127.0.0.1. Any but loopback needs a token",
        into(it.host, as_text())},
       {"port", "N", "Default: 8080; 0 takes any that is free", into(it.port, as_whole(0, 65535))},
       {"data", "FOLDER", "Where jobs and days are kept (default: ~/.local/state/ruta)",
        into(it.data, as_path())},
       {"workers", "N", "Searches at once (default, or 0: one for each core)",
        into(it.workers, as_whole(0, 1024))},
       {"token-file", "FILE", "Clients must send its word as Authorization: Bearer WORD",
        into(it.token_file, as_path())},
       {"allow-host", "NAME", "A further name by which clients reach it; repeatable",
        appended_to(it.allowed_hosts, as_text()), true},
       {"tiles", "URL", "The page's street map, such as https://tiles.example/{z}/{x}/{y}.png",
        into(it.tiles, as_text())},
       {"tiles-attribution", "TEXT",
        "Whom that map credits (default: OpenStreetMap's contributors)",
        into(it.tiles_attribution, as_text())},
       {"keep", "DAYS", "How long a job is kept after its end (default: 7)",
        into(it.keep_days, as_positive())},
       {"drain", "SECONDS", "How long requests may go on after SIGTERM (default: 20)",
        into(it.drain_seconds, as_non_negative())}}};
}

api::OptionGroup limit_flags(service::Settings& it) {
  using namespace api;
  return {
      "Limits",
      {{"queue", "N", "Jobs that may wait (default: 1000)", into(it.queue, as_whole(0, 1'000'000))},
       {"limit-body", "MB", "Of a request (default: 16)", into(it.body_megabytes, as_positive())},
       {"limit-stops", "N", "Of a problem (default: 20000)", into(it.stops, as_whole(1))},
       {"limit-time", "SECONDS", "Of a search (default: 600)", into(it.seconds, as_positive())},
       {"limit-memory", "MB", "Of a search (default: 4096)",
        into(it.memory_megabytes, as_whole(64))},
       {"limit-client", "SECONDS", "To send a request, or to take an answer (default: 30)",
        into(it.client_seconds, as_positive())}}};
}

api::OptionGroup operators_flags() {
  api::OptionGroup group{"For every problem"};
  for (const char* keyword :
       {"osrm", "valhalla", "ors", "constraints", "plugin", "plugin_option"}) {
    api::Option& option = group.options.emplace_back(*api::option_by_keyword(keyword));
    option.set.take = [](const std::string& /*value*/) {};
  }
  return group;
}

}  // namespace

ExitStatus serve_command(Words words) {
  const bool is_worker = !words.empty() && words.front() == worker_word;
  service::Settings settings;
  const api::OptionGroup operators = operators_flags();
  const Syntax syntax{"serve",
                      {},
                      "Serves the dispatcher's page, and solves problems over HTTP. Prints its "
                      "address once it listens.\n"
                      "/openapi.json describes its routes. SIGTERM or Ctrl-C lets it drain.",
                      {server_flags(settings), limit_flags(settings), operators}};
  const Arguments arguments = parse(syntax, words.subspan(is_worker ? 1 : 0));
  if (arguments.help) return show_help(syntax);
  settings.worker_command = {std::filesystem::read_symlink("/proc/self/exe"), "serve",
                             std::string(worker_word)};
  for (const api::Assignment& given : arguments.options) {
    if (api::find_option({&operators, 1}, given.name) != nullptr) settings.options.push_back(given);
    // A --config file may have changed by the time that a worker starts.
    if (given.name != "config")
      settings.worker_command.push_back("--" + given.name + '=' + given.value);
  }
  if (is_worker) service::work(settings);
  const Interrupts interrupts;
  serve(
      settings, [](const std::string& url) { print(url + '\n'); }, interrupts.token());
  return ExitStatus::success;
}

}  // namespace ruta::cli
