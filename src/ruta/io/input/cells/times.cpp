#include "ruta/io/input/cells/times.hpp"

#include <cmath>

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/units.hpp"
#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {
namespace {

using Ends = std::pair<std::string_view, std::string_view>;

/// No time is longer, and trying each way to split a text takes time in the square of its length.
constexpr std::size_t longest_range = 100;

/// Removes the minutes or the seconds of a time: ":30".
std::optional<double> take_sixtieths(std::string_view& rest, std::string_view marks,
                                     bool are_seconds = false) {
  if (rest.empty() || !contains(marks, rest.front())) return std::nullopt;
  std::string_view text = rest.substr(1);
  const auto digits = take_digits(text);
  // Programs write 8:0:0 and 8:5:0, but a person's 8:5 may be a slip.
  const bool is_unpadded = digits.size() == 1 && rest.front() == ':' &&
                           (digits == "0" || are_seconds || text.starts_with(':'));
  if (!is_unpadded && (digits.size() != 2 || digits >= "60")) return std::nullopt;
  rest = text;
  return parse_number(digits);
}

/// Removes ":15" or ":15.250", and returns it as minutes.
double take_seconds(std::string_view& rest) {
  std::optional<double> seconds = take_sixtieths(rest, ":", true);
  if (!seconds) return 0;
  if (take_prefix(rest, "."))
    *seconds += parse_number("0." + std::string(take_digits(rest))).value_or(0);
  return *seconds / 60;
}

std::optional<double> parse_zone(std::string_view text) {
  if (is_one_of(text, "z|utc|gmt")) return 0;
  const bool behind = take_prefix(text, "-");
  if (!behind && !take_prefix(text, "+")) return std::nullopt;
  std::string digits(text);
  std::erase(digits, ':');
  const std::optional<double> offset = parse_hhmm(digits.size() == 2 ? digits + "00" : digits);
  return offset && behind ? -*offset : offset;
}

/// Fills in the time of day from a text in small letters. False if it is none.
bool read_time_of_day(std::string_view text, Moment& moment) {
  if (is_one_of(text, "noon|12 noon|midday|midnight")) {
    moment.minutes = text == "midnight" ? 0 : noon;
    moment.names_half = text != "midnight";
    return true;
  }
  const std::optional<double> hours = parse_number(take_digits(text));
  if (!hours || *hours > 9999) return false;
  const bool by_point = text.starts_with('.');
  const std::optional<double> minutes = take_sixtieths(text, ":.h");
  const double past = minutes ? *minutes + take_seconds(text) : 0;
  text = trimmed(text);
  moment.minutes = 60 * *hours + past;
  if (is_one_of(text, "am|pm|a.m.|p.m.|a.m|p.m|a|p")) {
    moment.minutes = 60 * std::fmod(*hours, 12) + past + (text.front() == 'p' ? noon : 0);
    moment.names_half = true;
    return *hours >= 1 && *hours <= 12;
  }
  if (is_one_of(text, "uhr|uur") || (is_one_of(text, "h|hrs") && !by_point && *hours <= 48))
    return true;
  // Elsewhere a dash starts the end of a range.
  if (moment.date && !text.empty()) moment.zone = parse_zone(text);
  return minutes && !by_point && (text.empty() || moment.zone);
}

/// 1 h 30 min, where the last unit may go unsaid.
std::optional<double> parse_spelt_duration(std::string_view text) {
  double minutes = 0;
  double last_unit = unlimited;
  while (!text.empty()) {
    const auto [figure, rest] = split_unit(text);
    const auto word = rest.substr(0, rest.find_first_of("0123456789 "));
    const std::optional<Unit> unit = find_unit(word, Dimension::time);
    const std::optional<double> value = parse_decimal(figure);
    const double size = word.empty() && last_unit == 60 ? 1 : (unit ? unit->size : unlimited);
    if (!value || *value < 0 || size >= last_unit) return std::nullopt;
    minutes += *value * size;
    last_unit = size;
    text = trimmed(rest.substr(word.size()));
  }
  return last_unit == unlimited ? std::nullopt : std::optional(minutes);
}

bool is_end(std::string_view text) {
  return text.empty() || parse_moment(text) || parse_grouped(text, '.') ||
         parse_grouped(text, ',') || is_one_of(text, "inf|infinity");
}

/// "before 12:00" or "after 9".
std::optional<Ends> split_one_sided(std::string_view text, std::string_view lower) {
  if (lower.empty() || is_digit(lower.front())) return std::nullopt;
  for (const bool closes : {true, false}) {
    for (const std::string_view word :
         split_list(closes ? "no later than|not after|before|until|till|by|bis|vor|voor|tot|antes "
                             "de|hasta|at\u00E9|avant|entro|<=|<"
                           : "not before|after|from|ab|nach|vanaf|na|desde|despu\u00E9s "
                             "de|ap\u00F3s|apr\u00E8s|dopo|dalle|>=|>",
                    "|")) {
      if (!lower.starts_with(word)) continue;
      const std::string_view end = trimmed(text.substr(word.size()));
      if (!end.empty() && is_end(end)) return closes ? Ends{{}, end} : Ends{end, {}};
    }
  }
  return std::nullopt;
}

bool are_ranges(const std::vector<std::string_view>& items) {
  return std::ranges::all_of(items, [](std::string_view item) {
    const auto ends = split_range(item.substr(item.find('@') + 1));
    return ends && !ends->first.empty() && !ends->second.empty();
  });
}

std::vector<std::string_view> split_at_conjunctions(std::string_view text) {
  std::vector<std::string_view> items;
  const char* start = text.data();
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view word = take_word(rest);
    if (!is_one_of(lower_case(word), "and|or|und|et|y|e|en|+")) continue;
    items.push_back(trimmed({start, word.data()}));
    start = rest.data();
  }
  items.push_back(trimmed({start, text.data() + text.size()}));
  return items;
}

