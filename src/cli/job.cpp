#include "job.hpp"

#include <fmt/format.h>

#include "console.hpp"
#include "patience.hpp"
#include "reporting.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/track.hpp"
#include "ruta/io/write.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/roads/osrm.hpp"

namespace ruta::cli {
namespace {

using Clock = std::chrono::steady_clock;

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
    throw InputError("for VROOM's format, save the matrices with ruta vroom --save-matrices");
  const auto [distances, times] = matrix_files(request);
  const std::string_view unit = distance_unit(problem);
  replace_file(distances,
               io::format_matrix(problem, problem.distances,
                                 unit.empty() ? "distance" : fmt::format("distance ({})", unit)));
  std::string options = "--matrix " + distances.string();
  if (!problem.travel_times.empty()) {
    const std::string corner =
        fmt::format("time ({})", problem.time_unit.empty() ? "min" : problem.time_unit);
    replace_file(times, io::format_matrix(problem, problem.travel_times, corner));
    options += " --travel-times " + times.string();
  }
  reading.notes.push_back("to do without the server, give " + options);
}

/// Both are of the fleet that the user gave, or else of the fewest vehicles that the loads allow.
void export_allocation(const Request& request, const Instance& instance,
                       std::span<const std::filesystem::path> inputs) {
  if (request.model_file.empty() && request.tree_file.empty()) return;
  for (const std::filesystem::path& file : {request.model_file, request.tree_file}) {
    if (!file.empty()) check_not_among(file, inputs);
  }
  const int vehicles =
      instance.problem().vehicles.value_or(std::max(1, fleet_lower_bound(instance)));
  if (!request.model_file.empty())
    replace_file(request.model_file,
                 allocation_model_in_minizinc(instance, request.search.model, vehicles));
  if (request.tree_file.empty()) return;
  const Clock::time_point started = request.search.started.value_or(Clock::now());
  const auto is_late = [&] {
    return std::chrono::duration<double>(Clock::now() - started).count() >
           request.search.time_limit.value_or(unlimited) / 2;
  };
  std::string tree = "digraph search {\n}\n";
  Statistics unused;
  CapacityModel(instance, request.search.model, unused)
      .pack(vehicles, {request.search.cp_failures, is_late, false, &tree});
  replace_file(request.tree_file, tree);
}

Routes read_initial(const std::filesystem::path& file, const Instance& instance,
                    const ReadOptions& options, std::vector<std::string>& notes) {
  StatedSolution plan = io::read_stated_solution(file, instance, options);
  if (!plan.unknown_stops.empty()) {
    notes.push_back(fmt::format("dropped {} of the starting plan that the problem lacks, {} first",
                                count_of(std::ssize(plan.unknown_stops), "stop"),
                                plan.unknown_stops.front()));
  }
  if (!plan.unknown_vehicles.empty()) {
    notes.push_back(fmt::format(
        "dropped {} of the starting plan whose vehicles the fleet lacks, {} first",
        count_of(std::ssize(plan.unknown_vehicles), "route"), plan.unknown_vehicles.front()));
  }
  return std::move(plan.routes);
}

}  // namespace

void check_request(const Request& request) {
  if (!request.matrices_prefix.empty() && request.osrm.empty())
    throw InputError("--save-matrices needs --osrm");
  io::check_options(request.reading);
  const ModelOptions& model = request.search.model;
  if (!model.plugin_propagation.empty()) check_propagation(model.plugin_propagation, model.plugins);
}

std::vector<std::string> idle_options(const Options& search) {
  std::vector<std::string> warnings;
  const auto note = [&](bool is_set, std::string_view flag, Preset own) {
    if (!is_set || search.preset == own) return;
    warnings.push_back(fmt::format("{} has no effect without --preset {}", flag,
                                   own == Preset::paper ? "paper" : "fast"));
  };
  note(!search.paper.first_descent, "--first-descent", Preset::paper);
  note(search.paper.shakes != 0, "--shakes", Preset::paper);
  note(!search.paper.neighbourhoods.empty(), "--neighbourhoods", Preset::paper);
  note(search.paper.region_stops != PaperOptions{}.region_stops, "--region-stops", Preset::paper);
  note(!search.without.empty(), "--without", Preset::fast);
  const ModelOptions& model = search.model;
  if (model.brancher_steers_proofs && search.preset == Preset::fast && !search.gap) {
    warnings.emplace_back(
        "under --preset fast, --brancher acts only if Gecode has to pack a tight fleet. It steers "
        "proofs with --gap, and each shake with --preset paper --neighbourhoods region");
  }
  if (model.uses_no_goods && model.restarts == Restarts::none)
    warnings.emplace_back("--cp-no-goods has no effect without --cp-restarts");
  if (!model.plugin_options.empty() && model.plugins.empty() && model.constraints.empty())
    warnings.emplace_back("--plugin-option has no effect without --plugin or --constraints");
  return warnings;
}

