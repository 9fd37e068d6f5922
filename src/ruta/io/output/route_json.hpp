#pragma once

#include <cmath>

#include "ruta/io/json.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/splitting.hpp"

// How .json and .geojson both describe routes and visits.
namespace ruta::io {

/// Whole values without ".0", and others without the noise of binary sums.
inline Json json_number(double value) {
  if (std::abs(value) < 0x1p53 && value == std::floor(value)) {
    return static_cast<std::int64_t>(value);
  }
  return std::abs(value) < 1e6 ? std::round(value * 1e9) / 1e9 : value;
}

inline Json json_numbers(const std::vector<double>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(json_number(value));
  return list;
}

inline Json cost_parts_json(const Instance& instance, const Record& record) {
  Json json;
  for (const CostPart& part : parts_of_cost(instance, record))
    json[part.key] = json_number(part.cost);
  return json;
}

inline Json route_json(const Instance& instance, const Record& record, int index) {
  const Route& route = record.routes[index];
  const RouteAmounts& amounts = amounts_on(record.amounts, index);
  const std::vector<double> loads = peak_load(instance, route, amounts);
  const RouteTotals totals = route_totals(instance, route, index);
  Json stops = Json::array();
  for (const int stop : route) stops.push_back(instance.id(stop));
  Json json{{"number", index + 1},
            {"vehicle", instance.fleet().id(index)},
            {"stops", std::move(stops)},
            {"load", json_number(loads.empty() ? 0 : loads.front())},
            {"loads", json_numbers(loads)},
            {"length", json_number(totals.length)},
            {"duration", json_number(totals.duration)},
            {"cost", json_number(totals.cost)},
            {"order_proved_optimal", is_proved(record, index)}};
  for (const Detail& it : details_of(instance, index)) json["vehicle_details"][it.name] = it.text;
  if (instance.fleet()[index].terms.overtime_after) json["overtime"] = json_number(totals.overtime);
  for (std::size_t place = 0; instance.has_splits() && place < route.size(); ++place)
    json["amounts"].push_back(
        json_numbers(amounts.empty() ? order_of(instance, route[place]) : amounts[place]));
  return json;
}

/// The columns of the stop's row that only ride along, by their names.
inline void add_details(Json& json, const Instance& instance, int stop) {
  const Problem& problem = instance.problem();
  for (std::size_t index = 0; index < problem.stops[stop].details.size(); ++index) {
    const std::string& text = problem.stops[stop].details[index];
    if (!text.empty() && index < problem.detail_names.size())
      json["details"][problem.detail_names[index]] = text;
  }
}

inline Json visit_json(const Instance& instance, const Visit& visit, bool timed) {
  Json json{{"id", instance.id(visit.stop)},
            {"distance", json_number(visit.distance)},
            {"on_board", json_numbers(visit.load)}};
  if (timed) {
    json["arrival"] = json_number(visit.arrival);
    json["wait"] = json_number(visit.wait);
    json["begins"] = json_number(visit.begins);
    json["late"] = json_number(visit.late);
    json["departure"] = json_number(visit.departure);
  }
  if (visit.ride) json["ride"] = json_number(*visit.ride);
  if (!visit.amount.empty()) json["amount"] = json_numbers(visit.amount);
  if (is_done(instance, visit)) json["done"] = true;
  if (is_aboard(instance, visit.stop)) json["aboard"] = true;
  for (const TakenBreak& it : visit.breaks) {
    json[is_after(it, visit) ? "breaks_after" : "breaks"].push_back(
        {{"begins", json_number(it.begins)}, {"ends", json_number(it.ends)}});
  }
  add_details(json, instance, visit.stop);
  return json;
}

}  // namespace ruta::io
