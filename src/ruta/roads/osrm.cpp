#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "ruta/roads/answers.hpp"

namespace ruta::roads {
namespace {

std::string indices(std::size_t first, std::size_t count) {
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), first);
  return fmt::format("{}", fmt::join(all, ";"));
}

class Osrm final : public Router {
 public:
  explicit Osrm(const RouterAddress& address)
      : Router(address.url, 100, 100), profile_(address.profile) {
    // It is part of the path. A server that has one profile takes any name for it.
    if (!is_safe_in_path(profile_)) profile_ = "driving";
  }

 private:
  [[nodiscard]] std::string path_of(std::string_view service, std::span<const Point> points) const {
    std::vector<std::string> places;
    for (const Point& point : points)
      places.push_back(fmt::format("{:.6f},{:.6f}", point.x, point.y));
    return fmt::format(
        "/{}/v1/{}/{}?radiuses={}", service, profile_, fmt::join(places, ";"),
        fmt::join(std::vector(points.size(), static_cast<int>(farthest_from_road)), ";"));
  }

  /// `read` gets each answer but a refusal. `excuses` may make something of that one's message.
  bool ask(const std::string& path, const Patience& patience,
           const std::function<void(const Json&)>& read,
           const std::function<bool(std::string_view)>& excuses = {}) {
    const Reply reply = server().get(path, patience);
    return read_answer(server(), reply, "OSRM", [&](const Json& json) {
      if (!json.contains("code")) fail_as_stranger(server(), reply, "OSRM");
      const auto code = json["code"].get<std::string>();
      const std::string message = json.value("message", "with no reason");
      if (code == "Ok") read(json);
      if (code == "Ok" || (code == "NoSegment" && excuses && excuses(message))) return true;
      if (code != "TooBig") server().fail("refused: " + printable(code + ", " + message));
      return false;
    });
  }

  bool fetch_block(std::span<const Point> points, const Block& block, RoadMatrices& roads,
                   const Patience& patience) override {
    const std::vector<Point> own = block.among(points);
    std::string path = path_of("table", own) + "&annotations=duration,distance";
    if (!block.is_diagonal())
      path += fmt::format("&sources={}&destinations={}", indices(0, block.height),
                          indices(block.height, block.width));
    const auto read = [&](const Json& json) {
      enter_tables(server(), json, block, roads);
      for (std::size_t row = 0; json.contains("sources") && row < block.height; ++row)
        note_off_road(roads, block.top + row, json["sources"].at(row).value("distance", 0.0));
    };
    return ask(path, patience, read, [&](std::string_view message) {
      const std::size_t lost = number_after(message, "coordinate ").value_or(own.size());
      if (lost < own.size()) note_off_road(roads, block.place(lost), unlimited);
      return lost < own.size();
    });
  }

  /// A table lets a vehicle turn round at each stop, so these legs must too. Not every server is
  /// built to give steps, so the legs are cut from the whole line.
  bool fetch_legs(std::span<const Point> points, std::vector<Shape>& legs,
                  const Patience& patience) override {
    const std::string path =
        path_of("route", points) +
        "&alternatives=false&steps=false&overview=full&continue_straight=false";
    return ask(path, patience, [&](const Json& json) {
      std::vector<Point> on_road(points.begin(), points.end());
      for (std::size_t index = 0; json.contains("waypoints") && index < on_road.size(); ++index) {
        const Json& at = json["waypoints"].at(index).at("location");
        on_road[index] = {at.at(0).get<double>(), at.at(1).get<double>()};
      }
      add_legs(
          decode_polyline(server(), json.at("routes").at(0).at("geometry").get<std::string>(), 5),
          on_road, legs);
    });
  }

  std::string profile_;
};

}  // namespace

std::unique_ptr<Router> osrm_router(const RouterAddress& address) {
  return std::make_unique<Osrm>(address);
}

}  // namespace ruta::roads
