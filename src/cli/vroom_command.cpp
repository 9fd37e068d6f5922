#include <fmt/format.h>

#include "commands.hpp"
#include "interrupts.hpp"
#include "progress_line.hpp"
#include "ruta/api/request.hpp"
#include "ruta/api/values.hpp"
#include "ruta/api/vroom.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/vroom/answer.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

struct VroomCommand : api::VroomRequest {
  std::filesystem::path input;
  std::filesystem::path output;
  bool shows_version = false;
  bool fixes_tours = false;
};

/// "bike:10.0.0.7", or without the profile for cars; or several of those, parted by commas.
void set_by_profile(api::ByProfile& values, const std::string& list) {
  const bool is_one = io::contains(list, '@');  // A password may have a comma.
  if (list.empty()) throw api::BadValue("a profile and a value, such as car:5000");
  for (const std::string_view text : io::split_list(list, is_one ? "" : ",")) {
    const std::size_t colon = text.find(':');
    const bool is_named = colon != std::string::npos && text.substr(colon, 3) != "://";
    values[std::string(is_named ? text.substr(0, colon) : "car")] =
        api::as_text()(std::string(text.substr(is_named ? colon + 1 : 0)));
  }
}

void set_router(VroomCommand& it, const std::string& name) {
  const auto kind = api::router_named(name);
  if (!kind) throw api::BadValue("osrm, libosrm, ors or valhalla");
  it.router = *kind;
}

/// VROOM's switches may have a value, as in --geometry=false.
std::vector<std::string> with_plain_switches(const Syntax& syntax, Words words) {
  std::vector<std::string> plain;
  for (const std::string& word : words) {
    const std::size_t sign = word.starts_with("--") ? word.find('=') : std::string::npos;
    const api::Option* option =
        sign == std::string::npos ? nullptr : find_option(syntax.groups, word.substr(2, sign - 2));
    if (option == nullptr || !option->value.empty()) {
      plain.push_back(word);
    } else if (!io::is_one_of(io::lower_case(word.substr(sign + 1)), "false|f|0")) {
      plain.push_back(io::is_one_of(io::lower_case(word.substr(sign + 1)), "true|t|1")
                          ? word.substr(0, sign)
                          : word);
    }
  }
  return plain;
}

Syntax vroom_syntax(VroomCommand& it) {
  using namespace api;
  Syntax syntax{
      "vroom",
      {"[JSON]"},
      "Reads and writes VROOM's JSON, with its flags and exit statuses: 1 internal, 2 input,\n"
      "3 routing server. The problem is the -i file, or else the argument, or else standard input.",
      {{"Solving",
        {{"input,i", "FILE", "The problem", into(it.input, as_text())},
         {"output,o", "FILE", "The solution or the error (default: standard output)",
          into(it.output, as_text())},
         {"threads,t", "N", "No more than there are cores (default: 4)",
          into(it.search.threads, as_whole(1))},
         {"explore,x", "0..5", "Each level about doubles the effort (default: 5)",
          into(it.exploration, as_whole(0))},
         {"limit,l", "SECONDS", "Search for this long, or up to 20 times the level's shakes",
          into(it.search.time_limit, as_non_negative())},
         {"choose-eta,c", "", "Time and check the vehicles' steps", into(it.checks, as_on_off())},
         {"seed", "N", "For another plan (default: 1)",
          into(it.search.seed, as_whole<std::int64_t>(0))},
         {"apply-tsp-fix,f", "", "Has no effect", into(it.fixes_tours, as_on_off())},
         {"version,v", "", "Show the version", into(it.shows_version, as_on_off())}}},
       {"Roads",
        {{"host,a", "PROFILE:HOST", "A routing server; there is no default. Repeatable",
          through(set_by_profile, it.hosts), true},
         {"port,p", "PROFILE:PORT", "Its port (default: 5000); 443 means HTTPS. Repeatable",
          through(set_by_profile, it.ports), true},
         {"router,r", "NAME", "osrm (default), valhalla or ors", through(set_router, it)},
         {"geometry,g", "", "Add each route's shape and distances",
          into(it.has_geometry, as_on_off())},
         {"save-matrices", "FILE", "Write the problem with its matrices, to be solved offline",
          into(it.matrices, as_text())}}}}};
  // As in VROOM, the last of a repeated flag counts.
  for (OptionGroup& group : syntax.groups) {
    for (Option& option : group.options) option.repeatable = true;
  }
  return syntax;
}

void deliver(const VroomCommand& request, const std::string& json) {
  request.output.empty() ? print(json) : replace_file(request.output, json);
}

void run_vroom(Words words, VroomCommand& request) {
  const Syntax syntax = vroom_syntax(request);
  const std::vector<std::string> plain = with_plain_switches(syntax, words);
  const Arguments arguments = parse(syntax, plain);
  if (arguments.help) return print(help(syntax));
  if (request.shows_version) return print("ruta " RUTA_VERSION "\n");
  // If the output cannot be used, the error goes to standard output.
  const std::filesystem::path output = std::exchange(request.output, {});
  for (const std::filesystem::path& file : {output, request.matrices}) {
    if (file.empty()) continue;
    check_not_among(file, std::array{request.input});
    check_writable(file);
  }
  request.output = output;

  io::Findings findings;
  const bool is_given = request.input.empty() && !arguments.operands.empty();
  const io::Text file(request.input.empty() ? "input" : request.input.string(),
                      is_given ? arguments.operands[0]
                               : read_file(request.input.empty() ? "/dev/stdin" : request.input),
                      {}, &findings);
  std::optional<Interrupts> interrupts;
  const api::VroomWatcher watcher{
      show_fetching(false), [&] { tell_warnings(std::exchange(findings.reading.warnings, {})); },
      [&](std::size_t /*tasks*/) { return interrupts.emplace().token(); }};
  try {
    deliver(request, answer_as_vroom(request, file, watcher));
  } catch (const InputError&) {
    tell_warnings(findings.reading.warnings);  // A misspelt key may be the cause.
    throw;
  }
}

int refuse(const VroomCommand& request, int code, std::string_view cause) {
  tell(fmt::format("[Error] {}", cause));
  try {
    deliver(request, vroom::format_error(code, cause));
  } catch (const InputError& error) {
    tell(fmt::format("[Error] {}", error.what()));
  }
  return code;
}

}  // namespace

int vroom_command(Words words, std::chrono::steady_clock::time_point started) {
  VroomCommand request;
  request.search.started = started;
  try {
    run_vroom(words, request);
    return 0;
  } catch (const std::exception&) {
    const api::Failure failure = api::failure_of(std::current_exception());
    return refuse(request, vroom_code(failure), api::with_flags(failure.diagnostic.text));
  }
}

}  // namespace ruta::cli
