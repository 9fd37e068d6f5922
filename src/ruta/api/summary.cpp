#include "ruta/api/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <span>

#include "ruta/io/output/formats.hpp"
#include "ruta/io/resolved/members.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::api {
namespace {

std::string describe_best(const Record& record) {
  if (record.status != Status::feasible) return "no solution yet";
  const std::optional<double> gap = proved_gap(record);
  return fmt::format(
      "cost {}, {}{}", format_cost(record.cost), count_of(routes_in_use(record.routes), "route"),
      gap && record.lower_bound
          ? fmt::format(", bound {} ({:.2f}%)", format_cost(*record.lower_bound), *gap)
          : "");
}

std::string describe_fleet(const Instance& instance) {
  const std::vector<Vehicle>& rows = instance.problem().fleet;
  const auto depots = instance.size() - std::ssize(instance.customers());
  const std::string text = depots > 1 ? ", " + count_of(depots, "depot") : "";
  if (rows.empty()) return text;
  const bool is_counted =
      std::ranges::all_of(rows, [](const Vehicle& row) { return row.count.has_value(); });
  return fmt::format("{}, {} of {}", text,
                     is_counted ? count_of(instance.fleet().size(), "vehicle") : "vehicles",
                     count_of(std::ssize(instance.fleet().kinds()), "kind"));
}

/// The depot with its hours, and the vehicles with their capacities by name.
std::string describe_base(const Instance& instance) {
  const Problem& problem = instance.problem();
  Route depots;
  for (int stop = 0; stop < instance.size(); ++stop) {
    if (!instance.is_customer(stop)) depots.push_back(stop);
  }
  if (depots.size() > 1 && !problem.fleet.empty()) return "Depots: " + list_stops(instance, depots);
  const Window hours = problem.stops[instance.depot()].window;
  std::string text = "Depot: " + instance.id(instance.depot());
  if (hours.opens > 0) text += ", from " + format_moment(problem, hours.opens);
  if (hours.closes < unlimited) text += ", until " + format_moment(problem, hours.closes);
  if (!problem.fleet.empty()) return text;
  text += problem.vehicles ? fmt::format("; vehicles: {} at most", *problem.vehicles)
                           : "; vehicles: as many as needed";
  for (std::size_t load = 0; load < problem.load_names.size(); ++load) {
    text += fmt::format("{} {} of {}", load == 0 ? ", each for" : " and",
                        format_number(problem.capacity[load]), problem.load_names[load]);
  }
  return text;
}

/// A column named "group" or "prize" makes stops optional, which must come as no surprise.
std::string describe_choices(const Problem& problem) {
  std::set<std::string_view> groups;
  std::ptrdiff_t grouped = 0;
  std::ptrdiff_t prizes = 0;
  std::ptrdiff_t collections = 0;
  for (const Stop& stop : problem.stops) {
    if (!stop.group.empty()) groups.insert(stop.group);
    grouped += stop.group.empty() ? 0 : 1;
    prizes += stop.prize > 0 ? 1 : 0;
    collections += stop.collect.empty() ? 0 : 1;
  }
  std::string text;
  if (collections > 0) text += ", " + count_of(collections, "collection");
  if (prizes > 0) text += ", " + count_of(prizes, "prize");
  if (grouped > 0) {
    text += fmt::format(", {} in {} (one of each is served)", count_of(grouped, "stop"),
                        count_of(std::ssize(groups), "group"));
  }
  return text;
}

std::string describe_day(const Instance& instance) {
  const Problem& problem = instance.problem();
  const auto any_kind = [&](auto has) {
    return std::ranges::any_of(instance.fleet().kinds(), has, &Fleet::Kind::terms);
  };
  const std::initializer_list<std::pair<bool, std::string_view>> terms{
      {problem.late_cost || problem.max_late, "late service"},
      {any_kind([](const Vehicle& it) { return it.overtime_after.has_value(); }), "overtime"},
      {!problem.traffic.empty() || !problem.travel_times_from.empty(), "traffic"},
      {any_kind([](const Vehicle& it) { return it.rest.has_value(); }), "rests"},
      {instance.has_splits(), "split orders"}};
  std::string text;
  for (const auto& [is_given, words] : terms) text += is_given ? fmt::format(", {}", words) : "";
  if (const std::optional<Balance>& balance = problem.balance) {
    text += fmt::format(
        ", balanced by {} at a weight of {}",
        io::choice_names(balance->measure).at(static_cast<std::size_t>(balance->measure)),
        format_number(instance.balance_weight()));
  }
  if (!problem.now) return text;
  std::int64_t done = 0;
  for (const Fleet::Kind& kind : instance.fleet().kinds()) {
    if (!kind.underway) continue;
    for (const Visit& visit : itinerary(instance, kind.locked, kind.vehicles.front()))
      done += io::is_done(instance, visit) ? 1 : 0;
  }
  return fmt::format("{}, {} done by {}", text, count_of(done, "stop"),
                     format_moment(problem, *problem.now));
}

Route stops_moved(const Instance& instance, const Record& record) {
  const Problem& problem = instance.problem();
  Route moved;
  for (const int vehicle : problem.change_cost > 0 ? io::vehicles_in_use(record.routes) : Route{}) {
    const int kind = instance.fleet().kind_of(vehicle);
    std::ranges::copy_if(record.routes[vehicle], std::back_inserter(moved), [&](int stop) {
      return instance.fleet().is_change(kind, problem.stops[stop]);
    });
  }
  return moved;
}

}  // namespace

