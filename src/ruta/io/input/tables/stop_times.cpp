#include "ruta/io/input/tables/stop_times.hpp"

#include <cmath>

#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

std::string_view unit_in_words(std::string_view unit) {
  if (unit == "h") return "hours";
  if (unit == "hh.mm") return "hours and minutes with a point between";
  if (unit == "s") return "seconds";
  if (unit == "unix") return "Unix times, in seconds";
  return unit == "hhmm" ? "hours and minutes without a colon"
                        : "days, as a spreadsheet stores times";
}

}  // namespace

std::vector<const Column*> StopTimes::filled_columns() const {
  std::vector<const Column*> all = columns_.windows;
  all.insert(all.end(), moments_.begin(), moments_.end());
  std::ranges::copy(columns_.durations(), std::back_inserter(all));
  std::erase_if(all, [](const Column* it) { return it == nullptr || it->content.is_empty(); });
  return all;
}

Notation StopTimes::notation(const Column* column) const {
  return column == nullptr || column->index >= notations_.size() ? Notation{}
                                                                 : notations_[column->index];
}

void StopTimes::observe(const Row& row) {
  if (notations_.empty()) {
    notations_.resize(1);
    for (const Column* column : filled_columns()) {
      notations_.resize(std::max(notations_.size(), column->index + 1));
      notations_[column->index] = column->notation();
    }
  }
  for (const Column* column : moments_)
    survey_.observe(column->cell(row).text, notation(column), false);
  for (std::size_t index = 0; const Column* column : columns_.windows) {
    const std::string cell(column->cell(row).text);
    if (slots_[index++].try_emplace(cell).second) survey_.observe(cell, notation(column), true);
  }
  for (const Column* column : columns_.durations()) {
    if (column != nullptr) survey_.observe_duration(column->cell(row).text);
  }
}

std::optional<Unit> StopTimes::common_unit() const {
  std::optional<Unit> common;
  bool has_bare = false;
  for (const Column* column : filled_columns()) {
    const std::optional<Unit> unit = column->unit(Dimension::time);
    if (unit && common && unit->size != common->size) return std::nullopt;
    has_bare = has_bare || !unit;
    if (unit) common = unit;
  }
  const bool fits_bare = common && (common->size == 1 || common->name == survey_.likely_unit());
  return !has_bare || fits_bare ? common : std::nullopt;
}

void StopTimes::settle(const Values& values, bool needs_minutes) {
  if (!needs_minutes && !survey_.has_clock_times()) own_unit_ = common_unit();
  if (own_unit_) notations_.clear();
  survey_.calendar().own_up(file_);
  times_.emplace(file_, values, survey_);
}

std::optional<double> StopTimes::limit(const Row& row, const Column* column) {
  const Piece cell = cell_of(row, column);
  if (cell.text.empty() || without_placeholder(cell.text).empty()) return std::nullopt;
  return is_any_number(cell.text) ? unlimited
                                  : times_->duration(cell, column->heading.text, notation(column));
}

bool StopTimes::read(const Row& row, Stop& stop) {
  std::vector<Window> windows;
  for (const auto [opens, closes] : columns_.ends) {
    const Window window = times_->window(cell_of(row, opens), cell_of(row, closes), notation(opens),
                                         notation(closes));
    if (window != Window{}) windows.push_back(window);
  }
  for (std::size_t index = 0; const Column* column : columns_.windows) {
    auto& known = slots_[index++][std::string(column->cell(row).text)];
    if (!known) known = times_->windows(column->cell(row), notation(column));
    windows.insert(windows.end(), known->begin(), known->end());
  }
  if (!windows.empty()) {
    stop.window = windows.front();
    stop.more_windows.assign(windows.begin() + 1, windows.end());
  }
  if (const Piece cell = cell_of(row, columns_.release); !is_any_time(cell.text))
    stop.release = times_->moment(cell, "the release time", notation(columns_.release));
  stop.max_late = limit(row, columns_.max_late);
  stop.max_ride = limit(row, columns_.max_ride);
  const Piece service = cell_of(row, columns_.service);
  if (without_placeholder(service.text).empty()) return false;
  stop.service = times_->service(service, notation(columns_.service));
  return true;
}

void StopTimes::conclude(Problem& problem, const ReadOptions& options) const {
  problem.clock_times = times_->clock_times();
  problem.first_day = survey_.calendar().first_day();
  if (own_unit_) problem.time_unit = own_unit_->name;
  const bool in_minutes = problem.clock_times || problem.geographic || options.clock_times;
  if (own_unit_ || (!in_minutes && options.travel_times.empty())) return;
  check_bare_moments(in_minutes);
  if (in_minutes) check_service(problem);
}

void StopTimes::check_bare_moments(bool in_minutes) const {
  const std::string_view unit = survey_.likely_unit();
  if (unit.empty()) return;
  std::string options;
  for (const Column* column : filled_columns()) {
    if (std::ranges::count(columns_.durations(), column) > 0 || notation(column).unit != 0)
      continue;
    options += " " + column->option(fmt::format("{} ({})", role_name(column->role), unit));
  }
  file_.doubt_times(
      "the windows, which go up to {}, are taken as {}, but look like {}; if they are, give{}",
      format_number(survey_.largest_bare()),
      in_minutes ? "minutes" : "in the unit of the travel times", unit_in_words(unit), options);
}

void StopTimes::check_service(const Problem& problem) const {
  if (columns_.service == nullptr) return;
  const Notation stated = notation(columns_.service);
  if (stated.unit != 0 && !columns_.service->content.holds(Holds::clock_times)) return;
  double shortest = unlimited;
  double longest = 0;
  for (const Stop& stop : problem.stops) {
    if (stop.service == 0) continue;
    shortest = std::min(shortest, stop.service);
    longest = std::max(longest, stop.service);
  }
  const bool by_clock = columns_.service->content.holds(Holds::clock_times);
  const bool looks_long = longest >= 240 && shortest >= 60;
  if (longest == 0 || (!looks_long && (by_clock || longest >= 1))) return;
  const std::string_view unit = by_clock ? "mm:ss" : (looks_long ? "s" : "h");
  file_.doubt_times(
      "the service times are taken as {} to {} minutes, but look like {}; if they are, give {}",
      format_number(shortest), format_number(longest),
      by_clock ? "minutes and seconds" : unit_in_words(unit),
      columns_.service->option(fmt::format("service ({})", unit)));
}

}  // namespace ruta::io
