// The options of days as they really are: hours, orders, drivers, and planning again.

#include "ruta/api/time_options.hpp"
#include "ruta/io/resolved/members.hpp"

namespace ruta::api {
namespace {

/// The text before and after the first equals sign.
std::pair<std::string, std::string> sides_of(const std::string& text) {
  const std::size_t sign = text.find('=');
  return {text.substr(0, sign), sign == std::string::npos ? "" : text.substr(sign + 1)};
}

void add_traffic(ReadOptions& reading, const std::string& text) {
  const auto [hours, value] = sides_of(text);
  const std::optional<Window> period = io::parse_window(hours);
  const double factor = to_number<double>(value).value_or(0);
  if (!period || !(factor > 0)) throw BadValue("a period and a factor, such as 07:00-09:00=1.6");
  reading.day.traffic.push_back({*period, factor});
  note_unit_of_time(reading, hours);
}

void add_timed_matrix(ReadOptions& reading, const std::string& text) {
  const auto [time, file] = sides_of(text);
  const std::optional<io::Moment> moment = io::parse_moment(time);
  const std::optional<double> from =
      moment && !moment->date ? moment->minutes : io::parse_time(time);
  if (!from || file.empty()) throw BadValue("a time and a file, such as 07:00=rush.csv");
  reading.day.travel_times_from.push_back({*from, file});
  note_unit_of_time(reading, time);
}

void set_rest(ReadOptions& reading, const std::string& text) {
  reading.day.rest = io::parse_rest(text);
  if (!reading.day.rest)
    throw BadValue("a length and the driving after which it is owed, such as 0:45@4:30, or eu");
  if (reading.day.rest->first_part == 0) note_unit_of_time(reading, text);
}

void set_now(ReadOptions& reading, const std::string& text) {
  const std::optional<io::Moment> moment = io::parse_moment(text);
  if (moment ? !moment->minutes : !io::parse_time(text)) throw BadValue("a time such as 12:30");
  reading.day.now = text;
  note_unit_of_time(reading, text);
}

void set_balance(DayOptions& day, const std::string& text) {
  const auto [what, weight] = sides_of(text);
  constexpr auto names = io::choice_names(Balance::Measure{});
  const auto* const found = std::ranges::find(names, what);
  day.balance = {static_cast<Balance::Measure>(found - names.begin()), to_number<double>(weight)};
  if (found == names.end() || (io::contains(text, '=') && !(day.balance->weight >= 0)))
    throw BadValue("duration, distance, stops or load, and may have a weight, as in stops=20");
}

Setter into_duration(ReadOptions& reading, std::optional<double>& target) {
  return into_time(reading, target, io::parse_time, "a time such as 0:30 or 30");
}

}  // namespace

OptionGroup hours_options(ReadOptions& reading) {
  DayOptions& day = reading.day;
  return {
      "Hours",
      {{"late-cost", "C", "Service may begin after its window, at C for each hour",
        into(day.late_cost, as_non_negative())},
       {"max-late", "T", "The most by which it may", into_duration(reading, day.max_late)},
       {"overtime-after", "T", "A shift beyond this length is overtime",
        into_duration(reading, day.overtime_after)},
       {"overtime-cost", "C", "What an hour of overtime costs, in place of cost_per_hour",
        into(day.overtime_cost, as_non_negative())},
       {"traffic", "FROM-TO=F", "Driving takes F times as long then: 07:00-09:00=1.6; repeatable",
        through(add_traffic, reading, {.is_named = true}), true},
       {"travel-times-from", "TIME=FILE",
        "Travel times that hold from then until the next; repeatable",
        through(add_timed_matrix, reading, {.kind = ValueType::Kind::matrix, .is_named = true}),
        true},
       {"rest", "T@D|eu", "A rest of T after at most D of driving: 0:45@4:30",
        through(set_rest, reading)},
       {"max-ride", "T", "The longest time from a pickup to its delivery",
        into_duration(reading, day.max_ride)},
       {"now", "TIME", "Plan again at this time; what --initial had begun by then is done",
        through(set_now, reading, {ValueType::Kind::time})}}};
}

OptionGroup order_options(ReadOptions& reading) {
  DayOptions& day = reading.day;
  return {
      "Orders and drivers",
      {{"split", "", "An order may be shared among trips and vehicles",
        into(day.split, as_on_off())},
       {"return-empty", "", "What was collected is unloaded at a place of reloading before the end",
        into(day.return_empty, as_on_off())},
       {"balance", "WHAT[=WEIGHT]", "Even out the routes' duration, distance, stops or load",
        through(set_balance, day, {.is_named = true})},
       {"familiar", "PLAN", "Each stop's vehicle in this plan is its usual one",
        into(day.familiar, as_text(ValueType::Kind::routes))},
       {"change-cost", "C", "For each stop that is not on its usual vehicle",
        into(day.change_cost, as_non_negative())}}};
}

}  // namespace ruta::api
