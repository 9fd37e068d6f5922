#include "ruta/io/read.hpp"

#include <set>

#include <array>
#include "ruta/io/input/day_options.hpp"
#include "ruta/io/input/given_plans.hpp"
#include "ruta/io/input/night.hpp"
#include "ruta/io/input/oddities.hpp"
#include "ruta/io/input/roads.hpp"
#include "ruta/io/input/tables/doubts.hpp"
#include "ruta/io/input/tables/fleet_table.hpp"
#include "ruta/io/input/travel.hpp"
#include "ruta/io/resolved/resolved.hpp"
#include "ruta/io/strict_json.hpp"
#include "ruta/io/vroom/translation.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace io {
namespace {

std::string name_of(const std::filesystem::path& file, const ReadOptions& options) {
  if (!options.name.empty() || is_in_brackets(file.native())) return options.name;
  return file.stem();
}

void apply_limits(Problem& problem, const ReadOptions& options) {
  if (options.vehicles) problem.vehicles = options.vehicles;
  if (options.max_stops) problem.max_stops = options.max_stops;
  if (options.max_length) problem.max_length = *options.max_length;
  if (options.open_routes) problem.open_routes = true;
  if (options.collections_last && problem.collections == Collections::mixed)
    problem.collections = Collections::last;
  if (options.max_duration) problem.max_duration = options.max_duration;
  if (!options.breaks.empty()) problem.breaks = options.breaks;
  problem.clock_times = problem.clock_times || options.clock_times;
  if (options.depot_hours) problem.stops[problem.depot].window = *options.depot_hours;
  problem.reload = problem.reload || options.reload;
  problem.allow_unserved = problem.allow_unserved || options.allow_unserved;
}

/// Beside a table's limits on distance, --max-length is only the value of an empty cell.
void yield_length_to_table(Problem& problem, const ReadOptions& options) {
  const auto has_none = [](const Vehicle& vehicle) { return vehicle.max_distance == unlimited; };
  if (!options.max_length || std::ranges::all_of(problem.fleet, has_none)) return;
  for (Vehicle& vehicle : problem.fleet) {
    if (has_none(vehicle)) vehicle.max_distance = *options.max_length;
  }
  problem.max_length = unlimited;
}

/// One --break may suit only some of a fleet's shifts, but one that suits none is a mistake.
void check_common_breaks(const Instance& instance) {
  const Problem& problem = instance.problem();
  const auto first =
      std::ranges::find_if(problem.fleet, [](const Vehicle& it) { return !it.breaks; });
  if (first == problem.fleet.end()) return;
  for (const Break& pause : problem.breaks) {
    const auto takes_it = [&](const Fleet::Kind& kind) {
      const Window shift = kind.terms.shift;
      return std::ranges::count(*kind.terms.breaks, pause) > 0 &&
             pause.begins.closes >= shift.opens &&
             pause.begins.opens + pause.duration <= shift.closes;
    };
    if (std::ranges::any_of(instance.fleet().kinds(), takes_it)) continue;
    throw InputError(fmt::format(
        "{}{}the `breaks` from {} to {} is outside the shift of every vehicle that has no breaks "
        "of "
        "its own",
        first->source, first->source.empty() ? "" : ": ", format_time(problem, pause.begins.opens),
        format_time(problem, pause.begins.closes)));
  }
}

void note_idle_depots(const Instance& instance, const Text& file) {
  std::set<int> used{instance.depot()};
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    used.insert({kind.start, kind.end, kind.terms.start.value_or(kind.start)});
    used.insert(kind.terms.reloads_at->begin(), kind.terms.reloads_at->end());
  }
  Route idle;
  for (int stop = 0; stop < instance.size(); ++stop) {
    if (!instance.is_customer(stop) && !used.contains(stop)) idle.push_back(stop);
  }
  if (!idle.empty() && !instance.problem().now)
    file.note("depots where no vehicle starts, ends or reloads: " + list_stops(instance, idle));
}

void note_idle_priorities(const Problem& problem, const Text& file) {
  const auto has_priority = [](const Stop& stop) { return stop.priority > 0; };
  if (!problem.allow_unserved && std::ranges::any_of(problem.stops, has_priority))
    file.note("priorities count only with `allow_unserved`");
}

Instance with_terms_of_day(Problem problem, const Text& file, Files& files,
                           const ReadOptions& options) {
  if (!options.rules.empty()) {
    const Text rules =
        files.open(options.rules, {"rules", "rules", [](const Text&) { return false; }});
    problem.rules = read_rules(rules, problem);
  }
  apply_day_options(problem, options, file);
  Instance instance = with_plans(std::move(problem), file, files, options);
  warn_of_idle_terms(instance, file);
  return instance;
}

