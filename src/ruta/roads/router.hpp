#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "ruta/problem/roads.hpp"
#include "ruta/roads/http.hpp"

namespace ruta::roads {

using Shape = std::vector<Point>;

struct RouterAddress {
  enum class Kind { osrm, valhalla, ors };

  Kind kind = Kind::osrm;
  std::string url;
  std::string profile;  ///< Empty means the server's usual one for cars.
};

/// Some rows and columns of a table.
struct Block {
  std::size_t top = 0;
  std::size_t left = 0;
  std::size_t height = 0;
  std::size_t width = 0;

  /// Whether one list of places serves for its rows and its columns.
  [[nodiscard]] bool is_diagonal() const { return top == left && height == width && width > 1; }
  /// The place at this index of its rows followed by its columns.
  [[nodiscard]] std::size_t place(std::size_t index) const {
    return index < height ? top + index : left + index - height;
  }
  /// Those places, or only its rows if it is diagonal.
  [[nodiscard]] std::vector<Point> among(std::span<const Point> points) const;
};

/// A client of a routing server. Points are longitudes and latitudes. Throws RoadError.
class Router {
 public:
  /// Does not connect yet. Throws InputError for what is no address.
  static std::unique_ptr<Router> at(const RouterAddress& address);
  virtual ~Router() = default;

  /// Asks in blocks, which shrink until the server takes them. It ends early at a place that is off
  /// the server's map. `on_progress` gets the share done.
  RoadMatrices table(std::span<const Point> points, const Patience& patience,
                     const std::function<void(double)>& on_progress = {});
  /// The shape of each leg from one point to the next.
  std::vector<Shape> shapes(std::span<const Point> points, const Patience& patience);
  /// For the tables that follow, in local time: "2026-03-02T07:30". Only Valhalla heeds it.
  void depart_at(std::string moment) { departure_ = std::move(moment); }

 protected:
  /// The most places that a side of a table, and a route, have by default.
  Router(const std::string& url, std::size_t block, std::size_t waypoints)
      : server_(url), block_(block), waypoints_(waypoints) {}

  /// Each returns false if the request is too large for the server.
  virtual bool fetch_block(std::span<const Point> points, const Block& block, RoadMatrices& roads,
                           const Patience& patience) = 0;
  virtual bool fetch_legs(std::span<const Point> points, std::vector<Shape>& legs,
                          const Patience& patience) = 0;

  HttpServer& server() { return server_; }
  [[nodiscard]] const std::string& departure() const { return departure_; }

 private:
  HttpServer server_;
  std::string departure_;
  // The most places a request that are not yet known to be too many.
  std::size_t block_;
  std::size_t waypoints_;
};

std::unique_ptr<Router> osrm_router(const RouterAddress& address);
std::unique_ptr<Router> valhalla_router(const RouterAddress& address);
std::unique_ptr<Router> ors_router(const RouterAddress& address);

/// The shapes of several routes' legs, of which a few are asked for at once.
std::vector<std::vector<Shape>> shapes_of_routes(
    std::span<const std::pair<RouterAddress, std::vector<Point>>> routes, const Patience& patience);

}  // namespace ruta::roads
