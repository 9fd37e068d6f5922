// Cordeau's layouts: that of his sets with several depots, and that of his rides.

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/time_values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"

namespace ruta::io {
namespace {

constexpr std::size_t numbers_of_ride = 7;

std::vector<Piece> next_numbers(Piece& rest) {
  std::vector<Piece> words = words_of(take_line(rest).value_or(Piece{}));
  const auto is_number = [](const Piece& word) { return parse_number(word.text).has_value(); };
  return std::ranges::all_of(words, is_number) ? words : std::vector<Piece>{};
}

class CordeauReader {
 public:
  CordeauReader(const Text& file, const ReadOptions& options)
      : file_(file), options_(options), rest_(file.all()), values_(file), times_(file, values_) {}

  Problem read() && {
    if (options_.capacity.size() > 1)
      file_.fail(whole_file, "`capacity` takes one value for this file");
    const std::vector<Piece> head = next_numbers(rest_);
    head.size() == 4 ? read_depots(head) : read_rides(head);
    const StopIds ids(problem_, file_, lines_);
    if (options_.depot) file_.fail(whole_file, "`depot` does not apply to Cordeau's files");
    check_demands(problem_, file_, lines_);
    return std::move(problem_);
  }

 private:
  std::vector<Piece> next_line(std::size_t least, std::string_view what) {
    std::vector<Piece> words = words_of(take_line(rest_).value_or(Piece{}));
    if (words.empty()) file_.fail(whole_file, "{} is missing; is the file cut short?", what);
    if (words.size() < least)
      file_.fail(words[0].line, "{} needs {} values, and this line has {}", what, least,
                 words.size());
    return words;
  }

  /// Each line begins with the id, x, y, the service time and the demand, and ends with any window.
  void add_stop(const std::vector<Piece>& words, bool has_window) {
    if (lines_.size() == most_stops)
      file_.fail(words[0].line, "there are over {} stops", most_stops);
    lines_.push_back(words[0].line);
    problem_.stops.push_back(
        {.id = std::to_string(values_.whole(words[0], "the id")),
         .location = Point{values_.number(words[1], "x"), values_.number(words[2], "y")},
         .demand = {values_.number(words[4], "the demand")},
         .window = has_window ? times_.window(words[words.size() - 2], words.back()) : Window{},
         .service = times_.service(words[3])});
  }

  [[nodiscard]] std::vector<double> capacity(Piece stated) const {
    return options_.capacity.empty() ? std::vector{values_.amount(stated, "the capacity")}
                                     : options_.capacity;
  }

  /// A limit of 0 is none.
  [[nodiscard]] std::optional<double> limit(Piece stated, std::string_view what) const {
    const double most = values_.amount(stated, what);
    return most > 0 ? std::optional(most) : std::nullopt;
  }

  /// The type, the vehicles of each depot, the customers and the depots. Several depots come last,
  /// and a single one first.
  void read_depots(const std::vector<Piece>& head) {
    const std::int64_t type = values_.whole(head[0], "the type");
    if (type != 0 && type != 2 && type != 4 && type != 6) {
      file_.fail(
          head[0].line,
          "Cordeau's type {} is not supported; ruta reads 0 and 4, which have one depot, and 2 "
          "and 6, which have several",
          type);
    }
    const bool has_several = type == 2 || type == 6;
    const int vehicles = values_.count(head[1], "the number of vehicles", most_stops);
    const int customers = values_.count(head[2], "the number of customers", most_stops);
    const int depots = values_.count(head[3], "the number of depots", has_several ? most_stops : 1);
    for (int depot = 0; depot < depots; ++depot) {
      const std::vector<Piece> terms = next_line(2, "a depot's limits");
      problem_.fleet.push_back({.count = vehicles,
                                .capacity = capacity(terms[1]),
                                .start = has_several ? customers + depot : 0,
                                .max_duration = limit(terms[0], "the longest route")});
    }
    for (int stop = 0; stop < customers + depots; ++stop)
      add_stop(next_line(type >= 4 ? 7 : 5, "a stop"), type >= 4);
    if (const auto more = take_line(rest_))
      file_.fail(more->line, "there are more stops than the first line says");
    for (Vehicle& row : problem_.fleet) {
      Stop& depot = problem_.stops[row.start.value_or(0)];
      depot.is_depot = true;
      row.id = "depot " + depot.id;
    }
    problem_.depot = problem_.fleet.front().start.value_or(0);
    problem_.capacity = problem_.fleet.front().capacity;
  }

  /// The vehicles, the stops, the longest route, the seats and the longest ride. The pickups come
  /// before their deliveries, and the depot may be repeated last, with the time to be back.
  void read_rides(const std::vector<Piece>& head) {
    problem_.vehicles = values_.count(head[0], "the number of vehicles", most_stops);
    const int stated = values_.count(head[1], "the number of stops", most_stops);
    problem_.max_duration = limit(head[2], "the longest route");
    problem_.capacity = capacity(head[3]);
    problem_.max_ride = limit(head[4], "the longest ride");
    for (Piece ahead = rest_; take_line(ahead); ahead = rest_)
      add_stop(next_line(numbers_of_ride, "a stop"), true);
    if (problem_.stops.size() % 2 == 0 && !has_demand(problem_.stops.back())) {
      problem_.stops.front().window.closes = problem_.stops.back().window.closes;
      problem_.stops.pop_back();
    }
    const int ends = static_cast<int>(problem_.stops.size()) - 1;
    // Some files count the passengers there, and some their stops.
    if (ends % 2 != 0 || (ends != stated && ends != 2 * stated))
      file_.fail(head[1].line,
                 "the first line says {}, but {} stops follow the depot; is the file cut short?",
                 stated, ends);
    for (int pickup = 1; pickup <= ends / 2; ++pickup)
      add_shipment(problem_, pickup, pickup + ends / 2, file_, lines_[pickup]);
  }

  const Text& file_;
  const ReadOptions& options_;
  Piece rest_;
  Values values_;
  TimeValues times_;
  Problem problem_;
  std::vector<std::size_t> lines_;
};

}  // namespace

bool is_cordeau(const Text& file) {
  Piece rest = file.all();
  const std::size_t first = next_numbers(rest).size();
  const std::size_t second = next_numbers(rest).size();
  return (first == 4 && second == 2) || (first == 5 && second == numbers_of_ride);
}

Problem read_cordeau(const Text& file, const ReadOptions& options) {
  return CordeauReader(file, options).read();
}

}  // namespace ruta::io
