// Gecode's FlatZinc library brings Qt with it. So this is a shared object of its own, which ruta
// opens only for a MiniZinc model.

#include <gecode/flatzinc.hh>
#include <gecode/flatzinc/registry.hh>
#include <map>
#include <mutex>
#include <sstream>

#include "ruta/models/side/side_space.hpp"

namespace ruta::models {
namespace {

namespace fz = Gecode::FlatZinc;
using FlatSpace = SideSpaceOf<fz::FlatZincSpace>;

// The predicates that ruta.mzn and its redefinitions declare.

/// It keeps the variables in `integers`, and their declared numbers of values in `own_integers`.
void post_view(fz::FlatZincSpace& home, const fz::ConExpr& call, fz::AST::Node* /*annotation*/) {
  auto& space = static_cast<FlatSpace&>(home);
  space.integers = Gecode::IntVarArray(home, home.arg2intvarargs(call[0]));
  space.own_integers = Gecode::IntVarArray(home, home.arg2intvarargs(call[1]));
}

void post_distinct(fz::FlatZincSpace& home, const fz::ConExpr& call,
                   fz::AST::Node* /*annotation*/) {
  Gecode::IntVarArgs variables = home.arg2intvarargs(call[0]);
  Gecode::unshare(home, variables);
  Gecode::distinct(home, variables);
}

void post_count(fz::FlatZincSpace& home, const fz::ConExpr& call, fz::AST::Node* /*annotation*/) {
  Gecode::count(home, home.arg2intvarargs(call[0]), home.arg2IntVar(call[1]), Gecode::IRT_EQ,
                home.arg2IntVar(call[2]));
}

void post_nvalue(fz::FlatZincSpace& home, const fz::ConExpr& call, fz::AST::Node* /*annotation*/) {
  Gecode::nvalues(home, home.arg2intvarargs(call[1]), Gecode::IRT_EQ, home.arg2IntVar(call[0]));
}

/// Those that are open, constrained, and not among `taken`; each once.
template <class Args, class Array>
Args open_among(const Array& all, std::map<const void*, int>& taken) {
  Args open;
  for (const auto& variable : all) {
    if (!variable.assigned() && variable.degree() > 0 && taken.emplace(variable.varimp(), 0).second)
      open << variable;
  }
  return open;
}

/// Every query clones the space, so it keeps only the variables that the model says anything of.
void keep_what_is_used(FlatSpace& space, bool keeps_all, FlatModel& model) {
  Gecode::IntVarArgs used;
  std::map<const void*, int> occurrences;
  if (space.method() != fz::FlatZincSpace::SAT) {
    model.objective = 0;
    model.maximises = space.method() == fz::FlatZincSpace::MAX;
    used << space.iv[space.optVar()];
    ++occurrences[used[0].varimp()];
  }
  for (const Gecode::IntVar& variable : space.integers) ++occurrences[variable.varimp()];
  for (int index = 0; const Gecode::IntVar& variable : space.integers) {
    const auto declared = static_cast<unsigned>(space.own_integers[index++].val());
    const bool is_used = keeps_all || variable.degree() > 0 || variable.size() < declared ||
                         occurrences[variable.varimp()] > 1;
    model.view.push_back(is_used ? used.size() : -1);
    if (is_used) used << variable;
  }
  space.integers = Gecode::IntVarArray(space, used);
  space.own_integers =
      Gecode::IntVarArray(space, open_among<Gecode::IntVarArgs>(space.iv, occurrences));
  space.own_booleans =
      Gecode::BoolVarArray(space, open_among<Gecode::BoolVarArgs>(space.bv, occurrences));
  space.iv = Gecode::IntVarArray(space, 0);
  space.bv = Gecode::BoolVarArray(space, 0);
}

void load(const std::string& text, bool annotated, FlatModel& model) {
  // A space keeps a copy of this, so it does not share Gecode's global one with other threads.
  Gecode::Rnd random(1);
  auto space = std::make_unique<FlatSpace>(random);
  fz::Printer printer;
  std::istringstream input(text);
  std::ostringstream errors;
  if (fz::parse(input, printer, errors, space.get(), random) == nullptr) {
    model.error = errors.str();
    return;
  }
  if (space->method() != fz::FlatZincSpace::SAT && !space->optVarIsInt()) {
    model.error = "its cost is a float; make it a whole number, and see cost_scale";
    return;
  }
  model.has_annotation =
      space->solveAnnotations() != nullptr && !space->solveAnnotations()->a.empty();
  if (space->status() == Gecode::SS_FAILED) return;
  if (annotated) {
    fz::FlatZincOptions options("ruta");
    space->createBranchers(printer, space->solveAnnotations(), options, true, errors);
  } else {
    if (space->sv.size() > 0)
      Gecode::branch(*space, space->sv, Gecode::SET_VAR_NONE(), Gecode::SET_VAL_MIN_INC());
    if (space->fv.size() > 0)
      Gecode::branch(*space, space->fv, Gecode::FLOAT_VAR_SIZE_MAX(),
                     Gecode::FLOAT_VAL_SPLIT_MIN());
  }
  keep_what_is_used(*space, annotated, model);
  model.space = std::move(space);
}

}  // namespace
}  // namespace ruta::models

extern "C" __attribute__((visibility("default"))) void ruta_load_flatzinc(
    const std::string& text, bool annotated, ruta::models::FlatModel& model) {
  using namespace ruta::models;
  static std::mutex registry_in_use;
  const std::scoped_lock lock(registry_in_use);
  fz::registry().add("ruta_view", &post_view);
  fz::registry().add("ruta_distinct", &post_distinct);
  fz::registry().add("ruta_count", &post_count);
  fz::registry().add("ruta_nvalue", &post_nvalue);
  try {
    load(text, annotated, model);
  } catch (const fz::Error& error) {
    model.error = error.toString();
  } catch (const fz::AST::TypeError& error) {
    model.error = error.what();
  } catch (const Gecode::MemoryExhausted&) {
    throw;
  } catch (const Gecode::Exception& error) {
    model.error = error.what();
  }
}
