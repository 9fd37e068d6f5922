#include "ruta/problem/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/splitting.hpp"

namespace ruta {
namespace {

/// What the row leaves open comes from the problem.
Fleet::Kind resolve(const Problem& problem, Vehicle terms) {
  if (terms.capacity.empty()) terms.capacity = problem.capacity;
  if (!terms.max_stops) terms.max_stops = problem.max_stops;
  if (!terms.max_duration) terms.max_duration = problem.max_duration;
  if (!terms.breaks) terms.breaks = problem.breaks;
  if (!terms.overtime_after) terms.overtime_after = problem.overtime_after;
  if (!terms.overtime_cost) terms.overtime_cost = problem.overtime_cost;
  if (!terms.overtime_after) terms.overtime_cost.reset();
  if (!terms.rest) terms.rest = problem.rest;
  if (terms.rest && terms.rest->after_driving == unlimited) terms.rest.reset();
  terms.return_empty = terms.is_available && terms.return_empty.value_or(problem.return_empty);
  terms.at.reset();
  std::ranges::stable_sort(*terms.breaks, {}, [](const Break& it) {
    return std::pair(it.begins.opens, it.begins.closes);
  });
  const int base = terms.start.value_or(terms.end.value_or(problem.depot));
  const int start = terms.start.value_or(problem.depot);
  const int end = terms.end.value_or(start);
  terms.open_end = terms.open_end || (problem.open_routes && !terms.end) || !terms.is_available;
  if (!terms.reloads_at)
    terms.reloads_at =
        problem.reload ? std::vector{terms.open_start ? base : start} : std::vector<int>{};
  if (terms.max_reloads == 0) terms.reloads_at->clear();
  // An open end is still bound by the hours of the depot that the vehicle belongs to.
  terms.shift.opens =
      std::max(terms.shift.opens, problem.stops[terms.open_start ? base : start].window.opens);
  terms.shift.closes = std::min(terms.shift.closes, problem.stops[end].window.closes);
  std::ranges::sort(terms.skills);
  terms.id.clear();
  terms.source.clear();
  terms.details.clear();
  terms.count.reset();
  terms.start = start;
  terms.end = end;
  return {.terms = terms,
          .start = terms.open_start ? anywhere : start,
          .end = terms.open_end ? anywhere : end};
}

bool prices_changes(const Problem& problem) {
  const auto has_usual = [](const Stop& stop) { return !stop.usual_vehicle.empty(); };
  return problem.change_cost > 0 && std::ranges::any_of(problem.stops, has_usual);
}

std::optional<Underway> underway_of(const Problem& problem, std::size_t vehicle) {
  const bool is_stated = vehicle < problem.underway.size();
  if (is_stated && !problem.underway[vehicle].begins.empty()) return problem.underway[vehicle];
  if (!problem.now || vehicle >= problem.locked.size() || problem.locked[vehicle].empty())
    return std::nullopt;
  return is_stated ? problem.underway[vehicle] : Underway{};
}

/// Whether it has left, and can fetch no more goods from a depot.
bool has_all_its_goods(const Fleet::Kind& kind) {
  return kind.underway && kind.terms.reloads_at->empty();
}

/// By stop: the kind to which a lock or its goods tie it, or -1.
std::vector<int> tied_kinds(const Problem& problem, const std::vector<Fleet::Kind>& kinds) {
  std::vector<int> tied_to(problem.stops.size(), -1);
  for (int kind = 0; kind < std::ssize(kinds); ++kind) {
    const std::optional<Underway>& underway = kinds[kind].underway;
    for (const int stop : kinds[kind].locked) tied_to[stop] = kind;
    for (const int stop : underway ? underway->aboard : Route{}) tied_to[stop] = kind;
  }
  for (const Shipment& shipment : problem.shipments) {
    if (tied_to[shipment.pickup] >= 0) tied_to[shipment.delivery] = tied_to[shipment.pickup];
  }
  return tied_to;
}

}  // namespace

Fleet::Fleet(const Problem& problem) {
  const int visits = most_visits(problem);
  if (problem.fleet.empty() && problem.locked.empty() && problem.underway.empty() &&
      !prices_changes(problem)) {
    kinds_.push_back(resolve(problem, {}));
    size_ = kinds_[0].count = std::min(visits, problem.vehicles.value_or(visits));
  } else {
    number_vehicles(problem, visits);
    sort_into_kinds(problem, visits);
    for (const Kind& kind : kinds_) first_ids_.push_back(id(kind.vehicles.front()));
  }
  for (Kind& kind : kinds_) {
    double& opens = kind.terms.shift.opens;
    if (!kind.underway) opens = std::max(opens, problem.now.value_or(0));
  }
  bar_stops(problem);
}

bool Fleet::is_called(int kind, const std::string& name) const {
  return is_numbered() && (name == first_ids_[kind] || name == row_id(kinds_[kind].vehicles[0]));
}

void Fleet::number_vehicles(const Problem& problem, int customers) {
  std::vector<std::optional<int>> counts;
  for (const Vehicle& row : problem.fleet) {
    row_ids_.push_back(row.id);
    counts.push_back(row.count);
  }
  if (problem.fleet.empty()) {
    row_ids_.emplace_back();
    counts.push_back(problem.vehicles);
  }
  const auto add = [&](int row, int ordinal) {
    rows_by_id_[row_ids_[row]].push_back(static_cast<int>(members_.size()));
    members_.push_back({row, ordinal});
  };
  const auto rows = static_cast<int>(counts.size());
  for (int row = 0; row < rows; ++row) {
    const int count = std::min(counts[row].value_or(0), most_stops);
    for (int ordinal = 1; ordinal <= count; ++ordinal) add(row, count == 1 ? 0 : ordinal);
  }
  const int ample = std::max({1, customers, static_cast<int>(problem.locked.size())});
  for (int ordinal = 1; ordinal <= ample; ++ordinal) {
    for (int row = 0; row < rows; ++row) {
      if (!counts[row]) add(row, ordinal);
    }
  }
  size_ = static_cast<int>(members_.size());
}

/// Vehicles are of one kind if their terms are equal and no stop or lock names one without the
/// other.
void Fleet::sort_into_kinds(const Problem& problem, int customers) {
  std::set<std::string> named;
  for (const Stop& stop : problem.stops) {
    if (problem.change_cost > 0 && !stop.usual_vehicle.empty()) named.insert(stop.usual_vehicle);
    if (stop.vehicle.empty()) continue;
    named.insert(stop.vehicle);
    if (rows_by_id_.contains(stop.vehicle) || find(stop.vehicle)) continue;
    throw InputError(fmt::format("stop {} needs the vehicle {}, which is not in the fleet", stop.id,
                                 stop.vehicle));
  }
  std::vector<int> shared;  // The kinds that another row may join.
  const auto kind_for = [&](int row, bool apart) {
    Kind kind = resolve(problem, problem.fleet.empty() ? Vehicle{} : problem.fleet[row]);
    for (const int other : apart ? std::vector<int>{} : shared) {
      if (kinds_[other].terms == kind.terms) return other;
    }
    if (!apart) shared.push_back(static_cast<int>(kinds_.size()));
    kinds_.push_back(std::move(kind));
    return static_cast<int>(kinds_.size()) - 1;
  };
  if (const auto last = std::max(std::ssize(problem.locked), std::ssize(problem.underway));
      last > size_) {
    throw InputError(
        fmt::format("route {} is locked, but there are only {} vehicles", last, size_));
  }
  std::vector<std::optional<int>> kind_of_row(row_ids_.size());
  for (int vehicle = 0; vehicle < size_; ++vehicle) {
    Member& member = members_[vehicle];
    const bool is_locked = vehicle < std::ssize(problem.locked) && !problem.locked[vehicle].empty();
    const bool is_distinct =
        problem.distinct_vehicles && !problem.fleet.empty() && problem.fleet[member.row].count;
    std::optional<Underway> underway = underway_of(problem, vehicle);
    if (is_locked || underway || is_distinct || (!named.empty() && named.contains(id(vehicle)))) {
      member.kind = kind_for(member.row, true);
      if (is_locked) kinds_[member.kind].locked = problem.locked[vehicle];
      kinds_[member.kind].underway = std::move(underway);
    } else {
      std::optional<int>& kind = kind_of_row[member.row];
      if (!kind) kind = kind_for(member.row, named.contains(row_ids_[member.row]));
      member.kind = *kind;
    }
    Kind& kind = kinds_[member.kind];
    kind.vehicles.push_back(vehicle);
    kind.count = std::min(kind.count + 1, customers);
  }
}

void Fleet::bar_stops(const Problem& problem) {
  const std::vector<int> locked_to = tied_kinds(problem, kinds_);
  // Most stops ask nothing of their vehicle, and each vehicle may be a kind of its own.
  std::vector<std::size_t> choosy;
  for (std::size_t position = 0; position < problem.stops.size(); ++position) {
    const Stop& stop = problem.stops[position];
    if (stop.is_depot || !stop.skills.empty() || !stop.vehicle.empty() || locked_to[position] >= 0)
      choosy.push_back(position);
  }
  bool any = false;
  for (int index = 0; index < std::ssize(kinds_); ++index) {
    const Kind& kind = kinds_[index];
    std::vector<bool>& barred =
        barred_.emplace_back(problem.stops.size(), kind.terms.serves_only.has_value());
    for (const int stop : kind.terms.serves_only.value_or(std::vector<int>{})) barred[stop] = false;
    for (const std::size_t position : choosy) {
      const Stop& stop = problem.stops[position];
      const bool is_able = std::ranges::includes(kind.terms.skills, stop.skills);
      const bool is_wanted = (stop.vehicle.empty() || is_called(index, stop.vehicle)) &&
                             (locked_to[position] < 0 || locked_to[position] == index);
      barred[position] = !stop.is_depot && (barred[position] || !is_able || !is_wanted);
    }
    const bool is_done = !kind.terms.is_available ||
                         (has_all_its_goods(kind) && has_returned(kind, problem.now.value_or(0)));
    for (std::size_t stop = 0; (is_done || has_all_its_goods(kind)) && stop < barred.size();
         ++stop) {
      const Stop& it = problem.stops[stop];
      if (!it.is_depot && locked_to[stop] != index && (is_done || has_demand(it)))
        barred[stop] = true;
    }
    any = any || std::ranges::count(barred, true) > 0;
  }
  if (!any) barred_.clear();
}

std::string Fleet::id(int vehicle) const {
  if (row_id(vehicle).empty()) return std::to_string(vehicle + 1);
  const int ordinal = members_[vehicle].ordinal;
  return ordinal == 0 ? row_id(vehicle) : fmt::format("{}-{}", row_id(vehicle), ordinal);
}

const std::string& Fleet::row_id(int vehicle) const {
  static const std::string none;
  return is_numbered() ? row_ids_[members_[vehicle].row] : none;
}

std::optional<int> Fleet::find(std::string_view name) const {
  const auto whole = rows_by_id_.find(std::string(name));
  if (whole != rows_by_id_.end() && id(whole->second[0]) == name) return whole->second[0];
  const std::size_t dash = name.rfind('-');
  const std::string_view digits = dash == std::string_view::npos ? name : name.substr(dash + 1);
  const auto row =
      rows_by_id_.find(std::string(name.substr(0, dash == std::string_view::npos ? 0 : dash)));
  std::size_t ordinal = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), ordinal);
  if (row == rows_by_id_.end() || ordinal < 1 || ordinal > row->second.size()) return std::nullopt;
  const int vehicle = row->second[ordinal - 1];
  return id(vehicle) == name ? std::optional(vehicle) : std::nullopt;
}

}  // namespace ruta
