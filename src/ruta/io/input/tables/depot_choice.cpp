#include "ruta/io/input/tables/depot_choice.hpp"

#include "ruta/io/input/tables/content.hpp"
#include "ruta/io/input/tables/heading.hpp"

namespace ruta::io {
namespace {

std::optional<int> first_stop(const Problem& problem, const auto& is_wanted) {
  const auto found = std::ranges::find_if(problem.stops, is_wanted);
  if (found == problem.stops.end()) return std::nullopt;
  return static_cast<int>(found - problem.stops.begin());
}

bool has_no_load(const Stop& stop) {
  return !has_demand(stop) && std::ranges::count(stop.collect, 0) == std::ssize(stop.collect);
}

/// "Main depot" or "DC-01", but "Home Depot" too.
bool mentions_depot(std::string_view name) {
  return name.size() < 60 && Heading(name).has_word("depot|warehouse|hub|dc|hq|lager");
}

/// By its id, or by a column such as "customer name".
std::optional<int> stop_named(const Problem& problem, bool (*is_depots_name)(std::string_view)) {
  std::vector<std::size_t> name_columns;
  for (std::size_t index = 0; index < problem.detail_names.size(); ++index) {
    if (Heading(problem.detail_names[index])
            .has_word("name|customer|client|store|location|site|label|id|description"))
      name_columns.push_back(index);
  }
  return first_stop(problem, [&](const Stop& stop) {
    const auto names_it = [&](std::size_t index) { return is_depots_name(detail(stop, index)); };
    return has_no_load(stop) && stop.prize == 0 &&
           (is_depots_name(stop.id) || std::ranges::any_of(name_columns, names_it));
  });
}

}  // namespace

int choose_depot(const Problem& problem, const std::vector<int>& fleet_places,
                 const ReadOptions& options, const Text& file,
                 const std::vector<std::size_t>& lines) {
  const std::vector<Stop>& stops = problem.stops;
  if (options.depot) return named_depot(problem, *options.depot, file);
  if (const auto marked = first_stop(problem, &Stop::is_depot)) return *marked;
  if (const auto named = first_stop(problem, [](auto& it) { return lower_case(it.id) == "depot"; }))
    return *named;
  if (!fleet_places.empty()) return fleet_places.front();

  const bool first_is_free = !has_demand(stops.front());
  const char* const position = problem.geographic ? "LAT,LON" : "X,Y";
  std::optional<int> depot = stop_named(problem, is_word_for_depot);
  if (first_is_free && mentions_depot(stops.front().id)) return 0;
  if (depot) return *depot;
  depot = stop_named(problem, mentions_depot);
  if (depot == 0) return 0;
  if (!depot && !first_is_free) {
    file.fail(lines.front(),
              "which stop is the depot? None is named so, and the first has a demand; give "
              "`depot` ID, or `depot_at` {} if the table has no row for it",
              position);
  }
  file.warn(lines[depot.value_or(0)],
            "{} is taken for the depot, {}; give `depot` ID to be sure, or `depot_at` {} if "
            "the table has no row for it",
            in_quotes(stops[depot.value_or(0)].id), depot ? "by its name" : "as it comes first",
            position);
  return depot.value_or(0);
}

void warn_of_other_depots(const Problem& problem, const Text& file,
                          const std::vector<std::size_t>& lines) {
  const auto other = first_stop(problem, [](const Stop& it) {
    return !it.is_depot && has_no_load(it) && mentions_depot(it.id);
  });
  if (!other || !problem.shipments.empty()) return;
  file.warn(lines[*other],
            "{} is visited as a customer; if it is a depot, write depot for each depot in a column "
            "\"role\", or let a vehicle of `fleet` start there",
            in_quotes(problem.stops[*other].id));
}

}  // namespace ruta::io
