#include "request.hpp"

#include <algorithm>
#include <cstdint>
#include <sstream>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/roads/http.hpp"
#include "values.hpp"

namespace ruta::cli {
namespace {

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
        as_positive(std::string(io::trimmed(item).substr(io::trimmed(item).rfind('=') + 1))));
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
  model.plugin_propagation = found == built_in.end() ? as_text(text) : "";
  if (found != built_in.end())
    model.propagation = static_cast<Propagation>(found - built_in.begin());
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

/// A time with a unit puts all of the problem's times in minutes.
template <class Value>
Setter into_time(ReadOptions& reading, std::optional<Value>& target,
                 std::optional<Value> (*parse)(std::string_view), const char* wanted) {
  return [&reading, &target, parse, wanted](const std::string& text) {
    target = parse(text);
    if (!target) throw BadValue(wanted);
    reading.clock_times = reading.clock_times || io::names_unit_of_time(text);
  };
}

FlagGroup run_flags(Request& request) {
  Options& search = request.search;
  const auto preset = as_one_of<Preset>({{"fast", Preset::fast}, {"paper", Preset::paper}});
  return {
      "Run",
      // The preset comes first, as it only sets the other flags' defaults.
      {{"preset", "fast|paper", "The method and its defaults (default: fast)",
        into(search, [=](const std::string& text) { return Options::of(preset(text)); })},
       {"time-limit", "SECONDS",
        "Wall clock of the whole process. With neither limit, fast stops when time no longer pays",
        into(search.time_limit, as_non_negative)},
       {"iterations", "N", "paper: rounds of the outer loop (default: 40); fast: shakes a thread",
        into(search.iterations, as_whole<std::int64_t>(0))},
       {"seed", "N", "The same seed, threads and iterations give the same routes (default: 1)",
        into(search.seed, as_whole<std::int64_t>(0))},
       {"threads", "N", "Default, or 0: every core. The paper preset uses one",
        into(search.threads, as_whole(0, most_threads))},
       {"gap", "PERCENT",
        "Work on a lower bound too, and stop once the plan is proved that close to optimal",
        into(search.gap, as_non_negative)},
       {"initial", "SOLUTION",
        "Start from this .sol, .json, .csv or .xlsx plan, repaired if need be",
        into(request.initial, as_text)}}};
}

FlagGroup problem_flags(Request& request) {
  ReadOptions& reading = request.reading;
  return {
      "Problem",
      {{"vehicles", "N|min",
        "At most N; or the fewest first, then distance (default: the file's limit; paper: min)",
        [&request](const std::string& text) { set_vehicles(request, text); }},
       {"rounding", "nearest|exact|dimacs",
        "Halves up, none, or truncated to one decimal (default: the format's custom)",
        into(reading.rounding, as_one_of(roundings()))},
       {"capacity", "Q[,Q...]",
        "What a vehicle holds of each load, in order or by name: weight=800,volume=4",
        [&reading](const std::string& text) { add_capacities(reading, text); }, repeatable},
       {"open-routes", "", "Routes end at their last stop", into(reading.open_routes, as_on_off)},
       {"max-stops", "N", "The most stops on a route", into(reading.max_stops, as_whole(1))},
       {"max-length", "L", "The longest route", into(reading.max_length, as_positive)},
       {"rules", "FILE", "Who rides with whom: together, apart, at most",
        into(reading.rules, as_text)},
       {"constraints", "FILE.mzn", "A side constraint in MiniZinc; repeatable",
        appended_to(request.search.model.constraints), repeatable},
       plugin_flag(request.search.model.plugins),
       {"plugin-option", "NAME=VALUE", "For plug-ins and MiniZinc parameters; repeatable",
        [&request](const std::string& text) { add_plugin_option(request.search.model, text); },
        repeatable}}};
}

void set_max_duration(ReadOptions& reading, const std::string& text) {
  reading.max_duration = io::parse_time(text);
  if (reading.max_duration.value_or(0) <= 0) throw BadValue("a time above 0, such as 8:00 or 480");
  reading.clock_times = reading.clock_times || io::names_unit_of_time(text);
}

void add_break(ReadOptions& reading, const std::string& text) {
  const std::optional<Break> pause = io::parse_break(text);
  if (!pause)
    throw BadValue("a length and the window in which it begins, such as 0:30@11:30-14:00");
  reading.breaks.push_back(*pause);
  reading.clock_times = reading.clock_times || io::names_unit_of_time(text);
}

FlagGroup fleet_flags(ReadOptions& reading) {
  return {
      "Fleets and days",
      {{"fleet", "FILE", "A table of vehicles that differ", into(reading.fleet, as_text)},
       {"max-duration", "T", "The longest shift, waiting and breaks included: 8:00 or 480",
        [&reading](const std::string& text) { set_max_duration(reading, text); }},
       {"break", "T@FROM-TO", "A break of length T that begins within that window; repeatable",
        [&reading](const std::string& text) { add_break(reading, text); }, repeatable},
       {"reload", "", "Vehicles may return to load again", into(reading.reload, as_on_off)},
       {"collections-last", "", "On each trip, collections come after all deliveries",
        into(reading.collections_last, as_on_off)},
       {"allow-unserved", "", "Serve as much as fits, by priority, and list the rest with reasons",
        into(reading.allow_unserved, as_on_off)},
       {"lock", "PLAN", "Each route of this plan stays on its vehicle, as that route's beginning",
        into(reading.lock, as_text)}}};
}

FlagGroup table_flags(ReadOptions& reading) {
  return {
      "Tables of stops",
      {{"column", "NAME=ROLE",
        "What a column means, such as window, demand, note or ignore; repeatable",
        [&reading](const std::string& text) { add_column(reading, text); }, repeatable},
       {"sheet", "NAME", "The workbook's sheet with the stops", into(reading.sheet, as_text)},
       {"depot", "ID",
        "Default: the first depot by role or by name, else a first row with no demand",
        into(reading.depot, as_text)},
       {"depot-at", "LAT,LON", "The depot, for a table that has no row for it",
        [&reading](const std::string& text) { set_depot_at(reading, text); }},
       {"depot-hours", "FROM-TO", "When vehicles may leave and must be back: 08:00-18:00",
        into_time(reading, reading.depot_hours, io::parse_window, "a window such as 08:00-18:00")},
       {"service", "T", "Time spent at each stop that states none: 0:10 or 10",
        into_time(reading, reading.service, io::parse_time, "a time such as 0:10 or 10")},
       {"matrix", "FILE", "Distances by id", into(reading.matrix, as_text)},
       {"travel-times", "FILE", "Travel times by id; minutes with clock times",
        into(reading.travel_times, as_text)},
       {"speed", "V", "Per hour with clock times or latitudes, else per unit of time",
        into(reading.speed, as_positive)},
       {"encoding", "NAME", "Of the text files, such as cp1250", into(reading.encoding, as_text)},
       {"decimal-mark", ".|,", "Where the table leaves it in doubt",
        into(reading.decimal_mark, as_one_of<char>({{".", '.'}, {",", ','}}))}}};
}

FlagGroup road_flags(Request& request) {
  return {"Roads",
          {{"osrm", "URL", "Take distances, times and the roads' shapes from this OSRM server",
            into(request.osrm, as_text)},
           {"save-matrices", "PREFIX",
            "Write what the server said to PREFIX-distances.csv and PREFIX-times.csv",
            into(request.matrices_prefix, as_text)}}};
}

FlagGroup gecode_flags(Request& request) {
  Options& search = request.search;
  return {
      "Constraint programming",
      {{"propagation", "NAME",
        "How Gecode models capacity: paper, channel, binpacking or a plug-in's",
        [&search](const std::string& text) { set_propagation(search.model, text); }},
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
        into(search.model.uses_no_goods, as_on_off)},
       {"export-model", "FILE.mzn", "Write the allocation model with this problem's data",
        into(request.model_file, as_text)},
       {"export-tree", "FILE.dot", "Write the tree of a search for an allocation",
        into(request.tree_file, as_text)},
       {"brancher", "NAME", "One that ruta list shows. With --gap it steers the proof too",
        [&search](const std::string& text) {
          search.model.brancher = as_text(text);
          search.model.brancher_steers_proofs = true;
        }}}};
}

