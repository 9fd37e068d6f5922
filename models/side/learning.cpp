#include "ruta/models/side/learning.hpp"

#include <algorithm>
#include <iterator>
#include <random>

#include "ruta/models/side/sum_learning.hpp"

namespace ruta::models {
namespace {

/// Sorted.
using Stops = std::vector<int>;

Stops without(const Stops& stops, const Stops& others) {
  Stops left;
  std::ranges::set_difference(stops, others, std::back_inserter(left));
  return left;
}

Stops common(const Stops& one, const Stops& other) {
  return without(one, without(one, other));
}

Stops with(Stops stops, int stop) {
  if (!std::ranges::binary_search(stops, stop))
    stops.insert(std::ranges::lower_bound(stops, stop), stop);
  return stops;
}

/// Finds out what a constraint forbids on one vehicle, by putting a few stops on it and reading
/// from the domains which others propagation then keeps off.
class Learner {
 public:
  Learner(const SideRoot& root, int vehicle, const Effort& effort, Statistics& statistics)
      : root_(root),
        vehicle_(vehicle),
        effort_(effort),
        statistics_(statistics),
        probes_left_(std::clamp<std::int64_t>(4'000'000 / static_cast<std::int64_t>(root.size), 200,
                                              5000)) {}

  std::optional<Conflict> learn(const StatedRoute& route, Guesses guesses) {
    Stops stops;
    for (const StatedRoute::Call& call : route.calls) stops = with(std::move(stops), call.stop);
    std::optional<Conflict> found;
    if (!barred_by(stops)) {
      found = among(core_of(std::move(stops)), guesses);
    } else if (root_.sees_order) {
      found = in_order(route, guesses != Guesses::none);
    }
    return is_spent() ? std::nullopt : found;
  }

  /// Whether each part, with one stop from each of enough others, keeps off all the rest.
  bool is_borne_out(const Conflict& conflict) {
    constexpr std::size_t samples = 8;
    if (conflict.limit == 0) return keeps_off(barred_by({}), conflict.parts[0]);
    for (std::size_t part = 0; part < (conflict.is_ordered ? 1 : conflict.parts.size()); ++part) {
      const Stops& members = conflict.parts[part];
      for (std::size_t sample = 0; sample < std::min(samples, members.size()); ++sample) {
        const int stop = members.size() <= samples ? members[sample] : any_of(members);
        if (!(conflict.is_ordered
                  ? keeps_off(barred_after(stop), conflict.parts[1])
                  : keeps_off_the_rest(conflict,
                                       with(draw(conflict, conflict.limit - 1, part), stop))))
          return false;
      }
    }
    return true;
  }

 private:
  /// A larger conflict is one of very many, as under a limit on a sum.
  static constexpr std::size_t most_in_core = 12;
  static constexpr int most_limit_of_few = 2;

  [[nodiscard]] bool is_spent() const {
    return probes_left_ < 0 || (effort_.should_stop && effort_.should_stop());
  }

  int any_of(const Stops& stops) { return stops[random_() % stops.size()]; }

  /// Nothing if the probe fails.
  std::optional<Stops> barred_in(Probe& probe) {
    --probes_left_;
    if (!probe.propagate()) return std::nullopt;
    Stops barred;
    std::ranges::copy_if(root_.watched, std::back_inserter(barred),
                         [&](int stop) { return !probe.may_serve(vehicle_, stop); });
    return barred;
  }

  std::optional<Stops> barred_by(const Stops& riders) {
    if (is_spent()) return Stops{};
    Probe probe(root_, statistics_);
    for (const int stop : riders) probe.put(vehicle_, stop);
    return barred_in(probe);
  }

  static bool keeps_off(const std::optional<Stops>& barred, const Stops& stops) {
    return !barred || std::ranges::includes(*barred, stops);
  }

  bool keeps_off_the_rest(const Conflict& conflict, const Stops& riders) {
    const std::optional<Stops> barred = barred_by(riders);
    return std::ranges::all_of(conflict.parts, [&](const Stops& part) {
      return !common(riders, part).empty() || keeps_off(barred, part);
    });
  }

  /// One stop from each of so many parts, other than `except`.
  Stops draw(const Conflict& conflict, int count, std::size_t except) {
    std::vector<std::size_t> parts;
    Stops stops;
    while (std::ssize(parts) < count) {
      const std::size_t part = random_() % conflict.parts.size();
      if (part == except || std::ranges::count(parts, part) > 0) continue;
      parts.push_back(part);
      stops = with(std::move(stops), any_of(conflict.parts[part]));
    }
    return stops;
  }

  /// Stops that fail together, none of which can be spared.
  Stops core_of(Stops stops) {
    for (std::size_t next = 0; next < stops.size() && next <= most_in_core;) {
      Stops fewer = without(stops, {stops[next]});
      if (barred_by(fewer)) {
        ++next;
      } else {
        stops = std::move(fewer);
      }
    }
    return stops;
  }

  /// The stops that the riders keep off, but that may join this one in place of any rider.
  Stops peers_of(int stop, const Stops& riders) {
    Stops peers = barred_by(riders).value_or(Stops{});
    for (const int rider : riders) {
      if (peers.size() > 1)
        peers = without(peers, barred_by(with(without(riders, {rider}), stop)).value_or(peers));
    }
    return with(without(peers, riders), stop);
  }

