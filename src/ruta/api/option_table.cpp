// The options of a problem and of a search, each declared once, here or in day_option_table.cpp.

#include <algorithm>
#include <cstdint>
#include <sstream>

#include "ruta/api/request.hpp"
#include "ruta/api/time_options.hpp"
#include "ruta/api/values.hpp"
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

using Kind = ValueType::Kind;

constexpr int most_threads = 1024;
constexpr bool repeatable = true;

Choices<Rounding> roundings() {
  return {{"nearest", Rounding::nearest}, {"exact", Rounding::exact}, {"dimacs", Rounding::dimacs}};
}

void set_vehicles(Request& request, const std::string& text) {
  request.search.fewest_vehicles = text == "min";
  if (text == "min") return;
  request.reading.vehicles = to_number<int>(text);
  if (request.reading.vehicles.value_or(0) < 1) throw BadValue("a whole number above 0, or min");
}

void add_capacities(ReadOptions& reading, const std::string& text) {
  std::istringstream list(text + ',');
  for (std::string item; std::getline(list, item, ',');) {
    const std::size_t sign = item.rfind('=');
    if (sign != std::string::npos)
      reading.capacity_names.push_back(io::on_one_line(item.substr(0, sign)));
    reading.capacity.push_back(
        as_positive()(std::string(io::trimmed(item).substr(io::trimmed(item).rfind('=') + 1))));
  }
}

void add_column(ReadOptions& reading, const std::string& text) {
  const std::size_t sign = text.rfind('=');
  if (sign == std::string::npos || sign == 0 || sign + 1 == text.size())
    throw BadValue("a column's name and its role, such as Slot=window");
  reading.columns.push_back({text.substr(0, sign), text.substr(sign + 1)});
}

void add_plugin_option(ModelOptions& model, const std::string& text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos || sign == 0) throw BadValue("a name and a value, such as limit=3");
  model.plugin_options[text.substr(0, sign)] = text.substr(sign + 1);
}

/// A name that is not built in is left for the plug-ins.
void set_propagation(ModelOptions& model, const std::string& text) {
  const std::vector<Entry> built_in = list_propagations();
  const auto found = std::ranges::find(built_in, text, &Entry::name);
  model.plugin_propagation = found == built_in.end() ? as_text()(text) : "";
  if (found != built_in.end())
    model.propagation = static_cast<Propagation>(found - built_in.begin());
}

void set_brancher(ModelOptions& model, const std::string& text) {
  model.brancher = as_text()(text);
  model.brancher_steers_proofs = true;
}

void add_neighbourhoods(PaperOptions& paper, const std::string& text) {
  const std::vector<std::string_view> names = io::split_list(text, ",");
  if (names.empty()) throw BadValue("some names that ruta list shows, such as region,swap");
  paper.neighbourhoods.insert(paper.neighbourhoods.end(), names.begin(), names.end());
}

void set_depot_at(ReadOptions& reading, const std::string& text) {
  const std::vector<std::string_view> halves = io::split_list(text, ",");
  const auto first = halves.size() == 2 ? io::parse_degrees(halves[0], "NS") : std::nullopt;
  const auto second = first ? io::parse_degrees(halves[1], "EW") : std::nullopt;
  if (!first || !second)
    throw BadValue("a latitude and a longitude, such as 48.21,16.37, or x and y");
  reading.depot_at = {*first, *second};
}

OptionGroup run_options(Request& request) {
  Options& search = request.search;
  const auto preset = as_one_of<Options>(
      {{"fast", Options::of(Preset::fast)}, {"paper", Options::of(Preset::paper)}});
  return {
      "Run",
      // The preset comes first, as it only sets the other options' defaults.
      {{"preset", "fast|paper", "The method and its defaults (default: fast)",
        into(search, preset)},
       {"time-limit", "SECONDS",
        "Wall clock of the whole process. With neither limit, fast stops when time no longer pays",
        into(search.time_limit, as_non_negative(Kind::seconds))},
       {"iterations", "N", "paper: rounds of the outer loop (default: 40); fast: shakes a thread",
        into(search.iterations, as_whole<std::int64_t>(0))},
       {"seed", "N", "The same seed, threads and iterations give the same routes (default: 1)",
        into(search.seed, as_whole<std::int64_t>(0))},
       {"threads", "N", "Default, or 0: every core. The paper preset uses one",
        into(search.threads, as_whole(0, most_threads))},
       {"gap", "PERCENT",
        "Work on a lower bound too, and stop once the plan is proved that close to optimal",
        into(search.gap, as_non_negative())},
       {"initial", "SOLUTION",
        "Start from this .sol, .json, .csv or .xlsx plan, repaired if need be",
        into(request.initial, as_text(Kind::routes))}}};
}