/// The "9" or "9.30" of "9-12am" or "9.30-12 Uhr".
std::optional<Moment> as_hour(std::string_view text) {
  const std::optional<Moment> moment = parse_moment(std::string(text) + " uhr");
  return moment && moment->minutes <= minutes_in_day ? moment : std::nullopt;
}

/// Moves a time that names no half of the day to the half that is nearest, on its side of `other`.
void share_half(Moment& moment, const Moment& other, bool is_earlier) {
  if (moment.names_half || !other.names_half || !moment.minutes || !other.minutes) return;
  const bool is_by_24_hours = *moment.minutes < 60 || *moment.minutes >= noon + 60;
  if (is_by_24_hours) return;
  const double gap =
      is_earlier ? *other.minutes - *moment.minutes : *moment.minutes - *other.minutes;
  const double length = noon - std::fmod(2 * minutes_in_day - gap, noon);
  moment.minutes =
      std::fmod(*other.minutes + (is_earlier ? -length : length) + minutes_in_day, minutes_in_day);
}

}  // namespace

std::optional<Moment> parse_moment(std::string_view text) {
  if (text.size() > longest_range) return std::nullopt;
  const std::string lower = lower_case(trimmed(text));
  std::string_view rest = lower;
  Moment moment{.date = rest.size() < 6 ? std::nullopt : take_date(rest)};
  if (moment.date && rest.empty()) return moment;
  if (moment.date && !take_prefix(rest, "t") && !take_prefix(rest, ",") && !take_prefix(rest, " "))
    return std::nullopt;
  return read_time_of_day(trimmed(rest), moment) ? std::optional(moment) : std::nullopt;
}

std::optional<double> parse_hhmm(std::string_view text) {
  if (text.size() < 3 || text.size() > 4 || !std::ranges::all_of(text, is_digit))
    return std::nullopt;
  const std::int64_t figure = parse_whole(text).value_or(0);
  if (figure % 100 >= 60 || figure > 2400) return std::nullopt;
  const auto hours = figure / 100;
  return static_cast<double>(60 * hours + figure % 100);
}

std::optional<double> parse_duration(std::string_view text) {
  const std::string lower = lower_case(trimmed(text));
  std::string_view rest = lower;
  if (!contains(rest, ':')) {
    take_prefix(rest, "pt");
    return parse_spelt_duration(rest);
  }
  const std::optional<double> hours = parse_number(take_digits(rest));
  const std::optional<double> minutes = take_sixtieths(rest, ":");
  const double seconds = take_seconds(rest);
  if (!hours || !minutes || *hours > 9999 || !is_among(trimmed(rest), {"", "h"}))
    return std::nullopt;
  return 60 * *hours + *minutes + seconds;
}

std::optional<double> parse_time(std::string_view text) {
  if (const auto number = parse_number(trimmed(text))) return *number >= 0 ? number : std::nullopt;
  return parse_duration(text);
}

bool names_unit_of_time(std::string_view text) {
  const std::size_t at = text.find('@');
  if (at != std::string_view::npos && parse_duration(text.substr(0, at))) return true;
  const auto [first, last] = split_range(text.substr(at + 1)).value_or(Ends{text, {}});
  return contains(text, ':') || parse_moment(first) || parse_moment(last) ||
         parse_duration(first) ||
         (first.size() == 4 && first.starts_with('0') && parse_hhmm(first));
}

bool is_any_time(std::string_view text) {
  return text.empty() || (!is_digit(text.front()) && meaning_of(text) == "any time") ||
         is_one_of(lower_case(text),
                   "any|anytime|any time|all day|all-day|allday|always|open|flexible|whenever|"
                   "24/7|24h|24 h|24 hours|inf|infinity|none|no window|n/a|na|null|-|--|\u2013|"
                   "\u2014|*");
}

