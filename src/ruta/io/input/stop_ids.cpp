#include "ruta/io/input/stop_ids.hpp"

#include <cmath>

#include "ruta/io/escape.hpp"
#include "ruta/io/input/encoding.hpp"

namespace ruta::io {

StopIds::StopIds(const Problem& problem) : problem_(problem) {
  positions_.reserve(problem.stops.size());
  for (int position = 0; const Stop& stop : problem.stops) positions_.emplace(stop.id, position++);
}

StopIds::StopIds(const Problem& problem, std::size_t detail_index) : problem_(problem) {
  for (int position = 0; const Stop& stop : problem.stops)
    positions_.emplace(detail(stop, detail_index), position++);
  positions_.erase("");
}

StopIds::StopIds(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines)
    : StopIds(problem) {
  const std::vector<Stop>& stops = problem.stops;
  if (positions_.size() == stops.size()) return;
  for (int stop = 0; stop < std::ssize(stops); ++stop) {
    if (const int first = positions_.at(stops[stop].id); first != stop) {
      file.fail(lines[stop], "the id {} is already used on {}", in_quotes(stops[stop].id),
                file.line_name(lines[first]));
    }
  }
}

std::optional<int> StopIds::find(std::string_view id) const {
  const auto found = positions_.find(id);
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

int StopIds::at(Piece id, const Text& file) const {
  if (const auto stop = find(id.text)) return *stop;
  file.fail(id.line, "no stop has the id {}{}", in_quotes(id.text), hint(id.text));
}

std::string StopIds::hint(std::string_view id) const {
  for (const Stop& stop : problem_.stops) {
    const auto column = std::ranges::find(stop.details, id);
    if (column == stop.details.end() || id.empty()) continue;
    const std::string& name = problem_.detail_names[column - stop.details.begin()];
    return fmt::format("; it is the {} of {}, so give `column` {}", in_quotes(name),
                       in_quotes(stop.id), shell_word(name + "=id"));
  }
  const std::string loose = loose_id(id);
  auto near =
      std::ranges::find(problem_.stops, loose, [](const Stop& it) { return loose_id(it.id); });
  if (near == problem_.stops.end())
    near =
        std::ranges::find_if(problem_.stops, [&](const Stop& it) { return is_nearly(id, it.id); });
  return near == problem_.stops.end() ? "" : fmt::format("; is {} meant?", in_quotes(near->id));
}

std::string loose_id(std::string_view id) {
  if (id.ends_with(".0")) id.remove_suffix(2);
  while (id.size() > 1 && id.starts_with('0')) id.remove_prefix(1);
  std::string loose = lower_case(id);
  std::erase_if(loose, [](char c) { return contains(" _-'", c); });
  return loose;
}

bool is_nearly(std::string_view id, std::string_view other) {
  // An accent is one slip, however it is stored.
  const auto plain = [](std::string_view text) {
    std::string letters = loose_id(text);
    std::erase_if(letters, continues_character);
    return letters;
  };
  // Numbers that differ in a digit are simply different.
  return loose_id(id) == loose_id(other) ||
         (std::ranges::none_of(id, is_digit) && is_misspelling(plain(id), plain(other)));
}

int named_depot(const Problem& problem, std::string_view id, const Text& file) {
  const std::string name = on_one_line(id);
  const StopIds ids(problem);
  if (const auto stop = ids.find(name)) return *stop;
  const auto has_it = [&](const Stop& stop) { return std::ranges::count(stop.details, name) > 0; };
  if (std::ranges::count_if(problem.stops, has_it) != 1)
    file.fail(whole_file, "`depot` {} is no stop's id{}", in_quotes(id), ids.hint(name));
  const auto found = std::ranges::find_if(problem.stops, has_it);
  file.note(fmt::format("`depot` {} is the stop {}", in_quotes(id), in_quotes(found->id)));
  return static_cast<int>(found - problem.stops.begin());
}

void add_shipment(Problem& problem, int pickup, int delivery, const Text& file, std::size_t line) {
  Stop& from = problem.stops[pickup];
  Stop& to = problem.stops[delivery];
  if (pickup == delivery || pickup == problem.depot || delivery == problem.depot) {
    file.fail(line, "a pickup and its delivery must be two stops other than the depot");
  }
  for (std::size_t dimension = 0; dimension < from.demand.size(); ++dimension) {
    const double loaded = from.demand[dimension];
    const double unloaded = std::abs(to.demand[dimension]);
    if (loaded < 0 || (unloaded != 0 && unloaded != loaded)) {
      file.fail(line, "{} picks up {}, but {} receives {}", in_quotes(from.id), loaded,
                in_quotes(to.id), unloaded);
    }
  }
  problem.shipments.push_back({pickup, delivery, from.demand});
  from.demand.assign(from.demand.size(), 0);
  to.demand = from.demand;
}

void check_demands(const Problem& problem, const Text& file,
                   const std::vector<std::size_t>& lines) {
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    if (const Stop& it = problem.stops[stop];
        (it.is_depot || stop == problem.depot) && has_demand(it)) {
      file.fail(lines[stop],
                "the depot, {}, has a demand; make it 0, or name the right depot with `depot`",
                in_quotes(it.id));
    }
    for (const double amount : problem.stops[stop].demand) {
      if (amount >= 0) continue;
      file.refuse({.code = Diagnostic::Code::bad_value,
                   .text = fmt::format("the demand of {} is negative: {}",
                                       in_quotes(problem.stops[stop].id), amount),
                   .line = lines[stop],
                   .field = "demand",
                   .stop = problem.stops[stop].id});
    }
  }
}

void check_depots(const Problem& problem, const Text& file, const std::vector<std::size_t>& lines) {
  for (std::size_t position = 0; position < problem.stops.size(); ++position) {
    const Stop& stop = problem.stops[position];
    if (!stop.is_depot) continue;
    const auto refuse_if = [&](bool is_given, std::string_view what) {
      if (!is_given) return;
      file.fail(lines[position], "the depot, {}, has {}, which only a customer may have",
                in_quotes(stop.id), what);
    };
    refuse_if(std::ranges::any_of(stop.collect, [](double amount) { return amount != 0; }),
              "something to collect");
    refuse_if(!stop.more_windows.empty(), "several windows");
    refuse_if(stop.prize > 0, "a prize");
    refuse_if(stop.release > 0, "a release time");
    refuse_if(!stop.group.empty(), "a group");
    refuse_if(!stop.vehicle.empty(), "a vehicle");
    refuse_if(!stop.skills.empty(), "skills");
  }
}

}  // namespace ruta::io
