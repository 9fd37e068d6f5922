#include "ruta/roads/router.hpp"

#include <algorithm>
#include <future>

namespace ruta::roads {

std::vector<Point> Block::among(std::span<const Point> points) const {
  std::vector<Point> own(is_diagonal() ? height : height + width);
  for (std::size_t index = 0; index < own.size(); ++index) own[index] = points[place(index)];
  return own;
}

std::unique_ptr<Router> Router::at(const RouterAddress& address) {
  if (address.kind == RouterAddress::Kind::valhalla) return valhalla_router(address);
  return address.kind == RouterAddress::Kind::ors ? ors_router(address) : osrm_router(address);
}

RoadMatrices Router::table(std::span<const Point> points, const Patience& patience,
                           const std::function<void(double)>& on_progress) {
  const std::size_t size = points.size();
  RoadMatrices roads{std::vector<double>(size * size), std::vector<double>(size * size),
                     std::vector<double>(size)};
  for (std::size_t top = 0, left = 0; top < size;) {
    const Block block{top, left, std::min(block_, size - top), std::min(block_, size - left)};
    if (!fetch_block(points, block, roads, patience)) {
      block_ = std::max(block.height, block.width) / 2;
      if (block_ == 0) server_.fail("takes no table, however small");
      left = 0;
      continue;
    }
    if (std::ranges::count(roads.off_road, unlimited) > 0) break;
    left += block.width;
    if (on_progress)
      on_progress(static_cast<double>(top * size + block.height * left) /
                  static_cast<double>(size * size));
    if (left < size) continue;
    top += block.height;
    left = 0;
  }
  return roads;
}

std::vector<Shape> Router::shapes(std::span<const Point> points, const Patience& patience) {
  std::vector<Shape> legs;
  while (legs.size() + 1 < points.size()) {
    const auto part =
        points.subspan(legs.size(), std::min(waypoints_, points.size() - legs.size()));
    if (fetch_legs(part, legs, patience)) continue;
    if (part.size() == 2) server_.fail("takes no route, however short");
    waypoints_ = (part.size() + 1) / 2;
  }
  return legs;
}

std::vector<std::vector<Shape>> shapes_of_routes(
    std::span<const std::pair<RouterAddress, std::vector<Point>>> routes,
    const Patience& patience) {
  constexpr std::size_t at_once = 8;
  std::vector<std::vector<Shape>> shapes(routes.size());
  std::vector<std::future<void>> shares;
  for (std::size_t first = 0; first < std::min(at_once, routes.size()); ++first) {
    shares.push_back(std::async(std::launch::async, [&, first] {
      for (std::size_t route = first; route < routes.size(); route += at_once)
        shapes[route] = Router::at(routes[route].first)->shapes(routes[route].second, patience);
    }));
  }
  for (std::future<void>& share : shares) share.get();
  return shapes;
}

}  // namespace ruta::roads
