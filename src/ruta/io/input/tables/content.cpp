#include "ruta/io/input/tables/content.hpp"

#include "ruta/io/input/cells/numbers.hpp"
#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/values.hpp"

namespace ruta::io {
namespace {

constexpr int most_sampled_cells = 200;

bool is_figure(std::string_view cell) {
  const auto [figure, word] = split_unit(cell);
  if (!word.empty() && is_unit(lower_case(word))) cell = figure;
  return parse_grouped(cell, '.') || parse_grouped(cell, ',') || parse_degrees(cell, "NS") ||
         parse_degrees(cell, "EW");
}

}  // namespace

void Content::observe(std::string_view cell) {
  if (cell.empty()) return;
  if (first_cell_.empty()) first_cell_ = cell;
  varies_ = varies_ || cell != first_cell_;
  // One row among many may be the depot, or a pickup.
  if (cell.size() < 24 && std::ranges::none_of(cell, is_digit) && cell != last_word_) {
    last_word_ = cell;
    names_depot_ = names_depot_ || is_word_for_depot(cell);
    names_pickups_ =
        names_pickups_ ||
        is_one_of(lower_case(cell), "pickup|pick-up|pick up|collection|collect|return");
    names_cancellations_ =
        names_cancellations_ || is_one_of(lower_case(cell), "cancelled|canceled");
  }
  if (filled_ >= most_sampled_cells || is_any_time(cell)) return;
  ++filled_;
  units_ += is_unit(lower_case(cell)) ? 1 : 0;
  starting_with_digits_ += is_digit(cell.front()) ? 1 : 0;
  flags_ += is_yes(cell) || is_no(cell) ? 1 : 0;
  positions_ += split_position(cell) ? 1 : 0;
  numbers_ += is_figure(cell) ? 1 : 0;
  observe_times(cell);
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
  return is_one_of(lower_case(text),
                   "depot|d\u00E9p\u00F4t|dep\u00F3sito|deposito|warehouse|hub|base|home base|yard|"
                   "dc|distribution centre|distribution center|hq|headquarters|lager|"
                   "almac\u00E9n|magazzino|entrep\u00F4t|origin|start");
}

}  // namespace ruta::io
