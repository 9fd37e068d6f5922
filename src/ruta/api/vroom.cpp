#include "ruta/api/vroom.hpp"

#include <fmt/format.h>

#include <cmath>

#include "ruta/io/files.hpp"
#include "ruta/io/vroom/answer.hpp"
#include "ruta/io/vroom/translation.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/search/settings.hpp"
#include "ruta/search/solve.hpp"

namespace ruta::api {
namespace {

roads::RouterAddress server_for(const VroomRequest& request, const std::string& profile) {
  const auto host = request.hosts.find(profile);
  if (host == request.hosts.end()) {
    if (!request.common_server.empty()) return {request.router, request.common_server, profile};
    if (request.is_served) {
      throw RoadError(
          fmt::format("the profile {} needs a routing server, and this one has none: give every "
                      "matrix and no g",
                      profile));
    }
    throw RoadError(fmt::format(
        "the profile {0} needs a routing server, and there is no default: give -a {0}:HOST, or "
        "every matrix and no -g",
        profile));
  }
  const std::string& address = host->second;
  if (address.find("://") != std::string::npos) return {request.router, address, profile};
  const std::string port = request.ports.contains(profile) ? request.ports.at(profile) : "5000";
  const std::size_t path = std::min(address.find('/'), address.size());
  return {request.router,
          fmt::format("{}://{}:{}{}", port == "443" ? "https" : "http", address.substr(0, path),
                      port, address.substr(path)),
          profile};
}

/// Seconds grow with the size as VROOM's do, and stay below them. Simple problems use up their
/// shakes long before, and then a run repeats exactly.
Options effort_for(const VroomRequest& request, std::size_t tasks) {
  Options options = request.search;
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
  VroomRun(const VroomRequest& request, const io::Text& file, const VroomWatcher& watcher)
      : request_(request),
        file_(file),
        watcher_(watcher),
        input_(vroom::parse(file)),
        stop_(watcher.on_parsed(input_.tasks.size())) {}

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
      roads::Router::at(server_for(request_, entry.first));
      if (!std::ranges::all_of(input_.sites,
                               [](const auto& it) { return it.location.has_value(); }))
        file_.fail(io::whole_file, "-g needs the coordinates of every place");
    }
    const auto router = [&](const std::string& profile, std::span<const Point> points) {
      // As in VROOM, the time limit is not the routing server's.
      return roads::Router::at(server_for(request_, profile))
          ->table(points, {.stop = stop_}, [this](double share) {
            if (watcher_.on_fetch) watcher_.on_fetch("distances by road", share);
          });
    };
    vroom::complete_matrices(input_, router, file_);
    if (!request_.matrices.empty()) replace_file(request_.matrices, with_matrices(file_, input_));
    if (watcher_.on_loaded) watcher_.on_loaded();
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
    Record record = solve(instance, options, {}, stop_);
    if (record.routes.empty()) record.routes = options.initial.value_or(Routes{});
    answer_.schedules = schedules_of(input_, instance, record.routes);
    for (auto& [stop, reason] : unserved_in(instance, record))
      answer_.reasons[stop - first_task(input_, instance)] = std::move(reason);
  }

  void add_geometry() {
    std::vector<std::pair<roads::RouterAddress, std::vector<Point>>> routes;
    for (const vroom::Schedule& schedule : answer_.schedules) {
      routes.emplace_back(server_for(request_, input_.vehicles[schedule.vehicle].profile),
                          std::vector<Point>{});
      for (const vroom::Stage& stage : schedule.stages) {
        if (stage.place)
          routes.back().second.push_back(
              input_.sites[stage.place->site].location.value_or(Point{}));
      }
    }
    // A plan is worth its shapes, even after an interruption.
    const auto shapes = roads::shapes_of_routes(
        routes, {.stop = stop_.stop_requested() ? std::stop_token() : stop_});
    for (std::size_t route = 0; route < shapes.size(); ++route) {
      std::vector<Point>& shape = answer_.schedules[route].shape.emplace();
      for (const roads::Shape& leg : shapes[route])
        shape.insert(shape.end(), leg.begin(), leg.end());
    }
  }

  const VroomRequest& request_;
  const io::Text& file_;
  const VroomWatcher& watcher_;
  std::chrono::steady_clock::time_point lap_began_ =
      request_.search.started.value_or(std::chrono::steady_clock::now());
  vroom::Input input_;
  std::stop_token stop_;
  vroom::Answer answer_;
};

}  // namespace

std::string answer_as_vroom(const VroomRequest& request, const io::Text& problem,
                            const VroomWatcher& watcher) {
  return VroomRun(request, problem, watcher).answer();
}

std::optional<roads::RouterAddress::Kind> router_named(std::string_view name) {
  using enum roads::RouterAddress::Kind;
  if (name == "valhalla") return valhalla;
  if (name == "ors") return ors;
  return name == "osrm" || name == "libosrm" ? std::optional(osrm) : std::nullopt;
}

int vroom_code(const Failure& failure) {
  if (failure.kind == Failure::Kind::road) return 3;
  return failure.kind == Failure::Kind::input ? 2 : 1;
}

}  // namespace ruta::api
