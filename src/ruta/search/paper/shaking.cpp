#include "ruta/search/paper/shaking.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ruta::paper {
namespace {

/// The paper draws until a move is feasible, which in a tight fleet may be never.
constexpr int most_draws = 1000;
/// Brim-full vehicles or a plug-in may refuse every single move, and yet allow a few together.
constexpr int most_moves_astray = 3;

/// A small problem can afford a deep shaking. In a large one, each move costs the descent more and
/// the harm of one hides the gain of another.
int default_moves(const Instance& instance) {
  return std::clamp(400 / instance.size(), 4, 12);
}

std::vector<int> parties_of(const Instance& instance) {
  std::vector<int> party;
  for (const Rule& rule : instance.problem().rules) {
    if (rule.kind != Rule::Kind::together) continue;
    if (party.empty()) {
      party.resize(instance.size());
      std::iota(party.begin(), party.end(), 0);
    }
    for (const int stop : rule.stops) {
      const int joining = party[stop];
      const int joined = party[rule.stops.front()];
      std::ranges::replace(party, joining, joined);
    }
  }
  return party;
}

}  // namespace

Shaking::Shaking(const Instance& instance, const Options& options, Referee& referee,
                 std::function<bool()> should_stop)
    : instance_(instance),
      referee_(referee),
      should_stop_(std::move(should_stop)),
      random_(options.seed),
      moves_(options.paper.shakes > 0 ? options.paper.shakes : default_moves(instance)),
      party_(parties_of(instance)) {}

bool Shaking::shake(Routes& solution, Neighbourhood neighbourhood) {
  return std::ranges::any_of(
      std::array{Overload::never, Overload::in_passing}, [&](Overload overload) {
        return walk(
            solution, [&](Routes& trial) { return try_move(trial, neighbourhood, overload); },
            overload);
      });
}

bool Shaking::shake(Routes& solution, const AddedNeighbourhood& neighbourhood) {
  const auto move = [&](Routes& trial) {
    Routes moved = trial;
    neighbourhood.move(instance_, moved, [this](int count) { return random_.below(count); });
    if (moved == trial || !referee_.admits(moved)) return false;
    trial = std::move(moved);
    return true;
  };
  return walk(solution, move, Overload::never);
}

bool Shaking::walk(Routes& solution, const std::function<bool(Routes&)>& move, Overload overload) {
  Routes trial = solution;
  int made = 0;
  int astray = 0;
  for (int draws = 0; made < moves_ && draws < most_draws && !should_stop_();) {
    ++draws;
    if (!move(trial)) continue;
    if ((overload == Overload::never || referee_.admits(trial)) &&
        referee_.admits_together(trial)) {
      solution = trial;
      ++made;
      draws = astray = 0;
    } else if (++astray == most_moves_astray) {
      trial = solution;
      astray = 0;
    }
  }
  return made > 0;
}

bool Shaking::try_move(Routes& solution, Neighbourhood neighbourhood, Overload overload) {
  const int routes = static_cast<int>(solution.size());
  const int first = random_.below(routes);
  const int second = (first + 1 + random_.below(routes - 1)) % routes;
  const Moves moves(neighbourhood, solution[first], solution[second]);
  if (moves.count() == 0) return false;
  const Move move = moves[random_.below(moves.count())];
  if (!moves.changes_allocation(move)) return false;

  change_.slots = {first, second};
  moves.apply(move, change_.routes);
  bring_companions(move.leaving[0].of(solution[first]), change_.routes[0], change_.routes[1]);
  bring_companions(move.leaving[1].of(solution[second]), change_.routes[1], change_.routes[0]);
  if (overload == Overload::never && !referee_.admits(solution, change_)) return false;
  change_.apply_to(solution);
  return true;
}

/// No move of single stops could otherwise take a party to another vehicle.
void Shaking::bring_companions(std::span<const int> moved, Route& from, Route& to) const {
  if (party_.empty()) return;
  for (const int stop : moved) {
    const auto is_companion = [&](int other) { return party_[other] == party_[stop]; };
    std::ranges::copy_if(from, std::back_inserter(to), is_companion);
    std::erase_if(from, is_companion);
  }
}

}  // namespace ruta::paper
