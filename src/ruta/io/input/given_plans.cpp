#include "ruta/io/input/given_plans.hpp"

#include <utility>
#include "ruta/io/input/day_options.hpp"
#include "ruta/io/input/night.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/replanning.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/tolerance.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

/// A plan names vehicles and stops, so it takes an instance to read it, in which routes keep their
/// numbers.
Instance numbered(Problem problem, const Text& file) {
  if (problem.locked.empty()) problem.locked = {{}};
  return validate(std::move(problem), file);
}

void note_usual_vehicles(Problem& problem, const Text& file, Files& files,
                         const std::filesystem::path& path) {
  // That plan may have reloads that today's may not.
  const bool reloads = std::exchange(problem.reload, true);
  const Instance instance = numbered(problem, file);
  const StatedSolution plan = read_plan_file(files, path, instance);
  problem = instance.problem();
  problem.reload = reloads;
  for (int vehicle = 0; vehicle < std::ssize(plan.routes); ++vehicle) {
    for (const int stop : plan.routes[vehicle]) {
      if (instance.is_customer(stop))
        problem.stops[stop].usual_vehicle = instance.fleet().id(vehicle);
    }
  }
  if (!plan.unknown_vehicles.empty()) {
    file.warn(whole_file,
              "the vehicle {} of `familiar` is not in the fleet, so its stops have no usual one",
              in_quotes(plan.unknown_vehicles.front()));
  }
}

DrivenPlan read_locks(Files& files, const std::filesystem::path& path, const Instance& day) {
  StatedSolution locks = read_plan_file(files, path, day);
  const Text plan(path, "locks");
  if (!locks.unknown_stops.empty())
    plan.fail(whole_file, "the locked stop {} is not in the problem",
              in_quotes(locks.unknown_stops.front()));
  if (!locks.unknown_vehicles.empty())
    plan.fail(whole_file, "the locked vehicle {} is not in the fleet",
              in_quotes(locks.unknown_vehicles.front()));
  return {std::move(locks.routes), std::move(locks.amounts)};
}

/// A table rounds its times. Where they are the day's own but for that, the day's are better.
void drop_rounded_times(StatedSolution& plan, const Instance& day) {
  const double rounding = day.problem().clock_times ? 1 : 0.002;
  const auto agree = [&](double stated, const Timetable::Times& own) {
    return std::abs(stated - static_cast<double>(own.begins)) <= rounding;
  };
  for (int vehicle = 0; vehicle < std::ssize(plan.begins); ++vehicle) {
    std::vector<double>& stated = plan.begins[vehicle];
    if (stated.empty()) continue;
    const Journey journey(day, plan.routes[vehicle], day.fleet().kind_of(vehicle));
    if (std::ranges::equal(stated, journey.times, agree)) stated.clear();
  }
}

/// A broken vehicle's day in a plan that was made after its breakdown.
struct Breakdown {
  int vehicle = 0;
  Route done;
  Route aboard;
  std::vector<double> begins;

  [[nodiscard]] double time(double now) const { return begins.empty() ? now : begins.back(); }
};

/// Those for which the plan has stops that the day lacks.
std::vector<Breakdown> breakdowns_in(const Instance& day, const StatedSolution& plan, double now) {
  const std::set<std::string> unknown(plan.unknown_stops.begin(), plan.unknown_stops.end());
  const Fleet& fleet = day.fleet();
  std::vector<Breakdown> found;
  for (int vehicle = 0; !unknown.empty() && vehicle < fleet.size(); ++vehicle) {
    if (fleet[vehicle].terms.is_available || fleet[vehicle].underway) continue;
    Breakdown it{vehicle};
    if (vehicle < std::ssize(plan.routes)) it.done = plan.routes[vehicle];
    if (vehicle < std::ssize(plan.begins)) it.begins = plan.begins[vehicle];
    const auto is_fetched = [&](std::string_view id) {
      return unknown.contains(fetch_id(id, fleet.id(vehicle)));
    };
    std::ranges::copy_if(day.customers(), std::back_inserter(it.aboard),
                         [&](int stop) { return is_fetched(day.id(stop)); });
    // A vehicle that was to go on from its position had not broken down yet.
    const bool stands = unknown.contains(position_id(fleet.id(vehicle))) && it.time(now) <= now + 1;
    if (it.aboard.empty() && !is_fetched("collections") && !stands) continue;
    std::erase_if(it.aboard, [&](int stop) { return std::ranges::count(it.done, stop) > 0; });
    found.push_back(std::move(it));
  }
  return found;
}

