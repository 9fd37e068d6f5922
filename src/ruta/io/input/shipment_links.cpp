#include "ruta/io/input/shipment_links.hpp"

#include <cmath>
#include <map>
#include <set>

#include "ruta/io/input/cells/times.hpp"

namespace ruta::io {
namespace {

struct StatedShipment {
  int pickup;
  int delivery;
  std::size_t line;
};

std::vector<StatedShipment> distinct_shipments(const std::vector<ShipmentLink>& links,
                                               const StopIds& ids, const Text& file,
                                               const std::vector<std::size_t>& lines) {
  std::vector<StatedShipment> shipments;
  std::set<std::pair<int, int>> seen;
  for (const auto& [stop, others, picks_up] : links) {
    for (const std::string_view id : split_list(others, ids.find(others) ? "" : ";|")) {
      const int other = ids.at({id, lines[stop]}, file);
      const auto [pickup, delivery] = picks_up ? std::pair(stop, other) : std::pair(other, stop);
      if (seen.emplace(pickup, delivery).second)
        shipments.push_back({pickup, delivery, lines[stop]});
    }
  }
  return shipments;
}

/// A shared place may state the sum of its shipments, and otherwise nothing.
void clear_shared_demand(Stop& place, const std::vector<double>& total, const Text& file,
                         std::size_t line) {
  for (std::size_t dimension = 0; dimension < place.demand.size(); ++dimension) {
    const double stated = std::abs(std::exchange(place.demand[dimension], 0));
    if (stated == 0 || std::abs(stated - total[dimension]) <= 1e-9 * stated) continue;
    file.fail(line, "{} has a demand of {}, but its shipments come to {}; leave it empty",
              in_quotes(place.id), stated, total[dimension]);
  }
}

}  // namespace

std::vector<bool> link_shipments(Problem& problem, const std::vector<ShipmentLink>& links,
                                 const StopIds& ids, const Text& file,
                                 const std::vector<std::size_t>& lines) {
  const std::vector<StatedShipment> shipments = distinct_shipments(links, ids, file, lines);
  std::vector<int> uses(problem.stops.size());
  for (const StatedShipment& shipment : shipments) {
    ++uses[shipment.pickup];
    ++uses[shipment.delivery];
  }
  const auto is_shared = [&](int stop) { return uses[stop] > 1 || problem.stops[stop].is_depot; };
  std::map<int, std::vector<double>> totals;  // By shared place.
  for (const auto& [pickup, delivery, line] : shipments) {
    if (pickup == delivery || (!is_shared(pickup) && !is_shared(delivery))) {
      add_shipment(problem, pickup, delivery, file, line);
      continue;
    }
    if (is_shared(pickup) && is_shared(delivery)) {
      file.fail(line,
                "both {} and {} have several shipments, so neither gives this one's amount; give "
                "one end a row of its own",
                in_quotes(problem.stops[pickup].id), in_quotes(problem.stops[delivery].id));
    }
    std::vector<double>& own = problem.stops[is_shared(pickup) ? delivery : pickup].demand;
    std::vector<double>& total = totals[is_shared(pickup) ? pickup : delivery];
    total.resize(own.size());
    Shipment& shipment = problem.shipments.emplace_back(Shipment{pickup, delivery});
    for (std::size_t dimension = 0; dimension < own.size(); ++dimension) {
      shipment.amount.push_back(std::abs(std::exchange(own[dimension], 0)));
      total[dimension] += shipment.amount.back();
    }
  }
  for (const auto& [place, total] : totals)
    clear_shared_demand(problem.stops[place], total, file, lines[place]);
  return {uses.begin(), uses.end()};
}

}  // namespace ruta::io