void check_named_columns(const ReadOptions& options, const Findings& findings, const Text& file) {
  for (std::size_t index = 0; index < options.columns.size(); ++index) {
    if (findings.named_columns.contains(index)) continue;
    const auto& [name, role] = options.columns[index];
    file.fail(whole_file, "`column` names {}, but no table that may have {} has such a column",
              in_quotes(name), in_quotes(role));
  }
}

Problem read_problem(const Text& file, const ReadOptions& options, const FleetTable* fleet) {
  using Format = std::pair<decltype(&is_vrplib), decltype(&read_vrplib)>;
  constexpr std::array formats{Format{is_vrplib, read_vrplib}, Format{is_solomon, read_solomon},
                               Format{is_sartori_buriol, read_sartori_buriol},
                               Format{is_cordeau, read_cordeau}};
  const auto* const format = std::ranges::find_if(
      formats, [&](const Format& it) { return !file.is_sheet() && it.first(file); });
  if (format == formats.end()) return read_stop_table(file, options, fleet);

  if (options.decimal_mark == ',' && options.matrix.empty() && options.travel_times.empty() &&
      fleet == nullptr) {
    file.fail(whole_file, "`decimal_mark` applies only to tables");
  }
  if (options.depot_at) file.fail(whole_file, "`depot_at` applies only to tables");
  if (std::ranges::any_of(options.capacity_names, [](auto& it) { return it != "demand"; }))
    file.fail(whole_file, "this file's loads have no names, so `capacity` takes plain numbers");
  return format->second(file, options);
}

/// Such a file states its own fleet, times and loads.
void refuse_beside(std::string_view format, const ReadOptions& it, const Text& file) {
  const std::initializer_list<std::pair<bool, std::string_view>> given{
      {it.rounding.has_value(), "rounding"},
      {!it.capacity.empty(), "capacity"},
      {it.depot.has_value(), "depot"},
      {it.depot_at.has_value(), "depot_at"},
      {it.depot_hours.has_value(), "depot_hours"},
      {!it.matrix.empty(), "matrix"},
      {!it.travel_times.empty(), "travel_times"},
      {!it.day.travel_times_from.empty(), "travel_times_from"},
      {it.speed.has_value(), "speed"},
      {it.open_routes, "open_routes"},
      {it.max_length.has_value(), "max_length"},
      {!it.fleet.empty(), "fleet"},
      {!it.breaks.empty(), "breaks"},
      {it.service.has_value(), "service"},
      {!it.columns.empty(), "column"}};
  for (const auto& [is_given, option] : given) {
    if (is_given) file.fail(whole_file, "`{}` does not apply to {}", option, format);
  }
}

/// Only VROOM's problems are in seconds.
ReadOptions counted_in_seconds(ReadOptions options) {
  if (std::exchange(options.clock_times, false) && options.max_duration)
    *options.max_duration *= 60;
  return options;
}

Instance read_resolved_file(const Json& json, const Text& file, Files& files,
                            const ReadOptions& options) {
  constexpr std::string_view format = "a problem that is resolved";
  refuse_beside(format, options, file);
  Problem problem = read_resolved(json["resolved"]);
  if (options.roads && problem.metric != Metric::matrix)
    file.fail(whole_file, "a routing server does not apply to {}", format);
  apply_limits(problem, problem.time_unit == "s" ? counted_in_seconds(options) : options);
  // Rules and locks name stops, whose ids validation fills in.
  if (!options.rules.empty()) problem = validate(std::move(problem), file).problem();
  return with_terms_of_day(std::move(problem), file, files, options);
}

Instance read_vroom(const Text& file, Files& files, ReadOptions options, Reading& reading) {
  refuse_beside("VROOM's format", options, file);
  vroom::Input input = vroom::parse(file);
  const auto router = [&](const std::string& profile, std::span<const Point> points) {
    if (options.roads) return options.roads(points);
    file.fail(whole_file,
              "the profile {} lacks a matrix; give it, or a routing server such as `osrm`",
              in_quotes(profile));
  };
  vroom::complete_matrices(input, router, file);
  Problem problem = vroom::to_problem(input, vroom::Ties::unsettled);
  problem.name = name_of(file.name(), options);
  options.allow_unserved = true;
  apply_limits(problem, counted_in_seconds(options));
  Instance instance = with_terms_of_day(std::move(problem), file, files, options);
  if (options.day.now.empty()) reading.plan = vroom::starting_plan(input, instance, file);
  file.explain("Units: times in s; costs as the vehicles state them");
  return instance;
}

