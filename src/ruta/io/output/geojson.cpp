#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/geography.hpp"
#include "ruta/io/output/route_json.hpp"

namespace ruta::io {
namespace {

Json geojson_position(const Instance& instance, int stop) {
  const Point at = map_position(instance.problem(), stop);
  return json_numbers({at.x, at.y});
}

std::string feature(std::string_view shape, Json coordinates, Json properties) {
  return json_text({{"type", "Feature"},
                    {"geometry", {{"type", shape}, {"coordinates", std::move(coordinates)}}},
                    {"properties", std::move(properties)}},
                   -1);
}

/// The route's line and its stops, each after a comma.
std::string route_features(const Instance& instance, const Record& record, int index, bool timed) {
  const std::vector<Visit> visits = itinerary(instance, record.routes[index], index);
  Json line = Json::array();
  for (const Visit& visit : visits) line.push_back(geojson_position(instance, visit.stop));
  if (line.size() == 1) line.push_back(line[0]);  // A line needs two ends.
  Json route{{"kind", "route"}, {"route", index + 1}, {"stroke", colour(index)}};
  route.update(route_json(instance, record, index));
  std::string text = ',' + feature("LineString", line, std::move(route));
  for (std::size_t place = 1; place <= record.routes[index].size(); ++place) {
    const Visit& visit = visits[instance.fleet()[index].start == anywhere ? place - 1 : place];
    Json stop{{"kind", instance.is_customer(visit.stop) ? "stop" : "reload"},
              {"route", index + 1},
              {"vehicle", instance.fleet().id(index)},
              {"sequence", place}};
    stop.update(visit_json(instance, visit, timed));
    stop["marker-color"] = colour(index);
    (text += ',') += feature("Point", geojson_position(instance, visit.stop), std::move(stop));
  }
  return text;
}

}  // namespace

// Feature by feature, as one tree for a million stops would take gigabytes.
std::string format_geojson(const Instance& instance, const Record& record) {
  std::string text = "{\"type\":\"FeatureCollection\",\"features\":[\n";
  text += feature("Point", geojson_position(instance, instance.depot()),
                  {{"kind", "depot"}, {"id", instance.id(instance.depot())}});
  const auto add_point = [&](int stop, Json properties) {
    properties["id"] = instance.id(stop);
    (text += ',') += feature("Point", geojson_position(instance, stop), std::move(properties));
  };
  for (int stop = 0; stop < instance.size(); ++stop) {
    if (!instance.is_customer(stop) && stop != instance.depot())
      add_point(stop, {{"kind", "depot"}});
  }
  const bool timed = is_timed(instance);
  for (const int vehicle : vehicles_in_use(record.routes))
    text += route_features(instance, record, vehicle, timed);
  for (const auto& [stop, reason] : unserved(instance, record.routes))
    add_point(stop, {{"kind", "unserved"}, {"reason", reason}});
  return text + "]}\n";
}

}  // namespace ruta::io