Instance load_problem(const Request& request, Reading& reading, const std::stop_token& stop,
                      const std::function<void(double)>& on_fetch) {
  check_request(request);
  if (!request.matrices_prefix.empty()) check_matrix_files(request);
  ReadOptions options = request.reading;
  options.model_columns = columns_wanted(request.search.model);
  if (request.osrm.empty()) return read_instance(request.file, options, reading);
  roads::Osrm server(request.osrm);
  options.roads = [&](std::span<const Point> points) {
    return server.table(points, patience_of(request.search, stop), on_fetch);
  };
  Instance instance = read_instance(request.file, options, reading);
  if (!request.matrices_prefix.empty()) save_matrices(request, instance.problem(), reading);
  return instance;
}

std::vector<std::filesystem::path> protected_inputs(const Request& request,
                                                    const Reading& reading) {
  // The starting plan is not among them: writing over it is how a run resumes.
  const ReadOptions& options = request.reading;
  const std::vector<std::string>& plugins = request.search.model.plugins;
  std::vector inputs{request.file,  options.matrix, options.travel_times,
                     options.rules, options.fleet,  options.lock};
  inputs.insert(inputs.end(), plugins.begin(), plugins.end());
  const std::vector<std::string>& models = request.search.model.constraints;
  inputs.insert(inputs.end(), models.begin(), models.end());
  inputs.insert(inputs.end(), reading.other_files.begin(), reading.other_files.end());
  return inputs;
}

void prepare_search(Request& request, const Instance& instance, Reading& reading,
                    const std::filesystem::path& config) {
  std::vector<std::filesystem::path> inputs = protected_inputs(request, reading);
  inputs.push_back(config);
  check_outputs(request.outputs, instance, inputs);
  export_allocation(request, instance, inputs);
  std::ranges::move(idle_options(request.search), std::back_inserter(reading.warnings));
  if (!request.initial.empty()) {
    request.search.initial =
        read_initial(request.initial, instance, request.reading, reading.notes);
  }
  if (!request.search.initial) request.search.initial = reading.plan;
  // The time that is picked from the problem's size is for the search, not for a slow server.
  if (!request.osrm.empty() && !request.search.time_limit) request.search.started = Clock::now();
}

Annotations annotations_of(const Request& request, const Instance& instance,
                           const Reading& reading) {
  Annotations annotations{problem_settings(request, instance), reading.warnings};
  annotations.notes.insert(annotations.notes.end(), reading.notes.begin(), reading.notes.end());
  if (request.search.time_limit) annotations.options["time-limit"] = *request.search.time_limit;
  return annotations;
}

Record run_search(const Instance& instance, const Request& request, const Reading& reading,
                  const ProgressCallback& on_progress, std::stop_token stop) {
  try {
    return solve(instance,
                 draws_roads(request) ? leaving_time_for_shapes(request.search) : request.search,
                 on_progress, std::move(stop));
  } catch (const InfeasibleError& error) {
    if (reading.times_in_doubt)
      throw InputError(fmt::format(
          "settle the times' unit as the warning says; as they were taken, {}", error.what()));
    Diagnostic advised = error.diagnostic();
    advised.text += advice_on_failure(instance, request.search);
    throw InfeasibleError(std::move(advised));
  }
}

bool draws_roads(const Request& request) {
  return !request.osrm.empty() && std::ranges::any_of(request.outputs, [](const auto& file) {
    return io::is_one_of(io::lower_case(file.extension().native()), ".html|.svg|.geojson");
  });
}

std::vector<std::string> add_shapes(Record& record, const Instance& instance,
                                    const Request& request, const std::stop_token& stop) {
  if (!instance.has_locations()) return {};
  roads::Osrm server(request.osrm);
  const roads::Patience patience = patience_for_shapes(request.search, stop);
  try {
    for (const int vehicle : io::vehicles_in_use(record.routes)) {
      const Route stops = io::whole_journey(instance, record.routes[vehicle], vehicle);
      auto shapes = server.shapes(io::track_through(instance, stops, {}), patience);
      for (std::size_t leg = 0; leg < shapes.size(); ++leg)
        record.shapes[{stops[leg], stops[leg + 1]}] = std::move(shapes[leg]);
    }
  } catch (const RoadError& error) {
    record.shapes.clear();
    return {fmt::format("{}, so the map has straight lines in place of roads", error.what())};
  }
  return {};
}

}  // namespace ruta::cli