Instance read_files(const std::filesystem::path& path, const ReadOptions& options,
                    Findings& findings) {
  Files files(options, &findings);
  const Text& file =
      files.open_problem(path, {"stops", "stops|orders|customers|deliveries|jobs",
                                [&](const Text& sheet) { return has_stop_table(sheet, options); }});
  if (!file.is_sheet() && may_be_resolved(file.all().text)) {
    const Json json = parse_strictly(file.all().text, file.place(whole_file));
    if (json.contains("resolved")) return read_resolved_file(json, file, files, options);
  }
  if (!file.is_sheet() && vroom::is_vroom(file))
    return read_vroom(file, files, options, findings.reading);
  const Files::Wanted of_vehicles{"vehicles", "vehicles|fleet", [&](const Text& sheet) {
                                    return has_fleet_table(sheet, options);
                                  }};
  const std::optional<Text> vehicles = options.fleet.empty()
                                           ? files.sheet_beside(of_vehicles.names)
                                           : files.open(options.fleet, of_vehicles);
  std::optional<FleetTable> table;
  const FleetTable* fleet = vehicles ? &table.emplace(*vehicles, options) : nullptr;
  if (fleet != nullptr) findings.reading.other_files = fleet->files();
  Problem problem = read_problem(file, options, fleet);
  if (problem.name.empty()) problem.name = name_of(path, options);
  Instance instance = complete(std::move(problem), file, files, options, fleet);
  check_named_columns(options, findings, file);
  files.note_unread_sheets();
  return instance;
}

}  // namespace

void check_options(const ReadOptions& options) {
  if (options.decimal_mark && options.decimal_mark != '.' && options.decimal_mark != ',')
    throw InputError("`decimal_mark` must be . or ,");
  if (!options.capacity_names.empty() && options.capacity_names.size() != options.capacity.size())
    throw InputError("`capacity` must name every load, or none");
  for (const ColumnRole& column : options.columns) check_role(column);
}

Instance complete(Problem problem, const Text& file, Files& files, const ReadOptions& options,
                  const FleetTable* fleet) {
  if (options.rounding) problem.rounding = *options.rounding;
  if (!options.matrix.empty()) {
    problem.metric = Metric::matrix;
    problem.distances.clear();
    problem.distance_unit.clear();
    problem.distance_scale = 1;
    problem.distances =
        read_matrix_file(files, options.matrix, Quantity::distance, problem, options);
  }
  if (options.roads) {
    raise_doubts(file.findings());
    apply_roads(problem, file, options);
  }
  if (fleet != nullptr) fleet->add_to(problem, options, files);
  raise_doubts(file.findings());
  apply_limits(problem, options);
  if (fleet != nullptr) yield_length_to_table(problem, options);
  apply_travel_times(problem, file, files, options);
  fit_into_working_hours(problem, file);
  for (Stop& stop : problem.stops) {
    if (stop.late_cost) *stop.late_cost *= hours_in_unit_of_time(problem);
  }
  Instance instance = with_terms_of_day(std::move(problem), file, files, options);
  check_common_breaks(instance);
  note_idle_depots(instance, file);
  note_idle_priorities(instance.problem(), file);
  warn_of_oddities(instance, file);
  file.explain("Units: " + describe_units(instance.problem(), options));
  return instance;
}

StatedSolution read_stated_solution(const std::filesystem::path& file, const Instance& instance,
                                    const ReadOptions& options) {
  Files files(options, nullptr);
  return read_plan_file(files, file, instance);
}

}  // namespace io

Instance read_instance(const std::filesystem::path& file, const ReadOptions& options,
                       Reading& reading) {
  io::check_options(options);
  io::Findings findings{.keeps_tables = options.keeps_tables};
  try {
    Instance instance = io::read_files(file, options, findings);
    io::raise_doubts(&findings);
    reading = std::move(findings.reading);
    return instance;
  } catch (const InputError&) {
    reading = std::move(findings.reading);
    io::raise_doubts(&findings);  // A column that was passed over may be the cause.
    throw;
  }
}

Instance read_instance(const std::filesystem::path& file, const ReadOptions& options,
                       std::vector<std::string>* notes,
                       std::vector<std::filesystem::path>* other_files) {
  Reading reading;
  Instance instance = read_instance(file, options, reading);
  if (notes != nullptr) {
    std::ranges::move(reading.warnings, std::back_inserter(*notes));
    std::ranges::move(reading.notes, std::back_inserter(*notes));
  }
  if (other_files != nullptr)
    std::ranges::move(reading.other_files, std::back_inserter(*other_files));
  return instance;
}

StatedSolution read_solution(const std::filesystem::path& file, const Instance& instance,
                             const std::string& encoding) {
  return io::read_stated_solution(file, instance, {.encoding = encoding});
}

}  // namespace ruta
