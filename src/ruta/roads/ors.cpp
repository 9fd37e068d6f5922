// openrouteservice.

#include <fmt/format.h>

#include <cstdlib>
#include <numeric>

#include "ruta/problem/errors.hpp"
#include "ruta/roads/answers.hpp"

namespace ruta::roads {
namespace {

constexpr int table_too_large = 6004;
constexpr int route_too_large = 2004;

Json pairs_of(std::span<const Point> points) {
  Json list = Json::array();
  for (const Point& point : points) list.push_back(Json::array({point.x, point.y}));
  return list;
}

std::vector<std::size_t> counted_from(std::size_t first, std::size_t count) {
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), first);
  return all;
}

std::string ors_profile(const std::string& profile) {
  if (profile.empty() || profile == "car") return "driving-car";
  if (profile == "truck") return "driving-hgv";
  if (profile == "bike") return "cycling-regular";
  if (profile == "foot") return "foot-walking";
  if (!is_safe_in_path(profile))
    throw InputError(fmt::format("\"{}\" is no profile of openrouteservice, such as driving-car",
                                 printable(profile)));
  return profile;
}

class Ors final : public Router {
 public:
  explicit Ors(const RouterAddress& address)
      : Router(address.url, 50, 50), profile_(ors_profile(address.profile)) {
    server().default_to_path("/ors/v2");
    if (const char* key = std::getenv("ORS_API_KEY"))  // NOLINT(concurrency-mt-unsafe)
      server().authorise(key);
  }

 private:
  /// `excuses` may make something of a refusal's message.
  bool ask(std::string_view service, const Json& request, const Patience& patience,
           const std::function<void(const Json&)>& read,
           const std::function<bool(std::string_view)>& excuses = {}) {
    const Reply reply =
        server().post(fmt::format("/{}/{}", service, profile_), request.dump(), patience);
    return read_answer(server(), reply, "openrouteservice", [&](const Json& json) {
      if (reply.status == 200) {
        read(json);
        return true;
      }
      if (!json.contains("error")) fail_as_stranger(server(), reply, "openrouteservice");
      const Json& error = json["error"];
      const int code = error.is_object() ? error.value("code", 0) : 0;
      if (code == table_too_large || code == route_too_large) return false;
      const std::string message =
          error.is_object() ? error.value("message", "with no reason") : error.get<std::string>();
      if (excuses && excuses(message)) return true;
      const bool wants_key = reply.status == 401 || reply.status == 403;
      server().fail("refused: " + printable(message) +
                    (wants_key ? "; ORS_API_KEY may hold your key" : ""));
    });
  }

  bool fetch_block(std::span<const Point> points, const Block& block, RoadMatrices& roads,
                   const Patience& patience) override {
    const std::size_t first_column = block.is_diagonal() ? 0 : block.height;
    const Json request{{"locations", pairs_of(block.among(points))},
                       {"sources", counted_from(0, block.height)},
                       {"destinations", counted_from(first_column, block.width)},
                       {"metrics", Json::array({"duration", "distance"})}};
    const auto read = [&](const Json& json) {
      enter_tables(server(), json, block, roads);
      for (std::size_t row = 0; json.contains("sources") && row < block.height; ++row) {
        const Json& source = json["sources"].at(row);
        note_off_road(roads, block.top + row,
                      source.is_null() ? unlimited : source.value("snapped_distance", 0.0));
      }
    };
    return ask("matrix", request, patience, read, [&](std::string_view message) {
      const std::size_t row = number_after(message, "Source point(s) [").value_or(block.height);
      const std::size_t column =
          number_after(message, "Destination point(s) [").value_or(block.width);
      if (row < block.height) note_off_road(roads, block.top + row, unlimited);
      if (column < block.width) note_off_road(roads, block.left + column, unlimited);
      return row < block.height || column < block.width;
    });
  }

  bool fetch_legs(std::span<const Point> points, std::vector<Shape>& legs,
                  const Patience& patience) override {
    const Json request{{"coordinates", pairs_of(points)},
                       {"instructions", false},
                       {"geometry_simplify", false},
                       {"continue_straight", false}};
    return ask("directions", request, patience, [&](const Json& json) {
      add_legs(
          decode_polyline(server(), json.at("routes").at(0).at("geometry").get<std::string>(), 5),
          points, legs);
    });
  }

  std::string profile_;
};

}  // namespace

std::unique_ptr<Router> ors_router(const RouterAddress& address) {
  return std::make_unique<Ors>(address);
}

}  // namespace ruta::roads
