#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "ruta/io/input/text.hpp"
#include "ruta/io/input/workbook/workbook.hpp"

namespace ruta::io {

// The usual names of sheets.
inline constexpr std::string_view distance_sheets = "distances|distance|distancematrix|matrix";
inline constexpr std::string_view time_sheets = "times|traveltimes|durations|timematrix";

/// From memory if they are there.
std::string bytes_of(const std::filesystem::path& file, const ReadOptions& options);

/// Opens the files of one problem as text. Of a workbook it gives the sheet that is wanted.
class Files {
 public:
  struct Wanted {
    std::string_view what;   ///< "stops".
    std::string_view names;  ///< The usual names of such a sheet, parted by '|'.
    std::function<bool(const Text&)> fits;
  };

  /// `findings` may be null.
  Files(const ReadOptions& options, Findings* findings) : options_(options), findings_(findings) {}

  /// The problem's own file, from `options.sheet` if that is given.
  const Text& open_problem(const std::filesystem::path& file, const Wanted& wanted);
  /// Another sheet of the problem's workbook, if it has one of these names.
  std::optional<Text> sheet_beside(std::string_view names);
  Text open(const std::filesystem::path& file, const Wanted& wanted);
  /// Every sheet that fits, or else the one text. `context` is text that it is likely to quote.
  std::vector<Text> open_all(const std::filesystem::path& file, const Wanted& wanted,
                             std::string_view context);
  /// Of the problem's workbook.
  void note_unread_sheets() const;

 private:
  /// Null if the file is no workbook; `bytes` then has its content.
  Workbook* workbook(const std::filesystem::path& file, std::string& bytes);
  [[nodiscard]] std::optional<Text> in_memory(const std::filesystem::path& file) const;
  Text choose_sheet(Workbook& book, const Wanted& wanted);
  Text take_sheet(Workbook& book, std::size_t index);
  Text companion_text(const std::filesystem::path& file, std::string bytes,
                      std::string_view context) const;

  const ReadOptions& options_;
  Findings* findings_;
  std::map<std::filesystem::path, std::unique_ptr<Workbook>> workbooks_;
  Workbook* own_book_ = nullptr;
  std::set<std::size_t> read_sheets_;  ///< Of that.
  std::optional<Text> problem_;
};

}  // namespace ruta::io
