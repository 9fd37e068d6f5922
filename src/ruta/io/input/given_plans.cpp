#include "ruta/io/input/given_plans.hpp"

#include "ruta/io/input/day_options.hpp"
#include "ruta/io/input/night.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/journey.hpp"
#include "ruta/problem/replanning.hpp"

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
  const Instance instance = numbered(problem, file);
  const StatedSolution plan = read_plan_file(files, path, instance);
  problem = instance.problem();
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

/// A plan that was itself made after a breakdown has stops at which the goods are fetched. This
/// gives the day those stops again, or nothing if the plan has none.
std::optional<Problem> after_breakdowns(const Instance& day, const StatedSolution& plan,
                                        double now) {
  const std::set<std::string> unknown(plan.unknown_stops.begin(), plan.unknown_stops.end());
  const Fleet& fleet = day.fleet();
  DrivenPlan before;
  DrivenPlan done;
  for (int vehicle = 0; !unknown.empty() && vehicle < fleet.size(); ++vehicle) {
    if (fleet[vehicle].terms.is_available) continue;
    Route aboard;
    std::ranges::copy_if(day.customers(), std::back_inserter(aboard), [&](int stop) {
      return unknown.contains(fetch_id(day.id(stop), fleet.id(vehicle)));
    });
    if (aboard.empty() && !unknown.contains(fetch_id("collections", fleet.id(vehicle)))) continue;
    done.routes.resize(vehicle + 1);
    before.routes.resize(vehicle + 1);
    before.begins.resize(vehicle + 1);
    Route& route = before.routes.back();
    if (vehicle < std::ssize(plan.routes)) route = done.routes.back() = plan.routes[vehicle];
    route.insert(route.end(), aboard.begin(), aboard.end());
    std::vector<double>& begins = before.begins.back();
    if (vehicle < std::ssize(plan.begins)) begins = plan.begins[vehicle];
    if (begins.empty()) continue;
    begins.pop_back();
    begins.resize(route.size() + 2, now + 1);
  }
  if (before.routes.empty()) return std::nullopt;
  Problem problem = day.problem();
  for (Vehicle& row : problem.fleet) {
    if (row.is_available) row.at.reset();
  }
  problem = planned_again(Instance(std::move(problem)), now, std::move(before), done).problem;
  problem.now = 0;
  for (std::size_t row = 0; row < problem.fleet.size(); ++row) {
    if (problem.fleet[row].is_available) problem.fleet[row].at = day.problem().fleet[row].at;
  }
  return problem;
}

/// It may give the day more stops.
DrivenPlan read_driven(Instance& day, double now, const Text& file, Files& files,
                       const std::filesystem::path& path) {
  StatedSolution plan = read_plan_file(files, path, day);
  if (std::optional<Problem> amended = after_breakdowns(day, plan, now)) {
    day = validate(std::move(*amended), file);
    plan = read_plan_file(files, path, day);
  }
  if (!plan.unknown_vehicles.empty()) {
    Text(path, "plan")
        .fail(whole_file,
              "the vehicle {} is not in the fleet; if it has broken down, keep its row and write "
              "no under available",
              in_quotes(plan.unknown_vehicles.front()));
  }
  std::erase_if(plan.unknown_stops,
                [](const std::string& id) { return id.ends_with(" (position)"); });
  if (!plan.unknown_stops.empty()) {
    file.warn(whole_file,
              "stops of the driven plan that the problem lacks, such as {}, are taken as cancelled",
              in_quotes(plan.unknown_stops.front()));
  }
  drop_rounded_times(plan, day);
  return {std::move(plan.routes), std::move(plan.amounts), std::move(plan.begins)};
}

Instance at_time_now(Instance day, const Text& file, Files& files, const ReadOptions& options) {
  const std::optional<double> stated = time_in(day.problem(), options.day.now);
  if (!stated)
    file.fail(whole_file, "`now` is {}, which is before the problem's first day",
              in_quotes(options.day.now));
  const double now = within_working_hours(day.problem(), *stated);
  const bool is_driven = !options.day.driven.empty();
  DrivenPlan driven =
      is_driven ? read_driven(day, now, file, files, options.day.driven) : DrivenPlan{};
  const auto done =
      options.lock.empty() ? std::nullopt : std::optional(read_locks(files, options.lock, day));
  auto [problem, start] = planned_again(day, now, std::move(driven), done);
  if (Findings* const findings = file.findings(); findings != nullptr && is_driven) {
    findings->reading.plan = std::move(start.routes);
    findings->reading.amounts = std::move(start.amounts);
  }
  return validate(std::move(problem), file);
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
