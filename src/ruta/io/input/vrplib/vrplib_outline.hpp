#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "ruta/io/input/text.hpp"
#include "ruta/io/read.hpp"

namespace ruta::io {

/// A VRPLIB file cut at its keywords, so that their order does not matter. Refuses keywords that
/// are repeated or not supported.
class Outline {
 public:
  explicit Outline(const Text& file);

  /// A field's value or a section's body.
  [[nodiscard]] std::optional<Piece> find(std::string_view keyword) const;
  /// A field's first word in capitals; empty if the field is absent.
  [[nodiscard]] std::string choice(std::string_view keyword) const;
  [[nodiscard]] std::size_t line(std::string_view keyword) const;
  /// One that says something of the vehicles beyond their number and a common capacity, if any
  /// does.
  [[nodiscard]] std::optional<std::string> first_fleet_keyword(bool only_sections) const;

 private:
  std::map<std::string, Piece, std::less<>> parts_;
};

/// Reads a section's words one at a time, however they are spread over lines.
class SectionWords {
 public:
  explicit SectionWords(Piece body) : rest_(body), line_{{}, body.line} {}

  /// Empty at the end.
  Piece next();
  /// Of the words not yet read.
  [[nodiscard]] std::size_t count() const;

 private:
  Piece rest_;
  Piece line_;
};

/// The full matrix, row by row, from EDGE_WEIGHT_SECTION in any of TSPLIB's layouts.
std::vector<double> read_edge_weights(const Text& file, const Outline& outline, std::size_t size);

/// Obeys LKH's SCALE, which multiplies distances, times and limits on either, and its GRID_SIZE.
/// `usual` is the scale without that keyword, or 0 if the type of distance takes none.
void apply_scale(const Text& file, const Outline& outline, double usual, Problem& problem);

/// Gives the problem a fleet if the file has keywords for one. `position` turns a node's id into
/// its stop.
void read_fleet_keywords(const Text& file, const Outline& outline, const ReadOptions& options,
                         const std::function<int(Piece)>& position, Problem& problem);

}  // namespace ruta::io