std::string count_of(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", fmt::group_digits(count), noun, count == 1 ? "" : "s");
}

std::string describe_progress(const Progress& progress) {
  return fmt::format("{:3.0f}%  {:.1f} s  {}  {}", 100 * progress.fraction, progress.seconds,
                     describe_best(progress.best), count_of(progress.iterations, "iteration"));
}

std::string describe_problem(const Instance& instance, const Reading& reading) {
  const Problem& problem = instance.problem();
  std::string text = problem.name.empty() ? "" : problem.name + ": ";
  text += count_of(std::ssize(instance.customers()), "customer");
  text += describe_fleet(instance);
  for (int dimension = 0; problem.fleet.empty() && dimension < std::ssize(problem.capacity);
       ++dimension) {
    text += (dimension == 0 ? ", capacity " : " and ") + format_number(problem.capacity[dimension]);
  }
  if (problem.vehicles) text += ", at most " + count_of(*problem.vehicles, "vehicle");
  if (problem.max_length < unlimited) text += ", length " + format_number(problem.max_length);
  if (problem.max_stops) text += ", " + count_of(*problem.max_stops, "stop") + " a route";
  if (problem.max_duration) text += ", shifts of " + format_time(problem, *problem.max_duration);
  if (!problem.breaks.empty()) text += ", " + count_of(std::ssize(problem.breaks), "break");
  if (instance.has_reloads()) text += ", reloading";
  if (const int locked = routes_in_use(problem.locked); locked > 0)
    text += ", " + count_of(locked, "locked route");
  if (problem.open_routes) text += ", open routes";
  if (instance.has_windows()) text += ", time windows";
  if (!problem.shipments.empty())
    text += ", " + count_of(std::ssize(problem.shipments), "shipment");
  if (!problem.rules.empty()) text += ", " + count_of(std::ssize(problem.rules), "rule");
  text += describe_choices(problem) + describe_day(instance) + "\n  " + describe_base(instance);
  for (const std::string& line : reading.understood) text += "\n  " + line;
  return text;
}

std::string describe_routes(const Instance& instance, const Routes& routes) {
  constexpr int most_listed_routes = 50;
  constexpr std::size_t most_listed_stops = 100;
  std::vector<std::string> lines;
  for (int vehicle = 0; vehicle < std::ssize(routes) && lines.size() < most_listed_routes;
       ++vehicle) {
    const Route& route = routes[vehicle];
    if (route.empty()) continue;
    std::vector<std::string_view> ids;
    for (const int stop : std::span(route).first(std::min(route.size(), most_listed_stops)))
      ids.emplace_back(instance.id(stop));
    lines.push_back(fmt::format("  {}: {}{}", route_name(instance, vehicle), fmt::join(ids, " > "),
                                route.size() > most_listed_stops ? " > ..." : ""));
  }
  if (const int more = routes_in_use(routes) - most_listed_routes; more > 0)
    lines.push_back(fmt::format("  and {} more; -o plan.csv lists them all", more));
  return fmt::format("By id:\n{}", fmt::join(lines, "\n"));
}

