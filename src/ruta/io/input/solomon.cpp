#include <limits>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/time_values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"

namespace ruta::io {
namespace {

constexpr std::size_t solomon_columns = 7;  // Id, x, y, demand, opens, closes, service.
constexpr std::size_t li_lim_columns = 9;   // Then the ids of its pickup and its delivery.

bool starts_with_number(std::string_view line) {
  return parse_number(take_word(line)).has_value();
}

/// Passes over the name and the headings. A name may be a number, but is then alone on its line.
std::vector<Piece> take_numbers(Piece& rest) {
  while (const auto line = take_line(rest)) {
    if (!starts_with_number(line->text)) continue;
    if (auto words = words_of(*line); words.size() > 1) return words;
  }
  return {};
}

/// The number of vehicles and their capacity; Li & Lim add a speed, or 0 for none.
void read_fleet(Problem& problem, const std::vector<Piece>& fleet, const Text& file) {
  if (fleet.size() != 2 && fleet.size() != 3) {
    file.fail(fleet.empty() ? whole_file : fleet[0].line,
              "the number of vehicles and their capacity must come before the stops");
  }
  const Values values(file);
  problem.vehicles =
      values.count(fleet[0], "the number of vehicles", std::numeric_limits<int>::max());
  problem.capacity = {values.amount(fleet[1], "the capacity")};
  if (const double speed = fleet.size() > 2 ? values.amount(fleet[2], "the speed") : 0; speed > 0) {
    problem.speed = speed;
  }
}

Stop solomon_stop(const std::vector<Piece>& words, const Values& values, TimeValues& times) {
  return {.id = std::to_string(values.whole(words[0], "the id")),
          .location = Point{values.number(words[1], "x"), values.number(words[2], "y")},
          .demand = {values.number(words[3], "the demand")},
          .window = times.window(words[4], words[5]),
          .service = times.service(words[6])};
}

/// The ids that a stop gives for the other end of its shipment; 0 for none.
struct Siblings {
  std::int64_t pickup = 0;
  std::int64_t delivery = 0;
};

void pair_siblings(Problem& problem, const std::vector<Siblings>& siblings, const StopIds& ids,
                   const Text& file, const std::vector<std::size_t>& lines) {
  for (int stop = 0; stop < std::ssize(siblings); ++stop) {
    const auto [pickup, delivery] = siblings[stop];
    if (pickup == 0 && delivery == 0) continue;
    if (pickup != 0 && delivery != 0) {
      file.fail(lines[stop], "the stop names both a pickup and a delivery");
    }
    const int other = ids.at({std::to_string(pickup + delivery), lines[stop]}, file);
    const std::int64_t named_back = pickup == 0 ? siblings[other].pickup : siblings[other].delivery;
    if (std::to_string(named_back) != problem.stops[stop].id) {
      file.fail(lines[stop], "the stop is paired with {}, which is not paired with it",
                pickup + delivery);
    }
    if (pickup == 0) add_shipment(problem, stop, other, file, lines[stop]);
  }
}

/// From the line `words` to the end of `rest`.
void read_stops(Problem& problem, std::vector<Piece> words, Piece& rest, const Text& file,
                const ReadOptions& options) {
  const Values values(file);
  TimeValues times(file, values);
  std::vector<std::size_t> lines;
  std::vector<Siblings> siblings;
  if (words.empty()) file.fail(whole_file, "there are no stops; is the file cut short?");
  const std::size_t columns = words.size() == li_lim_columns ? li_lim_columns : solomon_columns;
  for (; !words.empty(); words = words_of(take_line(rest).value_or(Piece{}))) {
    const std::size_t line = lines.emplace_back(words[0].line);
    if (lines.size() > most_stops) file.fail(line, "there are over {} stops", most_stops);
    if (words.size() != columns) {
      file.fail(line, "a stop needs {} values, and this line has {}", columns, words.size());
    }
    problem.stops.push_back(solomon_stop(words, values, times));
    if (columns == li_lim_columns) {
      siblings.push_back(
          {values.whole(words[7], "the pickup"), values.whole(words[8], "the delivery")});
    }
  }

  const StopIds ids(problem, file, lines);
  problem.depot =
      options.depot ? named_depot(problem, *options.depot, file) : ids.find("0").value_or(0);
  problem.clock_times = times.clock_times();
  pair_siblings(problem, siblings, ids, file, lines);
  check_demands(problem, file, lines);
}

/// After the line EDGES, a line of minutes for each node.
std::vector<double> read_edges(Piece rest, std::size_t size, const Text& file) {
  take_line(rest);
  std::vector<double> minutes;
  for (std::size_t row = 0; row < size; ++row) {
    const Piece line = take_line(rest).value_or(Piece{});
    const std::vector<Piece> words = words_of(line);
    if (words.size() != size)
      file.fail(line.line, "EDGES needs {0} lines of {0} values; is the file cut short?", size);
    for (const Piece& word : words) minutes.push_back(Values(file).leg(word, "a travel time"));
  }
  if (const auto more = take_line(rest); more && more->text != "EOF")
    file.fail(more->line, "EDGES has more lines than there are nodes");
  return minutes;
}

}  // namespace

bool is_solomon(const Text& file) {
  Piece rest = file.all();
  const Piece first = take_line(rest).value_or(Piece{});
  const Piece second = take_line(rest).value_or(Piece{});
  if (upper_case(first.text) == "VEHICLE" || upper_case(second.text) == "VEHICLE") return true;
  return starts_with_number(first.text) && words_of(first).size() <= 3 &&
         starts_with_number(second.text) && words_of(second).size() == li_lim_columns;
}

Problem read_solomon(const Text& file, const ReadOptions& options) {
  Problem problem;
  Piece rest = file.all();
  read_fleet(problem, take_numbers(rest), file);
  if (options.capacity.size() > 1)
    file.fail(whole_file, "`capacity` takes one value for this file");
  if (!options.capacity.empty()) problem.capacity = options.capacity;

  read_stops(problem, take_numbers(rest), rest, file, options);
  return problem;
}

bool is_sartori_buriol(const Text& file) {
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    if (!contains(line->text, ':')) return line->text == "NODES";
  }
  return false;
}

