#include "ruta/search/fast/graft.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>

namespace ruta {
namespace {

constexpr int scions_screened = 8;
constexpr int most_routes_grafted = 15;
constexpr std::size_t most_scions_remembered = 200'000;

}  // namespace

std::vector<int> Grafter::graft(const Routes& donor, double price) {
  const std::optional<Scion> best = choose_scion(donor, price);
  if (!best) return {};

  if (used_.size() >= most_scions_remembered) used_.clear();
  used_.insert(best->signature());
  if (!attach(*best, donor, price, any_distance)) {
    plan_.undo();
    return {};
  }
  std::vector<int> nodes = seam();
  plan_.commit();
  return nodes;
}

std::optional<Scion> Grafter::choose_scion(const Routes& donor, double price) {
  const Network& network = bench_.network;
  Random& random = bench_.worker.random();
  const int most = std::clamp(static_cast<int>(donor.size()) * 2 / 3, 1, most_routes_grafted);
  const double leg = static_cast<double>(plan_.length()) / network.size();
  int wanted = bench_.worker.uses(Lever::screening) ? scions_screened : 1;
  Scion scion(network, plan_, donor);
  std::optional<Scion> best;
  double least = any_distance;
  saw_new_scion_ = false;
  for (int draw = 0; draw < 3 * scions_screened && wanted > 0; ++draw) {
    const int node = 1 + random.below(network.size() - 1);
    if (!scion.grow(node, 1 + random.below(most), random)) continue;
    if (used_.contains(scion.signature())) continue;
    if (bench_.worker.run().expired()) break;
    saw_new_scion_ = true;
    --wanted;
    // A larger scion has a longer seam, of whose cost annealing wins more back.
    const double credit = leg * std::sqrt(scion.routes().size());
    if (attach(scion, donor, price, least + credit)) {
      least = plan_.value(price) - credit;
      best.emplace(scion);
    }
    plan_.undo();
  }
  return best;
}

/// False, perhaps early, unless length + price * excess stays below `limit`.
bool Grafter::attach(const Scion& scion, const Routes& donor, double price, double limit) {
  make_way(scion);
  if (plan_.used() + std::ssize(scion.routes()) > plan_.fleet()) return false;
  first_grafted_version_ = 0;
  for (const int route : scion.routes()) {
    const int trip = plan_.first_empty();
    plan_.replace(trip, donor[route]);
    last_grafted_version_ = plan_.version(trip);
    if (first_grafted_version_ == 0) first_grafted_version_ = last_grafted_version_;
  }
  return bench_.reinserter->place_all(orphans_, price, limit);
}

/// Takes the scion's nodes off their trips. About as many trips are dissolved as the scion has
/// routes, those that lose most first, and what is left of them becomes orphans.
void Grafter::make_way(const Scion& scion) {
  std::vector<std::pair<double, int>> by_share_left;
  for (const int trip : scion.trips()) {
    by_share_left.emplace_back(1 - static_cast<double>(scion.taken(trip)) / plan_[trip].stops(),
                               trip);
  }
  std::ranges::sort(by_share_left);

  orphans_.clear();
  const auto grafted = static_cast<int>(scion.routes().size());
  int done = 0;
  Route rest;
  for (const auto& [left, trip] : by_share_left) {
    const bool crowded = plan_.used() + grafted > plan_.fleet();
    const bool dissolved = crowded || left < (done++ < grafted ? 0.8 : 0.2);
    rest.clear();
    for (const Leg& leg : std::span(plan_[trip].legs).first(plan_[trip].stops())) {
      if (!scion.has(leg.node)) rest.push_back(leg.node);
    }
    plan_.replace(trip, rest);
    if (dissolved && !rest.empty()) plan_.remove(trip, 0, plan_[trip].stops(), orphans_);
  }
}

/// Where the scion fits exactly there is no seam, and its own nodes stand in.
std::vector<int> Grafter::seam() const {
  std::vector<int> mended;
  std::vector<int> intact;
  for (const int trip : plan_.touched()) {
    const std::uint64_t version = plan_.version(trip);
    const bool is_intact = first_grafted_version_ <= version && version <= last_grafted_version_;
    std::ranges::copy(plan_.nodes(trip), std::back_inserter(is_intact ? intact : mended));
  }
  return mended.empty() ? intact : mended;
}

}  // namespace ruta
