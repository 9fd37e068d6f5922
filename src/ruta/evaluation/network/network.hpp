#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "ruta/evaluation/network/cost_rates.hpp"
#include "ruta/evaluation/network/neighbours.hpp"
#include "ruta/evaluation/network/plane.hpp"
#include "ruta/evaluation/network/time_unit.hpp"
#include "ruta/evaluation/vehicle_route.hpp"

namespace ruta {

/// What a network is for.
struct NetworkScope {
  bool leaves_out = false;  ///< Whether Problem::allow_unserved counts.
  std::vector<int> stock;   ///< How many vehicles of each kind it may use. Empty means all.
  /// A network that is used only briefly does not repay tables for more nodes.
  std::size_t most_tabulated = most_stops;
  /// Where the customers come in districts: a stop's neighbours are among so many around it.
  int district = most_stops;
};

/// Some of an instance's customers, laid out for the search's inner loop. Read-only, so threads
/// share it.
///
/// The first nodes are depots, one for each kind of vehicle: a leg from node k leaves that kind's
/// start, and one to it reaches its end. The customers follow, then spare nodes for the further
/// parts of split orders, and then a stock of reloads. Node 0 is always a depot, and so also stands
/// for "no node".
class Network {
 public:
  static constexpr std::size_t most_tabulated = 3500;
  /// So many nodes of a Plane get enough neighbours to be annealed.
  static constexpr std::size_t most_in_plane = 50'000;
  /// So many kinds can all be tried for each node.
  static constexpr std::size_t few_kinds = 16;

  struct Node {
    int stop = 0;     ///< Its position in the instance. Of a depot node, the start's.
    int partner = 0;  ///< The other end of its shipment, or 0.
    bool is_pickup = false;
    bool is_optional = false;  ///< It and its alternatives may all be left out.
    bool is_locked = false;    ///< It stays where it is.
    Load demand = 0;           ///< In the first dimension, by LoadUnit.
    Cost round_trip = 0;       ///< From the nearest depot.
    Time opens = 0;
    Time closes = 0;  ///< Its deadline.
    Time due = 0;     ///< When its last window closes.
    Time service = 0;
    Time release = 0;
    // What serving it gains. A pickup has its delivery's too.
    double prize = 0;
    std::int64_t weight = 0;  ///< For Rank::missed.
    double reward = 0;        ///< The prize, and for the weight more than any detour costs.
    int usual_kind = -1;
    int after = 0;  ///< The node that must come before it, or 0.
    int depth = 0;  ///< How many must.
  };

  /// A node's place in an order that may be split. The order's first node is served whenever any
  /// is.
  struct Part {
    int first = 0;        ///< 0 if it may not be split.
    int next = 0;         ///< 0 after the last.
    Load units = 1;       ///< Of the order, as far as it is this network's to serve.
    Load most_units = 1;  ///< That any vehicle holds.
  };

  struct Kind : CostRates::Kind {
    int stock = 0;                ///< If it is 0, the tables know nothing of the kind.
    Load capacity = 0;            ///< By LoadUnit.
    double pace = 0;              ///< Time for a unit of distance, if that tells its drives.
    Time rounding = 0;            ///< What makes such a drive no shorter than it is.
    const Time* times = nullptr;  ///< Otherwise its profile's table, unless that is too large.
    Route locked;                 ///< In nodes.
    Route reloads;  ///< For each depot where it may reload, the first of the nodes there.
  };

  /// The distances from one node, or to it, by the other node.
  struct Row {
    const std::int32_t* cells;  ///< Null where there is no table.
    const Network& network;
    int node;
    bool outward;

    [[gnu::always_inline]] Cost operator[](std::int64_t other) const {
      if (cells != nullptr) [[likely]] {
        return cells[other];
      }
      const auto far = static_cast<int>(other);
      return outward ? network.compute(node, far) : network.compute(far, node);
    }
  };

