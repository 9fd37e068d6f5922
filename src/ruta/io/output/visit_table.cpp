#include "ruta/io/output/visit_table.hpp"

#include <cmath>

#include "ruta/io/input/addresses.hpp"
#include "ruta/io/input/tables/heading.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/problem/metric.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

using Topic = VisitTable::Column::Topic;

std::string range_text(const Problem& problem, Window window) {
  std::string opens = moment_cell(problem, window.opens).text;
  std::string closes = moment_cell(problem, window.closes).text;
  if (window.closes == unlimited) return "from " + opens;
  if (window.opens == 0) return "by " + closes;
  const std::size_t date = opens.find(' ') + 1;
  if (date == 0) return opens + "-" + closes;
  return opens +
         (closes.starts_with(opens.substr(0, date)) ? "-" + closes.substr(date) : " to " + closes);
}

Cell ranges_cell(const Problem& problem, const std::vector<Window>& ranges) {
  Cell cell;
  for (const Window range : ranges) {
    if (!cell.text.empty()) cell.text += problem.first_day ? "; " : " ";
    cell.text += range_text(problem, range);
  }
  return cell;
}

/// Of an order that is split, only this visit's part.
Cell part_cell(const Visit& visit, int load, double whole) {
  return number_cell(whole > 0 && !visit.amount.empty() ? visit.amount[load] : whole);
}

/// Coordinates, or else the address.
std::string destination(const Problem& problem, int stop, const std::vector<std::size_t>& address) {
  if (problem.geographic && problem.stops[stop].location) {
    const Point at = map_position(problem, stop);
    return format_number(at.y) + "," + format_number(at.x);
  }
  return address_of(problem.stops[stop], address);
}

}  // namespace

std::vector<Window> windows_of(const Stop& stop) {
  std::vector<Window> windows = stop.more_windows;
  if (stop.window != Window{}) windows.insert(windows.begin(), stop.window);
  return windows;
}

VisitTable::VisitTable(const Instance& instance, bool has_reasons)
    : instance_(instance), problem_(instance.problem()) {
  columns_.push_back({"route", Topic::route, [](const Row& row) {
                        return row.visit ? number_cell(row.vehicle + 1) : Cell{"unserved"};
                      }});
  if (!problem_.fleet.empty()) {
    columns_.push_back({"vehicle", Topic::route, [this](const Row& row) {
                          return Cell{row.visit ? instance_.fleet().id(row.vehicle) : ""};
                        }});
  }
  columns_.push_back({"sequence", Topic::sequence, [](const Row& row) {
                        return row.visit ? number_cell(row.sequence) : Cell{};
                      }});
  columns_.push_back(
      {"id", Topic::id, [this](const Row& row) { return Cell{instance_.id(row.stop)}; }});
  add_loads();
  add_of_visit("distance", Topic::distance, [](const Visit& it) { return cost_cell(it.distance); });
  if (is_timed(instance)) add_times();
  if (instance.has_locations()) add_position();
  if (has_reasons)
    columns_.push_back({"reason", Topic::reason, [](const Row& row) { return Cell{row.reason}; }});
  add_window();
  add_details();
  add_link();
}

void VisitTable::add_of_visit(std::string name, Topic topic,
                              std::function<Cell(const Visit&)> cell) {
  columns_.push_back({std::move(name), topic, [cell = std::move(cell)](const Row& row) {
                        return row.visit ? cell(*row.visit) : Cell{};
                      }});
}

void VisitTable::add_loads() {
  const bool has_pickups = picks_up(instance_);
  for (int load = 0; load < instance_.dimensions(); ++load) {
    const std::string kind = instance_.dimensions() == 1 ? "" : " " + load_name(instance_, load);
    add_of_visit("demand" + kind, Topic::load, [this, load](const Visit& it) {
      return part_cell(it, load,
                       problem_.stops[it.stop].demand[load] -
                           std::min(0.0, instance_.true_shipped(it.stop, load)));
    });
    if (has_pickups) {
      add_of_visit("pickup" + kind, Topic::load, [this, load](const Visit& it) {
        const std::vector<double>& collect = problem_.stops[it.stop].collect;
        return part_cell(it, load,
                         std::max(0.0, instance_.true_shipped(it.stop, load)) +
                             (collect.empty() ? 0 : collect[load]));
      });
    }
    add_of_visit("on_board" + kind, Topic::load,
                 [load](const Visit& it) { return number_cell(it.load[load]); });
  }
}

