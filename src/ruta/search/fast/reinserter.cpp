#include "ruta/search/fast/reinserter.hpp"

#include <algorithm>
#include <cassert>

#include "ruta/search/fast/capacity_evaluator.hpp"
#include "ruta/search/fast/general_evaluator.hpp"
#include "ruta/search/fast/guide.hpp"
#include "ruta/search/fast/insertion_order.hpp"
#include "ruta/search/fast/trip_set.hpp"

namespace ruta {
namespace {

/// What Gecode may spend on repairing one shake.
constexpr std::int64_t repair_failures = 30;

template <class Evaluator>
class GreedyReinserter final : public Reinserter {
 public:
  GreedyReinserter(const Network& network, Plan& plan, CapacityModel& model, Random& random)
      : network_(network),
        plan_(plan),
        random_(random),
        blinker_(random, network.size()),
        evaluator_(network, plan, blinker_),
        guide_(network, plan, model),
        has_side_constraints_(model.has_side_constraints()),
        has_shipments_(!network.instance().problem().shipments.empty()) {}

  bool settle() override {
    return std::ranges::count_if(plan_.touched(), [this](int trip) {
             plan_.set_excess(trip, evaluator_.excess(trip));
             return !evaluator_.keeps_hard_limits(trip);
           }) == 0;
  }

  bool joins_in_time(Cut head, Cut tail) override { return evaluator_.joins_in_time(head, tail); }

  bool place_all(std::vector<int>& nodes, double price, double limit) override {
    if (!prepare(nodes, false)) return false;
    for (const int node : nodes) {
      if (is_delivery(node)) continue;
      const Insertion best = cheapest(node, price, limit - plan_.value(price), false);
      if (!best.found()) return false;
      insert(node, best, price);
      if (!propagate(node, best.trip)) {
        return repair(nodes, {repair_failures}) && nodes.empty() && plan_.value(price) < limit;
      }
    }
    return plan_.value(price) < limit;
  }

  bool place_what_fits(std::vector<int>& nodes) override {
    if (!prepare(nodes, true) || plan_.excess() > 0) return false;
    for (const int node : nodes) {
      if (is_delivery(node)) continue;
      const Insertion best = cheapest(node, prohibitive_price, any_distance, true);
      if (!best.found()) continue;
      insert(node, best, prohibitive_price);
      if (!propagate(node, best.trip)) return repair(nodes, {repair_failures});
    }
    std::erase_if(nodes, [this](int node) { return is_served(node); });
    return true;
  }

  bool place_by_search(std::vector<int>& nodes, const Effort& effort) override {
    return settle() && plan_.excess() == 0 && guide_.begin(nodes, false) && repair(nodes, effort);
  }

 private:
  [[nodiscard]] bool is_served(int node) const { return plan_.trip_of(node) != Plan::unserved; }

  /// A delivery goes in with its pickup.
  [[nodiscard]] bool is_delivery(int node) const {
    return has_shipments_ && network_[node].partner != 0 && !network_[node].is_pickup;
  }

  bool prepare(std::vector<int>& nodes, bool may_wait) {
    if (!settle()) return false;
    draw_insertion_order(network_, random_, nodes);
    guided_ = has_side_constraints_ && guide_.is_needed(nodes);
    return !guided_ || guide_.begin(nodes, may_wait);
  }

  /// Looks first at the touched trips and those of the nearest nodes, and at the rest only if
  /// those are poor or the caller is `thorough`.
  Insertion cheapest(int node, double price, double bound, bool thorough) {
    Insertion best{bound};
    const auto consider = [&](int trip) {
      if (!considered_.add(trip) || plan_[trip].empty()) return;
      if (!guided_ || guide_.allows(node, trip)) evaluator_.consider(node, trip, price, best);
    };
    const std::span<const int> nearby = network_.nearest(node, Evaluator::nearby_nodes);
    considered_.reset(plan_.slots());
    for (const int other : nearby) consider(plan_.trip_of(other));
    for (const int trip : plan_.touched()) consider(trip);

    const Cost reach = nearby.empty() ? 0 : network_.distance(node, nearby.back());
    if (thorough || has_shipments_ || best.cost > 2 * static_cast<double>(reach)) {
      for (int trip = 0; trip < plan_.slots(); ++trip) consider(trip);
    }
    if (plan_.used() < plan_.fleet() &&
        (has_shipments_ || static_cast<double>(network_[node].round_trip) < best.cost)) {
      const int spare = plan_.first_empty();
      if (!guided_ || guide_.allows(node, spare)) evaluator_.consider(node, spare, price, best);
    }
    return best;
  }

  void insert(int node, const Insertion& place, [[maybe_unused]] double price) {
    [[maybe_unused]] const double predicted = plan_.value(price) + place.cost;
    if (has_shipments_ && network_[node].is_pickup) {
      plan_.insert(network_[node].partner, place.trip, place.delivery_position);
    }
    plan_.insert(node, place.trip, place.position);
    plan_.set_excess(place.trip, evaluator_.excess(place.trip));
    assert(price == prohibitive_price || std::abs(plan_.value(price) - predicted) <=
                                             1e-6 * (1 + std::abs(place.cost) + predicted));
  }

  bool propagate(int node, int trip) {
    if (!guided_) return true;
    return guide_.assign(node, trip) &&
           (!network_[node].is_pickup || guide_.assign(network_[node].partner, trip));
  }

  /// Takes the nodes out again, and puts each on the trip that Gecode's search finds for it.
  bool repair(std::vector<int>& nodes, const Effort& effort) {
    for (const int node : nodes) {
      const int trip = plan_.trip_of(node);
      if (is_served(node)) plan_.remove(trip, plan_[trip].position_of(node), 1, taken_out_);
    }
    taken_out_.clear();
    if (!settle()) return false;
    const auto price = [this](int node, int trip) {
      return cheapest_in(is_delivery(node) ? network_[node].partner : node, trip).cost;
    };
    const std::span<const int> trips = guide_.complete(price, effort);
    if (trips.size() != nodes.size()) return false;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      if (is_delivery(nodes[index]) || trips[index] == Plan::unserved) continue;
      const Insertion place = cheapest_in(nodes[index], trips[index]);
      if (place.found()) insert(nodes[index], place, prohibitive_price);
    }
    std::erase_if(nodes, [this](int node) { return is_served(node); });
    return true;
  }

  Insertion cheapest_in(int node, int trip) {
    Insertion best;
    blinker_.enable(false);
    evaluator_.consider(node, trip, prohibitive_price, best);
    blinker_.enable(true);
    return best;
  }

  const Network& network_;
  Plan& plan_;
  Random& random_;
  Blinker blinker_;
  Evaluator evaluator_;
  Guide guide_;
  bool has_side_constraints_;
  bool has_shipments_;
  bool guided_ = false;
  TripSet considered_;
  std::vector<int> taken_out_;
};

}  // namespace

std::unique_ptr<Reinserter> Reinserter::make(const Network& network, Plan& plan,
                                             CapacityModel& model, Random& random) {
  if (CapacityEvaluator::suffices(network.instance())) {
    return std::make_unique<GreedyReinserter<CapacityEvaluator>>(network, plan, model, random);
  }
  return std::make_unique<GreedyReinserter<GeneralEvaluator>>(network, plan, model, random);
}

}  // namespace ruta
