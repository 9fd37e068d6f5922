#include "ruta/models/proof_space.hpp"

#include <exception>
#include <gecode/search.hh>
#include <numeric>

#include "ruta/models/formulation.hpp"
#include "ruta/models/placement_brancher.hpp"

namespace ruta::models {
namespace {

/// What ends the search early. No exception may pass through Gecode.
struct Ending : Gecode::Search::Stop {
  std::exception_ptr thrown;
  bool is_stuck = false;

  bool stop(const Gecode::Search::Statistics&, const Gecode::Search::Options&) override {
    return thrown || is_stuck;
  }

  /// Returns false if the work throws.
  bool guard(const auto& work) {
    try {
      return work();
    } catch (...) {
      thrown = std::current_exception();
      return false;
    }
  }
};

/// Puts the item on the vehicle, or keeps it off that and off any unused one like it.
void decide(AllocationSpace& space, Placement placement, const std::vector<int>& peers,
            bool is_placed) {
  const Gecode::IntVar vehicle = space.vehicle_of[placement.item];
  if (is_placed) Gecode::rel(space, vehicle, Gecode::IRT_EQ, placement.vehicle);
  for (const int peer : is_placed ? std::vector<int>{} : peers)
    Gecode::rel(space, vehicle, Gecode::IRT_NQ, peer);
}

/// The first placement that the space's brancher would try.
///
/// A brancher need only keep some allocation, and may cut off the cheapest. So it works in a space
/// of its own, and the proof takes no more from it than this advice.
std::optional<Placement> first_advice(AllocationSpace& adviser) {
  if (adviser.status() != Gecode::SS_BRANCH) return std::nullopt;
  const std::unique_ptr<const Gecode::Choice> choice(adviser.choice());
  const std::unique_ptr<AllocationSpace> after = adviser.duplicate();
  after->commit(*choice, 0);
  for (const bool propagates : {false, true}) {
    if (propagates ? after->status() == Gecode::SS_FAILED : after->failed()) break;
    for (int item = 0; item < adviser.vehicle_of.size(); ++item) {
      const Gecode::IntVar now = after->vehicle_of[item];
      if (now.size() < adviser.vehicle_of[item].size() && (now.assigned() || !propagates))
        return Placement{item, now.min()};
    }
  }
  return std::nullopt;
}

/// Finds by bisection the loads for which propagation fails on an unused vehicle. That rules out
/// routes by the thousand which the search would otherwise refuse one by one.
VehicleChoices::LoadRange shave_load(const AllocationSpace& space, int vehicle,
                                     const ModelOptions& options) {
  Load unit = 1;
  const auto is_possible = [&](Load least, Load most) {
    AllocationSpace probe(space.packing);
    const Formulation formulation(probe, options);
    unit = formulation.loads(0).exact ? formulation.loads(0).unit : 0;
    Gecode::dom(probe, probe.vehicle_of, space.vehicle_of);
    Gecode::dom(probe, formulation.loads(0).by_vehicle[vehicle], static_cast<int>(least),
                static_cast<int>(most));
    return probe.status() != Gecode::SS_FAILED;
  };
  const bool is_usable = is_possible(1, largest_total);
  if (unit == 0) return {};
  if (!is_usable) return {1, 0};
  const Load full = std::min(space.packing.resources[0].room(vehicle) / unit, largest_total) + 1;
  const auto first_with = [full](const auto& holds) {
    Load low = 1;
    for (Load high = full; low < high;) {
      const Load middle = std::midpoint(low, high);
      holds(middle) ? high = middle : low = middle + 1;
    }
    return low;
  };
  return {unit * first_with([&](Load load) { return is_possible(1, load); }),
          unit * (first_with([&](Load load) { return !is_possible(load, largest_total); }) - 1)};
}

class ProofSpace : public AllocationSpace {
 public:
  ProofSpace(const Packing& items, const ModelOptions& options, std::shared_ptr<ProofNode> root,
             Ending& end)
      : AllocationSpace(items),
        depth(*this, 0, Gecode::Int::Limits::max),
        node(std::move(root)),
        ending(end),
        options_(options) {}
  ProofSpace(ProofSpace& other)
      : AllocationSpace(other),
        node(other.node),
        adviser(other.adviser),
        ending(other.ending),
        options_(other.options_),
        loads_(other.loads_) {
    depth.update(*this, other.depth);
  }
  Gecode::Space* copy() override { return new ProofSpace(*this); }

  /// False if no plan of interest is left here.
  bool bound() {
    if (!loads_) loads_ = load_range();
    const VehicleChoices left = choices();
    if (!node->tighten(&left)) return false;
    if (takes_advice()) return true;
    const ProofNode::Prospect prospect = node->prepare_split();
    ending.is_stuck = ending.is_stuck || prospect == ProofNode::Prospect::stuck;
    return prospect == ProofNode::Prospect::split;
  }

