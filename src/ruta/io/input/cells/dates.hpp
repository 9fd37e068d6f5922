#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "ruta/io/input/text.hpp"

namespace ruta::io {

/// As days since 1970. 3/2/2026 has two readings: the day first, and the month first. A reading
/// that is no date is empty, and a date that can be read one way only has that twice.
using Date = std::array<std::optional<int>, 2>;

/// Removes a date from the start of `rest`, which is in small letters: 2026-03-02, 2.3.2026,
/// 3/2/26, 2 mar 2026 or march 2, 2026.
std::optional<Date> take_date(std::string_view& rest);

/// Learns from a table's dates which day is its first, and whether days or months come first.
class Calendar {
 public:
  Calendar() = default;
  /// For a table whose times count from another's first day.
  explicit Calendar(std::optional<int> first_day) : given_first_day_(first_day) {}

  void observe(const Date& date);

  /// Nothing if the date does not exist, read in the order of the others.
  [[nodiscard]] std::optional<int> days_after_first(const Date& date) const;
  /// Nothing without dates, or if there is one and it can be read both ways.
  [[nodiscard]] std::optional<int> first_day() const;
  [[nodiscard]] bool spans_days() const;
  /// Warns if the order of days and months is a guess that matters.
  void own_up(const Text& file) const;

 private:
  struct Span {
    std::optional<int> first;
    int last = 0;
    bool is_possible = true;
  };

  /// Of the readings that are possible, the one that keeps the dates closer together.
  [[nodiscard]] std::size_t order() const;
  [[nodiscard]] bool is_in_doubt() const;

  std::optional<int> given_first_day_;
  std::array<Span, 2> spans_;
};

}  // namespace ruta::io
