#include "ruta/io/input/tables/content.hpp"

#include <utility>
#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {
namespace {

constexpr int most_sampled_cells = 200;

bool is_figure(std::string_view cell) {
  const auto [figure, word] = split_unit(cell);
  if (!word.empty() && is_unit(lower_case(word))) cell = figure;
  return parse_grouped(cell, '.') || parse_grouped(cell, ',') || parse_degrees(cell, "NS") ||
         parse_degrees(cell, "EW");
}

/// 08:30 or 8h30.
bool has_time_within(std::string_view cell) {
  for (std::size_t at = 1; at + 2 < cell.size(); ++at) {
    if (contains(":h", cell[at]) && is_digit(cell[at - 1]) && is_digit(cell[at + 1]) &&
        is_digit(cell[at + 2]) && (at < 3 || !is_digit(cell[at - 2]) || !is_digit(cell[at - 3])))
      return true;
  }
  return false;
}

/// No amount has a leading zero or a plus sign, and a time in seconds is mostly whole minutes.
bool is_code(std::string_view cell) {
  if (cell.size() < 5 || cell.find_first_not_of("0123456789 +-()/") != std::string_view::npos)
    return false;
  const std::optional<std::int64_t> number = parse_whole(cell);
  const auto digits = std::ranges::count_if(cell, is_digit);
  if (!number) return digits >= 9 || (digits >= 7 && !split_range(cell));
  return contains("0+", cell.front()) || *number % 10 != 0;
}

}  // namespace

void Content::observe(std::string_view cell) {
  blanks_ += cell.empty() ? 1 : 0;
  if (cell.empty()) return;
  if (first_cell_.empty()) first_cell_ = cell;
  varies_ = varies_ || cell != first_cell_;
  // One row among many may be the depot, or a pickup.
  if (cell.size() < 24 && std::ranges::none_of(cell, is_digit) && cell != last_word_) {
    last_word_ = cell;
    const std::string_view meaning = meaning_of(cell);
    names_depot_ = names_depot_ || meaning == "depot";
    names_pickups_ = names_pickups_ || (meaning == "pickup" && cell.size() > 1);
    names_cancellations_ = names_cancellations_ || meaning == "cancelled";
  }
  if (filled_ >= most_sampled_cells) return;
  if (is_any_time(cell)) {
    ++blanks_;
    return;
  }
  ++filled_;
  units_ += is_unit(lower_case(cell)) ? 1 : 0;
  starting_with_digits_ += is_digit(cell.front()) ? 1 : 0;
  flags_ += is_yes(cell) || is_no(cell) ? 1 : 0;
  positions_ += split_position(cell) ? 1 : 0;
  numbers_ += is_figure(cell) ? 1 : 0;
  states_ += is_one_of(meaning_of(cell), "yes|no|available|unavailable") ? 1 : 0;
  observe_times(cell);
  observe_form(cell);
}

void Content::observe_form(std::string_view cell) {
  constexpr std::size_t longest_class = 30;
  with_times_ += has_time_within(cell) ? 1 : 0;
  codes_ += is_code(cell) ? 1 : 0;
  phrases_ += cell.size() > longest_class || std::ranges::count(cell, ' ') > 2 ? 1 : 0;
  const std::int64_t whole = parse_whole(cell).value_or(-2);
  counting_ += whole == std::exchange(last_whole_, whole) + 1 ? 1 : 0;
  distinct_.emplace(cell.substr(0, longest_class));
}

/// A lone P says so only beside D, and perhaps a word for the depot.
bool Content::names_pickups() const {
  return names_pickups_ || (distinct_.contains("P") && distinct_.contains("D") &&
                            distinct_.size() == (names_depot_ ? 3 : 2));
}

bool Content::holds_references() const {
  const bool counts_rows = filled_ >= 5 && counting_ == filled_ - 1;
  return counts_rows || (3 * codes_ > 2 * filled_ && 3 * std::ssize(distinct_) > 2 * filled_);
}

bool Content::holds_few_words() const {
  constexpr int most_classes = 12;
  const auto classes = static_cast<int>(distinct_.size());
  // The depot's cell is often the only blank one.
  return classes <= most_classes && 2 * phrases_ < filled_ && (classes < filled_ || blanks_ > 1);
}

void Content::observe_times(std::string_view cell) {
  const bool is_number = parse_grouped(cell, '.') || parse_grouped(cell, ',');
  durations_ += is_number || parse_duration(cell) ? 1 : 0;
  const std::optional<Moment> moment = parse_moment(cell);
  if (moment && moment->date) {
    const int day = (*moment->date)[0].value_or((*moment->date)[1].value_or(0));
    has_several_dates_ = has_several_dates_ || (first_date_ != 0 && first_date_ != day);
    first_date_ = day;
  }
  const bool is_time_of_day = moment && moment->minutes;
  moments_ += is_number || is_time_of_day ? 1 : 0;
  const std::vector<std::string_view> ranges = split_ranges(cell);
  const auto ends = is_number || ranges.empty() ? std::nullopt : split_range(ranges.front());
  ranges_ += ends ? 1 : 0;
  clock_times_ += is_time_of_day || (ends && names_unit_of_time(ranges.front())) ? 1 : 0;
}

bool Content::holds(Holds kind) const {
  const auto most = [this](int count) { return 2 * count >= filled_; };
  switch (kind) {
    case Holds::numbers:
      return most(numbers_);
    case Holds::durations:
      return most(durations_);
    case Holds::moments:
      return most(moments_);
    case Holds::ranges:
      return most(ranges_);
    case Holds::positions:
      return filled_ > 0 && most(positions_);
    case Holds::clock_times:
      return 2 * clock_times_ > filled_;
    case Holds::variety:
      return varies_;
    case Holds::states:
      return filled_ > 0 && states_ == filled_;
    case Holds::mixed_units:
      return varies_ && units_ == filled_;
    case Holds::flags:
      return flags_ == filled_;
    case Holds::depots:
      return names_depot_;
    default:
      return true;
  }
}

bool is_word_for_depot(std::string_view text) {
  return meaning_of(text) == "depot";
}

}  // namespace ruta::io
