#include <fmt/format.h>

#include <cmath>
#include <map>
#include <new>

#include "commands.hpp"
#include "interrupts.hpp"
#include "patience.hpp"
#include "reporting.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/vroom/answer.hpp"
#include "ruta/io/vroom/translation.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/roads/osrm.hpp"
#include "ruta/search/settings.hpp"
#include "values.hpp"

namespace ruta::cli {
namespace {

enum VroomCode { no_error = 0, internal_error = 1, input_error = 2, routing_error = 3 };

using ByProfile = std::map<std::string, std::string>;

struct VroomRequest {
  std::filesystem::path input;
  std::filesystem::path output;
  std::filesystem::path matrices;
  Options search{.threads = 4};
  int exploration = 5;
  bool checks = false;
  bool has_geometry = false;
  bool shows_version = false;
  std::string router = "osrm";
  ByProfile hosts;
  ByProfile ports;
};

/// "bike:10.0.0.7", or without the profile for cars.
Setter by_profile(ByProfile& values) {
  return [&values](const std::string& text) {
    const std::size_t colon = text.find(':');
    const bool is_named = colon != std::string::npos && text.compare(colon, 3, "://") != 0;
    values[is_named ? text.substr(0, colon) : "car"] =
        as_text(text.substr(is_named ? colon + 1 : 0));
  };
}

Syntax vroom_syntax(VroomRequest& it) {
  const Choices<std::string> routers{
      {"osrm", "osrm"}, {"libosrm", "libosrm"}, {"ors", "ors"}, {"valhalla", "valhalla"}};
  return {
      "vroom",
      {"[JSON]"},
      "Reads and writes VROOM's JSON, with its flags and exit statuses: 1 internal, 2 input,\n"
      "3 routing server. The problem is the -i file, or else the argument, or else standard input.",
      {{"Solving",
        {{"input,i", "FILE", "The problem", into(it.input, as_text)},
         {"output,o", "FILE", "The solution or the error (default: standard output)",
          into(it.output, as_text)},
         {"threads,t", "N", "No more than there are cores (default: 4)",
          into(it.search.threads, as_whole(1))},
         {"explore,x", "0..5", "Each level about doubles the effort (default: 5)",
          into(it.exploration, as_whole(0))},
         {"limit,l", "SECONDS", "Search for this long, or up to 20 times the level's shakes",
          into(it.search.time_limit, as_non_negative)},
         {"choose-eta,c", "", "Time and check the vehicles' steps", into(it.checks, as_on_off)},
         {"seed", "N", "For another plan (default: 1)",
          into(it.search.seed, as_whole<std::int64_t>(0))},
         {"version,v", "", "Show the version", into(it.shows_version, as_on_off)}}},
       {"Roads",
        {{"host,a", "PROFILE:HOST", "An OSRM server; there is no default. Repeatable",
          by_profile(it.hosts), true},
         {"port,p", "PROFILE:PORT", "Its port (default: 5000); 443 means HTTPS. Repeatable",
          by_profile(it.ports), true},
         {"router,r", "NAME", "Only osrm can be asked", into(it.router, as_one_of(routers))},
         {"geometry,g", "", "Add each route's shape and distances",
          into(it.has_geometry, as_on_off)},
         {"save-matrices", "FILE", "Write the problem with its matrices, to be solved offline",
          into(it.matrices, as_text)}}}}};
}

roads::Osrm server_for(const VroomRequest& request, const std::string& profile) {
  const auto host = request.hosts.find(profile);
  if (host == request.hosts.end()) {
    throw RoadError(fmt::format(
        "the profile {0} needs a routing server, and there is no default: give -a {0}:HOST, or "
        "every matrix and no -g",
        profile));
  }
  if (request.router != "osrm")
    throw InputError(fmt::format("-r {}: only an OSRM server can be asked", request.router));
  const std::string& address = host->second;
  if (address.find("://") != std::string::npos) return roads::Osrm(address, profile);
  const std::string port = request.ports.contains(profile) ? request.ports.at(profile) : "5000";
  const std::size_t path = std::min(address.find('/'), address.size());
  return roads::Osrm(fmt::format("{}://{}:{}{}", port == "443" ? "https" : "http",
                                 address.substr(0, path), port, address.substr(path)),
                     profile);
}

/// Seconds grow with the size as VROOM's do, and stay below them. Simple problems use up their
/// shakes long before, and then a run repeats exactly.
Options effort_for(const VroomRequest& request, std::size_t tasks) {
  Options options = request.has_geometry ? leaving_time_for_shapes(request.search) : request.search;
  options.threads = std::min(options.threads, available_cores());
  const auto size = static_cast<double>(tasks);
  const double share = std::pow(0.5, 5 - std::min(request.exploration, 5)) / options.threads;
  options.iterations = std::llround(share * 400 * size * (options.time_limit ? 20 : 1));
  if (!options.time_limit) {
    options.started.reset();
    options.time_limit = 0.2 + share * std::min(0.5 + 1e-4 * size * size, 0.1 * size);
  }
  return options;
}

class VroomRun {
 public:
  VroomRun(const VroomRequest& request, const io::Text& file)
      : request_(request), file_(file), input_(vroom::parse(file)) {}