  [[nodiscard]] bool takes_advice() const {
    return adviser && node->knows_all_routes() && !vehicle_of.assigned();
  }

  [[nodiscard]] Placement advice() const {
    const std::optional<Placement> first = first_advice(*adviser);
    if (first && !vehicle_of[first->item].assigned() && vehicle_of[first->item].in(first->vehicle))
      return *first;
    const int item = PartialPacking(*this).first_open(packing.largest_first);
    return {item, vehicle_of[item].min()};
  }

  /// By a placement, or else by the node's own split.
  void descend(std::optional<Placement> placement, bool is_first) {
    node = node->part(is_first ? std::min(node->elsewhere(), node->bound()) : node->elsewhere());
    if (is_first) loads_.reset();
    Gecode::rel(*this, depth, Gecode::IRT_GR, depth.min());
    if (adviser && adviser->status() != Gecode::SS_FAILED) adviser = adviser->duplicate();
    if (!placement) {
      post(node->follow_split(is_first));
      return;
    }
    const bool is_unused = PartialPacking(*this).unused(placement->vehicle);
    const std::vector<int> peers = is_unused ? unused_of_kind(packing.kind_of(placement->vehicle))
                                             : std::vector{placement->vehicle};
    decide(*this, *placement, peers, is_first);
    if (!adviser->failed()) decide(*adviser, *placement, peers, is_first);
  }

  Gecode::IntVar depth;  ///< It rises with each choice, which wakes the bound.
  std::shared_ptr<ProofNode> node;
  std::shared_ptr<AllocationSpace> adviser;
  Ending& ending;

 private:
  [[nodiscard]] VehicleChoices choices() const {
    std::vector<VehicleChoices::Vehicles> domains(packing.item_of.size());
    for (int item = 0; item < vehicle_of.size(); ++item) {
      for (Gecode::IntVarValues vehicle(vehicle_of[item]); vehicle(); ++vehicle) {
        for (const int stop : packing.items[item].stops) domains[stop].set(vehicle.val());
      }
    }
    return VehicleChoices(
        packing.requirements.instance, std::move(domains),
        packing.kinds.empty() ? std::vector<int>(packing.vehicles) : packing.kinds,
        loads_.value_or(VehicleChoices::LoadRange{}));
  }

  [[nodiscard]] VehicleChoices::LoadRange load_range() const {
    const Requirements& requirements = packing.requirements;
    if (!requirements.has_plugin_constraints || requirements.has_mixed_fleet() ||
        requirements.instance.dimensions() == 0)
      return {};
    // Unused vehicles are alike, but for the last, which a limit on routes may have emptied.
    const std::vector<int> unused = unused_of_kind(0);
    return unused.empty() ? VehicleChoices::LoadRange{}
                          : shave_load(*this, unused.front(), options_);
  }

  [[nodiscard]] std::vector<int> unused_of_kind(int kind) const {
    const PartialPacking partial(*this);
    std::vector<int> vehicles;
    for (int vehicle = 0; vehicle < packing.vehicles; ++vehicle) {
      if (partial.unused(vehicle) && packing.kind_of(vehicle) == kind) vehicles.push_back(vehicle);
    }
    return vehicles;
  }

  /// Vehicles of one kind are alike, so those in use may be taken for the first.
  void post(const ProofNode::Consequence& consequence) {
    if (adviser && node->knows_all_routes()) return;
    if (consequence.most_routes && packing.kinds.empty()) {
      Gecode::rel(*this, vehicle_of, Gecode::IRT_LE, *consequence.most_routes);
      if (adviser && !adviser->failed())
        Gecode::rel(*adviser, adviser->vehicle_of, Gecode::IRT_LE, *consequence.most_routes);
    }
    if (!consequence.route.empty()) place_alone(consequence.route, consequence.kind);
  }

  void place_alone(const Route& stops, int kind) {
    std::vector<bool> rides(vehicle_of.size());
    std::vector<int> vehicles = unused_of_kind(kind);
    for (const int stop : stops) {
      const Gecode::IntVar own = vehicle_of[packing.item_of[stop]];
      rides[packing.item_of[stop]] = true;
      if (own.assigned()) vehicles = {own.val()};
    }
    if (vehicles.empty()) return fail();
    for (int item = 0; item < vehicle_of.size(); ++item)
      Gecode::rel(*this, vehicle_of[item], rides[item] ? Gecode::IRT_EQ : Gecode::IRT_NQ,
                  vehicles.front());
  }

