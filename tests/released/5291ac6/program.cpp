#include <iostream>
#include <ruta/problem/checker.hpp>
#include <ruta/search/solve.hpp>

int main() try {
  ruta::Problem problem;
  problem.stops = {{.id = "yard", .location = ruta::Point{0, 0}},
                   {.id = "site", .location = ruta::Point{3, 4}, .demand = {20}},
                   {.id = "tower", .location = ruta::Point{6, 8}, .demand = {90}}};
  problem.fleet = {{.id = "van", .capacity = {10}},
                   {.id = "lorry", .capacity = {30}, .fixed_cost = 50}};
  problem.allow_unserved = true;
  const ruta::Instance instance(problem);
  const ruta::Record record = ruta::solve(instance, {.iterations = 100, .threads = 1});
  for (const auto& [stop, reason] : ruta::unserved(instance, record.routes))
    std::cout << instance.id(stop) << ": " << reason << '\n';
  for (const std::string& sentence : ruta::route_violations(instance, record.routes[1], 0))
    std::cout << sentence << '\n';
  std::cout << "cost " << ruta::route_totals(instance, record.routes[1], 1).cost << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
