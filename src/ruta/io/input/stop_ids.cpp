#include "ruta/io/input/stop_ids.hpp"

#include <cmath>

namespace ruta::io {

StopIds::StopIds(const std::vector<Stop>& stops) {
  positions_.reserve(stops.size());
  for (int position = 0; const Stop& stop : stops) positions_.emplace(stop.id, position++);
}

StopIds::StopIds(const std::vector<Stop>& stops, const Text& file,
                 const std::vector<std::size_t>& lines)
    : StopIds(stops) {
  if (positions_.size() == stops.size()) return;
  for (int stop = 0; stop < std::ssize(stops); ++stop) {
    if (const int first = positions_.at(stops[stop].id); first != stop) {
      file.fail(lines[stop], "the id {} is already used on line {}", in_quotes(stops[stop].id),
                lines[first]);
    }
  }
}

std::optional<int> StopIds::find(std::string_view id) const {
  const auto found = positions_.find(id);
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

int StopIds::at(Piece id, const Text& file) const {
  if (const auto stop = find(id.text)) return *stop;
  file.fail(id.line, "no stop has the id {}", in_quotes(id.text));
}

int named_depot(const std::vector<Stop>& stops, std::string_view id, const Text& file) {
  const auto found = std::ranges::find(stops, on_one_line(id), &Stop::id);
  if (found == stops.end()) file.fail(whole_file, "--depot {} is no stop's id", in_quotes(id));
  return static_cast<int>(found - stops.begin());
}

bool has_demand(const Stop& stop) {
  return std::ranges::any_of(stop.demand, [](double amount) { return amount != 0; });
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
                "the depot, {}, has a demand; make it 0, or name the right depot with --depot",
                in_quotes(it.id));
    }
    for (const double amount : problem.stops[stop].demand) {
      if (amount >= 0) continue;
      file.fail(lines[stop], "the demand of {} is negative: {}", in_quotes(problem.stops[stop].id),
                amount);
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
