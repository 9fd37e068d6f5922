#include "ruta/problem/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "ruta/problem/metric.hpp"

namespace ruta {

std::string format_cost(double cost) {
  const bool whole = std::abs(cost - std::round(cost)) < 1e-9;
  return fmt::format("{:.{}f}", cost, whole ? 0 : 3);
}

std::string format_number(double value) {
  if (!std::isfinite(value)) return fmt::format("{}", value);
  // A double holds 15 digits; more would show the noise of its binary form.
  const int digits = static_cast<int>(std::log10(std::max(1.0, std::abs(value)))) + 1;
  std::string text = fmt::format("{:.{}f}", value, std::clamp(15 - digits, 1, 9));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string format_time(const Problem& problem, double time) {
  if (!problem.clock_times || !std::isfinite(time)) return format_number(time);
  const double minutes = std::round(time);
  return fmt::format("{:02.0f}:{:02.0f}", std::floor(minutes / 60), std::fmod(minutes, 60));
}

std::string format_moment(const Problem& problem, double time) {
  if (!problem.first_day || !problem.clock_times || !(time < 2e9))
    return format_time(problem, time);
  const auto [days, minutes] = std::div(static_cast<int>(std::round(time)), 1440);
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(*problem.first_day + days))};
  return fmt::format("{}-{:02}-{:02} {}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     format_time(problem, minutes));
}

std::string describe_proof(const Record& record) {
  const std::optional<double> gap = proved_gap(record);
  if (!gap) return {};
  if (record.proved_optimal) return "proved optimal";
  const auto vehicles = record.options.find("vehicles");
  const bool is_of_fleet = vehicles != record.options.end() &&
                           vehicles->second == Setting(std::string("min")) &&
                           !record.fleet_proved_minimal;
  // Rounded up, so that it claims no more than is proved.
  const double steps = *gap < 1 ? 100 : 10;
  return fmt::format("at most {}% above the optimum{}",
                     format_number(std::ceil(*gap * steps - 1e-9) / steps),
                     is_of_fleet ? " for so many routes" : "");
}

std::string_view distance_unit(const Problem& problem) {
  if (!problem.distance_unit.empty()) return problem.distance_unit;
  if (!is_on_earth(problem) || problem.metric == Metric::matrix) return {};
  return resolution(problem) == 1000 ? "m" : "km";
}

std::string list_stops(const Instance& instance, std::span<const int> stops) {
  constexpr std::size_t most_listed = 10;
  std::string text;
  for (const int stop : stops.first(std::min(stops.size(), most_listed))) {
    text += (text.empty() ? "" : ", ") + instance.id(stop);
  }
  if (stops.size() > most_listed) text += fmt::format(" and {} more", stops.size() - most_listed);
  return text;
}

std::string describe(const Instance& instance, const Rule& rule) {
  const std::string stops = list_stops(instance, rule.stops);
  std::string meaning = fmt::format("at most {} of {} on one vehicle", rule.limit, stops);
  if (rule.kind == Rule::Kind::together) meaning = stops + " ride together";
  if (rule.kind == Rule::Kind::apart) meaning = stops + " never share a vehicle";
  return fmt::format("{} ({})", rule.source.empty() ? "the rule" : rule.source, meaning);
}

std::string route_name(const Instance& instance, int vehicle) {
  const std::string number = std::to_string(vehicle + 1);
  const std::string id = instance.fleet().id(vehicle);
  return id == number ? "route " + number : fmt::format("route {} ({})", number, id);
}

std::string load_name(const Instance& instance, int dimension) {
  const std::vector<std::string>& names = instance.problem().load_names;
  if (instance.dimensions() == 1) return "load";
  return names.empty() ? fmt::format("load {}", dimension + 1) : names[dimension];
}

std::string percent_encoded(std::string_view text) {
  constexpr std::string_view plain =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._";
  std::string encoded;
  for (const char c : text) {
    encoded += plain.find(c) != std::string_view::npos
                   ? std::string(1, c)
                   : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

}  // namespace ruta
