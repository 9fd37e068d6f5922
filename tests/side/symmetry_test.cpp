#include "ruta/models/minizinc/symmetry.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support/files.hpp"

namespace ruta {
namespace {

bool may_name_vehicles(const std::string& text) {
  const std::string file =
      std::filesystem::temp_directory_path() / ("ruta-names-" + std::to_string(getpid()) + ".mzn");
  std::ofstream(file) << text;
  const bool may = models::where_vehicles_are_named(file, {{"given", "[1, 2]"}}).has_value();
  std::filesystem::remove(file);
  return may;
}

TEST(VehiclesNumbers, DoNotMatterToTheUsualRules) {
  for (const auto& file :
       std::filesystem::directory_iterator(testing::source_folder() / "experiments/side"))
    EXPECT_EQ(models::where_vehicles_are_named(file.path(), {}), std::nullopt);
  for (const char* text : {
           "constraint vehicle_of[1] != vehicle_of[2] \\/ vehicle_of[3] = 0; % vehicle_of[1] = 2",
           "constraint forall(v, w in VEHICLE where v != w)(load[v, 1] - load[w, 1] <= 5);",
           "constraint forall(s in STOP, v in VEHICLE)(v = vehicle_of[s] -> load[v, 1] > s);",
           "array[VEHICLE] of bool: cooled; constraint vehicle_of[1] > 0 -> cooled[vehicle_of[1]];",
           "array[VEHICLE] of var int: n = [count(vehicle_of, v) | v in VEHICLE];",
           "constraint alldifferent([vehicle_of[s] | s in 1..3]) /\\ nvalue(vehicle_of) >= 3;",
           "constraint all_different(s in 1..3)(vehicle_of[s]);",
           "solve :: int_search(vehicle_of, first_fail, indomain_min) minimize card(VEHICLE);",
       })
    EXPECT_FALSE(may_name_vehicles(text)) << text;
}

TEST(VehiclesNumbers, MayMatterToAnyOtherUse) {
  for (const char* text : {
           "constraint sum(s in STOP)(vehicle_of[s] = 1) <= 7;",
           "constraint 1 = vehicle_of[1];",
           "constraint vehicle_of[1] = vehicle_of[2] mod 3 + 1;",
           "constraint 1 + vehicle_of[1] = vehicle_of[2];",
           "constraint vehicle_of[1] < vehicle_of[2];",
           "constraint vehicle_of[1] in {1, 2};",
           "constraint load[1, 1] = 0;",
           "constraint forall(v, w in VEHICLE where v < w)(load[v, 1] <= load[w, 1]);",
           "constraint forall(v in VEHICLE)(load[v, 1] <= 10 * v);",
           "constraint forall(v in 1..2)(load[v, 1] = 0);",
           "constraint increasing([load[v, 1] | v in VEHICLE]);",
           "constraint count(vehicle_of, 2) = 0;",
           "constraint forall(v in VEHICLE)(count(position, v) = 0);",
           "array[VEHICLE] of int: m = [1, 2]; constraint forall(v in VEHICLE)(load[v, 1] < m[v]);",
           "array[VEHICLE] of int: given; constraint forall(v in VEHICLE)(load[v, 1] < given[v]);",
           "array[STOP] of int: usual; constraint forall(s in STOP)(vehicle_of[s] = usual[s]);",
           "predicate idle(VEHICLE: v) = load[v, 1] = 0; constraint idle(2);",
           "predicate low(var int: n) = n < 3; constraint low(vehicle_of[1]);",
           "solve minimize sum(vehicle_of);",
           "predicate fits(array[VEHICLE] of int: m) = forall(v in VEHICLE)(load[v, 1] < m[v]);",
           "constraint exists(v in VEHICLE)(true) /\\ let {var 2..2: v = vehicle_of[1]} in true;",
           "constraint vehicle_of[1] = vehicle_of[2] `max` 2;",
           R"~(constraint forall(v in VEHICLE where "\(v)" = "1")(load[v, 1] = 0);)~",
           "solve minimize max(s in STOP)(vehicle_of[s]);",
       })
    EXPECT_TRUE(may_name_vehicles(text)) << text;
}

}  // namespace
}  // namespace ruta
