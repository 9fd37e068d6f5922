#include "ruta/api/job.hpp"

#include <fmt/format.h>

#include "ruta/api/advice.hpp"
#include "ruta/api/outputs.hpp"
#include "ruta/api/patience.hpp"
#include "ruta/api/summary.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/output/track.hpp"
#include "ruta/io/write.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

using Clock = std::chrono::steady_clock;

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
  const SideProblem problem(instance, request.search.model, is_late);
  translating_gecodes_errors([&] {
    CapacityModel(problem.instance(), problem.options(), unused)
        .pack(vehicles, {request.search.cp_failures, is_late, false, &tree});
  });
  replace_file(request.tree_file, tree);
}

StatedSolution read_initial(const std::filesystem::path& file, const Instance& instance,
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
  return plan;
}

bool draws_roads(const Request& request) {
  return !request.router.url.empty() && std::ranges::any_of(request.outputs, shows_a_map);
}

}  // namespace

std::vector<std::string> idle_options(const Options& search) {
  std::vector<std::string> warnings;
  const auto note = [&](bool is_set, std::string_view option, Preset own) {
    if (!is_set || search.preset == own) return;
    warnings.push_back(fmt::format("{} has no effect without `preset` {}", option,
                                   own == Preset::paper ? "paper" : "fast"));
  };
  note(!search.paper.first_descent, "`first_descent`", Preset::paper);
  note(search.paper.shakes != 0, "`shakes`", Preset::paper);
  note(!search.paper.neighbourhoods.empty(), "`neighbourhoods`", Preset::paper);
  if (search.paper.region_stops != PaperOptions{}.region_stops &&
      std::ranges::count(search.paper.neighbourhoods, "region") == 0)
    warnings.emplace_back("`region_stops` has no effect without `neighbourhoods` region");
  note(!search.without.empty(), "`without`", Preset::fast);
  const ModelOptions& model = search.model;
  if (model.brancher_steers_proofs && search.preset == Preset::fast && !search.gap) {
    warnings.emplace_back(
        "under `preset` fast, `brancher` acts only if Gecode has to pack a tight fleet. It steers "
        "proofs with `gap`, and each shake with `preset` paper `neighbourhoods` region");
  }
  if (model.uses_no_goods && model.restarts == Restarts::none)
    warnings.emplace_back("`cp_no_goods` has no effect without `cp_restarts`");
  if (!model.plugin_options.empty() && model.plugins.empty() && model.constraints.empty())
    warnings.emplace_back("`plugin_option` has no effect without `plugin` or `constraints`");
  return warnings;
}

Job::Job(const LoadedProblem& problem, Request request)
    : instance_(problem.instance), request_(std::move(request)), reading_(problem.reading) {
  const std::vector<std::filesystem::path> inputs = protected_inputs(request_, reading_);
  check_outputs(request_.outputs, instance_, inputs);
  export_allocation(request_, instance_, inputs);
  Options& search = request_.search;
  std::ranges::move(idle_options(search), std::back_inserter(reading_.warnings));
  if (!request_.model_file.empty() &&
      !(search.model.constraints.empty() && search.model.plugins.empty()))
    reading_.warnings.emplace_back("`export_model` leaves out side constraints");
  if (!request_.initial.empty() && request_.reading.day.now.empty()) {
    StatedSolution plan =
        read_initial(request_.initial, instance_, request_.reading, reading_.notes);
    search.initial = std::move(plan.routes);
    search.initial_amounts = std::move(plan.amounts);
  } else if (!search.initial) {
    search.initial = reading_.plan;
    search.initial_amounts = reading_.amounts;
  }
  // The time that is picked from the problem's size is for the search, not for a slow server.
  if (!request_.geocoder.empty() || (!request_.router.url.empty() && !search.time_limit))
    search.started = Clock::now();
}

Record Job::annotated(Record record) const {
  for (const auto& [name, value] : problem_settings(request_, instance_))
    record.options[name] = value;
  if (request_.search.time_limit) record.options["time-limit"] = *request_.search.time_limit;
  record.notes.insert(record.notes.begin(), reading_.notes.begin(), reading_.notes.end());
  record.notes.insert(record.notes.begin(), reading_.warnings.begin(), reading_.warnings.end());
  if (request_.terms == Terms::flags)
    std::ranges::transform(record.notes, record.notes.begin(), with_flags);
  return record;
}

Record Job::record_so_far(const Progress& progress) const {
  Record record = annotated(progress.best);
  record.interrupted = true;
  record.statistics.iterations = progress.iterations;
  record.statistics.total_seconds = progress.seconds;
  return record;
}

Record Job::search(const ProgressCallback& on_progress, const std::stop_token& stop) const {
  try {
    return solve(instance_,
                 draws_roads(request_) ? leaving_time_for_shapes(request_.search) : request_.search,
                 on_progress, stop);
  } catch (const InfeasibleError& error) {
    if (reading_.times_in_doubt)
      throw InputError(fmt::format(
          "settle the times' unit as the warning says; as they were taken, {}", error.what()));
    Diagnostic advised = error.diagnostic();
    advised.text += advice_on_failure(instance_, request_.search, stop);
    throw InfeasibleError(std::move(advised));
  }
}

Result Job::run(const Watcher& watcher, const std::stop_token& stop) const {
  SavingPace pace;
  bool has_warned = false;  // A full disk is not reported every second.
  const auto on_progress = [&](const Progress& progress) {
    if (!request_.outputs.empty()) {
      pace.save_if_due(progress, [&] {
        const auto failures =
            write_all(replaceable(request_.outputs), instance_, record_so_far(progress));
        if (!failures.empty() && !std::exchange(has_warned, true) && watcher.on_unsaved)
          watcher.on_unsaved(failures);
        return failures.empty();
      });
    }
    if (watcher.on_progress) watcher.on_progress(progress);
  };
  Record record = search(on_progress, stop);
  Result result{.notes = record.notes};
  if (draws_roads(request_)) result.warnings = add_shapes(record, instance_, request_, stop);
  if (record.status != Status::feasible) {
    result.failure =
        describe_failure(record) +
        (record.interrupted ? "" : advice_on_failure(instance_, request_.search, stop));
  }
  result.record = annotated(std::move(record));
  result.unwritten = write_all(request_.outputs, instance_, result.record);
  return result;
}

bool shows_a_map(const std::filesystem::path& file) {
  return io::is_one_of(io::lower_case(file.extension().native()), ".html|.svg|.geojson");
}

std::vector<std::string> add_shapes(Record& record, const Instance& instance,
                                    const Request& request, const std::stop_token& stop) {
  if (request.router.url.empty() || !record.shapes.empty() || !instance.has_locations()) return {};
  std::vector<Route> journeys;
  std::vector<std::pair<roads::RouterAddress, std::vector<Point>>> routes;
  for (const int vehicle : io::vehicles_in_use(record.routes)) {
    journeys.push_back(io::whole_journey(instance, record.routes[vehicle], vehicle));
    routes.emplace_back(request.router, io::track_through(instance, journeys.back(), {}));
  }
  try {
    auto shapes = roads::shapes_of_routes(routes, patience_for_shapes(request.search, stop));
    for (std::size_t route = 0; route < routes.size(); ++route) {
      for (std::size_t leg = 0; leg < shapes[route].size(); ++leg)
        record.shapes[{journeys[route][leg], journeys[route][leg + 1]}] =
            std::move(shapes[route][leg]);
    }
  } catch (const RoadError& error) {
    return {fmt::format("{}, so the map has straight lines in place of roads", error.what())};
  }
  return {};
}

}  // namespace ruta::api
