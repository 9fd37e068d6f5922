#include <iostream>
#include <ruta/search/solve.hpp>

int main() {
  ruta::Problem problem{.stops = {{.id = "depot", .location = {{0, 0}}},
                                  {.id = "bakery", .location = {{3, 4}}, .demand = {4}},
                                  {.id = "school", .location = {{6, 8}}, .demand = {5}},
                                  {.id = "clinic", .location = {{0, -7}}, .demand = {6}}},
                        .capacity = {10}};
  const ruta::Instance instance(problem);
  std::stop_source stop;
  const auto on_progress = [&](const ruta::Progress& progress) {
    if (progress.best.status == ruta::Status::feasible && progress.best.cost < 35)
      stop.request_stop();
  };
  const ruta::Record record = solve(instance, {.time_limit = 3600}, on_progress, stop.get_token());
  for (const ruta::Route& route : record.routes) {
    for (const int position : route) std::cout << instance.id(position) << ' ';
    std::cout << '\n';
  }
  std::cout << "cost " << record.cost << '\n';
}