std::optional<Ends> split_range(std::string_view text) {
  text = trimmed(text);
  if (text.size() > longest_range) return std::nullopt;
  const std::string lowered = lower_case(text);
  std::string_view lower = lowered;
  if (const auto ends = split_one_sided(text, lower)) return ends;
  const bool is_between = take_prefix(lower, "between ");
  for (const std::string_view word : {"from ", "de ", "das ", "desde ", "von ", "dalle ", "van "})
    take_prefix(lower, word);
  text.remove_prefix(text.size() - lower.size());
  for (const std::string_view dash :
       {" - ", "-", "\u2013", "\u2014", "\u2212", "~", "to", "until", "till", "bis", "..", " a ",
        " \u00E0 ", " \u00E0s ", " at\u00E9 ", " hasta ", " alle ", " tot ",
        is_between ? " and " : "/"}) {
    for (auto at = lower.find(dash); at != std::string_view::npos; at = lower.find(dash, at + 1)) {
      const std::size_t after = at + dash.size();
      if (is_end(trimmed(lower.substr(0, at))) && is_end(trimmed(lower.substr(after))))
        return Ends{trimmed(text.substr(0, at)), trimmed(text.substr(after))};
    }
  }
  return std::nullopt;
}

std::pair<std::optional<Moment>, std::optional<Moment>> parse_ends(std::string_view opens,
                                                                   std::string_view closes) {
  std::optional<Moment> first = parse_moment(opens);
  std::optional<Moment> last = parse_moment(closes);
  if (!first && last) first = as_hour(opens);
  if (first && !last) last = as_hour(closes);
  if (first && last) {
    if (!last->date) last->date = first->date;
    share_half(*first, *last, true);
    share_half(*last, *first, false);
  }
  return {first, last};
}

bool is_overnight(Window window, std::string_view closes) {
  if (window.opens > minutes_in_day || window.closes >= noon) return false;
  if (window.closes == 0) return true;
  // 9:00-5:00 is a working day, and 17:00-8:00 a night.
  const bool says_morning = closes.starts_with('0') || contains(lower_case(closes), 'a');
  const bool starts_late = window.opens >= noon && window.opens - window.closes >= 8 * 60;
  return starts_late || (says_morning && window.closes <= 4 * 60);
}

std::optional<Window> parse_window(std::string_view text) {
  const auto ends = split_range(text);
  if (!ends) return std::nullopt;
  const auto [first, last] = parse_ends(ends->first, ends->second);
  if ((first && first->date) || (last && last->date)) return std::nullopt;
  const bool is_hhmm = ends->first.starts_with('0') && parse_hhmm(ends->first);
  const auto bare = is_hhmm ? parse_hhmm : parse_time;
  const std::optional<double> opens = first ? first->minutes : bare(ends->first);
  const std::optional<double> closes = last ? last->minutes : bare(ends->second);
  if (!opens || !closes) return std::nullopt;
  if (*opens <= *closes) return Window{*opens, *closes};
  if (!last || !is_overnight({*opens, *closes}, ends->second)) return std::nullopt;
  return Window{*opens, *closes + minutes_in_day};
}

std::optional<Break> parse_break(std::string_view text) {
  const std::size_t at = text.find('@');
  if (at == std::string_view::npos) return std::nullopt;
  const auto duration = parse_time(text.substr(0, at));
  const auto begins = parse_window(text.substr(at + 1));
  if (!duration || !begins) return std::nullopt;
  return Break{*duration, *begins};
}

std::optional<RestRule> parse_rest(std::string_view text) {
  if (lower_case(text) == "eu") return RestRule{45, 270, 15};
  const std::size_t at = text.find('@');
  if (at == std::string_view::npos) return std::nullopt;
  const auto duration = parse_time(trimmed(text.substr(0, at)));
  const auto driving = parse_time(trimmed(text.substr(at + 1)));
  if (!duration || !driving || *duration <= 0 || *driving <= 0) return std::nullopt;
  return RestRule{*duration, *driving};
}

std::vector<std::string_view> split_ranges(std::string_view text) {
  if (!text.empty() && text.find_first_of(";|,&/ ") == std::string_view::npos) return {text};
  // A comma may be a decimal mark, and a space may stand beside a dash or before PM.
  for (const std::string_view separators : {";|,&/ ", ";|,&/"}) {
    if (auto items = split_list(text, separators); are_ranges(items)) return items;
  }
  if (auto items = split_at_conjunctions(text); are_ranges(items)) return items;
  return split_list(text, ";|");
}

}  // namespace ruta::io
