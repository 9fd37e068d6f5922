#include <fmt/format.h>

#include "ruta/roads/answers.hpp"

namespace ruta::roads {
namespace {

constexpr int too_many_locations = 150;

Json locations_of(std::span<const Point> points) {
  Json list = Json::array();
  for (const Point& point : points) list.push_back({{"lon", point.x}, {"lat", point.y}});
  return list;
}

std::string costing_for(const std::string& profile) {
  if (profile.empty() || profile == "car") return "auto";
  if (profile == "bike") return "bicycle";
  return profile == "foot" ? "pedestrian" : profile;
}

class Valhalla final : public Router {
 public:
  explicit Valhalla(const RouterAddress& address)
      : Router(address.url, 50, 20), costing_(costing_for(address.profile)) {}

 private:
  /// `excuses` may find the cause of a refusal.
  bool ask(const std::string& action, Json request, const Patience& patience,
           const std::function<void(const Json&)>& read,
           const std::function<bool()>& excuses = {}) {
    request["costing"] = costing_;
    const Reply reply = server().post(
        action, request.dump(-1, ' ', false, Json::error_handler_t::replace), patience);
    return read_answer(server(), reply, "Valhalla", [&](const Json& json) {
      if (reply.status == 200) {
        read(json);
        return true;
      }
      if (!json.contains("error_code")) fail_as_stranger(server(), reply, "Valhalla");
      const int code = json["error_code"].get<int>();
      if (code == too_many_locations) return false;
      if (excuses && excuses()) return true;
      server().fail(fmt::format("refused: error {}, {}", code,
                                printable(json.value("error", "with no reason"))));
    });
  }

  bool fetch_block(std::span<const Point> points, const Block& block, RoadMatrices& roads,
                   const Patience& patience) override {
    Json request{{"sources", locations_of(points.subspan(block.top, block.height))},
                 {"targets", locations_of(points.subspan(block.left, block.width))}};
    if (!departure().empty()) request["date_time"] = {{"type", 1}, {"value", departure()}};
    const auto read = [&](const Json& json) {
      const Json& rows = list_of(server(), json.at("sources_to_targets"), block.height);
      for (std::size_t row = 0; row < block.height; ++row) {
        const std::size_t first = (block.top + row) * points.size() + block.left;
        for (std::size_t column = 0; column < block.width; ++column) {
          const Json& leg = list_of(server(), rows[row], block.width)[column];
          enter_leg(server(), leg.at("time"), leg.at("distance"), 1000, first + column, roads);
        }
      }
      note_snapping(json.value("sources", Json::array()), points, block, roads);
    };
    return ask("/sources_to_targets", request, patience, read,
               [&] { return finds_strays(points, block, roads, patience); });
  }

  static void note_snapping(const Json& sources, std::span<const Point> points, const Block& block,
                            RoadMatrices& roads) {
    for (std::size_t row = 0; sources.size() == block.height && row < block.height; ++row) {
      const Json& it = sources.at(row);
      if (!it.contains("lon") || !it.contains("lat")) continue;
      note_off_road(roads, block.top + row,
                    metres_between(points[block.top + row],
                                   {it["lon"].get<double>(), it["lat"].get<double>()}));
    }
  }

  /// Its refusal of a place that is off the map does not say which that is.
  bool finds_strays(std::span<const Point> points, const Block& block, RoadMatrices& roads,
                    const Patience& patience) {
    const std::vector<Point> own = block.among(points);
    const Json request{{"locations", locations_of(own)}, {"costing", costing_}};
    const Reply reply = server().post(
        "/locate", request.dump(-1, ' ', false, Json::error_handler_t::replace), patience);
    const Json found = Json::parse(reply.body, nullptr, false);
    bool any = false;
    for (std::size_t index = 0;
         found.is_array() && found.size() == own.size() && index < own.size(); ++index) {
      if (!found[index].value("edges", Json()).empty()) continue;
      note_off_road(roads, block.place(index), unlimited);
      any = true;
    }
    return any;
  }

  bool fetch_legs(std::span<const Point> points, std::vector<Shape>& legs,
                  const Patience& patience) override {
    Json request{{"locations", locations_of(points)}, {"directions_type", "none"}};
    for (Json& location : request["locations"]) location["type"] = "break";
    return ask("/route", request, patience, [&](const Json& json) {
      for (const Json& leg : list_of(server(), json.at("trip").at("legs"), points.size() - 1))
        legs.push_back(decode_polyline(server(), leg.at("shape").get<std::string>(), 6));
    });
  }

  std::string costing_;
};

}  // namespace

std::unique_ptr<Router> valhalla_router(const RouterAddress& address) {
  return std::make_unique<Valhalla>(address);
}

}  // namespace ruta::roads