/// Gives the day again the stops at which that vehicle's goods are fetched.
Problem after_breakdown(const Instance& day, const Breakdown& it, double now) {
  now = std::min(now, it.time(now));
  DrivenPlan done{.routes = Routes(it.vehicle + 1)};
  done.routes.back() = it.done;
  DrivenPlan before = done;
  before.routes.back().insert(before.routes.back().end(), it.aboard.begin(), it.aboard.end());
  before.begins.resize(it.vehicle + 1);
  if (!it.begins.empty()) {
    before.begins.back().assign(it.begins.begin(), it.begins.end() - 1);
    before.begins.back().resize(before.routes.back().size() + 2, now + 1);
  }
  // What has happened to the other vehicles came later.
  const auto is_settled = [&](const Vehicle& row) {
    const std::optional<int> vehicle = day.fleet().find(row.id);
    return row.id == day.fleet().row_id(it.vehicle) || (vehicle && day.fleet()[*vehicle].underway);
  };
  Problem problem = day.problem();
  for (Vehicle& row : problem.fleet) {
    if (!is_settled(row)) std::tie(row.is_available, row.at) = std::pair(true, std::nullopt);
  }
  problem = planned_again(Instance(std::move(problem)), now, std::move(before), done).problem;
  problem.now = 0;
  for (std::size_t row = 0; row < problem.fleet.size(); ++row) {
    const Vehicle& given = day.problem().fleet[row];
    if (!is_settled(given))
      std::tie(problem.fleet[row].is_available, problem.fleet[row].at) =
          std::pair(given.is_available, given.at);
  }
  return problem;
}

bool takes_goods_on(const Instance& day) {
  const auto collects = [](const Stop& it) { return !it.collect.empty(); };
  return !day.problem().shipments.empty() || std::ranges::any_of(day.problem().stops, collects);
}

/// What the plan's vehicle has on board beyond the goods that the day knows of. Nothing if that
/// cannot be told, or if the goods could not be taken for a collection.
RouteAmounts dead_loads_on(const StatedSolution& plan, int vehicle, const Instance& day) {
  const int start = day.fleet()[vehicle].start;
  if (plan.loads[vehicle].empty() || start == anywhere ||
      day.problem().collections != Collections::mixed)
    return {};
  Route calls{start};
  std::ranges::copy(plan.routes[vehicle], std::back_inserter(calls));
  RouteAmounts loads = loads_along(day, calls, amounts_on(plan.amounts, vehicle));
  for (std::size_t call = 0; call < calls.size(); ++call) {
    std::ranges::transform(plan.loads[vehicle][call], loads[call], loads[call].begin(),
                           [](double stated, double known) {
                             return exceeds(stated, known + 1e-6) ? stated - known : 0;
                           });
  }
  return loads;
}

/// Returns their goods on each vehicle, where room matters.
Amounts note_cancellations(StatedSolution& plan, const Instance& day, const Text& file) {
  const auto drop = [&](const std::string& ending) {
    std::erase_if(plan.unknown_stops, [&](const std::string& id) { return id.ends_with(ending); });
  };
  drop(position_id(""));
  if (plan.unknown_stops.empty()) return {};
  Amounts dead_loads;
  bool lacks_room = false;
  for (int vehicle = 0; takes_goods_on(day) && vehicle < std::ssize(plan.routes); ++vehicle) {
    dead_loads.push_back(dead_loads_on(plan, vehicle, day));
    lacks_room = lacks_room || (dead_loads.back().empty() && !plan.routes[vehicle].empty());
  }
  drop(dead_load_id(""));
  if (!plan.unknown_stops.empty()) {
    file.warn(
        whole_file,
        "stops of the driven plan that the problem lacks, such as {}, are taken as cancelled{}",
        in_quotes(plan.unknown_stops.front()),
        lacks_room ? "; if their goods are on a vehicle, no room is kept for them" : "");
  }
  return dead_loads;
}

/// It may give the day more stops.
DrivenPlan read_driven(Instance& day, double now, const Text& file, Files& files,
                       const std::filesystem::path& path) {
  StatedSolution plan = read_plan_file(files, path, day);
  // What is fetched of a split order is one of its parts.
  if (!plan.parts.empty() && !plan.unknown_stops.empty()) {
    day = validate(with_parts(day, plan.parts), file);
    plan = read_plan_file(files, path, day);
  }
  // Goods may have passed from one broken vehicle to another, so the earliest goes first.
  for (std::size_t left = breakdowns_in(day, plan, now).size(); left > 0; --left) {
    const std::vector<Breakdown> all = breakdowns_in(day, plan, now);
    if (all.empty()) break;
    const Breakdown first =
        std::ranges::min(all, {}, [now](const Breakdown& it) { return it.time(now); });
    day = validate(after_breakdown(day, first, now), file);
    plan = read_plan_file(files, path, day);
  }
  if (path.extension() == ".sol") {
    file.warn(whole_file,
              "the driven plan names stops by their rows, so it is misread if any row was removed "
              "or moved; a .json or .csv plan is safe");
  }
  if (!plan.unknown_vehicles.empty()) {
    Text(path, "plan")
        .fail(whole_file,
              "the vehicle {} is not in the fleet; if it has broken down, keep its row and write "
              "no under available",
              in_quotes(plan.unknown_vehicles.front()));
  }
  Amounts dead_loads = note_cancellations(plan, day, file);
  drop_rounded_times(plan, day);
  return {std::move(plan.routes), std::move(plan.amounts), std::move(plan.begins),
          std::move(dead_loads), std::move(plan.aboard)};
}

