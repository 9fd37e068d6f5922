#include "ruta/io/output/drawing.hpp"
#include "ruta/io/output/route_json.hpp"
#include "ruta/io/output/track.hpp"
#include "ruta/problem/metric.hpp"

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

/// One line, or several where it is cut at the antimeridian, as RFC 7946 asks.
Json lines_through(const Problem& problem, const std::vector<Point>& track) {
  Json lines = Json::array({Json::array()});
  Point last = track.front();
  for (const Point& at : track) {
    if (is_on_earth(problem) && std::abs(at.x - last.x) > 180) {
      const double edge = std::copysign(180, last.x);
      const double across = at.x + 2 * edge - last.x;
      const double latitude = std::lerp(last.y, at.y, across == 0 ? 0 : (edge - last.x) / across);
      lines.back().push_back(json_numbers({edge, latitude}));
      lines.push_back(Json::array({json_numbers({-edge, latitude})}));
    }
    lines.back().push_back(json_numbers({at.x, at.y}));
    last = at;
  }
  if (track.size() == 1) lines[0].push_back(lines[0][0]);  // A line needs two ends.
  return lines;
}

/// The route's line and its stops, each after a comma.
std::string route_features(const Instance& instance, const Record& record, int index, bool timed) {
  const std::vector<Visit> visits = visits_of(instance, record, index);
  const Json lines = lines_through(
      instance.problem(),
      track_through(instance, whole_journey(instance, record.routes[index], index), record.shapes));
  Json route{{"kind", "route"}, {"route", index + 1}, {"stroke", colour(index)}};
  route.update(route_json(instance, record, index));
  std::string text =
      ',' + (lines.size() == 1 ? feature("LineString", lines[0], std::move(route))
                               : feature("MultiLineString", lines, std::move(route)));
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
    add_details(properties, instance, stop);
    (text += ',') += feature("Point", geojson_position(instance, stop), std::move(properties));
  };
  for (int stop = 0; stop < instance.size(); ++stop) {
    if (!instance.is_customer(stop) && stop != instance.depot())
      add_point(stop, {{"kind", "depot"}});
  }
  const bool timed = is_timed(instance);
  for (const int vehicle : vehicles_in_use(record.routes))
    text += route_features(instance, record, vehicle, timed);
  for (const auto& [stop, reason] : unserved_in(instance, record))
    add_point(stop, {{"kind", "unserved"}, {"reason", reason}});
  return text + "]}\n";
}

}  // namespace ruta::io