OptionGroup limit_options(Request& request) {
  ReadOptions& reading = request.reading;
  return {
      "Problem",
      {{"vehicles", "N|min",
        "At most N; or the fewest first, then distance (default: the file's limit; paper: min)",
        through(set_vehicles, request, {Kind::fleet_size})},
       {"rounding", "nearest|exact|dimacs",
        "Halves up, none, or truncated to one decimal (default: the format's custom)",
        into(reading.rounding, as_one_of(roundings()))},
       {"capacity", "Q[,Q...]",
        "What a vehicle holds of each load, in order or by name: weight=800,volume=4",
        through(add_capacities, reading,
                {.kind = Kind::number, .least = 0, .excludes_least = true, .is_named = true}),
        repeatable},
       {"open-routes", "", "Routes end at their last stop", into(reading.open_routes, as_on_off())},
       {"max-stops", "N", "The most stops on a route", into(reading.max_stops, as_whole(1))},
       {"max-length", "L", "The longest route", into(reading.max_length, as_positive())},
       {"rules", "FILE", "Who rides with whom: together, apart, at most",
        into(reading.rules, as_text(Kind::rules))},
       {"constraints", "FILE.mzn", "A side constraint in MiniZinc; repeatable",
        appended_to(request.search.model.constraints, as_path()), repeatable},
       plugin_option(request.search.model.plugins),
       {"plugin-option", "NAME=VALUE", "For plug-ins and MiniZinc parameters; repeatable",
        through(add_plugin_option, request.search.model,
                {.kind = Kind::local_text, .is_named = true}),
        repeatable}}};
}

void set_max_duration(ReadOptions& reading, const std::string& text) {
  reading.max_duration = io::parse_time(text);
  if (reading.max_duration.value_or(0) <= 0) throw BadValue("a time above 0, such as 8:00 or 480");
  note_unit_of_time(reading, text);
}

void add_break(ReadOptions& reading, const std::string& text) {
  const std::optional<Break> pause = io::parse_break(text);
  if (!pause)
    throw BadValue("a length and the window in which it begins, such as 0:30@11:30-14:00");
  reading.breaks.push_back(*pause);
  note_unit_of_time(reading, text);
}

OptionGroup fleet_options(ReadOptions& reading) {
  return {
      "Fleets and days",
      {{"fleet", "FILE", "A table of vehicles that differ",
        into(reading.fleet, as_text(Kind::table))},
       {"max-duration", "T", "The longest shift, waiting and breaks included: 8:00 or 480",
        through(set_max_duration, reading, {Kind::time})},
       {"break", "T@FROM-TO", "A break of length T that begins within that window; repeatable",
        through(add_break, reading), repeatable},
       {"reload", "", "Vehicles may return to load again", into(reading.reload, as_on_off())},
       {"collections-last", "", "On each trip, collections come after all deliveries",
        into(reading.collections_last, as_on_off())},
       {"allow-unserved", "", "Serve as much as fits, by priority, and list the rest with reasons",
        into(reading.allow_unserved, as_on_off())},
       {"lock", "PLAN", "Each route of this plan stays on its vehicle, as that route's beginning",
        into(reading.lock, as_text(Kind::routes))}}};
}