Problem read_sartori_buriol(const Text& file, const ReadOptions& options) {
  const Values values(file);
  Problem problem{.metric = Metric::matrix};
  Piece rest = file.all();
  std::optional<Piece> size;
  for (auto line = take_line(rest); line && line->text != "NODES"; line = take_line(rest)) {
    const std::size_t colon = line->text.find(':');
    const std::string_view field = trimmed(line->text.substr(0, colon));
    const Piece value{trimmed(line->text.substr(colon + 1)), line->line};
    if (field == "NAME") problem.name = on_one_line(value.text);
    if (field == "SIZE") size = value;
    if (field == "CAPACITY") problem.capacity = {values.amount(value, "CAPACITY")};
    // The others describe how the instance was made.
    if (!is_one_of(
            field,
            "NAME|SIZE|CAPACITY|LOCATION|COMMENT|TYPE|DISTRIBUTION|DEPOT|ROUTE-TIME|TIME-WINDOW"))
      file.fail(line->line, "{} is not supported; remove it if the plan need not honour it",
                in_quotes(field));
  }
  if (!options.capacity.empty()) problem.capacity = options.capacity;
  if (problem.capacity.size() != 1)
    file.fail(whole_file, "the file needs CAPACITY, or `capacity` with one value");
  const std::size_t edges = rest.text.find("\nEDGES");
  if (edges == std::string_view::npos)
    file.fail(whole_file, "EDGES is missing; is the file cut short?");
  Piece nodes{rest.text.substr(0, edges + 1), rest.line};
  const std::vector<Piece> first = words_of(take_line(nodes).value_or(Piece{}));
  read_stops(problem, first, nodes, file, options);
  if (size && values.whole(*size, "SIZE") != std::ssize(problem.stops))
    file.fail(size->line, "SIZE is {}, but there are {} nodes", size->text, problem.stops.size());
  problem.geographic = true;
  for (Stop& stop : problem.stops) {
    const Point at = stop.location.value_or(Point{});
    stop.location = Point{at.y, at.x};  // The latitude comes first.
  }
  problem.travel_times = problem.distances =
      read_edges({rest.text.substr(edges + 1), nodes.line}, problem.stops.size(), file);
  return problem;
}

}  // namespace ruta::io
