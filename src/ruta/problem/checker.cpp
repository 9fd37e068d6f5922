#include "ruta/problem/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ruta/problem/obstacles.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

using Violations = std::vector<Violation>;
using Code = Violation::Code;

std::vector<std::string> sentences_of(Violations found) {
  std::vector<std::string> sentences;
  for (Violation& violation : found) sentences.push_back(std::move(violation.text));
  return sentences;
}

bool holds(const Rule& rule, const std::vector<int>& route_of) {
  std::map<int, int> riders;
  for (const int stop : rule.stops) {
    if (route_of[stop] >= 0) ++riders[route_of[stop]];
  }
  if (rule.kind == Rule::Kind::together) return riders.size() <= 1;
  const int most = rule.kind == Rule::Kind::apart ? 1 : rule.limit;
  return std::ranges::all_of(riders, [&](const auto& route) { return route.second <= most; });
}

/// The routes without what is neither a customer nor a possible reload, or has no vehicle.
Routes known_part(const Instance& instance, Routes routes, Violations& found) {
  for (int index = 0; index < std::ssize(routes); ++index) {
    if (instance.fleet().is_numbered() && index >= instance.fleet().size() &&
        !routes[index].empty()) {
      found.push_back({.code = Code::unknown_vehicle,
                       .text = fmt::format("route {}: there is no such vehicle", index + 1),
                       .route = index});
      routes[index].clear();
    }
    std::erase_if(routes[index], [&](int stop) {
      if (instance.is_customer(stop) ||
          (stop >= 0 && stop < instance.size() && instance.has_reloads()))
        return false;
      found.push_back({.code = Code::unknown_stop,
                       .text = fmt::format("route {}: position {} is no customer", index + 1, stop),
                       .route = index});
      return true;
    });
  }
  return routes;
}

std::vector<int> count_visits(const Instance& instance, const Routes& routes) {
  std::vector<int> visits(instance.size());
  for (const Route& route : routes) {
    for (const int stop : route) {
      if (instance.is_customer(stop)) ++visits[stop];
    }
  }
  return visits;
}

void check_visits(const Instance& instance, const Routes& routes, Violations& found) {
  const std::vector<int> visits = count_visits(instance, routes);
  const bool must_serve = !instance.problem().allow_unserved;
  for (const int stop : instance.customers()) {
    if (visits[stop] > 1 && instance.units(stop) == 1)
      found.push_back({Code::served_twice,
                       fmt::format("stop {} is served {} times", instance.id(stop), visits[stop]),
                       stop, visits[stop] - 1.0});
    const std::span<const int> group = instance.alternatives(stop);
    if (stop != group.front()) continue;
    const auto served =
        std::ranges::count_if(group, [&](int member) { return visits[member] > 0; });
    const std::string& name = instance.problem().stops[stop].group;
    if (served > 1) {
      found.push_back({Code::served_twice,
                       fmt::format("{} stops of the group {} ({}) are served, not one", served,
                                   name, list_stops(instance, group)),
                       stop, static_cast<double>(served - 1)});
    } else if (served == 0 && must_serve && !instance.is_optional(stop)) {
      found.push_back({Code::not_served,
                       group.size() == 1 ? fmt::format("stop {} is not served", instance.id(stop))
                                         : fmt::format("no stop of the group {} ({}) is served",
                                                       name, list_stops(instance, group)),
                       stop});
    }
  }
}

void check_parts(const Instance& instance, int stop, const RouteAmounts& parts, Violations& found) {
  const std::vector<double> order = order_of(instance, stop);
  const auto report = [&](double amount, const std::string& fault) {
    found.push_back(
        {Code::amount, fmt::format("stop {} {}", instance.id(stop), fault), stop, amount});
  };
  for (int d = 0; d < instance.dimensions(); ++d) {
    double sum = 0;
    for (const std::vector<double>& part : parts) {
      sum += part[d];
      if (part[d] < 0 || (order[d] == std::floor(order[d]) && part[d] != std::floor(part[d])))
        report(0,
               fmt::format("gets a part of {}, which is no whole amount", format_number(part[d])));
    }
    if (std::abs(sum - order[d]) > 1e-9 * (1 + order[d]))
      report(std::abs(sum - order[d]),
             fmt::format("gets {} in all, but its {} is {}", format_number(sum),
                         load_name(instance, d), format_number(order[d])));
  }
}