OptionGroup table_options(ReadOptions& reading) {
  return {
      "Tables of stops",
      {{"column", "NAME=ROLE",
        "What a column means, such as window, demand, note or ignore; repeatable",
        through(add_column, reading, {.is_named = true}), repeatable},
       {"sheet", "NAME", "The workbook's sheet with the stops", into(reading.sheet, as_text())},
       {"depot", "ID",
        "Default: the first depot by role or by name, else a first row with no demand",
        into(reading.depot, as_text(Kind::id))},
       {"depot-at", "LAT,LON", "The depot, for a table that has no row for it",
        through(set_depot_at, reading, {.kind = Kind::number, .pair_mark = ','})},
       {"depot-hours", "FROM-TO", "When vehicles may leave and must be back: 08:00-18:00",
        into_time(reading, reading.depot_hours, io::parse_window, "a window such as 08:00-18:00")},
       {"service", "T", "Time spent at each stop that states none: 0:10 or 10",
        into_time(reading, reading.service, io::parse_time, "a time such as 0:10 or 10")},
       {"matrix", "FILE", "Distances by id", into(reading.matrix, as_text(Kind::matrix))},
       {"travel-times", "FILE", "Travel times by id; minutes with clock times",
        into(reading.travel_times, as_text(Kind::matrix))},
       {"speed", "V", "Per hour with clock times or latitudes, else per unit of time",
        into(reading.speed, as_positive())},
       {"encoding", "NAME", "Of the text files, such as cp1250", into(reading.encoding, as_text())},
       {"decimal-mark", ".|,", "Where the table leaves it in doubt",
        into(reading.decimal_mark, as_one_of<char>({{".", '.'}, {",", ','}}))}}};
}

Setter into_router(roads::RouterAddress& router, roads::RouterAddress::Kind kind) {
  return {{.kind = Kind::local_text}, [&router, kind](const std::string& text) {
            if (!router.url.empty() && router.kind != kind)
              throw InputError("give only one of `osrm`, `valhalla` and `ors`");
            router.kind = kind;
            router.url = as_text()(text);
          }};
}

void add_departures(ReadOptions& reading, const std::string& text) {
  for (const std::string_view time : io::split_list(text, ",")) {
    const std::optional<io::Moment> moment = io::parse_moment(time);
    if (!moment || moment->date || !moment->minutes)
      throw BadValue("times of day, such as 07:00,09:30");
    reading.departures.push_back(moment->minutes.value_or(0));
  }
  reading.clock_times = true;
}

OptionGroup road_options(Request& request) {
  using enum roads::RouterAddress::Kind;
  return {"Roads and addresses",
          {{"osrm", "URL", "Take distances, times and the roads' shapes from this OSRM server",
            into_router(request.router, osrm)},
           {"valhalla", "URL", "The same, from Valhalla", into_router(request.router, valhalla)},
           {"ors", "URL", "The same, from openrouteservice; ORS_API_KEY may hold a key",
            into_router(request.router, ors)},
           {"road-profile", "NAME", "The server's kind of vehicle, such as truck (default: car)",
            into(request.router.profile, as_text())},
           {"departures", "TIME[,TIME...]",
            "Ask Valhalla for the travel times from each of these times of day",
            through(add_departures, request.reading, {Kind::time}), repeatable},
           {"save-matrices", "PREFIX",
            "Write what the server said to PREFIX-distances.csv and PREFIX-times.csv",
            into(request.matrices_prefix, as_path())},
           {"geocoder", "URL", "Ask this Nominatim server for the stops that have only an address",
            into(request.geocoder, as_text(Kind::local_text))},
           {"geocoder-cache", "FILE", "Its answers (default: addresses.cache.csv beside the stops)",
            into(request.geocoder_cache, as_path())},
           {"geocoder-rate", "N", "Requests a second, for a server of your own (default: 1)",
            into(request.geocoder_rate, as_positive())}}};
}

OptionGroup gecode_options(Request& request) {
  Options& search = request.search;
  return {
      "Constraint programming",
      {{"propagation", "NAME",
        "How Gecode models capacity: paper, channel, binpacking or a plug-in's",
        through(set_propagation, search.model)},
       {"propagation-level", "val|bnd|dom", "Gecode's level for those constraints",
        into(search.model.level, as_one_of<PropagationLevel>({{"val", PropagationLevel::val},
                                                              {"bnd", PropagationLevel::bnd},
                                                              {"dom", PropagationLevel::dom}}))},
       {"cp-check", "moves|accepted|incumbent",
        "Ask Gecode about each move not ruled out, each accepted solution, or each new best",
        into(search.cp_check, as_one_of<CpCheck>({{"moves", CpCheck::moves},
                                                  {"accepted", CpCheck::accepted},
                                                  {"incumbent", CpCheck::incumbent}}))},
       {"cp-scope", "routes|full", "Ask about the changed routes, or the whole allocation",
        into(search.cp_scope,
             as_one_of<CpScope>({{"routes", CpScope::routes}, {"full", CpScope::full}}))},
       {"cp-failures", "N", "The most failures in one search for an allocation",
        into(search.cp_failures, as_whole<std::int64_t>(1))},
       {"cp-restarts", "none|luby|geometric",
        "Restart each search for an allocation, after ever more failures",
        into(search.model.restarts, as_one_of<Restarts>({{"none", Restarts::none},
                                                         {"luby", Restarts::luby},
                                                         {"geometric", Restarts::geometric}}))},
       {"cp-no-goods", "", "After a restart, keep out of what has failed",
        into(search.model.uses_no_goods, as_on_off())},
       {"export-model", "FILE.mzn", "Write the allocation model with this problem's data",
        into(request.model_file, as_path())},
       {"export-tree", "FILE.dot", "Write the tree of a search for an allocation",
        into(request.tree_file, as_path())},
       {"brancher", "NAME", "One that ruta list shows. With --gap it steers the proof too",
        through(set_brancher, search.model)}}};
}