  /// Numbers the customers as the routes visit them, and then the others, so that near stops are
  /// near in memory. Stops that are tied to each other are all among them, or none is.
  Network(const Instance& instance, const VehicleRoutes& routes, const Route& others = {},
          const NetworkScope& scope = {});
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] Features features() const { return features_; }
  [[nodiscard]] bool has(Feature feature) const { return features_.has(feature); }
  [[nodiscard]] int size() const { return static_cast<int>(size_); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] int kinds() const { return kinds_count_; }
  [[nodiscard]] const Kind& kind(int index) const { return kinds_[index]; }
  [[nodiscard]] int any_kind() const { return stocked_kinds_.empty() ? 0 : stocked_kinds_.front(); }
  /// Those in stock. Unless they are few, the nearest come first.
  [[nodiscard]] std::span<const int> kinds_near(int node, std::size_t most = few_kinds) const {
    const std::size_t count = stocked_kinds_.size();
    const std::size_t first = count <= few_kinds ? 0 : node / nodes_per_ranking_ * count;
    return std::span(near_kinds_).subspan(first, std::min(most, count));
  }
  [[nodiscard]] bool is_depot(int node) const { return node < kinds_count_; }
  [[nodiscard]] bool is_reload(int node) const { return node >= first_reload_; }
  [[nodiscard]] bool is_customer(int node) const { return !is_depot(node) && !is_reload(node); }
  [[nodiscard]] bool is_delivery(int node) const {
    return nodes_[node].partner != 0 && !nodes_[node].is_pickup;
  }
  /// Without the spare nodes.
  [[nodiscard]] int customer_count() const { return first_spare_ - kinds_count_; }
  [[nodiscard]] int first_reload() const { return first_reload_; }
  [[nodiscard]] int customer(int index) const { return kinds_count_ + index; }
  /// Where a leg to the node ends.
  [[nodiscard]] int stop_reached(int node) const {
    return is_depot(node) ? instance_.fleet().kinds()[node].end : nodes_[node].stop;
  }
  /// Whether this kind may not serve the node, or reload there.
  [[nodiscard]] bool is_barred(int kind, int node) const {
    return !barred_.empty() && barred_[kind * size_ + node] != 0;
  }
  /// How many reloads there are at each depot, one after another.
  [[nodiscard]] int reloads_per_depot() const { return reloads_per_depot_; }

  [[nodiscard]] const DistanceUnit& distance_unit() const { return distance_unit_; }
  [[nodiscard]] const LoadUnit& load_unit() const { return load_unit_; }
  [[nodiscard]] const TimeUnit& time_unit() const { return time_unit_; }
  [[nodiscard]] const CostRates& rates() const { return rates_; }
  /// What one of TimeUnit's units costs on this kind at least.
  [[nodiscard]] double wage(int kind) const {
    return rates_.per_money * least_wage(instance_.fleet().kinds()[kind].terms) /
           time_unit_.scale();
  }
  [[nodiscard]] bool has_shipments() const { return has(Feature::shipments); }
  [[nodiscard]] bool has_reloads() const { return first_reload_ < size(); }
  /// Whether some customers need not be served, or have alternatives.
  [[nodiscard]] bool has_choices() const { return has_choices_; }
  /// The most by which a node's reward is above its prize.
  [[nodiscard]] double greatest_bonus() const { return greatest_bonus_; }
  /// Whether any route costs its length, and is as long turned round wherever that is allowed.
  [[nodiscard]] bool is_uniform() const { return is_uniform_; }
  /// Whether a route collects only after its last delivery.
  [[nodiscard]] bool has_backhauls() const { return has(Feature::backhauls); }
  /// Whether an insertion seldom shortens a route or mends it, and can be taken to gain nothing.
  [[nodiscard]] bool is_metric() const { return is_metric_; }

  /// A customer's, nearest first. With windows, nearness counts the waiting or lateness between
  /// two.
  [[nodiscard]] std::span<const int> neighbours(int node) const {
    if (node >= first_spare_) [[unlikely]]
      node = parts_[node].first;
    return neighbours_.of(node - kinds_count_);
  }
  /// About so many that are served.
  [[nodiscard]] std::span<const int> nearest(int node, std::size_t most) const {
    return neighbours(node).first(std::min(most * customers_per_served_, neighbours(node).size()));
  }
  /// The nodes that rules put on one vehicle form a ring, and so do those of a group.
  [[nodiscard]] int next_companion(int node) const { return next_companion_[node]; }
  [[nodiscard]] int next_alternative(int node) const { return next_alternative_[node]; }
  [[nodiscard]] bool has_companions() const { return has_companions_; }

  [[nodiscard]] bool has_splits() const { return !parts_.empty(); }
  [[nodiscard]] bool may_split(int node) const { return has_splits() && parts_[node].first != 0; }
  [[nodiscard]] const Part& part(int node) const { return parts_[node]; }
  /// What so many units of the node's order weigh, scaled as Instance::demand() is.
  [[nodiscard]] Load share(int node, int dimension, Load units) const;

  /// When its service may begin: from its first opening to its deadline, but no sooner or later
  /// than a longest ride allows.
  [[nodiscard]] Window hours(int stop) const;

  [[nodiscard]] bool is_tabulated() const { return from_rows_ != nullptr; }
  [[nodiscard]] bool has_quick_distances() const { return is_tabulated() || !plane_.empty(); }
  /// From a depot node to itself it is 0: the length of a route that is not used.
  [[nodiscard, gnu::always_inline]] std::int32_t distance(int from, int to) const {
    if (is_tabulated()) [[likely]] {
      return from_rows_[from * size_ + to];
    }
    return compute(from, to);
  }
  [[nodiscard]] Row row_from(int node) const { return row(from_rows_, node, true); }
  [[nodiscard]] Row row_to(int node) const { return row(to_rows_, node, false); }
  /// Calls use(row_to, row_from), with plain pointers where there are tables, so that a loop over
  /// other nodes does not choose again at each.
  template <class Use>
  [[gnu::always_inline]] void with_rows(int node, const Use& use) const {
    if (is_tabulated()) [[likely]] {
      use(to_rows_ + node * size_, from_rows_ + node * size_);
    } else if (!plane_.empty()) {
      const Plane::Row row = plane_.row(node);
      use(row, row);
    } else {
      use(row_to(node), row_from(node));
    }
  }

