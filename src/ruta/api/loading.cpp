#include "ruta/api/loading.hpp"

#include <fmt/format.h>

#include <chrono>
#include "ruta/api/geocoding.hpp"
#include "ruta/api/patience.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

std::array<std::filesystem::path, 2> matrix_files(const Request& request) {
  return {request.matrices_prefix + "-distances.csv", request.matrices_prefix + "-times.csv"};
}

void check_matrix_files(const Request& request) {
  for (const std::filesystem::path& file : matrix_files(request)) {
    check_not_among(file, protected_inputs(request, {}));
    check_writable(file);
  }
}

void save_matrices(const Request& request, const Problem& problem, Reading& reading) {
  if (!problem.stops.empty() && problem.stops[0].site)
    throw InputError("for VROOM's format, only the command ruta vroom can save the matrices");
  const auto [distances, times] = matrix_files(request);
  const std::string_view unit = distance_unit(problem);
  replace_file(distances,
               io::format_matrix(problem, problem.distances,
                                 unit.empty() ? "distance" : fmt::format("distance ({})", unit)));
  std::string options = "`matrix` " + distances.string();
  for (const TimedMatrix& it : problem.travel_times_from) {
    const std::string from = format_moment({.clock_times = true}, it.from);
    std::string file = from;
    std::erase(file, ':');
    file = fmt::format("{}-times-{}.csv", request.matrices_prefix, file);
    check_not_among(file, protected_inputs(request, reading));
    replace_file(file, io::format_matrix(problem, it.travel_times, "time (min)"));
    options += fmt::format(" `travel_times_from` {}={}", from, file);
  }
  if (!problem.travel_times.empty() && problem.travel_times_from.empty()) {
    const std::string corner =
        fmt::format("time ({})", problem.time_unit.empty() ? "min" : problem.time_unit);
    replace_file(times, io::format_matrix(problem, problem.travel_times, corner));
    options += " `travel_times` " + times.string();
  }
  reading.notes.push_back("to do without the server, give " + options);
}

/// A problem with no date is taken to be today's.
std::string local_moment(std::optional<int> day, double minutes) {
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  const Problem calendar{
      .clock_times = true,
      .first_day = day.value_or(static_cast<int>(today.time_since_epoch().count()))};
  std::string moment = format_moment(calendar, minutes);
  std::ranges::replace(moment, ' ', 'T');
  return moment;
}

}  // namespace

Instance load(const Request& request, Reading& reading, const std::stop_token& stop,
              const FetchWatcher& on_fetch) {
  if (!request.matrices_prefix.empty()) check_matrix_files(request);
  ReadOptions options = request.reading;
  options.model_columns = columns_wanted(request.search.model);
  options.geocoder = geocoder_for(request, stop, on_fetch);
  const std::unique_ptr<roads::Router> router =
      request.router.url.empty() ? nullptr : roads::Router::at(request.router);
  if (router) {
    options.roads = [&](std::span<const Point> points) {
      Options search = request.search;
      if (!request.geocoder.empty()) search.started.reset();
      return router->table(points, patience_of(search, stop), [&](double share) {
        if (on_fetch) on_fetch("distances by road", share);
      });
    };
    options.roads_at = [&](std::span<const Point> points, std::optional<int> day, double minutes) {
      router->depart_at(local_moment(day, minutes));
      return options.roads(points);
    };
  }
  Instance instance = read_instance(request.file, options, reading);
  if (!request.matrices_prefix.empty()) save_matrices(request, instance.problem(), reading);
  return instance;
}

LoadedProblem load(const Request& request, const std::stop_token& stop,
                   const FetchWatcher& on_fetch) {
  Reading reading;
  Instance instance = load(request, reading, stop, on_fetch);
  return {std::move(instance), std::move(reading)};
}

std::vector<std::filesystem::path> protected_inputs(const Request& request,
                                                    const Reading& reading) {
  // The starting plan is not among them, as writing over it is how a run resumes. A driven one is.
  const ReadOptions& options = request.reading;
  const std::vector<std::string>& plugins = request.search.model.plugins;
  std::vector inputs{request.file,  options.matrix, options.travel_times, options.rules,
                     options.fleet, options.lock,   request.config,       request.document};
  inputs.insert(inputs.end(),
                {options.day.familiar, options.day.driven, address_cache_of(request)});
  for (const DayOptions::TimedFile& matrix : options.day.travel_times_from)
    inputs.push_back(matrix.file);
  inputs.insert(inputs.end(), plugins.begin(), plugins.end());
  const std::vector<std::string>& models = request.search.model.constraints;
  inputs.insert(inputs.end(), models.begin(), models.end());
  inputs.insert(inputs.end(), reading.other_files.begin(), reading.other_files.end());
  return inputs;
}

}  // namespace ruta::api
