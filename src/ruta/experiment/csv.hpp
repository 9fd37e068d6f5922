#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ruta::experiment {

struct CsvRow {
  /// Empty if there is no such column.
  [[nodiscard]] std::string text(const std::string& column) const;
  /// Nothing for an empty cell. Throws InputError for one that holds no number.
  [[nodiscard]] std::optional<double> number(const std::string& column) const;

  std::string source;  ///< "catalogue.csv:3".
  std::map<std::string, std::string> cells;
};

/// Reads a comma-separated UTF-8 file whose header has at least these columns. Throws InputError.
std::vector<CsvRow> read_csv(const std::filesystem::path& file,
                             const std::vector<std::string>& required);

}  // namespace ruta::experiment
