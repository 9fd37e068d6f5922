#include "ruta/bound/tree/branching.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <variant>

namespace ruta::bound {
namespace {

// Three ways to split the plans in two. The first part is the one named.

/// Routes enter these nodes `most` times at most, or more often.
struct FewEntries {
  Cut::Kind kind;
  std::vector<int> members;
  int most;
};

/// No route has one of these nodes without the other, or none has both (Ryan and Foster 1981).
struct Together {
  int one;
  int other;
};

/// The plan has this route of the pool, or has not.
struct Taken {
  Column route;
};

using Split = std::variant<FewEntries, Together, Taken>;

/// How far a value is from the nearest whole number.
double fraction(double value) {
  return std::abs(value - std::round(value));
}

bool visits(const Column& route, int node) {
  return std::ranges::find(route.path, node) != route.path.end();
}

class Branch : public ProofNode {
 public:
  Branch(Subproblem plans, bool settles_routes)
      : plans_(std::move(plans)), settles_routes_(settles_routes) {}

  [[nodiscard]] bool knows_all_routes() const override { return plans_.pool().has_value(); }

  bool tighten(const VehicleChoices* choices) override {
    const auto is_barred = [&](const Column& route) {
      return !choices->allow(stops_of(route), kind_of(route));
    };
    const bool is_listed = knows_all_routes();
    if (choices != nullptr && is_listed) plans_.remove_routes_if(is_barred);
    if (!plans_.tighten()) return false;
    if (choices != nullptr && !is_listed && knows_all_routes() &&
        plans_.remove_routes_if(is_barred))
      return plans_.tighten();
    return true;
  }

  Prospect prepare_split() override {
    if (plans_.is_stuck()) return Prospect::stuck;
    std::vector<Split> splits = candidates();
    if (splits.empty() && !knows_all_routes()) return Prospect::stuck;
    if (splits.empty()) {
      plans_.offer(plans_.pool()->routes());
      return plans_.setting().goal.is_settled_by_routes() ? Prospect::exhausted : Prospect::stuck;
    }
    split_ = splits.size() == 1 ? splits.front() : strongest(splits);
    return Prospect::split;
  }

  [[nodiscard]] double bound() const override {
    return plans_.is_closed() ? unlimited : plans_.bound();
  }
  [[nodiscard]] double elsewhere() const override { return plans_.elsewhere(); }

  [[nodiscard]] std::unique_ptr<ProofNode> part(double elsewhere) const override {
    auto part = std::make_unique<Branch>(*this);
    part->plans_.become_part(elsewhere);
    return part;
  }

  Consequence follow_split(bool is_first) override {
    return std::visit([&](const auto& split) { return follow(split, is_first); }, split_);
  }

 private:
  [[nodiscard]] const Relaxation& relaxation() const { return plans_.setting().relaxation; }
  [[nodiscard]] Route stops_of(const Column& route) const {
    return relaxation().stops_of(route.path);
  }
  [[nodiscard]] int kind_of(const Column& route) const {
    return plans_.setting().classes[route.vehicle_class].kinds().front();
  }

  Consequence follow(const FewEntries& split, bool is_first) {
    plans_.add(cut_of(split, is_first));
    if (split.kind == Cut::Kind::branch) {
      if (split.members.size() == 2) decided_.emplace_back(split.members[0], split.members[1]);
      return {};
    }
    if (!is_first) return {};
    most_routes_ = split.most;
    return {.most_routes = split.most};
  }

  Consequence follow(const Together& split, bool is_first) {
    plans_.remove_routes_if([&](const Column& route) { return breaks(route, split, is_first); });
    return {};
  }

  Consequence follow(const Taken& split, bool is_first) {
    const Column& taken = split.route;
    plans_.remove_routes_if([&](const Column& route) {
      if (route == taken) return !is_first;
      return is_first &&
             std::ranges::any_of(route.path, [&](int node) { return visits(taken, node); });
    });
    if (!is_first) return {};
    taken_.push_back(taken.path.front());
    if (!relaxation().is_required(taken_.back()))
      plans_.add(
          Cut::on_entries(Cut::Kind::branch, {taken_.back()}, relaxation().size(), 1, unlimited));
    return {.route = stops_of(taken), .kind = kind_of(taken)};
  }

  [[nodiscard]] std::vector<Split> candidates() const {
    const std::size_t most = knows_all_routes() ? 6 : 12;
    const Shares support = plans_.master().support();
    std::vector<Split> splits;
    if (const auto fleet = fleet_split(support)) splits.emplace_back(*fleet);
    if (settles_routes_ && !splits.empty()) return splits;
    if (knows_all_routes() && settles_routes_) return route_split(support);
    std::vector<std::pair<double, std::pair<int, int>>> pairs;
    for (const auto& [pair, share] : shares_of_pairs(support)) {
      // With no pool, even a whole solution may break what is relaxed.
      const bool is_open =
          knows_all_routes() ? fraction(share) > 1e-4 : std::ranges::count(decided_, pair) == 0;
      if (is_open) pairs.emplace_back(-fraction(share) * reach(pair), pair);
    }
    std::ranges::sort(pairs);
    for (const auto& [rank, pair] : std::span(pairs).first(std::min(pairs.size(), most))) {
      if (rank > -1e-9 && !splits.empty()) break;
      splits.push_back(knows_all_routes()
                           ? Split(Together{pair.first, pair.second})
                           : FewEntries{Cut::Kind::branch, {pair.first, pair.second}, 1});
    }
    return splits.empty() && knows_all_routes() ? route_split(support) : splits;
  }

