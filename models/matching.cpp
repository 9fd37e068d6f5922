#include "ruta/models/matching.hpp"

#include <gecode/int.hh>
#include <gecode/search.hh>
#include <memory>

namespace ruta::models {
namespace {

class MatchingSpace : public Gecode::Space {
 public:
  MatchingSpace() = default;
  MatchingSpace(MatchingSpace& other) : Space(other) { kind_of.update(*this, other.kind_of); }
  Gecode::Space* copy() override { return new MatchingSpace(*this); }

  Gecode::IntVarArray kind_of;
};

bool suits(const Requirements& requirements, int kind, const Route& group) {
  for (const Condition& condition : requirements.conditions) {
    if (!condition.covers_everyone()) continue;
    Load sum = 0;
    for (const int stop : group) sum += condition.weight(requirements.instance, stop);
    if (sum > condition.limit_of(kind)) return false;
  }
  return std::ranges::all_of(group, [&](int stop) { return requirements.allows(kind, stop); });
}

}  // namespace

std::optional<std::vector<int>> match_vehicles(const Requirements& requirements,
                                               const Routes& groups) {
  const std::vector<Fleet::Kind>& kinds = requirements.instance.fleet().kinds();
  MatchingSpace space;
  Gecode::IntVarArgs kind_of;
  for (const Route& group : groups) {
    if (group.empty()) continue;
    Gecode::IntArgs suitable;
    for (int kind = 0; kind < std::ssize(kinds); ++kind) {
      if (suits(requirements, kind, group)) suitable << kind;
    }
    if (suitable.size() == 0) return std::nullopt;
    kind_of << Gecode::IntVar(space, Gecode::IntSet(suitable));
  }
  space.kind_of = Gecode::IntVarArray(space, kind_of);
  Gecode::IntSetArgs counts;
  for (const Fleet::Kind& kind : kinds) counts << Gecode::IntSet(0, kind.count);
  // At this level the constraint is a flow, so the search never fails.
  if (kind_of.size() > 0) Gecode::count(space, kind_of, counts, Gecode::IPL_DOM);
  Gecode::branch(space, space.kind_of, Gecode::INT_VAR_SIZE_MIN(), Gecode::INT_VAL_MIN());
  const std::unique_ptr<MatchingSpace> solution(Gecode::dfs(&space));
  if (!solution) return std::nullopt;
  std::vector<int> chosen;
  for (int next = 0; const Route& group : groups) {
    chosen.push_back(group.empty() ? 0 : solution->kind_of[next++].val());
  }
  return chosen;
}

}  // namespace ruta::models
