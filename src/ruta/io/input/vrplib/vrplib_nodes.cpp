#include "ruta/io/input/vrplib/vrplib_nodes.hpp"

#include <algorithm>

#include "ruta/io/input/readers.hpp"

namespace ruta::io {
namespace {

std::size_t count_lines(Piece body) {
  std::size_t lines = 0;
  while (take_line(body)) ++lines;
  return lines;
}

}  // namespace

void NodeSections::read_dimension() {
  const auto dimension = outline_.find("DIMENSION");
  if (!dimension) file_.fail(whole_file, "DIMENSION is missing");
  size_ = values_.count(*dimension, "DIMENSION", most_stops);
}

bool NodeSections::read(std::string_view section, std::size_t width,
                        const std::function<void(Stop&, NodeValues)>& apply) {
  const auto body = outline_.find(section);
  if (!body) return false;
  check_shape(section, *body, width);
  if (ids_.empty()) collect_ids(*body, width);
  lines_.assign(size_, whole_file);
  SectionWords words(*body);
  std::vector<Piece> node(width);
  for (std::size_t count = 0; count < size_; ++count) {
    const Piece id = words.next();
    const int stop = position(id);
    if (lines_[stop] != whole_file) {
      file_.fail(id.line, "node {} is already given on line {}", ids_[stop], lines_[stop]);
    }
    lines_[stop] = id.line;
    std::ranges::generate(node, [&] { return words.next(); });
    apply(stops_[stop], node);
  }
  return true;
}

/// Nodes may share or span lines only where no line can be mistaken for a node.
void NodeSections::check_shape(std::string_view section, Piece body, std::size_t width) const {
  const std::size_t lines = count_lines(body);
  if (lines != size_ && SectionWords(body).count() == size_ * (width + 1)) return;
  Piece rest = body;
  while (const auto line = take_line(rest)) {
    if (const std::size_t words = SectionWords(*line).count(); words != width + 1) {
      file_.fail(line->line, "{} needs an id and {} value{} on each line{}, not {}", section, width,
                 width == 1 ? "" : "s",
                 section == "DEMAND_SECTION" ? " (one for each capacity)" : "",
                 in_quotes(line->text));
    }
  }
  if (lines != size_) {
    file_.fail(body.line, "{} has {} nodes, but DIMENSION is {}", section, lines, size_);
  }
}

void NodeSections::collect_ids(Piece body, std::size_t width) {
  SectionWords words(body);
  while (ids_.size() < size_) {
    ids_.push_back(values_.whole(words.next(), "the node's id"));
    for (std::size_t skipped = 0; skipped < width; ++skipped) words.next();
  }
  std::ranges::sort(ids_);
  make_stops();
}

void NodeSections::number_unless_named() {
  if (!ids_.empty()) return;
  while (ids_.size() < size_) ids_.push_back(std::ssize(ids_) + 1);
  make_stops();
}

void NodeSections::make_stops() {
  stops_.reserve(size_);
  for (const std::int64_t id : ids_) stops_.push_back({.id = std::to_string(id)});
}

int NodeSections::position(Piece word) const {
  const std::int64_t id = values_.whole(word, "the node's id");
  const auto found = std::ranges::lower_bound(ids_, id);
  if (found == ids_.end() || *found != id) {
    file_.fail(word.line, "there is no node {}; the ids run from {} to {}", id, ids_.front(),
               ids_.back());
  }
  return static_cast<int>(found - ids_.begin());
}

}  // namespace ruta::io