OptionGroup relaxation_options(Options& search) {
  RouteOptions& route = search.route;
  return {
      "Lagrangean relaxation",
      {{"lr-delta", "X", "The first step-size factor", into(route.delta, as_positive())},
       {"lr-rho", "X", "Shrinks that factor when the bound stalls", into(route.rho, as_fraction())},
       {"lr-alpha", "X", "Places the target between the bounds", into(route.alpha, as_fraction())},
       {"lr-xi", "X", "A 1-tree whose squared subgradient is below this is made a tour",
        into(route.xi, as_non_negative())},
       {"lr-iterations", "N", "Subgradient steps before branching",
        into(route.iterations, as_whole(1))},
       {"lr-nodes", "N", "Branch-and-bound nodes for one route", into(route.nodes, as_whole(0))},
       {"lr-plain", "", "Algorithm 1 alone: no guided steps, polishing or branching",
        into(route.is_plain, as_on_off())},
       {"trace-bounds", "", "Record both bounds at each step, for each route returned",
        into(search.trace_bounds, as_on_off())}}};
}

Converter<Lever> as_lever() {
  Choices<Lever> choices;
  for (const char* name : lever_names) {
    choices.emplace_back(name, static_cast<Lever>(choices.size()));
  }
  return as_one_of(choices);
}

OptionGroup fast_options(Options& search) {
  return {"The fast preset",
          {{"without", "LEVER", "Leave out a part of the search, such as descent; repeatable",
            appended_to(search.without, as_lever()), repeatable}}};
}

OptionGroup paper_options(PaperOptions& paper) {
  return {"The paper preset",
          {{"first-descent", "on|off", "Improve the starting solution by VND (default: on)",
            into(paper.first_descent, as_on_off())},
           {"shakes", "N", "Random moves in one shaking (default, or 0: by the problem's size)",
            into(paper.shakes, as_whole(0))},
           {"neighbourhoods", "NAME[,NAME...]",
            "Those to shake by, in this order (default: the paper's four)",
            through(add_neighbourhoods, paper), repeatable},
           {"region-stops", "N", "The stops that the neighbourhood region frees (default: 12)",
            into(paper.region_stops, as_whole(1))}}};
}

OptionGroup output_options(Request& request) {
  return {"Output",
          {{"output,o", "FILE",
            "Also write .sol, .json, .csv, .xlsx, .html, .svg or .geojson; repeatable",
            appended_to(request.outputs, as_path()), repeatable},
           {"quiet,q", "", "No progress, notes or summary; warnings stay",
            into(request.quiet, as_on_off())}}};
}

}  // namespace

Option plugin_option(std::vector<std::string>& plugins) {
  return {"plugin", "FILE.so", "Load constraints, branchers and more; repeatable",
          appended_to(plugins, as_path()), repeatable};
}

Option driven_plan_option(Request& request) {
  return {"initial", "SOLUTION", "With --now, the plan that was being driven",
          into(request.initial, as_text(Kind::routes))};
}

std::vector<OptionGroup> solve_options(Request& request) {
  return {run_options(request),           limit_options(request),
          fleet_options(request.reading), hours_options(request.reading),
          order_options(request.reading), table_options(request.reading),
          road_options(request),          output_options(request),
          gecode_options(request),        relaxation_options(request.search),
          fast_options(request.search),   paper_options(request.search.paper)};
}

std::vector<OptionGroup> problem_options(Request& request) {
  return {limit_options(request),         fleet_options(request.reading),
          hours_options(request.reading), order_options(request.reading),
          table_options(request.reading), road_options(request)};
}

}  // namespace ruta::api
