#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ruta/io/input/workbook/package.hpp"

namespace ruta::io {

/// A workbook stores times and dates as numbers of days, which only a cell's format tells apart.
class CellFormats {
 public:
  explicit CellFormats(char decimal_mark) : decimal_mark_(decimal_mark) {}

  void read(Package& package, const std::string& part);
  void count_days_from_1904() { counts_from_1904_ = true; }

  /// A stored number as a table would have it: 12.5, 09:30 or 2026-03-02 09:30.
  [[nodiscard]] std::string text(std::string_view number, std::size_t style) const;

 private:
  struct Format {
    bool has_date = false;
    bool has_time = false;
    bool has_seconds = false;
    std::size_t least_digits = 0;  ///< As "00000" has for a postcode.
    std::string_view unit;         ///< That the code puts after a number, as 0.0 "h" does.
  };

  static Format built_in(std::int64_t id);
  static Format of_code(std::string_view code);
  [[nodiscard]] std::string plain_text(std::string_view number, double value, Format format) const;
  [[nodiscard]] std::string time_text(double days, Format format) const;

  char decimal_mark_;
  bool counts_from_1904_ = false;
  std::vector<Format> styles_;
};

}  // namespace ruta::io
