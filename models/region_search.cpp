#include "ruta/models/region_search.hpp"

#include <algorithm>

#include "ruta/models/formulation.hpp"

namespace ruta::models {
namespace {

/// The prices of a region's allocations, and the least so far.
class RegionPrices {
 public:
  explicit RegionPrices(const Region& region) : region_(region), kept_(region.routes) {
    for (Route& route : kept_)
      std::erase_if(route, [&](int stop) { return std::ranges::count(region.stops, stop) > 0; });
  }

  [[nodiscard]] const Routes& kept() const { return kept_; }

  /// With the items that are placed.
  [[nodiscard]] Route route_of(const AllocationSpace& space, int vehicle) const {
    Route route = kept_[vehicle];
    for (int item = 0; item < space.vehicle_of.size(); ++item) {
      if (space.vehicle_of[item].assigned() && space.vehicle_of[item].val() == vehicle)
        std::ranges::copy(space.packing.items[item].stops, std::back_inserter(route));
    }
    return route;
  }

  /// Whether the space may hold another allocation than the first that is cheaper than the best.
  [[nodiscard]] bool is_promising(const AllocationSpace& space) const {
    if (best_ < no_limit && price_of(space, false) >= best_) return false;
    const auto is_as_before = [&](int vehicle) {
      return std::ranges::is_permutation(route_of(space, vehicle), region_.routes[vehicle]);
    };
    return !space.vehicle_of.assigned() ||
           (!std::ranges::all_of(region_.vehicles, is_as_before) && price_of(space, true) < best_);
  }

  void note_best(const AllocationSpace& solution) { best_ = price_of(solution, true); }

 private:
  [[nodiscard]] Cost price_of(const AllocationSpace& space, bool is_final) const {
    Cost sum = 0;
    for (const int vehicle : region_.vehicles)
      sum = std::min(sum + region_.price(route_of(space, vehicle), is_final), no_limit - 1);
    return sum;
  }

  const Region& region_;
  Routes kept_;
  Cost best_ = no_limit;
};

/// Fails a space whose routes cost too much already.
class PriceBound : public Gecode::NaryPropagator<Gecode::Int::IntView, Gecode::Int::PC_INT_VAL> {
 public:
  PriceBound(Gecode::Space& home, Gecode::ViewArray<Gecode::Int::IntView>& items,
             const RegionPrices& prices)
      : NaryPropagator(home, items), prices_(prices) {}
  PriceBound(Gecode::Space& home, PriceBound& other)
      : NaryPropagator(home, other), prices_(other.prices_) {}
  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) PriceBound(home, *this); }

  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space&,
                                      const Gecode::ModEventDelta&) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, 1000);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    return prices_.is_promising(static_cast<AllocationSpace&>(home)) ? Gecode::ES_FIX
                                                                     : Gecode::ES_FAILED;
  }

 private:
  const RegionPrices& prices_;
};

}  // namespace

std::optional<Routes> search_region(const Region& region, const Requirements& requirements,
                                    const ModelOptions& options, const NamedBrancher& brancher,
                                    const Effort& effort, Statistics& statistics) {
  RegionPrices prices(region);
  Packing packing(requirements, prices.kept(), region.stops, region.kinds);
  packing.is_priced = true;
  if (packing.impossible || !fits_in_memory(packing, options)) return std::nullopt;
  AllocationSpace space(packing);
  Gecode::dom(space, space.vehicle_of, Gecode::IntSet(Gecode::IntArgs(region.vehicles)));
  Formulation formulation(space, options);
  if (space.failed()) return std::nullopt;
  Gecode::ViewArray<Gecode::Int::IntView> items(space, Gecode::IntVarArgs(space.vehicle_of));
  new (space) PriceBound(space, items, prices);
  brancher.post(formulation);
  const SearchResult result = search(space, options, effort, statistics,
                                     [&](const AllocationSpace& it) { prices.note_best(it); });
  if (!result.solution) return std::nullopt;
  Routes routes;
  for (int vehicle = 0; vehicle < packing.vehicles; ++vehicle)
    routes.push_back(prices.route_of(*result.solution, vehicle));
  return routes;
}

}  // namespace ruta::models
