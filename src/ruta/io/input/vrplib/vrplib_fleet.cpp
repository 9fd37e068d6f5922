#include <limits>

#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/vrplib/vrplib_outline.hpp"

namespace ruta::io {
namespace {

/// Each keyword is a field for all vehicles, or a section with a line for each.
class FleetKeywords {
 public:
  FleetKeywords(const Text& file, const Outline& outline, const std::function<int(Piece)>& position,
                Problem& problem)
      : file_(file), outline_(outline), position_(position), problem_(problem), values_(file) {}

  void read(const ReadOptions& options) {
    make_vehicles(options);
    if (options.capacity.empty()) {
      each("CAPACITY", [&](Vehicle& vehicle, Words words) {
        vehicle.capacity.clear();
        for (const Piece& word : words)
          vehicle.capacity.push_back(values_.amount(word, "the capacity"));
      });
    }
    each_amount("VEHICLES_FIXED_COST", &Vehicle::fixed_cost);
    each_amount("VEHICLES_UNIT_DISTANCE_COST", &Vehicle::cost_per_distance);
    each_amount("VEHICLES_MAX_DISTANCE", &Vehicle::max_distance);
    if (!options.max_duration) each_amount("VEHICLES_MAX_DURATION", &Vehicle::max_duration);
    each("VEHICLES_MAX_RELOADS", [&](Vehicle& vehicle, Words words) {
      const Piece word = only(words);
      vehicle.max_reloads = word.text == "0" ? 0
                                             : values_.count(word, "the limit on reloads",
                                                             std::numeric_limits<int>::max());
    });
    each("VEHICLES_DEPOT",
         [&](Vehicle& vehicle, Words words) { vehicle.start = depot(only(words)); });
    each("VEHICLES_RELOAD_DEPOT", [&](Vehicle& vehicle, Words words) {
      std::ranges::transform(words, std::back_inserter(vehicle.reloads_at.emplace()),
                             [&](Piece word) { return depot(word); });
    });
    each("VEHICLES_ALLOWED_CLIENTS", [&](Vehicle& vehicle, Words words) {
      std::ranges::transform(words, std::back_inserter(vehicle.serves_only.emplace()), position_);
    });
    const auto lacks_depots = [](const Vehicle& it) {
      return it.max_reloads > 0 && !it.reloads_at;
    };
    if (!options.reload && std::ranges::any_of(problem_.fleet, lacks_depots)) {
      file_.note(
          "VEHICLES_MAX_RELOADS has no effect without VEHICLES_RELOAD_DEPOT_SECTION or `reload`");
    }
  }

 private:
  using Words = std::span<const Piece>;

  /// One row stands for all, unless a section tells them apart.
  void make_vehicles(const ReadOptions& options) {
    const std::optional<std::string> section = outline_.first_fleet_keyword(true);
    if (!section) {
      problem_.fleet.push_back(
          {.id = "vehicle", .count = options.vehicles ? options.vehicles : problem_.vehicles});
      return;
    }
    std::size_t lines = 0;
    for (Piece body = *outline_.find(*section); take_line(body);) ++lines;
    if (lines == 0) file_.fail(outline_.line(*section), "{} has no vehicles", *section);
    problem_.fleet.resize(lines);
    if (problem_.vehicles.value_or(static_cast<int>(lines)) != static_cast<int>(lines)) {
      file_.fail(outline_.line(*section), "{} has {} vehicles, but VEHICLES is {}", *section, lines,
                 *problem_.vehicles);
    }
    problem_.vehicles.reset();
  }

  template <class Read>
  void each(const std::string& keyword, const Read& read) {
    const std::string section = keyword + "_SECTION";
    std::optional<Piece> body = outline_.find(section);
    if (const auto field = outline_.find(keyword); field) {
      if (body) file_.fail(field->line, "give {} or {}, not both", keyword, section);
      line_ = field->line;
      for (Vehicle& vehicle : problem_.fleet) read(vehicle, words_of(*field));
    }
    if (!body) return;
    std::vector<bool> seen(problem_.fleet.size());
    while (const auto line = take_line(*body)) {
      const std::vector<Piece> words = words_of(*line);
      const int number =
          values_.count(words.front(), "the vehicle's number", static_cast<int>(seen.size()));
      if (seen[number - 1])
        file_.fail(line->line, "vehicle {} is given twice in {}", number, section);
      seen[number - 1] = true;
      line_ = line->line;
      Vehicle& vehicle = problem_.fleet[number - 1];
      vehicle.source = fmt::format("{}:{}", file_.name(), line_);
      read(vehicle, Words(words).subspan(1));
    }
    if (const auto missing = std::ranges::find(seen, false); missing != seen.end()) {
      file_.fail(outline_.line(section), "{} has no line for vehicle {}", section,
                 missing - seen.begin() + 1);
    }
  }

  template <class Member>
  void each_amount(const std::string& keyword, Member Vehicle::*member) {
    each(keyword, [&](Vehicle& vehicle, Words words) {
      vehicle.*member = values_.leg(only(words), keyword);
    });
  }

  [[nodiscard]] Piece only(Words words) const {
    if (words.size() != 1) file_.fail(line_, "one value is needed here, not {}", words.size());
    return words.front();
  }

  [[nodiscard]] int depot(Piece word) const {
    const int stop = position_(word);
    if (!problem_.stops[stop].is_depot)
      file_.fail(word.line, "node {} is no depot; DEPOT_SECTION must list it", word.text);
    return stop;
  }

  const Text& file_;
  const Outline& outline_;
  const std::function<int(Piece)>& position_;
  Problem& problem_;
  Values values_;
  std::size_t line_ = whole_file;
};

}  // namespace

void read_fleet_keywords(const Text& file, const Outline& outline, const ReadOptions& options,
                         const std::function<int(Piece)>& position, Problem& problem) {
  if (outline.first_fleet_keyword(false))
    FleetKeywords(file, outline, position, problem).read(options);
}

}  // namespace ruta::io
