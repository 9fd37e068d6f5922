#include "ruta/io/input/tables/break_cells.hpp"

namespace ruta::io {
namespace {

/// With no length, or one that fills its hours, those are the break's own.
std::optional<Break> break_in_columns(const BreakCells& cells, TimeValues& times,
                                      const Text& file) {
  const std::string_view either = cells.breaks.piece.text;
  if (contains(either, '@') || is_no(either)) return std::nullopt;
  const std::optional<Window> range = parse_window(either);
  const bool is_length = !range && !either.empty();
  const auto& [length, notation] = is_length ? cells.breaks : cells.duration;
  const bool has_hours =
      range || !cells.opens.piece.text.empty() || !cells.closes.piece.text.empty();
  if (!has_hours && (is_length || length.text.empty() || length.text == "0")) return std::nullopt;
  Window hours = range.value_or(times.window(cells.opens.piece, cells.closes.piece,
                                             cells.opens.notation, cells.closes.notation));
  if (!has_hours || (length.text.empty() && hours.closes == unlimited))
    file.fail(cells.line, "the break needs both its length and its hours");
  const double span = hours.closes - hours.opens;
  const double duration =
      length.text.empty() ? span : times.duration(length, "the break's length", notation);
  if (duration == span || hours.closes == unlimited) hours.closes = hours.opens;
  return Break{duration, hours};
}

}  // namespace

std::optional<std::vector<Break>> read_breaks(const BreakCells& cells, TimeValues& times,
                                              const Text& file) {
  if (const std::optional<Break> pause = break_in_columns(cells, times, file))
    return std::vector{*pause};
  const std::string_view list = cells.breaks.piece.text;
  if (list.empty()) return std::nullopt;
  std::vector<Break> breaks;
  for (const std::string_view text : split_ranges(is_no(list) ? "" : list)) {
    const std::optional<Break> pause = parse_break(text);
    if (!pause) file.fail(cells.line, "the break {} is not like 0:30@11:30-14:00", in_quotes(text));
    breaks.push_back(*pause);
  }
  return breaks;
}

}  // namespace ruta::io
