#include "ruta/models/search_tree.hpp"

#include <fmt/format.h>

namespace ruta::models {
namespace {

constexpr std::string_view graph_end = "}\n";

/// A label may hold a stop's id.
std::string dot_text(const std::string& label) {
  std::string text;
  for (const char c : label) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
  }
  return text;
}

}  // namespace

TreeWriter::TreeWriter(std::string& text) : text_(text) {
  text_ = fmt::format(
      "digraph search {{\n  node [label=\"\", style=filled, width=0.2, height=0.2];\n{}",
      graph_end);
}

/// The shapes and colours are those of Gecode's own viewer.
void TreeWriter::node(const EdgeInfo& edge, const NodeInfo& node) {
  const char* const look = node.type() == SOLVED   ? "shape=diamond, color=green"
                           : node.type() == FAILED ? "shape=box, color=red"
                                                   : "shape=circle, color=blue";
  text_.resize(text_.size() - graph_end.size());
  text_ += fmt::format("  n{}_{} [{}];\n", round_, node.nid(), look);
  if (edge)
    text_ += fmt::format("  n{0}_{1} -> n{0}_{2} [label=\"{3}\"];\n", round_, edge.nid(),
                         node.nid(), dot_text(edge.string()));
  text_ += graph_end;
}

}  // namespace ruta::models
