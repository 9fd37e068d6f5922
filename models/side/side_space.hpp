#pragma once

#include <gecode/int.hh>
#include <memory>
#include <string>
#include <vector>

namespace ruta::models {

/// A Gecode space with a side constraint and nothing else. Plug-ins and FlatZinc post in spaces of
/// different classes, so this is mixed into each.
class SideSpace {
 public:
  SideSpace() = default;
  SideSpace(const SideSpace&) = delete;
  SideSpace& operator=(const SideSpace&) = delete;
  virtual ~SideSpace() = default;

  virtual Gecode::Space& home() = 0;
  /// Takes over a clone of home(), or a solution found from it.
  virtual std::unique_ptr<SideSpace> adopt(Gecode::Space* descendant) const = 0;

  Gecode::IntVarArray integers;  ///< These two show the plan.
  Gecode::BoolVarArray booleans;
  Gecode::IntVarArray own_integers;  ///< These two are the constraint's, and may need search.
  Gecode::BoolVarArray own_booleans;
};

template <class Base>
class SideSpaceOf final : public Base, public SideSpace {
 public:
  using Base::Base;
  SideSpaceOf() = default;
  SideSpaceOf(SideSpaceOf& other) : Base(other), SideSpace() {
    integers.update(*this, other.integers);
    booleans.update(*this, other.booleans);
    own_integers.update(*this, other.own_integers);
    own_booleans.update(*this, other.own_booleans);
  }

  Gecode::Space* copy() override { return new SideSpaceOf(*this); }
  Gecode::Space& home() override { return *this; }
  std::unique_ptr<SideSpace> adopt(Gecode::Space* descendant) const override {
    return std::unique_ptr<SideSpace>(static_cast<SideSpaceOf*>(descendant));
  }
};

/// What libruta-flatzinc.so makes of a flattened model.
struct FlatModel {
  std::unique_ptr<SideSpace> space;  ///< Null if it fails at once, or on an error.
  /// For each variable of the call of ruta_view(), its index among the space's integers; -1 if the
  /// model says nothing of it.
  std::vector<int> view;
  int objective = -1;  ///< Likewise.
  bool maximises = false;
  bool has_annotation = false;
  std::string error;
};

/// With `annotated`, the space branches as the model's search annotation says.
using LoadFlatZinc = void (*)(const std::string& text, bool annotated, FlatModel& model);

}  // namespace ruta::models
