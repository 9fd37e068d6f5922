#include "ruta/models/side/ownership.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <unordered_map>

namespace ruta::models {
namespace {

/// The variables of each propagator, which Gecode itself does not tell. Own variables are numbered
/// from 0, the integers first.
class Scopes {
 public:
  struct Scope {
    std::vector<int> own;
    std::vector<int> stops;
  };

  explicit Scopes(const SideRoot& root) {
    int own = 0;
    for (const auto& variable : root.space->own_integers) add(variable, &Scope::own, own++);
    for (const auto& variable : root.space->own_booleans) add(variable, &Scope::own, own++);
    for (const int stop : root.watched) {
      for (const int index : {root.vehicle_of[stop], root.position[stop], root.begins[stop]}) {
        if (index != nowhere) add(root.space->integers[index], &Scope::stops, stop);
      }
      for (const int index : root.serves[stop]) {
        if (index != nowhere) add(root.space->booleans[index], &Scope::stops, stop);
      }
    }
    std::erase_if(scopes_, [](const auto& it) {
      return it.second.own.empty() || it.second.own.size() > most_in_small;
    });
  }

  [[nodiscard]] const auto& small() const { return scopes_; }

 private:
  static constexpr std::size_t most_in_small = 3;

  void add(const auto& variable, std::vector<int> Scope::*list, int number) {
    if (variable.assigned()) return;
    for (Gecode::SubscribedPropagators it(*variable.varimp()); it(); ++it)
      (scopes_[it.propagator().id()].*list).push_back(number);
  }

  std::unordered_map<unsigned, Scope> scopes_;
};

}  // namespace

std::vector<OwnVariables> variables_by_stop(const SideRoot& root) {
  constexpr int several = nowhere - 1;
  const int integers = root.space->own_integers.size();
  const int count = integers + root.space->own_booleans.size();
  std::vector<OwnVariables> by_stop(root.vehicle_of.size());
  if (count == 0) return by_stop;
  const Scopes scopes(root);
  boost::disjoint_sets_with_storage<> clusters(count);
  for (const auto& [id, scope] : scopes.small()) {
    for (const int own : scope.own) clusters.union_set(own, scope.own.front());
  }
  std::vector<int> owners(count, nowhere);
  for (const auto& [id, scope] : scopes.small()) {
    int& owner = owners[clusters.find_set(scope.own.front())];
    for (const int stop : scope.stops) owner = owner == nowhere || owner == stop ? stop : several;
  }
  for (int own = 0; own < count; ++own) {
    const int owner = owners[clusters.find_set(own)];
    if (owner >= 0 && own < integers) by_stop[owner].integers.push_back(own);
    if (owner >= 0 && own >= integers) by_stop[owner].booleans.push_back(own - integers);
  }
  return by_stop;
}

}  // namespace ruta::models
