#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

namespace ruta::io {

/// What a role needs its column to hold.
enum class Holds {
  anything,
  numbers,    ///< With or without a unit.
  durations,  ///< Numbers too.
  moments,    ///< Numbers too, but not dates alone.
  ranges,
  positions,    ///< Two coordinates in a cell.
  clock_times,  ///< Times of day or ranges of them, which no other kind of value looks like.
  variety,      ///< Cells that differ.
  mixed_units,  ///< Units, which differ.
  flags,        ///< Yes or no.
  states,       ///< Those, or words such as "in service" and "workshop".
  depots,       ///< Anything, with a word for a depot somewhere.
};

/// What kinds of value a column's cells are, by its first few that are filled.
class Content {
 public:
  void observe(std::string_view cell);

  [[nodiscard]] bool is_empty() const { return filled_ == 0; }
  /// Whether most of the cells are of this kind, so that a slip in one does not hide the column.
  [[nodiscard]] bool holds(Holds kind) const;
  [[nodiscard]] bool holds_several_dates() const { return has_several_dates_; }
  [[nodiscard]] bool has_numbers() const { return starting_with_digits_ > 0; }
  /// Whether most cells have a time of day somewhere in their text.
  [[nodiscard]] bool mentions_times() const { return 2 * with_times_ > filled_; }
  /// Whether they are phone numbers or codes, or count the rows.
  [[nodiscard]] bool holds_references() const;
  /// Whether they sort the rows into a few classes.
  [[nodiscard]] bool holds_few_words() const;
  /// Whether a cell says that its row is no delivery.
  [[nodiscard]] bool names_pickups() const;
  /// Whether a cell says that its row does not count.
  [[nodiscard]] bool names_cancellations() const { return names_cancellations_; }

 private:
  void observe_times(std::string_view cell);
  void observe_form(std::string_view cell);

  std::string last_word_;
  std::string first_cell_;
  bool varies_ = false;
  bool names_cancellations_ = false;
  int units_ = 0;
  int filled_ = 0;
  int starting_with_digits_ = 0;
  int numbers_ = 0;
  int durations_ = 0;
  int moments_ = 0;
  int ranges_ = 0;
  int clock_times_ = 0;
  int positions_ = 0;
  int flags_ = 0;
  int states_ = 0;
  int blanks_ = 0;
  int with_times_ = 0;
  int codes_ = 0;
  int counting_ = 0;  ///< The cells that are one more than the last.
  int phrases_ = 0;
  std::int64_t last_whole_ = -2;
  std::set<std::string> distinct_;
  int first_date_ = 0;
  bool has_several_dates_ = false;
  bool names_depot_ = false;
  bool names_pickups_ = false;
};

/// Whether this is a usual name for a depot: "Warehouse".
bool is_word_for_depot(std::string_view text);

}  // namespace ruta::io