  /// Deciding on nodes that are far apart changes more.
  [[nodiscard]] double reach(std::pair<int, int> pair) const {
    const double cost = plans_.setting().classes.front().leg(pair.first, pair.second).cost;
    return cost == unlimited || knows_all_routes() ? 1 : std::sqrt(std::sqrt(cost + 1e-9));
  }

  /// With a pool, how much of the routes have both; without, how much drive from one to the other.
  [[nodiscard]] std::map<std::pair<int, int>, double> shares_of_pairs(const Shares& support) const {
    std::map<std::pair<int, int>, double> shares;
    for (const auto [column, value] : support) {
      const Path& path = column->path;
      for (std::size_t last = 1; last < path.size(); ++last) {
        for (std::size_t first = knows_all_routes() ? 0 : last - 1; first < last; ++first)
          shares[std::minmax(path[first], path[last])] += value;
      }
    }
    return shares;
  }

  /// A plug-in's constraints propagate far better once the number of vehicles is known.
  [[nodiscard]] std::optional<FewEntries> fleet_split(const Shares& support) const {
    double routes = 0;
    for (const Share& share : support) routes += share.value;
    const int whole = static_cast<int>(routes + 1e-4);
    const bool is_open = settles_routes_ && whole < most_routes_.value_or(relaxation().most_routes);
    if ((fraction(routes) < 1e-4 && !is_open) || plans_.master().is_artificial())
      return std::nullopt;
    std::vector<int> all(relaxation().size() - 1);
    std::iota(all.begin(), all.end(), 1);
    return FewEntries{Cut::Kind::fleet, std::move(all), whole};
  }

  /// The lightest route of the solution, as the likeliest to be refused; or else any that is left.
  [[nodiscard]] std::vector<Split> route_split(const Shares& support) const {
    const auto is_open = [this](const Column* route) {
      return std::ranges::count(taken_, route->path.front()) == 0;
    };
    std::pair<Load, const Column*> lightest{no_limit, nullptr};
    for (const Share& share : support) {
      Load load = 0;
      for (const int node : share.column->path) load += relaxation().weight[node];
      if (is_open(share.column) && load < lightest.first) lightest = {load, share.column};
    }
    if (lightest.second != nullptr) return {Taken{*lightest.second}};
    const std::vector<const Column*>& left = plans_.pool()->routes();
    const auto any = std::ranges::find_if(left, is_open);
    return any == left.end() ? std::vector<Split>{} : std::vector<Split>{Taken{**any}};
  }

  /// The one whose two parts' masters rise most, without new columns.
  [[nodiscard]] Split strongest(const std::vector<Split>& splits) const {
    constexpr int pivots = 100;
    Goal& goal = plans_.setting().goal;
    const double gap = goal.limit() - plans_.bound();
    std::pair<double, const Split*> best{-1, &splits.front()};
    for (const Split& split : splits) {
      double score = 1;
      for (const bool is_first : {true, false}) {
        Master master = plans_.master();
        if (const auto* entries = std::get_if<FewEntries>(&split))
          master.add(Cuts{std::make_shared<Cut>(cut_of(*entries, is_first))});
        if (const auto* pair = std::get_if<Together>(&split))
          master.remove_columns_if(
              [&](const Column& route) { return breaks(route, *pair, is_first); });
        score *= std::clamp(master.solve(goal, pivots) - plans_.bound(), 1e-4 * gap, 2 * gap);
        if (score * 2 * gap <= best.first) break;
      }
      if (score > best.first) best = {score, &split};
    }
    return *best.second;
  }

  [[nodiscard]] Cut cut_of(const FewEntries& split, bool is_first) const {
    return Cut::on_entries(split.kind, split.members, relaxation().size(),
                           is_first ? -unlimited : split.most + 1,
                           is_first ? split.most : unlimited);
  }

  static bool breaks(const Column& route, Together pair, bool is_first) {
    return is_first ? visits(route, pair.one) != visits(route, pair.other)
                    : visits(route, pair.one) && visits(route, pair.other);
  }

  Subproblem plans_;
  bool settles_routes_;
  Split split_;
  std::optional<int> most_routes_;
  std::vector<std::pair<int, int>> decided_;  ///< The pairs whose arcs have been branched on.
  std::vector<int> taken_;                    ///< The first node of each route that is taken.
};

}  // namespace

std::unique_ptr<ProofNode> proof_root(Subproblem all, bool settles_routes) {
  return std::make_unique<Branch>(std::move(all), settles_routes);
}

}  // namespace ruta::bound
