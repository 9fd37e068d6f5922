#include <fmt/format.h>

#include <algorithm>

#include "ruta/api/request.hpp"
#include "ruta/io/resolved/members.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/roads/http.hpp"

namespace ruta::api {
namespace {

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

Setting number_setting(std::optional<double> number) {
  return number ? Setting{*number} : Setting{};
}

/// Times are in the problem's unit, and costs are for each hour, as they are given.
std::map<std::string, Setting> day_settings(const DayOptions& day, const Instance& instance) {
  const Problem& problem = instance.problem();
  std::vector<std::string> traffic;
  for (const auto& [period, factor] : problem.traffic)
    traffic.push_back(fmt::format("{}-{}={}", period.opens, period.closes, factor));
  std::vector<std::string> matrices;
  for (const auto& [from, file] : day.travel_times_from)
    matrices.push_back(fmt::format("{}={}", from, file.string()));
  std::string rest;
  if (const auto& it = problem.rest)
    rest = it->first_part > 0 ? "eu" : fmt::format("{}@{}", it->duration, it->after_driving);
  std::string balance;
  if (const auto& it = problem.balance)
    balance = fmt::format("{}={}",
                          io::choice_names(it->measure).at(static_cast<std::size_t>(it->measure)),
                          instance.balance_weight());
  return {{"late-cost", number_setting(day.late_cost)},
          {"max-late", number_setting(problem.max_late)},
          {"overtime-after", number_setting(problem.overtime_after)},
          {"overtime-cost", number_setting(day.overtime_cost)},
          {"traffic", traffic},
          {"travel-times-from", matrices},
          {"rest", text_setting(rest)},
          {"max-ride", number_setting(problem.max_ride)},
          {"now", number_setting(problem.now)},
          {"split", problem.split},
          {"return-empty", problem.return_empty},
          {"balance", text_setting(balance)},
          {"familiar", text_setting(day.familiar.string())},
          {"change-cost", number_setting(day.change_cost)}};
}

/// Not set where the metric has values of its own.
Setting rounding_setting(const Problem& problem) {
  if (problem.metric != Metric::euclidean && problem.metric != Metric::great_circle) return {};
  return std::string(
      io::choice_names(problem.rounding).at(static_cast<std::size_t>(problem.rounding)));
}

Setting router_setting(const Request& request, roads::RouterAddress::Kind kind) {
  return request.router.kind == kind ? text_setting(roads::without_password(request.router.url))
                                     : Setting{};
}

std::vector<std::string> departures_setting(const std::vector<double>& departures) {
  std::vector<std::string> times(departures.size());
  std::ranges::transform(departures, times.begin(), [](double minutes) {
    return format_moment({.clock_times = true}, minutes);
  });
  return times;
}

}  // namespace

std::map<std::string, Setting> problem_settings(const Request& request, const Instance& instance) {
  const Problem& problem = instance.problem();
  const ReadOptions& reading = request.reading;
  std::map<std::string, Setting> settings{
      {"file", (request.document.empty() ? request.file : request.document).string()},
      {"initial", text_setting(request.initial.string())},
      {"rounding", rounding_setting(problem)},
      {"capacity", capacity_setting(problem.fleet.empty() ? problem.capacity : reading.capacity)},
      {"open-routes", problem.open_routes},
      {"max-stops", count_setting(problem.max_stops)},
      {"max-length", problem.max_length < unlimited ? Setting{problem.max_length} : Setting{}},
      {"rules", text_setting(reading.rules.string())},
      {"fleet", text_setting(reading.fleet.string())},
      {"max-duration", number_setting(problem.max_duration)},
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
      {"service", number_setting(reading.service)},
      {"column", columns_setting(reading.columns)},
      {"sheet", text_setting(reading.sheet)},
      {"matrix", text_setting(reading.matrix.string())},
      {"travel-times", text_setting(reading.travel_times.string())},
      {"osrm", router_setting(request, roads::RouterAddress::Kind::osrm)},
      {"valhalla", router_setting(request, roads::RouterAddress::Kind::valhalla)},
      {"ors", router_setting(request, roads::RouterAddress::Kind::ors)},
      {"road-profile", text_setting(request.router.profile)},
      {"departures", departures_setting(reading.departures)},
      {"geocoder", text_setting(roads::without_password(request.geocoder))},
      {"geocoder-cache", text_setting(request.geocoder_cache.string())},
      {"speed", number_setting(reading.speed)},
      {"encoding", text_setting(reading.encoding)},
      {"decimal-mark",
       reading.decimal_mark ? Setting{std::string{*reading.decimal_mark}} : Setting{}},
  };
  settings.merge(day_settings(reading.day, instance));
  return settings;
}

}  // namespace ruta::api