  std::string answer() && {
    load_matrices();
    answer_.is_check = request_.checks;
    request_.checks ? check() : search();
    answer_.solving = lap();
    if (request_.has_geometry) add_geometry();
    answer_.routing = lap();
    return vroom::format_answer(input_, answer_);
  }

 private:
  /// Milliseconds since the last.
  std::int64_t lap() {
    const auto before = std::exchange(lap_began_, std::chrono::steady_clock::now());
    return duration_cast<std::chrono::milliseconds>(lap_began_ - before).count();
  }

  void load_matrices() {
    input_.reports_distances |= request_.has_geometry;
    for (const auto& entry : input_.profiles) {
      if (!request_.has_geometry) break;
      server_for(request_, entry.first);
      if (!std::ranges::all_of(input_.sites,
                               [](const auto& it) { return it.location.has_value(); }))
        file_.fail(io::whole_file, "-g needs the coordinates of every place");
    }
    const auto router = [&](const std::string& profile, std::span<const Point> points) {
      return server_for(request_, profile)
          .table(points, patience_of(request_.search, interrupts_.token()), show_fetching(false));
    };
    vroom::complete_matrices(input_, router, file_);
    if (!request_.matrices.empty()) replace_file(request_.matrices, with_matrices(file_, input_));
    tell_warnings(std::exchange(file_.findings()->reading.warnings, {}));
    answer_.loading = lap();
  }

  void check() {
    answer_.schedules = vroom::given_schedules(input_, file_);
    for (int task = 0; task < std::ssize(input_.tasks); ++task)
      answer_.reasons[task] = "not among any vehicle's steps";
    for (const vroom::Vehicle& vehicle : input_.vehicles) {
      for (const vroom::Step& step : vehicle.steps) {
        if (is_task(step.type)) answer_.reasons.erase(step.index);
      }
    }
  }

  void search() {
    // In larger problems the best plans seldom cost the same.
    constexpr std::size_t most_tasks_with_ties = 30;
    const Instance instance(to_problem(input_, input_.tasks.size() <= most_tasks_with_ties
                                                   ? vroom::Ties::settled
                                                   : vroom::Ties::unsettled));
    Options options = effort_for(request_, input_.tasks.size());
    options.initial = starting_plan(input_, instance, file_);
    Record record = solve(instance, options, {}, interrupts_.token());
    if (record.routes.empty()) record.routes = options.initial.value_or(Routes{});
    answer_.schedules = schedules_of(input_, instance, record.routes);
    for (auto& [stop, reason] : unserved_in(instance, record))
      answer_.reasons[stop - first_task(input_, instance)] = std::move(reason);
  }

  void add_geometry() {
    const roads::Patience patience = patience_for_shapes(request_.search, interrupts_.token());
    for (vroom::Schedule& schedule : answer_.schedules) {
      std::vector<Point> points;
      for (const vroom::Stage& stage : schedule.stages) {
        if (stage.place)
          points.push_back(input_.sites[stage.place->site].location.value_or(Point{}));
      }
      std::vector<Point>& shape = schedule.shape.emplace();
      const std::string& profile = input_.vehicles[schedule.vehicle].profile;
      for (const std::vector<Point>& leg : server_for(request_, profile).shapes(points, patience))
        shape.insert(shape.end(), leg.begin(), leg.end());
    }
  }

  const VroomRequest& request_;
  const io::Text& file_;
  std::chrono::steady_clock::time_point lap_began_ =
      request_.search.started.value_or(std::chrono::steady_clock::now());
  vroom::Input input_;
  Interrupts interrupts_;
  vroom::Answer answer_;
};

void deliver(const VroomRequest& request, const std::string& json) {
  request.output.empty() ? print(json) : replace_file(request.output, json);
}

void run_vroom(Words words, VroomRequest& request) {
  const Syntax syntax = vroom_syntax(request);
  const Arguments arguments = parse(syntax, words);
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
  try {
    deliver(request, VroomRun(request, file).answer());
  } catch (const InputError&) {
    tell_warnings(findings.reading.warnings);  // A misspelt key may be the cause.
    throw;
  }
}

int refuse(const VroomRequest& request, VroomCode code, std::string_view cause) {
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
  VroomRequest request;
  request.search.started = started;
  try {
    run_vroom(words, request);
    return no_error;
  } catch (const RoadError& error) {
    return refuse(request, routing_error, error.what());
  } catch (const InputError& error) {
    return refuse(request, input_error, error.what());
  } catch (const std::bad_alloc&) {
    return refuse(request, internal_error, "there is not enough memory for this problem");
  } catch (const std::exception& error) {
    return refuse(request, internal_error, error.what());
  }
}

}  // namespace ruta::cli
