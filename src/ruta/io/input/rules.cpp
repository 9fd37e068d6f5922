#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/stop_ids.hpp"
#include "ruta/io/input/tables/csv.hpp"
#include "ruta/io/input/tables/heading.hpp"

namespace ruta::io {
namespace {

/// Removes the first word of a rule, or its limit, and a colon after it.
std::string_view take_term(std::string_view& rest) {
  const auto ends = [](char c) { return is_blank(c) || c == ':'; };
  const std::string_view term(rest.begin(), std::ranges::find_if(rest, ends));
  rest = trimmed(rest.substr(term.size()));
  if (rest.starts_with(':')) rest = trimmed(rest.substr(1));
  return term;
}

/// Removes what stands before the ids, and returns the rule without its stops.
Rule take_rule_kind(Piece& line, const Text& file) {
  const std::string_view whole = line.text;
  std::string kind = column_key(take_term(line.text));
  if (kind == "at") kind += column_key(take_term(line.text));
  if (kind == "together") return {.kind = Rule::Kind::together};
  if (kind == "apart") return {.kind = Rule::Kind::apart};
  if (kind != "atmost") {
    file.fail(line.line, R"({} is no rule; start with "together:", "apart:" or "at most 2:")",
              in_quotes(whole));
  }
  const Piece limit{take_term(line.text), line.line};
  return {.kind = Rule::Kind::at_most, .limit = Values(file).count(limit, "the limit", most_stops)};
}

/// By the first separator that gives only known ids; failing that, by commas.
std::vector<std::string> listed_ids(Piece list, const StopIds& ids, const Text& file) {
  const auto split = [&](std::string_view text, char separator) {
    Row row;
    RowReader(file, {text, list.line}, separator).read(row);
    std::erase(row.cells, "");
    return row.cells;
  };
  const auto is_known = [&](const std::string& id) { return ids.find(id).has_value(); };
  for (const char separator : {',', ';', '\t', ' '}) {
    std::vector<std::string> listed = split(list.text, separator);
    if (std::ranges::all_of(listed, is_known)) return listed;
  }
  // So that the message names the id at fault: "1 2 99" has one, but "Corner Shop" is one.
  std::vector<std::string> words = split(list.text, ' ');
  const bool by_spaces =
      list.text.find(',') == std::string_view::npos && std::ranges::any_of(words, is_known);
  return by_spaces ? words : split(list.text, ',');
}

void check_rule_stops(std::vector<int> stops, const Problem& problem, const Text& file,
                      std::size_t line) {
  std::ranges::sort(stops);
  for (const int stop : stops) {
    if (stop != problem.depot && !problem.stops[stop].is_depot) continue;
    file.fail(line, "{} is the depot, which every vehicle visits",
              in_quotes(problem.stops[stop].id));
  }
  if (const auto twice = std::ranges::adjacent_find(stops); twice != stops.end()) {
    file.fail(line, "the rule names {} twice", in_quotes(problem.stops[*twice].id));
  }
  if (stops.size() < 2) file.fail(line, "a rule needs at least two stops");
}

}  // namespace

std::vector<Rule> read_rules(const Text& file, const Problem& problem) {
  const StopIds ids(problem);
  std::vector<Rule> rules;
  Piece rest = file.all();
  while (auto line = take_line(rest)) {
    Rule& rule = rules.emplace_back(take_rule_kind(*line, file));
    for (const std::string& id : listed_ids(*line, ids, file)) {
      rule.stops.push_back(ids.at({id, line->line}, file));
    }
    check_rule_stops(rule.stops, problem, file, line->line);
    rule.source = file.place(line->line);
  }
  return rules;
}

}  // namespace ruta::io
