#include "ruta/roads/answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

namespace ruta::roads {
namespace {

/// OSRM's rounding makes some legs between close places a little less than nothing.
double leg_of(const HttpServer& server, const Json& value, double unit) {
  if (value.is_null()) return unlimited;
  const double leg = value.get<double>() * unit;
  if (leg < -10 || leg > 1e9) server.fail(fmt::format("sent a distance or a time of {}", leg));
  return std::max(0.0, leg);
}

}  // namespace

std::string printable(std::string text) {
  text.resize(std::min<std::size_t>(text.size(), 120));
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c > '~'; }, ' ');
  return text;
}

void fail_as_stranger(const HttpServer& server, const Reply& reply, std::string_view product) {
  server.fail(fmt::format("does not answer as {} does: HTTP status {}, \"{}\"", product,
                          reply.status, printable(reply.body)));
}

bool read_answer(const HttpServer& server, const Reply& reply, std::string_view product,
                 const std::function<bool(const Json&)>& read) {
  if (reply.status == 413 || reply.status == 414 || reply.status == 431) return false;
  try {
    const Json json = Json::parse(reply.body, nullptr, false);
    if (!json.is_structured()) fail_as_stranger(server, reply, product);
    return read(json);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    server.fail(fmt::format("sent an answer that makes no sense: {}",
                            printable(std::string(cause.substr(cause.find(' ') + 1)))));
  }
}

const Json& list_of(const HttpServer& server, const Json& json, std::size_t size) {
  if (!json.is_array() || json.size() != size) server.fail("sent a list of the wrong length");
  return json;
}

void enter_leg(const HttpServer& server, const Json& seconds, const Json& distance,
               double metres_in_unit, std::size_t cell, RoadMatrices& roads) {
  const double time = leg_of(server, seconds, 1);
  const double metres = leg_of(server, distance, metres_in_unit);
  const bool is_closed = time == unlimited || metres == unlimited;
  roads.seconds[cell] = is_closed ? unlimited : time;
  roads.metres[cell] = is_closed ? unlimited : metres;
}

void enter_tables(const HttpServer& server, const Json& json, const Block& block,
                  RoadMatrices& roads) {
  const Json& durations = list_of(server, json.at("durations"), block.height);
  const Json& distances = list_of(server, json.at("distances"), block.height);
  for (std::size_t row = 0; row < block.height; ++row) {
    for (std::size_t column = 0; column < block.width; ++column) {
      const Json& seconds = list_of(server, durations[row], block.width)[column];
      enter_leg(server, seconds, list_of(server, distances[row], block.width)[column], 1,
                (block.top + row) * roads.off_road.size() + block.left + column, roads);
    }
  }
}

void note_off_road(RoadMatrices& roads, std::size_t place, double metres) {
  roads.off_road[place] = std::max(roads.off_road[place], metres);
}

Shape decode_polyline(const HttpServer& server, std::string_view text, int decimals) {
  const auto take_step = [&] {
    std::int64_t bits = 0;
    for (int shift = 0;; shift += 5) {
      if (text.empty() || text.front() < 63 || shift > 30)
        server.fail("sent a shape that is no polyline");
      const std::int64_t code = text.front() - 63;
      text.remove_prefix(1);
      bits |= (code & 31) << shift;
      if (code < 32) return (bits & 1) != 0 ? ~(bits >> 1) : bits >> 1;
    }
  };
  const double scale = std::pow(10, decimals);
  Shape shape;
  for (std::int64_t north = 0, east = 0; !text.empty();) {
    north += take_step();
    east += take_step();
    const Point at{static_cast<double>(east) / scale, static_cast<double>(north) / scale};
    if (std::abs(at.x) > 180 || std::abs(at.y) > 90) server.fail("sent a road that is off the map");
    shape.push_back(at);
  }
  if (shape.empty()) server.fail("sent a road with no points");
  return shape;
}

void add_legs(const Shape& line, std::span<const Point> points, std::vector<Shape>& legs) {
  constexpr double rounding = 2;  // Metres. A route may pass a place again, and the first counts.
  auto from = line.begin();
  for (std::size_t next = 1; next < points.size(); ++next) {
    const auto gap = [&](const Point& it) { return metres_between(it, points[next]); };
    const double least = gap(*std::ranges::min_element(from, line.end(), {}, gap));
    const auto to = next + 1 == points.size()
                        ? line.end() - 1
                        : std::find_if(from, line.end(), [&](const Point& it) {
                            return gap(it) <= least + rounding;
                          });
    legs.emplace_back(from, to + 1);
    from = to;
  }
}

double metres_between(const Point& one, const Point& other) {
  constexpr double metres_in_degree = 111'195;
  const double east =
      std::remainder(one.x - other.x, 360) * std::cos(one.y * std::numbers::pi / 180);
  return metres_in_degree * std::hypot(east, one.y - other.y);
}

std::optional<std::size_t> number_after(std::string_view message, std::string_view words) {
  const std::size_t at = message.find(words);
  if (at == std::string_view::npos) return std::nullopt;
  message.remove_prefix(at + words.size());
  std::size_t number = 0;
  const auto parsed = std::from_chars(message.data(), message.data() + message.size(), number);
  return parsed.ec == std::errc() ? std::optional(number) : std::nullopt;
}

}  // namespace ruta::roads