void warn_of_silent_vehicles(const Instance& day, const DrivenPlan& driven, const DrivenPlan& done,
                             double now, const Text& file) {
  for (std::size_t vehicle = 0; vehicle < driven.routes.size(); ++vehicle) {
    const Route& route = driven.routes[vehicle];
    const auto number = static_cast<int>(vehicle);
    if (route.empty() || (vehicle < done.routes.size() && !done.routes[vehicle].empty()) ||
        Journey(day, route, day.fleet().kind_of(number)).times[1].begins > now)
      continue;
    file.warn(whole_file, "`lock` has no stop for vehicle {}, so it is taken to have served none",
              in_quotes(day.fleet().id(number)));
  }
}

void warn_of_broken_rides(const Instance& day, const Instance& rest, const Text& file) {
  for (const Shipment& it : rest.problem().shipments) {
    if (it.pickup < day.size() || rest.max_ride(it.pickup) == unlimited) continue;
    file.warn(whole_file, "the ride to {} is counted anew from where it is fetched",
              in_quotes(rest.id(it.delivery)));
  }
}

Instance at_time_now(Instance day, const Text& file, Files& files, const ReadOptions& options) {
  const std::optional<double> stated = time_in(day.problem(), options.day.now);
  if (!stated)
    file.fail(whole_file, "`now` is {}, which is before the problem's first day",
              in_quotes(options.day.now));
  const double now = within_working_hours(day.problem(), *stated);
  if (is_vague_time(day.problem(), options.day.now))
    file.warn(whole_file, "`now` is taken as {}", format_moment(day.problem(), now));
  const bool is_driven = !options.day.driven.empty();
  DrivenPlan driven =
      is_driven ? read_driven(day, now, file, files, options.day.driven) : DrivenPlan{};
  const auto done =
      options.lock.empty() ? std::nullopt : std::optional(read_locks(files, options.lock, day));
  if (done) warn_of_silent_vehicles(day, driven, *done, now, file);
  auto [problem, start] = planned_again(day, now, std::move(driven), done);
  if (Findings* const findings = file.findings(); findings != nullptr && is_driven) {
    findings->reading.plan = std::move(start.routes);
    findings->reading.amounts = std::move(start.amounts);
  }
  Instance rest = validate(std::move(problem), file);
  warn_of_broken_rides(day, rest, file);
  return rest;
}

}  // namespace

Instance validate(Problem problem, const Text& file) {
  const bool has_sources = !problem.fleet.empty() && !problem.fleet.front().source.empty();
  try {
    return Instance(std::move(problem));
  } catch (const InputError& error) {
    Diagnostic fault = error.diagnostic();
    // Such a vehicle's message names its own place.
    if (has_sources && fault.code == Diagnostic::Code::bad_vehicle) throw;
    if (const Findings* const findings = file.findings();
        findings != nullptr && findings->lines_of_stops.contains(fault.stop))
      fault.line = findings->lines_of_stops.at(fault.stop);
    file.refuse(std::move(fault));
  }
}

StatedSolution read_plan_file(Files& files, const std::filesystem::path& path,
                              const Instance& instance) {
  std::string ids;
  for (const Stop& stop : instance.problem().stops) (ids += stop.id) += '\n';
  return read_plan(files.open_all(path, {"routes", "plan|routes", has_plan_table}, ids), instance);
}

Instance with_plans(Problem problem, const Text& file, Files& files, const ReadOptions& options) {
  if (!options.day.familiar.empty())
    note_usual_vehicles(problem, file, files, options.day.familiar);
  if (!options.day.now.empty())
    return at_time_now(numbered(std::move(problem), file), file, files, options);
  if (options.lock.empty()) return validate(std::move(problem), file);
  if (!problem.now) problem.locked.clear();
  const Instance day = numbered(std::move(problem), file);
  return validate(with_locks(day, read_locks(files, options.lock, day)),
                  Text(options.lock, "locks"));
}

}  // namespace ruta::io