  /// By TimeUnit.
  [[nodiscard, gnu::always_inline]] Time travel_time(int kind, int from, int to) const {
    if (time_is_distance_) return distance(from, to);
    const Kind& it = kinds_[kind];
    if (it.pace > 0) return static_cast<Time>(it.pace * distance(from, to)) + it.rounding;
    return it.times != nullptr ? it.times[from * size_ + to] : compute_time(kind, from, to);
  }
  /// At the node `to`, handling included.
  [[nodiscard]] Time service_time(int kind, int from, int to) const {
    return has(Feature::handling) && !is_depot(to) ? compute_service(kind, from, to)
                                                   : nodes_[to].service;
  }
  /// Whether a vehicle that goes from the one to the other is spared its setup time.
  [[nodiscard]] bool shares_site(int from, int to) const;

  [[nodiscard]] bool has_stop(int stop) const { return node_of_.contains(stop); }
  /// For a depot, the first reload there.
  [[nodiscard]] int node_of(int stop) const { return node_of_.at(stop); }
  [[nodiscard]] Route to_nodes(Route stops) const;
  [[nodiscard]] Route to_stops(Route nodes) const;
  [[nodiscard]] VehicleRoutes to_nodes(VehicleRoutes routes) const;
  [[nodiscard]] VehicleRoutes to_stops(VehicleRoutes routes) const;
  [[nodiscard]] Cost length(const VehicleRoute& nodes) const;

 private:
  [[nodiscard]] Row row(const std::int32_t* table, int node, bool outward) const {
    return {table != nullptr ? table + node * size_ : nullptr, *this, node, outward};
  }
  [[nodiscard, gnu::always_inline]] std::int32_t compute(int from, int to) const {
    if (plane_.empty()) return ask_instance(from, to);
    return static_cast<std::int32_t>(plane_.row(from)[to]);
  }
  // In network_tables.cpp.
  [[nodiscard, gnu::cold, gnu::pure]] std::int32_t ask_instance(int from, int to) const;
  [[nodiscard]] Time compute_time(int kind, int from, int to) const;
  [[nodiscard]] Time compute_service(int kind, int from, int to) const;
  void prepare_distances(const NetworkScope& scope);
  void tabulate_distances();
  void tabulate_times();
  void find_neighbours(const Route& customers, int reach);
  [[nodiscard]] bool keeps_triangle_inequality() const;

  // In network_kinds.cpp.
  void add_depots(const std::vector<int>& stock);
  void set_pace(int kind);
  void rank_kinds();
  void describe_kinds();
  void bar_nodes(int kind);

  // In network_parts.cpp.
  void add_spare_parts(const VehicleRoutes& routes);
  void add_parts(int first, int count, Load units);
  void tell_parts_apart(VehicleRoutes& routes) const;

  void add_node(int stop);
  void add_reloads(const VehicleRoutes& routes);
  void pair_shipments();
  void link_companions();
  void link_precedences();
  void offer_choices(bool leaves_out);

  const Instance& instance_;
  Features features_;
  DistanceUnit distance_unit_;
  LoadUnit load_unit_;
  TimeUnit time_unit_;
  CostRates rates_;
  int kinds_count_;
  int first_spare_ = 0;
  int first_reload_ = 0;
  int reloads_per_depot_ = 0;
  bool time_is_distance_ = false;
  bool is_uniform_ = true;
  bool is_metric_ = true;
  bool has_companions_ = false;
  bool has_choices_ = false;
  double greatest_bonus_ = 0;
  std::size_t customers_per_served_ = 1;  ///< Customers for each that is served.
  std::size_t size_ = 0;
  std::vector<Node> nodes_;
  std::vector<Part> parts_;       ///< By node; empty without split orders.
  std::vector<Load> unit_loads_;  ///< By node, then dimension; -1 where units differ by rounding.
  std::vector<Kind> kinds_;
  std::vector<int> stocked_kinds_;
  std::vector<int> near_kinds_;  ///< One ranking after another.
  std::size_t nodes_per_ranking_ = 1;
  std::unordered_map<int, int> node_of_;
  Neighbours neighbours_;
  std::vector<int> next_companion_;
  std::vector<int> next_alternative_;
  // Each is empty where it is not needed or would be too large.
  Plane plane_;
  std::vector<std::int32_t> distances_;
  std::vector<std::int32_t> transposed_;
  std::vector<std::vector<Time>> times_;  ///< By profile.
  std::vector<std::uint8_t> barred_;      ///< By kind, then node.
  const std::int32_t* from_rows_ = nullptr;
  const std::int32_t* to_rows_ = nullptr;
};

}  // namespace ruta
