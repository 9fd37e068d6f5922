#include "ruta/problem/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "ruta/problem/errors.hpp"

namespace ruta {
namespace {

/// What the row leaves open comes from the problem.
Fleet::Kind resolve(const Problem& problem, Vehicle terms) {
  if (terms.capacity.empty()) terms.capacity = problem.capacity;
  if (!terms.max_stops) terms.max_stops = problem.max_stops;
  if (!terms.max_duration) terms.max_duration = problem.max_duration;
  if (!terms.breaks) terms.breaks = problem.breaks;
  std::ranges::stable_sort(*terms.breaks, {}, [](const Break& it) {
    return std::pair(it.begins.opens, it.begins.closes);
  });
  const int base = terms.start.value_or(terms.end.value_or(problem.depot));
  const int start = terms.start.value_or(problem.depot);
  const int end = terms.end.value_or(start);
  terms.open_end = terms.open_end || (problem.open_routes && !terms.end);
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
  terms.count.reset();
  terms.start = start;
  terms.end = end;
  return {.terms = terms,
          .start = terms.open_start ? anywhere : start,
          .end = terms.open_end ? anywhere : end};
}

}  // namespace

Fleet::Fleet(const Problem& problem) {
  const auto customers =
      static_cast<int>(std::ranges::count(problem.stops, false, &Stop::is_depot));
  if (problem.fleet.empty() && problem.locked.empty()) {
    kinds_.push_back(resolve(problem, {}));
    size_ = kinds_[0].count = std::min(customers, problem.vehicles.value_or(customers));
  } else {
    number_vehicles(problem, customers);
    sort_into_kinds(problem, customers);
  }
  bar_stops(problem);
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
  if (std::ssize(problem.locked) > size_) {
    throw InputError(fmt::format("route {} is locked, but there are only {} vehicles",
                                 problem.locked.size(), size_));
  }
  std::vector<std::optional<int>> kind_of_row(row_ids_.size());
  for (int vehicle = 0; vehicle < size_; ++vehicle) {
    Member& member = members_[vehicle];
    const bool is_locked = vehicle < std::ssize(problem.locked) && !problem.locked[vehicle].empty();
    const bool is_distinct =
        problem.distinct_vehicles && !problem.fleet.empty() && problem.fleet[member.row].count;
    if (is_locked || is_distinct || (!named.empty() && named.contains(id(vehicle)))) {
      member.kind = kind_for(member.row, true);
      if (is_locked) kinds_[member.kind].locked = problem.locked[vehicle];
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
  std::vector<int> locked_to(problem.stops.size(), -1);
  for (int kind = 0; kind < std::ssize(kinds_); ++kind) {
    for (const int stop : kinds_[kind].locked) locked_to[stop] = kind;
  }
  for (const Shipment& shipment : problem.shipments) {
    if (locked_to[shipment.pickup] >= 0) locked_to[shipment.delivery] = locked_to[shipment.pickup];
  }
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
    const auto is_called = [&](const std::string& name) {
      return is_numbered() && (name == row_id(kind.vehicles[0]) || name == id(kind.vehicles[0]));
    };
    for (const std::size_t position : choosy) {
      const Stop& stop = problem.stops[position];
      const bool is_able = std::ranges::includes(kind.terms.skills, stop.skills);
      const bool is_wanted = (stop.vehicle.empty() || is_called(stop.vehicle)) &&
                             (locked_to[position] < 0 || locked_to[position] == index);
      barred[position] = !stop.is_depot && (barred[position] || !is_able || !is_wanted);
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