  const ModelOptions& options_;
  std::optional<VehicleChoices::LoadRange> loads_;
};

/// Fails a space whose plans all cost too much. It runs last, on what the other propagators leave.
class LowerBound : public Gecode::NaryPropagator<Gecode::Int::IntView, Gecode::Int::PC_INT_DOM> {
 public:
  LowerBound(ProofSpace& home, Gecode::ViewArray<Gecode::Int::IntView>& views)
      : NaryPropagator(home, views) {
    Gecode::Int::IntView::schedule(home, *this, Gecode::Int::ME_INT_DOM);
  }
  LowerBound(Gecode::Space& home, LowerBound& other) : NaryPropagator(home, other) {}
  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) LowerBound(home, *this); }

  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space&,
                                      const Gecode::ModEventDelta&) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, 1000);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    auto& space = static_cast<ProofSpace&>(home);
    return space.ending.guard([&] { return space.bound(); }) ? Gecode::ES_FIX : Gecode::ES_FAILED;
  }
};

/// A space is never solved: a better plan is handed over, and the bound then fails it.
class ProofBrancher : public Gecode::Brancher {
 public:
  explicit ProofBrancher(Gecode::Space& home) : Brancher(home) {}
  ProofBrancher(Gecode::Space& home, ProofBrancher& other) : Brancher(home, other) {}
  Gecode::Actor* copy(Gecode::Space& home) override {
    return new (home) ProofBrancher(home, *this);
  }
  [[nodiscard]] bool status(const Gecode::Space&) const override { return true; }

  const Gecode::Choice* choice(Gecode::Space& home) override {
    const auto& space = static_cast<const ProofSpace&>(home);
    return new Fork(*this, space.takes_advice() ? std::optional(space.advice()) : std::nullopt);
  }
  const Gecode::Choice* choice(const Gecode::Space&, Gecode::Archive&) override {
    throw std::logic_error("a proof's choices are never archived");
  }

  Gecode::ExecStatus commit(Gecode::Space& home, const Gecode::Choice& made,
                            unsigned alternative) override {
    static_cast<ProofSpace&>(home).descend(static_cast<const Fork&>(made).placement,
                                           alternative == 0);
    return home.failed() ? Gecode::ES_FAILED : Gecode::ES_OK;
  }

 private:
  struct Fork : Gecode::Choice {
    Fork(const Brancher& brancher, std::optional<Placement> advised)
        : Choice(brancher, 2), placement(advised) {}
    std::optional<Placement> placement;
  };
};

/// Every customer, with all the vehicles that a plan might use; or nothing, if R would not serve.
Packing packing_for_proof(const Requirements& requirements, int most_routes,
                          const ModelOptions& options) {
  const Instance& instance = requirements.instance;
  Packing packing(requirements, most_routes);
  if (requirements.has_mixed_fleet()) {
    std::vector<int> kinds;
    for (int kind = 0; const Fleet::Kind& it : instance.fleet().kinds())
      kinds.insert(kinds.end(), std::min(it.count, most_routes), kind++);
    packing.set_kinds(std::move(kinds));
  }
  const bool is_wanted = requirements.has_plugin_constraints || options.brancher_steers_proofs;
  if (!is_wanted || requirements.customers != instance.customers() || instance.has_reloads() ||
      packing.vehicles > VehicleChoices::most_vehicles ||
      instance.size() > VehicleChoices::most_vehicles || !fits_in_memory(packing, options))
    packing.items.clear();
  return packing;
}

}  // namespace

bool search_for_proof(std::unique_ptr<ProofNode> root, const Requirements& requirements,
                      int most_routes, const ModelOptions& options, const NamedBrancher& brancher,
                      Statistics& statistics) {
  const Packing packing = packing_for_proof(requirements, most_routes, options);
  if (packing.items.empty()) return search_best_first(std::move(root), statistics);
  Ending ending;
  ProofSpace space(packing, options, std::move(root), ending);
  const Formulation of_plans(space, options);
  if (options.brancher_steers_proofs) {
    space.adviser = std::make_shared<AllocationSpace>(packing);
    Formulation formulation(*space.adviser, options);
    brancher.post(formulation);
  }
  Gecode::ViewArray<Gecode::Int::IntView> views(space, Gecode::IntVarArgs(space.vehicle_of)
                                                           << space.depth);
  if (!space.failed()) {
    new (space) LowerBound(space, views);
    new (space) ProofBrancher(space);
  }
  Gecode::Search::Options limits;
  limits.stop = &ending;
  limits.c_d = 1;  // A node's bound is far too dear to compute again.
  Gecode::DFS<ProofSpace> engine(&space, limits);
  const std::unique_ptr<ProofSpace> never(engine.next());
  const Gecode::Search::Statistics work = engine.statistics();
  statistics.proof_nodes += std::max<std::int64_t>(1, static_cast<std::int64_t>(work.node));
  add_work(statistics, work);
  if (ending.thrown) std::rethrow_exception(ending.thrown);
  return !ending.is_stuck;
}

}  // namespace ruta::models
