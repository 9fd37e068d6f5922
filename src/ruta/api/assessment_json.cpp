#include "ruta/api/assessment.hpp"
#include "ruta/io/output/route_json.hpp"

namespace ruta::api {
namespace {

using io::Json;

Json faults_json(const Instance& instance, const std::vector<Fault>& faults) {
  Json list = Json::array();
  for (const Fault& fault : faults) {
    Json& json = list.emplace_back(Json{{"code", fault.code}, {"message", fault.message}});
    if (!fault.stop.empty()) json["stop"] = fault.stop;
    if (fault.route) json["vehicle"] = instance.fleet().id(*fault.route);
    if (!fault.vehicle.empty()) json["vehicle"] = fault.vehicle;
    if (fault.amount) json["amount"] = io::json_number(*fault.amount);
  }
  return list;
}

Json offer_json(const Instance& instance, const Offer& offer, int stop) {
  const auto place = std::ranges::find(offer.route, stop);
  Json json{{"vehicle", instance.fleet().id(offer.vehicle)},
            {"feasible", offer.obstacles.empty()},
            {"extra_cost", io::json_number(offer.extra_cost)},
            {"position", place - offer.route.begin() + 1},
            {"after", place == offer.route.begin() ? Json() : Json(instance.id(place[-1]))},
            {"before", place + 1 == offer.route.end() ? Json() : Json(instance.id(place[1]))},
            {"stops", Json::array()},
            {"violations", faults_json(instance, offer.obstacles)}};
  for (const int each : offer.route) json["stops"].push_back(instance.id(each));
  return json;
}

Json suggestion_json(const Instance& instance, const Suggestion& suggestion) {
  Json json{
      {"format_version", io::json_format_version},
      {"stop", instance.id(suggestion.stop)},
      {"vehicle", suggestion.vehicle ? Json(instance.fleet().id(*suggestion.vehicle)) : Json()},
      {"offers", Json::array()}};
  if (suggestion.replaced) json["replaces"] = instance.id(*suggestion.replaced);
  for (const Offer& offer : suggestion.offers)
    json["offers"].push_back(offer_json(instance, offer, suggestion.stop));
  return json;
}

}  // namespace

std::string format_assessment(const Instance& instance, const Assessment& assessment,
                              const std::optional<Suggestion>& suggestion) {
  const Record plan = assessment.record();
  Json json{{"format_version", io::json_format_version},
            {"feasible", assessment.faults.empty()},
            {"cost", io::json_number(assessment.cost)},
            {"cost_parts", io::cost_parts_json(instance, plan)},
            {"violations", faults_json(instance, assessment.faults)},
            {"routes", Json::array()},
            {"unserved", Json::array()}};
  const bool timed = io::is_timed(instance);
  for (const int vehicle : io::vehicles_in_use(plan.routes)) {
    Json& route = json["routes"].emplace_back(io::route_json(instance, plan, vehicle));
    route.erase("order_proved_optimal");
    for (const Visit& visit : io::visits_of(instance, plan, vehicle))
      route["visits"].push_back(io::visit_json(instance, visit, timed));
  }
  for (const auto& [stop, reason] : unserved(instance, plan.routes))
    json["unserved"].push_back({{"id", instance.id(stop)}, {"reason", reason}});
  if (suggestion) json["suggestion"] = suggestion_json(instance, *suggestion);
  return io::json_text(json, 2);
}

std::string format_suggestion(const Instance& instance, const Suggestion& suggestion) {
  return io::json_text(suggestion_json(instance, suggestion), 2);
}

}  // namespace ruta::api
