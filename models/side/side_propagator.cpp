#include "ruta/models/side/side_propagator.hpp"

#include <algorithm>

#include "ruta/models/heuristics.hpp"

namespace ruta::models {
namespace {

using Gecode::Int::IntView;

/// Which of a root's vehicles stands for which of a packing's.
class Bridge {
 public:
  Bridge(const Packing& packing, std::shared_ptr<const SideRoot> root, Statistics& statistics)
      : packing_(packing),
        root_(std::move(root)),
        statistics_(statistics),
        seats_(seats_of(*root_, kinds_of(packing))) {}

  static std::vector<int> kinds_of(const Packing& packing) {
    return packing.kinds.empty() ? std::vector<int>(packing.vehicles) : packing.kinds;
  }

  /// A probe that knows what R allows.
  [[nodiscard]] Probe probe(const auto& domain_of) const {
    Probe probe(*root_, statistics_);
    std::vector<int> vehicle_at(root_->vehicles(), nowhere);
    for (int vehicle = 0; const int seat : seats_) vehicle_at[seat] = vehicle++;
    for (const int stop : root_->watched) {
      const int kept = packing_.kept_on[stop];
      if (kept != nowhere || domain_of(packing_.item_of[stop]).assigned()) {
        probe.put(seats_[kept != nowhere ? kept : domain_of(packing_.item_of[stop]).val()], stop);
        continue;
      }
      for (int seat = 0; seat < root_->vehicles(); ++seat) {
        if (!domain_of(packing_.item_of[stop]).in(vehicle_at[seat])) probe.bar(seat, stop);
      }
    }
    for (int dimension = 0; dimension < std::ssize(root_->load); ++dimension)
      bound_loads(probe, dimension, vehicle_at, domain_of);
    return probe;
  }

  /// Takes from R what the constraint has ruled out.
  Gecode::ExecStatus prune(Gecode::Space& home, Gecode::ViewArray<IntView>& items) const {
    Probe side = probe([&](int item) { return items[item]; });
    if (!side.propagate()) return Gecode::ES_FAILED;
    const Effort brief{.failures = 100};
    const Routes routes = placed_stops(items);
    if (items.assigned()) {
      return !root_->sees_order && side.complete_by_routes(routes, brief) == Verdict::infeasible
                 ? Gecode::ES_FAILED
                 : Gecode::ES_FIX;
    }
    if (std::ranges::any_of(routes, [&](const Route& it) { return side.refutes(it, brief); }))
      return Gecode::ES_FAILED;
    bool has_pruned = false;
    for (const int stop : root_->watched) {
      for (int vehicle = 0; packing_.item_of[stop] != nowhere && vehicle < packing_.vehicles;
           ++vehicle) {
        if (side.may_serve(seats_[vehicle], stop)) continue;
        const Gecode::ModEvent event = items[packing_.item_of[stop]].nq(home, vehicle);
        if (Gecode::me_failed(event)) return Gecode::ES_FAILED;
        has_pruned = has_pruned || Gecode::me_modified(event);
      }
    }
    return has_pruned ? Gecode::ES_NOFIX : Gecode::ES_FIX;
  }

  [[nodiscard]] Placement advise(const PartialPacking& node) const {
    Probe side = probe([&](int item) { return node.domain(item); });
    while (side.home().status() == Gecode::SS_BRANCH) {
      const std::vector<int> open = open_stops(side, node);
      const std::unique_ptr<const Gecode::Choice> choice(side.home().choice());
      side.home().commit(*choice, 0);
      if (side.home().failed() || open.empty()) break;
      if (const auto placed = first_placed(side, node, open)) return *placed;
      if (!side.propagate()) break;
      if (const auto placed = first_placed(side, node, open)) return *placed;
    }
    const int item = node.first_open(packing_.largest_first);
    return {item, node.domain(item).min()};
  }

 private:
  /// Of those that the constraint watches, by vehicle.
  [[nodiscard]] Routes placed_stops(const Gecode::ViewArray<IntView>& items) const {
    Routes routes(packing_.vehicles);
    for (const int stop : root_->watched) {
      const int item = packing_.item_of[stop];
      if (packing_.kept_on[stop] != nowhere) {
        routes[packing_.kept_on[stop]].push_back(stop);
      } else if (items[item].assigned()) {
        routes[items[item].val()].push_back(stop);
      }
    }
    return routes;
  }