std::string describe_use(const Instance& instance, const Routes& routes) {
  constexpr std::size_t most_listed_rows = 16;
  double distance = 0;
  std::map<std::string, int> used;
  for (int vehicle = 0; vehicle < std::ssize(routes); ++vehicle) {
    if (routes[vehicle].empty()) continue;
    distance += route_totals(instance, routes[vehicle], vehicle).length;
    ++used[instance.fleet().row_id(vehicle)];
  }
  std::string text = "Distance " + format_cost(distance);
  const std::vector<Vehicle>& rows = instance.problem().fleet;
  if (rows.size() > most_listed_rows) return text;
  std::vector<std::string> uses;
  uses.reserve(rows.size());
  for (const Vehicle& row : rows) {
    uses.push_back(fmt::format("{} ({}{})", row.id, used[row.id],
                               row.count ? fmt::format(" of {}", *row.count) : ""));
  }
  return fmt::format("{}; vehicles used: {}", text, fmt::join(uses, ", "));
}

std::string describe_result(const Record& record) {
  const Statistics& work = record.statistics;
  const std::string routes = count_of(routes_in_use(record.routes), "route");
  const double found = record.history.empty() ? 0 : record.history.back().seconds;
  std::string proof = describe_proof(record);
  if (!proof.empty() && !record.proved_optimal)
    proof += ", by a lower bound of " + format_cost(record.lower_bound.value_or(0));
  if (work.proof_nodes > 0) proof += " (" + count_of(work.proof_nodes, "node") + ")";
  const std::string side = record.side_cost == 0 ? ""
                                                 : fmt::format(" ({} of it from side constraints)",
                                                               format_cost(record.side_cost));
  const std::string orders =
      fmt::format("order proved optimal on {} of them",
                  std::ranges::count_if(record.proofs, &RouteProof::order_proved_optimal));
  return fmt::format(
      "{} after {:.1f} s and {}; the best was found at {:.1f} s\n"
      "Cost {} with {}{}; {}",
      record.interrupted ? "Interrupted" : "Finished", work.total_seconds,
      count_of(work.iterations, "iteration"), found, format_cost(record.cost) + side, routes,
      record.fleet_proved_minimal ? ", proved the fewest" : "",
      describe_proof(record).empty() ? orders : "the plan is " + proof);
}

std::vector<std::string> describe_costs(const Instance& instance, const Record& record) {
  std::vector<std::string> parts;
  for (const io::CostPart& part : io::parts_of_cost(instance, record)) {
    if (part.cost != 0) parts.push_back(fmt::format("{} {}", part.key, format_cost(part.cost)));
  }
  std::vector<std::string> lines;
  if (parts.size() > 1)
    lines.push_back(fmt::format("The cost's parts: {}", fmt::join(parts, ", ")));
  Route late;
  double most = 0;
  for (const int vehicle :
       io::may_be_late(instance) ? io::vehicles_in_use(record.routes) : Route{}) {
    for (const Visit& visit : io::visits_of(instance, record, vehicle)) {
      if (visit.late > 0) late.push_back(visit.stop);
      most = std::max(most, visit.late);
    }
  }
  if (!late.empty())
    lines.push_back(fmt::format("Late, by up to {}: {}", format_time(instance.problem(), most),
                                list_stops(instance, late)));
  if (const Route moved = stops_moved(instance, record); !moved.empty())
    lines.push_back("Not on their usual vehicle: " + list_stops(instance, moved));
  return lines;
}

std::vector<std::string> describe_unserved(const Instance& instance, const Record& record) {
  std::map<std::string, Route> by_reason;
  for (const auto& [stop, reason] : unserved_in(instance, record))
    by_reason[reason].push_back(stop);
  std::vector<std::string> lines;
  lines.reserve(by_reason.size());
  for (const auto& [reason, stops] : by_reason)
    lines.push_back(fmt::format("Not served, {}: {}", reason, list_stops(instance, stops)));
  return lines;
}

std::string describe_failure(const Record& record) {
  std::string text = record.interrupted ? "interrupted before a feasible solution was found"
                                        : "no feasible solution was found within the limit";
  for (const std::string& note : record.notes) text += "; " + note;
  return text;
}

}  // namespace ruta::api