void check_amounts(const Instance& instance, const Routes& routes, const Amounts& amounts,
                   Violations& found) {
  std::map<int, RouteAmounts> parts;
  for (std::size_t index = 0; index < amounts.size() && index < routes.size(); ++index) {
    for (std::size_t place = 0; place < routes[index].size(); ++place) {
      if (instance.is_customer(routes[index][place]))
        parts[routes[index][place]].push_back(amounts[index][place]);
    }
  }
  for (const auto& [stop, own] : parts) {
    if (instance.units(stop) > 1 || own.size() == 1) check_parts(instance, stop, own, found);
  }
}

void check_locks(const Instance& instance, const Routes& routes, Violations& found) {
  const Routes& locks = instance.problem().locked;
  for (std::size_t index = 0; index < locks.size(); ++index) {
    const Route& route = index < routes.size() ? routes[index] : Route{};
    if (std::ranges::mismatch(locks[index], route).in1 == locks[index].end()) continue;
    found.push_back({.code = Code::lock,
                     .text = fmt::format("route {}: it does not begin with the locked stops {}",
                                         index + 1, list_stops(instance, locks[index])),
                     .route = static_cast<int>(index)});
  }
}

std::vector<Unserved> with_reasons(const Instance& instance, const Routes& routes,
                                   bool ran_out_of_time) {
  const std::vector<int> visits = count_visits(instance, routes);
  std::vector<Unserved> left_out;
  for (const int stop : instance.customers()) {
    if (std::ranges::any_of(instance.alternatives(stop),
                            [&](int member) { return visits[member] > 0; }))
      continue;
    const char* usual = instance.is_optional(stop) ? "not worth its prize" : "fleet full";
    left_out.push_back(
        {stop, obstacle_of(instance, stop).value_or(ran_out_of_time ? "time ran out" : usual)});
  }
  return left_out;
}

}  // namespace

std::vector<const Rule*> broken_rules(const Instance& instance, const Routes& routes) {
  std::vector<int> route_of(instance.size(), -1);
  for (int index = 0; index < std::ssize(routes); ++index) {
    for (const int stop : routes[index]) route_of[stop] = index;
  }
  std::vector<const Rule*> broken;
  for (const Rule& rule : instance.problem().rules) {
    if (!holds(rule, route_of)) broken.push_back(&rule);
  }
  return broken;
}

Violations check_plan(const Instance& instance, const Routes& routes, const Amounts& amounts) {
  Violations found;
  const Routes known = known_part(instance, routes, found);
  const Amounts parts = instance.has_splits() && fit_routes(instance, amounts, known)
                            ? amounts
                            : likely_amounts(instance, known);
  check_visits(instance, known, found);
  check_amounts(instance, known, parts, found);
  check_locks(instance, known, found);
  if (const auto fleet = instance.problem().vehicles; fleet && routes_in_use(known) > *fleet) {
    found.push_back({.code = Code::too_many_routes,
                     .text = fmt::format("{} routes for {} vehicles", routes_in_use(known), *fleet),
                     .amount = static_cast<double>(routes_in_use(known) - *fleet)});
  }
  for (int index = 0; index < std::ssize(known); ++index) {
    for (Violation& violation :
         check_route(instance, known[index], index, amounts_on(parts, index))) {
      violation.text = fmt::format("{}: {}", route_name(instance, index), violation.text);
      violation.route = index;
      found.push_back(std::move(violation));
    }
  }
  for (const Rule* rule : broken_rules(instance, known))
    found.push_back({Code::rule, describe(instance, *rule) + " is broken"});
  return found;
}

std::vector<std::string> violations(const Instance& instance, const Routes& routes,
                                    const Amounts& amounts) {
  return sentences_of(check_plan(instance, routes, amounts));
}

std::vector<std::string> route_violations(const Instance& instance, std::span<const int> route,
                                          int vehicle) {
  return sentences_of(check_route(instance, route, vehicle));
}

std::vector<std::string> route_violations(const Instance& instance, std::span<const int> route) {
  return route_violations(instance, route, 0);
}

std::vector<Unserved> unserved(const Instance& instance, const Routes& routes) {
  return with_reasons(instance, routes, false);
}

std::vector<Unserved> unserved_in(const Instance& instance, const Record& record) {
  return with_reasons(instance, record.routes, record.ran_out_of_time);
}

}  // namespace ruta
