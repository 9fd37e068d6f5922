#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "ruta/io/input/cells/times.hpp"
#include "ruta/io/input/cells/values.hpp"

namespace ruta::io {

/// What a column's name says of how its times are written.
struct Notation {
  enum class Form { usual, mm_ss, hhmm, h_point_mm, unix_time };
  Form form = Form::usual;
  double unit = 0;  ///< The minutes that a bare 1 stands for; 0 if bare numbers stay as they are.
};

/// Learns from a table's cells how its times of day are written.
class TimeSurvey {
 public:
  explicit TimeSurvey(std::optional<int> first_day = {}) : calendar_(first_day) {}

  /// A moment, or any number of ranges.
  void observe(std::string_view cell, Notation notation, bool holds_ranges);
  void observe_duration(std::string_view cell);

  [[nodiscard]] const Calendar& calendar() const { return calendar_; }
  /// Whether some time has a unit of its own, as 09:30 and 10 min do.
  [[nodiscard]] bool has_clock_times() const { return has_clock_times_ || is_hhmm(); }
  /// A leading zero shows that 0930 is no number of minutes, unless another time is like 0480.
  [[nodiscard]] bool is_hhmm() const { return has_leading_zero_ && may_be_hhmm_; }
  [[nodiscard]] double largest_bare() const { return largest_bare_; }
  /// What the bare times of day look like if not minutes, as a column's name would say it: "h".
  [[nodiscard]] std::string_view likely_unit() const;

 private:
  void observe_end(std::string_view text, const std::optional<Moment>& parsed, Notation notation);

  Calendar calendar_;
  double largest_bare_ = 0;
  bool has_clock_times_ = false;
  double least_bare_ = unlimited;
  bool has_fractions_ = false;
  bool has_leading_zero_ = false;
  bool may_be_hhmm_ = true;
  bool may_be_h_point_mm_ = true;
};

/// Turns pieces of one file into times, or refuses them. Times that have a unit become minutes.
class TimeValues {
 public:
  TimeValues(const Text& file, const Values& values, const TimeSurvey& survey = TimeSurvey())
      : file_(file), values_(values), survey_(survey) {}

  double duration(Piece piece, std::string_view what, Notation notation = {});
  double service(Piece piece, Notation notation = {});
  /// A time of day, written as the windows are.
  double moment(Piece piece, std::string_view what, Notation notation = {});
  /// Numbers or times of day, but not both in one file. An empty piece sets no bound.
  Window window(Piece opens, Piece closes, Notation of_opens = {}, Notation of_closes = {});
  /// The ranges in one piece: 09:00-12:00. None if any time will do.
  std::vector<Window> windows(Piece ranges, Notation notation = {});

  /// Whether any time so far had a unit.
  [[nodiscard]] bool clock_times() const { return clock_times_; }
  [[nodiscard]] bool has_bare_moments() const { return windows_by_clock_ == false; }
  [[nodiscard]] bool has_overnight_windows() const { return has_overnight_windows_; }

 private:
  struct End {
    Piece piece;
    Notation notation;
    std::optional<Moment> moment;
  };

  Window window_of(End opens, End closes, bool is_one_range);
  double minutes_of(const End& end, std::string_view what, bool closes);
  double minutes_of_date(const End& end, const Moment& moment, std::string_view what);
  void check_style(Piece piece, std::string_view what, bool by_clock);

  const Text& file_;
  const Values& values_;
  TimeSurvey survey_;
  bool clock_times_ = false;
  bool has_overnight_windows_ = false;
  std::optional<bool> windows_by_clock_;
  std::optional<double> zone_;  ///< The first that was named, in which all times are given.
};

}  // namespace ruta::io
