#pragma once

#include <gecode/search.hh>
#include <string>

namespace ruta::models {

/// Writes a search's tree in Graphviz's language, as it goes. Each restart adds a tree.
class TreeWriter : public Gecode::SearchTracer {
 public:
  explicit TreeWriter(std::string& text);

  void init() override {}
  void round(unsigned /*engine*/) override { ++round_; }
  void skip(const EdgeInfo& /*edge*/) override {}
  void node(const EdgeInfo& edge, const NodeInfo& node) override;
  void done() override {}

 private:
  std::string& text_;
  int round_ = 0;
};

}  // namespace ruta::models
