#include "ruta/models/placement_brancher.hpp"

#include <algorithm>
#include <gecode/int/branch.hh>
#include <memory>

namespace ruta::models {
namespace {

/// Bounds the memory of a choice when very many items weigh the same.
constexpr std::size_t most_twins = 64;

/// Plain data, as it is replayed in other clones. The placement is the first item on the first
/// vehicle; its refutation keeps all of the items off all of the vehicles.
class PlacementChoice : public Gecode::Choice {
 public:
  PlacementChoice(const Gecode::Brancher& brancher, unsigned alternatives, std::vector<int> twins,
                  std::vector<int> peers)
      : Choice(brancher, alternatives), items(std::move(twins)), vehicles(std::move(peers)) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << alternatives();
    for (const std::vector<int>* list : {&items, &vehicles}) {
      archive << static_cast<int>(list->size());
      for (const int value : *list) archive << value;
    }
  }

  static std::vector<int> read_list(Gecode::Archive& archive) {
    std::vector<int> list(archive.get());
    for (int& value : list) archive >> value;
    return list;
  }

  std::vector<int> items;
  std::vector<int> vehicles;
};

/// Whether weight is all that tells items apart.
bool is_plain_bin_packing(const Packing& packing) {
  return packing.resources.size() == 1 && packing.resources[0].condition->covers_everyone() &&
         !packing.requirements.has_plugin_constraints && !packing.requirements.has_skills &&
         !packing.most_used && !packing.is_priced;
}

std::vector<int> twins_of(int item, const PartialPacking& node) {
  std::vector<int> twins{item};
  if (!is_plain_bin_packing(node.packing())) return twins;
  const std::vector<Load>& weights = node.packing().resources[0].weights;
  for (int other = 0; other < std::ssize(weights) && twins.size() < most_twins; ++other) {
    if (other != item && weights[other] == weights[item] && !node.domain(other).assigned()) {
      twins.push_back(other);
    }
  }
  return twins;
}

std::vector<int> peers_of(int vehicle, const PartialPacking& node) {
  std::vector<int> peers{vehicle};
  for (int other = 0; other < node.packing().vehicles; ++other) {
    if (other != vehicle && node.interchangeable(vehicle, other)) peers.push_back(other);
  }
  return peers;
}

/// Such a placement needs no alternative: whatever else filled that room could swap with the item.
bool fills_exactly(Placement placement, const PartialPacking& node) {
  return is_plain_bin_packing(node.packing()) &&
         node.packing().resources[0].weights[placement.item] == node.room(0, placement.vehicle);
}

class PlacementBrancher : public Gecode::Brancher {
 public:
  PlacementBrancher(Gecode::Home home, Heuristic heuristic)
      : Brancher(home), heuristic_(std::make_shared<const Heuristic>(std::move(heuristic))) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }

  PlacementBrancher(Gecode::Space& home, PlacementBrancher& other)
      : Brancher(home, other), heuristic_(other.heuristic_) {}

  Gecode::Actor* copy(Gecode::Space& home) override {
    return new (home) PlacementBrancher(home, *this);
  }

  size_t dispose(Gecode::Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    heuristic_.reset();  // Gecode runs no destructors.
    Brancher::dispose(home);
    return sizeof(*this);
  }

  [[nodiscard]] bool status(const Gecode::Space& home) const override {
    return !static_cast<const AllocationSpace&>(home).vehicle_of.assigned();
  }

  const Gecode::Choice* choice(Gecode::Space& home) override {
    const PartialPacking node(static_cast<const AllocationSpace&>(home));
    const Placement placement = (*heuristic_)(node);
    return new PlacementChoice(*this, fills_exactly(placement, node) ? 1 : 2,
                               twins_of(placement.item, node), peers_of(placement.vehicle, node));
  }

  const Gecode::Choice* choice(const Gecode::Space&, Gecode::Archive& archive) override {
    const unsigned alternatives = archive.get();
    std::vector<int> items = PlacementChoice::read_list(archive);
    return new PlacementChoice(*this, alternatives, std::move(items),
                               PlacementChoice::read_list(archive));
  }

