#pragma once

#include <memory>
#include <vector>

#include <map>
#include "ruta/bound/relaxation.hpp"

namespace ruta::bound {

/// A route, as a variable of the master problem.
struct Column {
  Path path;
  int vehicle_class = 0;
  double cost = 0;  ///< Less the prizes that it takes.

  bool operator==(const Column&) const = default;
};

/// A column with its value in a solution.
struct Share {
  const Column* column;
  double value;
};
using Shares = std::vector<Share>;

/// A row of the master problem beyond "each customer once".
struct Cut {
  enum class Kind {
    capacity,    ///< Routes enter the members often enough to carry their load.
    subset_row,  ///< Of three members, one route at most serves two (Jepsen et al. 2008).
    branch,      ///< Routes enter the members so often, in one part of the search.
    fleet,       ///< Likewise, for all customers: the number of routes.
  };

  Kind kind = Kind::capacity;
  std::vector<int> members;
  /// By node. For the members; but a subset row also has the nodes that a route may pass between
  /// two members and still be counted (Pecin et al. 2017), which keeps pricing quick.
  std::vector<bool> covers;
  double least = -unlimited;
  double most = unlimited;

  static Cut on_entries(Kind kind, std::vector<int> members, int nodes, double least, double most);
  [[nodiscard]] int coefficient(const Path& path) const;
};
using Cuts = std::vector<std::shared_ptr<const Cut>>;

/// For each node, the others with the flow between the two, either way.
using Flows = std::vector<std::vector<std::pair<int, double>>>;
Flows flows_of(const Shares& support, int nodes);
/// To the list of `from` alone.
void add_flow(Flows& flows, int from, int to, double value);
void add_flows(Flows& flows, const Path& path, double value);

/// What every plan must carry across the border of a set of nodes.
class RequiredLoad {
 public:
  RequiredLoad(const Relaxation& relaxation, const Freight& freight);

  [[nodiscard]] Load alone(int node) const { return alone_[node]; }
  /// To a set that has these other nodes. A shipment with both its ends inside crosses no border.
  [[nodiscard]] Load added(int node, const std::vector<bool>& has) const {
    return alone_[node] - (has[partners_[node]] ? shared_[node] : 0);
  }
  [[nodiscard]] Load of(const std::vector<int>& members) const;

 private:
  std::vector<Load> alone_;
  std::vector<Load> shared_;
  std::vector<int> partners_;
};

/// Sets that the flows enter less than once, or less often than their load needs on vehicles of
/// this capacity, each with the shortfall.
std::map<std::vector<int>, double> crowded_sets(const Relaxation& relaxation,
                                                const RequiredLoad& load, Load capacity,
                                                const Flows& flows);
/// Whether a cut on these members would add little beside that one.
bool are_much_alike(const std::vector<int>& members, const Cut& cut);

// Each gives the most violated that it finds, `most` at most.

Cuts capacity_cuts(const Relaxation& relaxation, const Flows& flows, std::size_t most);
/// With `remembers_all`, they cover every node.
Cuts subset_row_cuts(const Relaxation& relaxation, const Shares& support, std::size_t most,
                     bool remembers_all);

}  // namespace ruta::bound
