#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "ruta/io/input/cells/units.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/problem/problem.hpp"

namespace ruta::io {

/// Learns from a table's cells whether 1.234 and 1,234 are about one or about a thousand.
class DecimalMark {
 public:
  DecimalMark(std::optional<char> given, char separator) : given_(given), separator_(separator) {}

  void observe(std::string_view cell);
  /// Coordinates seldom group their thousands, so they settle what nothing else does.
  void observe_coordinate(std::string_view cell);

  /// The mark that the user named, which alone is then accepted.
  [[nodiscard]] std::optional<char> given() const { return given_; }
  /// The mark for a cell that could be read both ways. Empty if the table does not settle it.
  [[nodiscard]] std::optional<char> settle(std::string_view cell) const;

 private:
  struct Evidence {
    bool point = false;
    bool comma = false;
  };

  std::optional<char> given_;
  char separator_;
  Evidence certain_;
  Evidence likely_;
};

/// Turns pieces of one file into values, or refuses them. `what` names the value in the message.
class Values {
 public:
  /// Without a decimal mark, numbers must be as programs write them.
  explicit Values(const Text& file, std::optional<DecimalMark> mark = {})
      : file_(file), mark_(mark) {}

  [[nodiscard]] double number(Piece piece, std::string_view what) const;
  /// Not negative.
  [[nodiscard]] double amount(Piece piece, std::string_view what) const;
  /// An amount, or `unlimited` for a word that closes the leg: inf, null.
  [[nodiscard]] double leg(Piece piece, std::string_view what) const;
  [[nodiscard]] std::int64_t whole(Piece piece, std::string_view what) const;
  /// From 1 to `most`.
  [[nodiscard]] int count(Piece piece, std::string_view what, int most) const;
  [[nodiscard]] bool flag(Piece piece, std::string_view what) const;
  /// Either mark is the decimal one.
  [[nodiscard]] double degrees(Piece piece, bool is_latitude) const;
  /// A number, which may have a unit after it, in the column's `unit`. A column without one takes
  /// that of its first cell that has one.
  double load(Piece piece, std::string_view what, std::optional<Unit>& unit) const;

  /// "`what` is "piece", which is not `kind`".
  [[noreturn]] void refuse(Piece piece, std::string_view what, std::string_view kind) const;

 private:
  [[noreturn]] void fail(Piece piece, std::string_view what, std::string_view fault) const;

  const Text& file_;
  std::optional<DecimalMark> mark_;
};

bool is_yes(std::string_view cell);
bool is_no(std::string_view cell);
/// "unlimited", "any".
bool is_any_number(std::string_view cell);

/// The cell, or nothing if it only says that it is empty: "-", "none".
std::string_view without_placeholder(std::string_view cell);

/// Skills in one cell, in small letters so that case does not matter.
std::vector<std::string> skills_in(std::string_view cell);

}  // namespace ruta::io