  /// From what is sure to be on each vehicle to what may be.
  void bound_loads(Probe& probe, int dimension, const std::vector<int>& vehicle_at,
                   const auto& domain_of) const {
    const Resource& resource = packing_.resources[dimension];
    for (int seat = 0; seat < root_->vehicles(); ++seat) {
      const int vehicle = vehicle_at[seat];
      if (root_->load[dimension][seat] == nowhere) continue;
      const Load kept = vehicle == nowhere || resource.taken.empty() ? 0 : resource.taken[vehicle];
      Load least = kept;
      Load most = kept;
      for (int item = 0; item < std::ssize(resource.weights); ++item) {
        if (!domain_of(item).in(vehicle)) continue;
        most += resource.weights[item];
        least += domain_of(item).assigned() ? resource.weights[item] : 0;
      }
      if (vehicle != nowhere) most = std::min(most, kept + resource.room(vehicle));
      probe.restrict(root_->load[dimension][seat], root_->load_value(least, dimension, seat),
                     root_->load_value(most, dimension, seat));
    }
  }

  [[nodiscard]] std::vector<int> open_stops(const Probe& side, const PartialPacking& node) const {
    std::vector<int> open;
    std::ranges::copy_if(root_->watched, std::back_inserter(open), [&](int stop) {
      return packing_.item_of[stop] != nowhere && !node.domain(packing_.item_of[stop]).assigned() &&
             !side.variable(root_->vehicle_of[stop]).assigned();
    });
    return open;
  }

  [[nodiscard]] std::optional<Placement> first_placed(const Probe& side, const PartialPacking& node,
                                                      const std::vector<int>& open) const {
    for (const int stop : open) {
      const Gecode::IntVar seat = side.variable(root_->vehicle_of[stop]);
      if (!seat.assigned()) continue;
      const auto vehicle = static_cast<int>(
          std::ranges::find(seats_, seat.val() - root_->first_vehicle) - seats_.begin());
      if (node.domain(packing_.item_of[stop]).in(vehicle))
        return Placement{packing_.item_of[stop], vehicle};
    }
    return std::nullopt;
  }

  const Packing& packing_;
  std::shared_ptr<const SideRoot> root_;
  Statistics& statistics_;
  std::vector<int> seats_;  ///< By the packing's vehicle.
};

/// It keeps nothing between runs, and each is dear, so it runs after the other propagators.
class SidePropagator : public Gecode::NaryPropagator<IntView, Gecode::Int::PC_INT_DOM> {
 public:
  SidePropagator(Gecode::Space& home, Gecode::ViewArray<IntView>& items,
                 std::shared_ptr<const Bridge> bridge)
      : NaryPropagator(home, items), bridge_(std::move(bridge)) {
    home.notice(*this, Gecode::AP_DISPOSE);
    IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
  }
  SidePropagator(Gecode::Space& home, SidePropagator& other)
      : NaryPropagator(home, other), bridge_(other.bridge_) {}
  Gecode::Actor* copy(Gecode::Space& home) override {
    return new (home) SidePropagator(home, *this);
  }

  size_t dispose(Gecode::Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    bridge_.reset();  // Gecode runs no destructors.
    NaryPropagator::dispose(home);
    return sizeof(*this);
  }

  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space&,
                                      const Gecode::ModEventDelta&) const override {
    return Gecode::PropCost::cubic(Gecode::PropCost::HI, 1000);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    return bridge_->prune(home, x);
  }

 private:
  std::shared_ptr<const Bridge> bridge_;
};

}  // namespace

void post_side_propagator(Formulation& formulation, SideQuery& query) {
  AllocationSpace& space = formulation.space();
  std::shared_ptr<const SideRoot> root = query.root_for(Bridge::kinds_of(space.packing));
  if (root && !root->space) space.fail();
  if (!root || space.failed()) return;
  Gecode::ViewArray<IntView> items(space, Gecode::IntVarArgs(space.vehicle_of));
  new (space) SidePropagator(
      space, items, std::make_shared<Bridge>(space.packing, std::move(root), query.statistics()));
}

Heuristic as_annotated(const Packing& packing, SideQuery& query) {
  std::shared_ptr<const SideRoot> root = query.annotated_root_for(Bridge::kinds_of(packing));
  if (!root || !root->space) return best_fit;
  return [bridge = Bridge(packing, std::move(root), query.statistics())](
             const PartialPacking& node) { return bridge.advise(node); };
}

}  // namespace ruta::models
