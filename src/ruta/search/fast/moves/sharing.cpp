#include "ruta/search/fast/moves/sharing.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "ruta/problem/splitting.hpp"

namespace ruta {

std::optional<double> Sharing::place(double bound) {
  while (left_ > 0 && step(bound - added_)) {
  }
  if (left_ == 0 && added_ < bound) return added_;
  for (int node = order_; node != node_; node = network_.part(node).next) {
    plan_.remove(node);
    if (network_[node].partner != 0) plan_.remove(network_[node].partner);
  }
  if (network_.has_reloads()) remove_idle_reloads(plan_);
  return std::nullopt;
}

/// Places one part at least, or returns false.
bool Sharing::step(double bound) {
  const int nodes = free_nodes();
  const Load most = network_.part(order_).most_units;
  const Offer whole = cheapest_for(nodes == 1 ? left_ : std::min(left_, most), bound);
  const bool is_whole = whole.insertion.found() && whole.units == left_;
  offer_count_ = 0;
  best_cover_ = 0;
  best_value_ = is_whole ? whole.insertion.value : bound;
  if (nodes > 1 && best_value_ > 0 && !(reach_.hasty && is_whole)) list_offers(best_value_);
  if (left_ <= most) cover(0, left_, 0, 0, nodes);
  if (best_cover_ != 0) {
    take_cover();
    return true;
  }
  if (reach_.tops_up && is_whole && top_up(whole)) return true;
  // Of an order that no few places take, one part goes where a unit is cheapest.
  const Offer* best = whole.insertion.found() ? &whole : nullptr;
  const auto per_unit = [](const Offer& it) {
    return it.insertion.value / static_cast<double>(it.units);
  };
  for (const Offer& offer : std::span(offers_).first(is_whole ? 0 : offer_count_)) {
    if (left_ - offer.units <= (nodes - 1) * most &&
        (best == nullptr || per_unit(offer) < per_unit(*best)))
      best = &offer;
  }
  if (best != nullptr) take(best->insertion, best->units);
  return best != nullptr;
}

/// Before it opens a route, fills the room that saves most, at what a unit costs on a full vehicle.
/// That gains nothing at once, but it gathers the slack until a route can be spared.
bool Sharing::top_up(const Offer& whole) {
  if (plan_.is_used(whole.insertion.place.route) || whole.insertion.value <= 0) return false;
  constexpr double discount = 0.6;  // The room that is gathered may never be of use.
  const Load weight = std::max<Load>(1, network_.load_unit().of(network_.share(node_, 0, 1)));
  const double worth = discount * whole.insertion.value * static_cast<double>(weight) /
                       static_cast<double>(plan_.vehicle(whole.insertion.place.route).capacity);
  const Offer* best = nullptr;
  double most = 0;
  for (const Offer& offer : std::span(offers_).first(offer_count_)) {
    const double saving = worth * static_cast<double>(offer.units) - offer.insertion.value;
    if (saving > most && offer.units < left_ && plan_.is_used(offer.insertion.place.route))
      std::tie(best, most) = std::pair(&offer, saving);
  }
  if (best != nullptr) take(best->insertion, best->units);
  return best != nullptr;
}

void Sharing::set_units(Load units) {
  plan_.set_units(node_, units);
  if (network_[node_].partner != 0) plan_.set_units(network_[node_].partner, units);
}

Sharing::Offer Sharing::cheapest_for(Load units, double bound) {
  set_units(units);
  const Insertion insertion = reinsertion_.cheapest(node_, anchors_, reach_, bound);
  return {insertion.value < bound ? insertion : Insertion{}, units};
}

void Sharing::list_offers(double bound) {
  const Load largest = std::min(left_, network_.part(order_).most_units);
  const int stop = network_[order_].stop;
  // A smaller vehicle may take its fill.
  const std::span<const int> kinds = network_.kinds_near(order_, network_.kinds() > 1 ? 4 : 0);
  for (Load last = 0; const int kind : kinds) {
    const Load units = units_that_fit(network_.instance(), stop, kind);
    if (units > 0 && units < largest && std::exchange(last, units) != units)
      add_offer(cheapest_for(units, bound));
  }
  if (network_[order_].partner != 0) return;
  set_units(1);
  if (plan_.evaluator().cargo().empty()) overload_price_ = plan_.priced(0, plan_.demand(node_));
  seen_count_ = 0;
  for (const int near : network_.nearest(order_, reach_.neighbours)) {
    for (int part = near; part != 0; part = network_.may_split(part) ? network_.part(part).next : 0)
      look_at(plan_[part].route, bound);
  }
  for (const int route : plan_.touched()) look_at(route, bound);
  for (const int anchor : anchors_) look_at(plan_[anchor].route, bound);
  for (int route = 1; reach_.thorough && route < plan_.slots(); ++route) look_at(route, bound);
}

inline void Sharing::look_at(int route, double bound) {
  if (route == no_route || plan_.vehicle(route).room < plan_.demand(node_) ||
      seen_count_ == most_routes || !plan_.is_used(route) ||
      std::ranges::count(std::span(seen_routes_).first(seen_count_), route) > 0)
    return;
  seen_routes_[seen_count_++] = route;
  if (tools_.random.below(32) == 0) return;  // So that it does not always rebuild the same parts.
  PricedScan scan(plan_, node_, bound);
  scan.along(route);
  if (scan.best().found()) add_offer({scan.best(), room_at(scan.best().place)});
}

void Sharing::add_offer(const Offer& offer) {
  const double value = offer.insertion.value;
  if (!offer.insertion.found() || offer.units <= 0 ||
      (offer_count_ == most_offers && value >= offers_.back().insertion.value))
    return;
  offer_count_ = std::min(offer_count_ + 1, most_offers);
  int place = offer_count_ - 1;
  for (; place > 0 && offers_[place - 1].insertion.value > value; --place)
    offers_[place] = offers_[place - 1];
  offers_[place] = offer;
}

/// In units, of which the node has one.
Load Sharing::room_at(const Place& place) const {
  Load units = left_;
  const auto fit = [&](Load room, const auto& weight_of) {
    const Load all = weight_of(units);
    if (all > room)
      units = static_cast<Load>(
          static_cast<double>(units) * static_cast<double>(room) / static_cast<double>(all) + 1e-9);
    while (units > 0 && weight_of(units) > room) --units;
  };
  if (network_[node_].demand > 0)
    fit(plan_.vehicle(place.route).room,
        [&](Load count) { return network_.load_unit().of(network_.share(node_, 0, count)); });
  for (const Cargo& cargo : plan_.evaluator().cargo()) {
    const auto weight_of = [&](Load count) {
      return network_.share(node_, cargo.dimension(), count);
    };
    const Load room = cargo.room({plan_.kind(place.route), place.before, {&node_, 1}, place.after});
    fit(positive_part(room + weight_of(1)), weight_of);
  }
  return units;
}

/// Looks for the cheapest offers, from `first` on and of different routes, that hold what is
/// needed. Where only the first load counts, they may fall short at the price of an overload.
void Sharing::cover(int first, Load needed, double value, unsigned chosen,
                    int nodes) {  // NOLINT(misc-no-recursion)
  for (int index = first; index < offer_count_ && nodes > 0; ++index) {
    const auto& [insertion, units] = offers_[index];
    const double with = value + insertion.value;
    if (with >= best_value_) return;
    bool is_taken = !plan_.is_used(insertion.place.route);
    for (int other = 0; other < index; ++other)
      is_taken = is_taken || ((chosen >> other & 1) != 0 &&
                              offers_[other].insertion.place.route == insertion.place.route);
    if (is_taken) continue;
    const double total =
        with + overload_price_ * static_cast<double>(positive_part(needed - units));
    if (total < best_value_)
      std::tie(best_value_, best_cover_) = std::pair(total, chosen | 1U << index);
    if (units < needed) cover(index + 1, needed - units, with, chosen | 1U << index, nodes - 1);
  }
}

/// In a random order, since the last keeps any room that is left over.
void Sharing::take_cover() {
  const double after = added_ + best_value_;
  int count = 0;
  for (int index = 0; index < offer_count_; ++index) {
    if ((best_cover_ >> index & 1) != 0) offers_[count++] = offers_[index];
  }
  std::swap(offers_[tools_.random.below(count)], offers_[count - 1]);
  for (int index = 0; index < count && left_ > 0; ++index)
    take(offers_[index].insertion,
         index + 1 == count ? left_ : std::min(left_, offers_[index].units));
  added_ = after;
}

int Sharing::free_nodes() const {
  int count = 0;
  for (int node = node_; node != 0; node = network_.part(node).next) ++count;
  return count;
}

void Sharing::take(const Insertion& insertion, Load units) {
  set_units(units);
  insert(plan_, node_, insertion);
  added_ += insertion.value;
  left_ -= units;
  node_ = network_.part(node_).next;
}

}  // namespace ruta
