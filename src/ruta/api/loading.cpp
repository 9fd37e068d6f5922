#include "ruta/api/loading.hpp"

#include <fmt/format.h>

#include "ruta/api/patience.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/roads/osrm.hpp"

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
  if (!problem.travel_times.empty()) {
    const std::string corner =
        fmt::format("time ({})", problem.time_unit.empty() ? "min" : problem.time_unit);
    replace_file(times, io::format_matrix(problem, problem.travel_times, corner));
    options += " `travel_times` " + times.string();
  }
  reading.notes.push_back("to do without the server, give " + options);
}

}  // namespace

LoadedProblem load(const Request& request, const std::stop_token& stop,
                   const std::function<void(double)>& on_fetch) {
  if (!request.matrices_prefix.empty()) check_matrix_files(request);
  ReadOptions options = request.reading;
  options.model_columns = columns_wanted(request.search.model);
  std::optional<roads::Osrm> server;
  if (!request.osrm.empty()) {
    options.roads = [&, &osrm = server.emplace(request.osrm)](std::span<const Point> points) {
      return osrm.table(points, patience_of(request.search, stop), on_fetch);
    };
  }
  Reading reading;
  Instance instance = read_instance(request.file, options, reading);
  if (!request.matrices_prefix.empty()) save_matrices(request, instance.problem(), reading);
  return {std::move(instance), std::move(reading)};
}

std::vector<std::filesystem::path> protected_inputs(const Request& request,
                                                    const Reading& reading) {
  // The starting plan is not among them, as writing over it is how a run resumes. A driven one is.
  const ReadOptions& options = request.reading;
  const std::vector<std::string>& plugins = request.search.model.plugins;
  std::vector inputs{request.file,  options.matrix, options.travel_times, options.rules,
                     options.fleet, options.lock,   request.config,       request.document};
  inputs.insert(inputs.end(), {options.day.familiar, options.day.driven});
  for (const DayOptions::TimedFile& matrix : options.day.travel_times_from)
    inputs.push_back(matrix.file);
  inputs.insert(inputs.end(), plugins.begin(), plugins.end());
  const std::vector<std::string>& models = request.search.model.constraints;
  inputs.insert(inputs.end(), models.begin(), models.end());
  inputs.insert(inputs.end(), reading.other_files.begin(), reading.other_files.end());
  return inputs;
}

}  // namespace ruta::api