FlagGroup relaxation_flags(Options& search) {
  RouteOptions& route = search.route;
  return {
      "Lagrangean relaxation",
      {{"lr-delta", "X", "The first step-size factor", into(route.delta, as_positive)},
       {"lr-rho", "X", "Shrinks that factor when the bound stalls", into(route.rho, as_fraction)},
       {"lr-alpha", "X", "Places the target between the bounds", into(route.alpha, as_fraction)},
       {"lr-xi", "X", "A 1-tree whose squared subgradient is below this is made a tour",
        into(route.xi, as_non_negative)},
       {"lr-iterations", "N", "Subgradient steps before branching",
        into(route.iterations, as_whole(1))},
       {"lr-nodes", "N", "Branch-and-bound nodes for one route", into(route.nodes, as_whole(0))},
       {"lr-plain", "", "Algorithm 1 alone: no guided steps, polishing or branching",
        into(route.is_plain, as_on_off)},
       {"trace-bounds", "", "Record both bounds at each step, for each route returned",
        into(search.trace_bounds, as_on_off)}}};
}

void add_lever(std::vector<Lever>& levers, const std::string& text) {
  Choices<Lever> choices;
  for (const char* name : lever_names) {
    choices.emplace_back(name, static_cast<Lever>(choices.size()));
  }
  levers.push_back(as_one_of(choices)(text));
}

FlagGroup fast_flags(Options& search) {
  return {"The fast preset",
          {{"without", "LEVER", "Leave out a part of the search, such as descent; repeatable",
            [&search](const std::string& text) { add_lever(search.without, text); }, repeatable}}};
}