  /// Adds as parts the stops that any full set of parts seems to keep off.
  Conflict grown(Conflict conflict) {
    const std::size_t none = most_stops;
    Stops candidates = root_.watched;
    for (const Stops& part : conflict.parts) candidates = without(candidates, part);
    for (std::size_t part = 0; part < conflict.parts.size(); ++part)
      candidates =
          common(candidates, barred_by(draw(conflict, conflict.limit, part)).value_or(Stops{}));
    for (const std::int64_t reserve = probes_left_ / 2;
         !candidates.empty() && probes_left_ > reserve;) {
      const int stop = candidates.front();
      const Stops part = common(candidates, peers_of(stop, draw(conflict, conflict.limit, none)));
      const Stops riders = with(draw(conflict, conflict.limit - 1, none), stop);
      candidates = common(without(candidates, part), barred_by(riders).value_or(candidates));
      conflict.parts.push_back(part);
    }
    return conflict;
  }

  std::optional<Conflict> among(const Stops& core, Guesses guesses) {
    if (core.empty() || core.size() > most_in_core) return std::nullopt;
    Conflict general{.limit = static_cast<int>(core.size()) - 1};
    const bool generalises =
        guesses == Guesses::any || (guesses != Guesses::none && general.limit <= most_limit_of_few);
    if (generalises && general.limit > 0) {
      for (const int stop : core) general.parts.push_back(peers_of(stop, without(core, {stop})));
      Conflict wider = grown(general);
      const bool is_broad =
          general.limit <= most_limit_of_few || wider.parts.size() >= 2 * core.size();
      if (is_broad && is_borne_out(wider)) return wider;
      if (general.limit <= most_limit_of_few && is_borne_out(general)) return general;
    }
    if (general.limit > most_limit_of_few) return std::nullopt;
    // This one is no guess: all but one of the core, and all that those keep off.
    Conflict sure{.limit = general.limit};
    const Stops riders = without(core, {core.back()});
    for (const int stop : riders) sure.parts.push_back({stop});
    sure.parts.push_back(with(barred_by(riders).value_or(Stops{}), core.back()));
    return sure;
  }

  /// What tells a stop's place in its route: its position, or else its time.
  [[nodiscard]] int place_of(int stop) const {
    return root_.position[stop] != nowhere ? root_.position[stop] : root_.begins[stop];
  }

  /// The stops that may not come after this one, or else before it, wherever on the route it is.
  std::optional<Stops> barred_beside(int stop, bool is_after) {
    if (is_spent() || place_of(stop) == nowhere) return Stops{};
    std::optional<Stops> always;
    const Gecode::IntVar own = root_.space->integers[place_of(stop)];
    for (const int place : {own.min() + 1, own.min() + 3, own.med()}) {
      Probe probe(root_, statistics_);
      probe.put(vehicle_, stop);
      probe.fix(place_of(stop), place);
      for (const int other : root_.watched) {
        const int index =
            root_.position[stop] != nowhere ? root_.position[other] : root_.begins[other];
        if (other != stop)
          probe.restrict(index, is_after ? place + 1 : 0,
                         is_after ? Gecode::Int::Limits::max : place - 1);
      }
      const Stops barred = barred_in(probe).value_or(Stops{});
      always = always ? common(*always, barred) : barred;
    }
    return always;
  }
  std::optional<Stops> barred_after(int stop) { return barred_beside(stop, true); }

  std::optional<Conflict> in_order(const StatedRoute& route, bool generalises) {
    for (std::size_t first = 0; first + 1 < route.calls.size(); ++first) {
      const int stop = route.calls[first].stop;
      const Stops later = barred_after(stop).value_or(Stops{});
      const auto follows = [&](const StatedRoute::Call& call) {
        return std::ranges::binary_search(later, call.stop);
      };
      if (std::none_of(route.calls.begin() + 1 + static_cast<int>(first), route.calls.end(),
                       follows))
        continue;
      Conflict sure{.parts = {{stop}, later}, .is_ordered = true};
      if (!generalises) return sure;
      Conflict general = sure;
      general.parts[0] = without(root_.watched, later);
      for (int sample = 0; sample < 8; ++sample)
        general.parts[0] =
            common(general.parts[0], barred_beside(any_of(later), false).value_or(Stops{}));
      general.parts[0] = with(general.parts[0], stop);
      return is_borne_out(general) ? general : sure;
    }
    return std::nullopt;
  }

  const SideRoot& root_;
  int vehicle_;
  const Effort& effort_;
  Statistics& statistics_;
  std::int64_t probes_left_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
};

}  // namespace

std::optional<Conflict> learn_conflict(const SideRoot& root, const StatedRoute& route,
                                       Guesses guesses, const Effort& effort,
                                       Statistics& statistics) {
  return Learner(root, route.vehicle, effort, statistics).learn(route, guesses);
}

bool holds_on(const SideRoot& root, int vehicle, const Conflict& conflict, Statistics& statistics) {
  if (conflict.is_sum()) return sum_holds_on(root, vehicle, conflict, statistics);
  const Effort any;
  return Learner(root, vehicle, any, statistics).is_borne_out(conflict);
}

}  // namespace ruta::models