  Gecode::ExecStatus commit(Gecode::Space& home, const Gecode::Choice& made,
                            unsigned alternative) override {
    const auto& choice = static_cast<const PlacementChoice&>(made);
    const auto view = [&](int item) {
      return Gecode::Int::IntView(static_cast<AllocationSpace&>(home).vehicle_of[item]);
    };
    if (alternative == 0) {
      GECODE_ME_CHECK(view(choice.items.front()).eq(home, choice.vehicles.front()));
      return Gecode::ES_OK;
    }
    for (const int item : choice.items) {
      for (const int vehicle : choice.vehicles) GECODE_ME_CHECK(view(item).nq(home, vehicle));
    }
    return Gecode::ES_OK;
  }

  Gecode::NGL* ngl(Gecode::Space& home, const Gecode::Choice& made,
                   unsigned alternative) const override {
    const auto& choice = static_cast<const PlacementChoice&>(made);
    if (alternative > 0) return nullptr;
    const Gecode::Int::IntView item(
        static_cast<AllocationSpace&>(home).vehicle_of[choice.items.front()]);
    return new (home)
        Gecode::Int::Branch::EqNGL<Gecode::Int::IntView>(home, item, choice.vehicles.front());
  }

  void print(const Gecode::Space& home, const Gecode::Choice& made, unsigned alternative,
             std::ostream& out) const override {
    const auto& choice = static_cast<const PlacementChoice&>(made);
    const Packing& packing = static_cast<const AllocationSpace&>(home).packing;
    out << "stop "
        << packing.requirements.instance.id(packing.items[choice.items.front()].stops.front())
        << (alternative == 0 ? " on " : " not on ") << choice.vehicles.front();
  }

 private:
  std::shared_ptr<const Heuristic> heuristic_;
};

}  // namespace

PartialPacking::PartialPacking(const AllocationSpace& space)
    : space_(space), used_(space.packing.vehicles) {
  room_.reserve(packing().resources.size() * used_.size());
  for (const Resource& resource : packing().resources) {
    const std::size_t first = room_.size();
    for (int v = 0; v < packing().vehicles; ++v) room_.push_back(resource.room(v));
    for (int i = 0; i < std::ssize(resource.items); ++i) {
      const Gecode::IntVar vehicle = domain(resource.items[i]);
      if (vehicle.assigned()) room_[first + vehicle.val()] -= resource.weights[i];
    }
  }
  for (const Gecode::IntVar& vehicle : space.vehicle_of) {
    if (vehicle.assigned()) used_[vehicle.val()] = true;
  }
  if (!packing().requirements.has_plugin_constraints) return;
  for (const int vehicle : packing().kept_on) {
    if (vehicle != nowhere) used_[vehicle] = true;
  }
}

int PartialPacking::first_open(std::span<const int> order) const {
  return *std::ranges::find_if(order, [&](int item) { return !domain(item).assigned(); });
}

double PartialPacking::slack(int vehicle) const {
  double slack = 0;
  for (int r = 0; r < std::ssize(packing().resources); ++r) {
    const Condition& condition = *packing().resources[r].condition;
    if (!condition.covers_everyone()) break;
    slack += static_cast<double>(room(r, vehicle)) /
             static_cast<double>(std::max<Load>(condition.limit, 1));
  }
  return slack;
}

bool PartialPacking::interchangeable(int one, int other) const {
  if (packing().kind_of(one) != packing().kind_of(other)) return false;
  if (packing().is_priced) return false;
  if (packing().most_used && unused(one) != unused(other)) return false;
  if (packing().requirements.has_plugin_constraints) return unused(one) && unused(other);
  for (int r = 0; r < std::ssize(packing().resources); ++r) {
    if (room(r, one) != room(r, other)) return false;
  }
  return true;
}

void branch_on_placements(AllocationSpace& space, Heuristic heuristic) {
  if (!space.failed()) new (space) PlacementBrancher(space, std::move(heuristic));
}

}  // namespace ruta::models
