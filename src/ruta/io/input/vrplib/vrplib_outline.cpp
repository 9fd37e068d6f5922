#include "ruta/io/input/vrplib/vrplib_outline.hpp"

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/readers.hpp"

namespace ruta::io {
namespace {

struct KeywordLine {
  std::string keyword;  ///< In capitals. Empty for a line of data.
  std::string_view value;
};

KeywordLine split_keyword(std::string_view line) {
  if (!is_letter(line.front())) return {};
  const auto ends = [](char c) { return is_blank(c) || c == ':' || c == '='; };
  std::string keyword = upper_case({line.begin(), std::ranges::find_if(line, ends)});
  if (is_among(keyword, {"INF", "INFINITY", "NULL", "NAN"})) return {};
  std::string_view value = trimmed(line.substr(keyword.size()));
  if (keyword == "LINEHAUL_SECTION") keyword = "DEMAND_SECTION";
  if (value.starts_with(':') || value.starts_with('=')) value = trimmed(value.substr(1));
  return {std::move(keyword), value};
}

bool is_remark(std::string_view keyword) {
  return is_among(keyword, {"COMMENT", "AUTHOR", "DATE", "SOURCE", "BEST_KNOWN", "OPTIMUM",
                            "DISPLAY_DATA_TYPE"});
}

bool is_of_vehicles(std::string_view keyword) {
  return is_among(keyword,
                  {"VEHICLES_DEPOT", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
                   "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_RELOADS",
                   "VEHICLES_RELOAD_DEPOT", "VEHICLES_ALLOWED_CLIENTS"});
}

bool is_fleet_section(std::string_view keyword) {
  constexpr std::string_view suffix = "_SECTION";
  return keyword == "CAPACITY_SECTION" ||
         (keyword.ends_with(suffix) &&
          is_of_vehicles(keyword.substr(0, keyword.size() - suffix.size())));
}

bool is_field(std::string_view keyword) {
  return is_of_vehicles(keyword) ||
         is_among(keyword,
                  {"NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME",
                   "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "SCALE",
                   "GRID_SIZE", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT"});
}

bool is_section(std::string_view keyword) {
  return is_fleet_section(keyword) ||
         is_among(keyword,
                  {"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION",
                   "DEMAND_SECTION", "DEPOT_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION",
                   "BACKHAUL_SECTION", "RELEASE_TIME_SECTION", "PRIZE_SECTION",
                   "MUTUALLY_EXCLUSIVE_GROUP_SECTION", "PICKUP_AND_DELIVERY_SECTION"});
}

}  // namespace

bool is_vrplib(const Text& file) {
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    const auto [keyword, value] = split_keyword(line->text);
    if (is_section(keyword) || keyword == "EDGE_WEIGHT_TYPE") return true;
    if (keyword == "DIMENSION" && parse_number(value)) return true;
  }
  return false;
}

Outline::Outline(const Text& file) {
  Piece* section = nullptr;
  Piece rest = file.all();
  while (const auto line = take_line(rest)) {
    const auto [keyword, value] = split_keyword(line->text);
    if (keyword.empty() && section != nullptr) {
      // A lone -1 may close any section.
      if (line->text != "-1") section->text = {section->text.begin(), line->text.end()};
      continue;
    }
    section = nullptr;
    if (keyword == "EOF") break;
    if (is_remark(keyword)) continue;
    if (!is_field(keyword) && !is_section(keyword)) {
      if (keyword.empty()) file.fail(line->line, "{} is in no section", in_quotes(line->text));
      file.fail(line->line, "{} is not supported; remove it if the plan need not honour it",
                in_quotes(keyword));
    }
    const auto [part, is_new] = parts_.try_emplace(keyword, Piece{value, line->line});
    if (!is_new && (is_section(keyword) || part->second.text != value)) {
      file.fail(line->line, "{} is already given on line {}", keyword, part->second.line);
    }
    if (is_section(keyword)) section = &part->second;
  }
  while (const auto line = take_line(rest)) {
    const std::string keyword = split_keyword(line->text).keyword;
    if (!is_field(keyword) && !keyword.ends_with("_SECTION")) continue;
    file.warn(line->line, "{} comes after EOF, so it is not read", in_quotes(line->text));
    break;
  }
}

std::optional<Piece> Outline::find(std::string_view keyword) const {
  const auto found = parts_.find(keyword);
  return found == parts_.end() ? std::nullopt : std::optional(found->second);
}

std::string Outline::choice(std::string_view keyword) const {
  std::string_view value = find(keyword).value_or(Piece{}).text;
  return upper_case(take_word(value));
}

std::optional<std::string> Outline::first_fleet_keyword(bool only_sections) const {
  for (const auto& [keyword, part] : parts_) {
    if (is_fleet_section(keyword) || (!only_sections && is_of_vehicles(keyword))) return keyword;
  }
  return std::nullopt;
}

std::size_t Outline::line(std::string_view keyword) const {
  return find(keyword).value_or(Piece{}).line;
}

Piece SectionWords::next() {
  if (line_.text.empty()) line_ = take_line(rest_).value_or(line_);
  return {take_word(line_.text), line_.line};
}

std::size_t SectionWords::count() const {
  std::size_t words = 0;
  for (SectionWords ahead = *this; !ahead.next().text.empty();) ++words;
  return words;
}

}  // namespace ruta::io
