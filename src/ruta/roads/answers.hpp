#pragma once

#include <nlohmann/json.hpp>

#include "ruta/roads/router.hpp"

// Reading what servers answer. Each function fails in the server's name.
namespace ruta::roads {

using Json = nlohmann::json;

/// Short, and safe to show.
std::string printable(std::string text);

/// Hands the answer to `read`, and returns what that does; or false if the HTTP status says that
/// the request is too large. `product` is what the server should be.
bool read_answer(const HttpServer& server, const Reply& reply, std::string_view product,
                 const std::function<bool(const Json&)>& read);
[[noreturn]] void fail_as_stranger(const HttpServer& server, const Reply& reply,
                                   std::string_view product);

const Json& list_of(const HttpServer& server, const Json& json, std::size_t size);

/// Null closes the leg.
void enter_leg(const HttpServer& server, const Json& seconds, const Json& distance,
               double metres_in_unit, std::size_t cell, RoadMatrices& roads);
/// From the members `durations` and `distances`, in seconds and metres.
void enter_tables(const HttpServer& server, const Json& json, const Block& block,
                  RoadMatrices& roads);
/// A server may put a place on another road in each request, so the farthest counts.
void note_off_road(RoadMatrices& roads, std::size_t place, double metres);

/// Google's encoded polyline, with so many decimals.
Shape decode_polyline(const HttpServer& server, std::string_view text, int decimals);
/// Cuts a route's line where it comes nearest to each of its points in turn.
void add_legs(const Shape& line, std::span<const Point> points, std::vector<Shape>& legs);

/// Accurate over some kilometres.
double metres_between(const Point& one, const Point& other);

/// The whole number that follows these words in a message, if any.
std::optional<std::size_t> number_after(std::string_view message, std::string_view words);

}  // namespace ruta::roads