FlagGroup paper_flags(PaperOptions& paper) {
  return {"The paper preset",
          {{"first-descent", "on|off", "Improve the starting solution by VND (default: on)",
            into(paper.first_descent, as_on_off)},
           {"shakes", "N", "Random moves in one shaking (default, or 0: by the problem's size)",
            into(paper.shakes, as_whole(0))},
           {"neighbourhoods", "NAME[,NAME...]",
            "Those to shake by, in this order (default: the paper's four)",
            [&paper](const std::string& text) { add_neighbourhoods(paper, text); }, repeatable},
           {"region-stops", "N", "The stops that the neighbourhood region frees (default: 12)",
            into(paper.region_stops, as_whole(1))}}};
}

FlagGroup output_flags(Request& request) {
  return {"Output",
          {{"output,o", "FILE",
            "Also write .sol, .json, .csv, .xlsx, .html, .svg or .geojson; repeatable",
            appended_to(request.outputs), repeatable},
           {"quiet,q", "", "No progress, notes or summary; warnings stay",
            into(request.quiet, as_on_off)}}};
}

Setting text_setting(const std::string& text) {
  return text.empty() ? Setting{} : Setting{text};
}

Setting count_setting(std::optional<int> count) {
  return count ? Setting{std::int64_t{*count}} : Setting{};
}

Setting capacity_setting(const std::vector<double>& capacity) {
  if (capacity.empty()) return {};
  if (capacity.size() == 1) return capacity.front();
  std::vector<std::string> values(capacity.size());
  std::ranges::transform(capacity, values.begin(), format_number);
  return values;
}

Setting breaks_setting(const std::vector<Break>& breaks) {
  std::vector<std::string> texts;
  texts.reserve(breaks.size());
  for (const Break& pause : breaks) {
    texts.push_back(format_number(pause.duration) + "@" + format_number(pause.begins.opens) + "-" +
                    format_number(pause.begins.closes));
  }
  return texts;
}

Setting columns_setting(const std::vector<ColumnRole>& columns) {
  std::vector<std::string> texts;
  texts.reserve(columns.size());
  for (const auto& [name, role] : columns) texts.push_back(fmt::format("{}={}", name, role));
  return texts;
}

Setting pair_setting(double first, char mark, double second) {
  return format_number(first) + mark + format_number(second);
}

/// Not set where the metric has values of its own.
Setting rounding_setting(const Problem& problem) {
  if (problem.metric != Metric::euclidean && problem.metric != Metric::great_circle) return {};
  for (const auto& [name, rounding] : roundings()) {
    if (rounding == problem.rounding) return name;
  }
  return {};
}

}  // namespace

Flag plugin_flag(std::vector<std::string>& plugins) {
  return {"plugin", "FILE.so", "Load constraints, branchers and more; repeatable",
          appended_to(plugins), repeatable};
}

std::vector<FlagGroup> solve_flags(Request& request) {
  return {run_flags(request),           problem_flags(request),
          fleet_flags(request.reading), table_flags(request.reading),
          road_flags(request),          output_flags(request),
          gecode_flags(request),        relaxation_flags(request.search),
          fast_flags(request.search),   paper_flags(request.search.paper)};
}

std::vector<FlagGroup> check_flags(Request& request) {
  return {problem_flags(request), fleet_flags(request.reading), table_flags(request.reading),
          road_flags(request)};
}

std::map<std::string, Setting> problem_settings(const Request& request, const Instance& instance) {
  const Problem& problem = instance.problem();
  const ReadOptions& reading = request.reading;
  return {
      {"file", request.file.string()},
      {"initial", text_setting(request.initial.string())},
      {"rounding", rounding_setting(problem)},
      {"capacity", capacity_setting(problem.fleet.empty() ? problem.capacity : reading.capacity)},
      {"open-routes", problem.open_routes},
      {"max-stops", count_setting(problem.max_stops)},
      {"max-length", problem.max_length < unlimited ? Setting{problem.max_length} : Setting{}},
      {"rules", text_setting(reading.rules.string())},
      {"fleet", text_setting(reading.fleet.string())},
      {"max-duration", problem.max_duration ? Setting{*problem.max_duration} : Setting{}},
      {"break", breaks_setting(problem.breaks)},
      {"reload", problem.reload},
      {"collections-last", reading.collections_last},
      {"allow-unserved", problem.allow_unserved},
      {"lock", text_setting(reading.lock.string())},
      {"depot", instance.id(instance.depot())},
      {"depot-at", reading.depot_at
                       ? pair_setting(reading.depot_at->first, ',', reading.depot_at->second)
                       : Setting{}},
      {"depot-hours", reading.depot_hours ? pair_setting(reading.depot_hours->opens, '-',
                                                         reading.depot_hours->closes)
                                          : Setting{}},
      {"service", reading.service ? Setting{*reading.service} : Setting{}},
      {"column", columns_setting(reading.columns)},
      {"sheet", text_setting(reading.sheet)},
      {"matrix", text_setting(reading.matrix.string())},
      {"travel-times", text_setting(reading.travel_times.string())},
      {"osrm", text_setting(roads::without_password(request.osrm))},
      {"speed", reading.speed ? Setting{*reading.speed} : Setting{}},
      {"encoding", text_setting(reading.encoding)},
      {"decimal-mark",
       reading.decimal_mark ? Setting{std::string{*reading.decimal_mark}} : Setting{}},
  };
}

}  // namespace ruta::cli