void VisitTable::add_times() {
  add_of_visit("arrival", Topic::time,
               [this](const Visit& it) { return moment_cell(problem_, it.arrival); });
  add_of_visit("wait", Topic::time, [this](const Visit& it) {
    return cost_cell(problem_.clock_times ? std::round(it.wait) : it.wait);
  });
  add_of_visit("departure", Topic::time,
               [this](const Visit& it) { return moment_cell(problem_, it.departure); });
  add_delays();
  const auto has_breaks = [](const Fleet::Kind& kind) {
    return !kind.terms.breaks->empty() || kind.terms.rest;
  };
  if (std::ranges::none_of(instance_.fleet().kinds(), has_breaks)) return;
  const auto breaks = [this](bool afterwards) {
    return [this, afterwards](const Visit& visit) {
      std::vector<Window> taken;
      for (const TakenBreak& it : visit.breaks) {
        if (is_after(it, visit) == afterwards) taken.push_back({it.begins, it.ends});
      }
      return ranges_cell(problem_, taken);
    };
  };
  add_of_visit("break", Topic::time, breaks(false));
  const auto may_end_with_one = [&](const Fleet::Kind& kind) {
    return kind.end == anywhere && has_breaks(kind);
  };
  if (std::ranges::any_of(instance_.fleet().kinds(), may_end_with_one))
    add_of_visit("break after", Topic::time, breaks(true));
}

void VisitTable::add_delays() {
  const auto span = [this](double time) {
    return cost_cell(problem_.clock_times ? std::max(0.0, std::ceil(time - 1e-6)) : time);
  };
  if (may_be_late(instance_))
    add_of_visit("late", Topic::time, [span](const Visit& it) { return span(it.late); });
  const auto has_limit = [this](const Shipment& it) {
    return instance_.max_ride(it.pickup) < unlimited;
  };
  if (std::ranges::any_of(problem_.shipments, has_limit))
    add_of_visit("ride", Topic::time,
                 [span](const Visit& it) { return it.ride ? span(*it.ride) : Cell{}; });
  if (!problem_.now) return;
  add_of_visit("done", Topic::time,
               [this](const Visit& it) { return Cell{is_done(instance_, it) ? "yes" : ""}; });
  if (!instance_.has_reloads()) return;
  add_of_visit("aboard", Topic::time, [this](const Visit& it) {
    return Cell{is_aboard(instance_, it.stop) ? "yes" : ""};
  });
}

void VisitTable::add_position() {
  const auto add = [this](const char* name, double Point::*axis) {
    columns_.push_back({name, Topic::position, [this, axis](const Row& row) {
                          return number_cell(map_position(problem_, row.stop).*axis);
                        }});
  };
  const bool on_earth = is_on_earth(problem_);
  add(on_earth ? "latitude" : "x", on_earth ? &Point::y : &Point::x);
  add(on_earth ? "longitude" : "y", on_earth ? &Point::x : &Point::y);
}

void VisitTable::add_window() {
  if (std::ranges::all_of(problem_.stops, [](const Stop& it) { return it.window == Window{}; }))
    return;
  columns_.push_back({"window", Topic::window, [this](const Row& row) {
                        return ranges_cell(problem_, windows_of(problem_.stops[row.stop]));
                      }});
}

void VisitTable::add_details() {
  // A plan is read back by these names.
  std::set<std::string> taken{"vehicle", "navigation"};
  for (const Column& column : columns_) taken.insert(column_key(column.name));
  for (std::size_t index = 0; index < problem_.detail_names.size(); ++index) {
    std::string name = problem_.detail_names[index];
    if (name.empty()) name = "remark";
    if (taken.contains(column_key(name))) name.insert(0, "input ");
    columns_.push_back({name, Topic::detail, [this, index](const Row& row) {
                          return Cell{std::string(detail(problem_.stops[row.stop], index))};
                        }});
    taken.insert(column_key(name));
  }
  for (const std::string& name : vehicle_detail_names(problem_)) {
    columns_.push_back({taken.contains(column_key(name)) ? "vehicle's " + name : name, Topic::route,
                        [this, name](const Row& row) {
                          return Cell{row.visit ? vehicle_detail(instance_, row.vehicle, name)
                                                : ""};
                        }});
  }
}

void VisitTable::add_link() {
  const std::vector<std::size_t> address = address_details(problem_);
  if (!problem_.geographic && address.empty()) return;
  columns_.push_back({"navigation", Topic::link, [this, address](const Row& row) {
                        const std::string place = destination(problem_, row.stop, address);
                        if (place.empty()) return Cell{};
                        return Cell{"https://www.google.com/maps/dir/?api=1&destination=" +
                                        percent_encoded(place),
                                    Cell::Kind::link};
                      }});
}

std::vector<VisitTable::Row> VisitTable::rows(const Record& record, int vehicle) const {
  std::vector<Row> rows;
  int sequence = instance_.fleet()[vehicle].start == anywhere ? 1 : 0;
  for (const Visit& visit : visits_of(instance_, record, vehicle))
    rows.push_back({visit.stop, vehicle, sequence++, visit});
  return rows;
}

Cells VisitTable::header() const {
  Cells names;
  for (const Column& column : columns_) names.push_back({column.name});
  return names;
}

Cells VisitTable::cells(const Row& row) const {
  Cells cells;
  for (const Column& column : columns_) cells.push_back(column.cell(row));
  return cells;
}

}  // namespace ruta::io
