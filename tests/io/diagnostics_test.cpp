#include "ruta/problem/impossibility.hpp"
#include "scratch.hpp"

namespace ruta::testing {
namespace {

using Code = Diagnostic::Code;
using ::testing::FieldsAre;

class Diagnostics : public Scratch {
 protected:
  Diagnostic of(const std::string& table) {
    options.capacity = {10};
    try {
      reject_if_impossible(load(table));
    } catch (const DiagnosedError& error) {
      EXPECT_EQ(error.diagnostic().text, error.what());
      return error.diagnostic();
    }
    return {.code = Code::note};
  }

  std::string good =
      "id,x,y,demand,opens,closes\ndepot,0,0,0,0,100\nmill,3,4,4,0,50\nfarm,6,8,7,0,50\n";
};

TEST_F(Diagnostics, OfACellNameItsFileLineAndField) {
  EXPECT_EQ(of(good).code, Code::note);
  EXPECT_THAT(of(with(good, "6,8,7", "6,8,-7")),
              FieldsAre(Code::bad_value, HasSubstr("negative"), (folder / "input").string(), 4,
                        "demand", "farm", "", std::nullopt, ::testing::IsEmpty()));
}

TEST_F(Diagnostics, OfAVehicleNameIt) {
  options.fleet = save("fleet.csv", "id,shift_start,shift_end\nvan,0,90\nlorry,200,300\n");
  const Diagnostic found = of(good);
  EXPECT_EQ(found.code, Code::bad_vehicle);
  EXPECT_EQ(found.vehicle, "lorry");
}

TEST_F(Diagnostics, OfAnImpossibleDayNameTheStopAndTheAmount) {
  const auto facts = [&](const std::string& table) {
    const Diagnostic found = of(table);
    return std::tuple(found.code, found.stop, found.amount);
  };
  EXPECT_THAT(facts(with(good, "6,8,7", "6,8,12")), FieldsAre(Code::stop_too_heavy, "farm", 2));
  EXPECT_THAT(facts(with(good, "7,0,50", "7,0,7")), FieldsAre(Code::too_late, "farm", 3));
  options.vehicles = 1;
  EXPECT_THAT(facts(good), FieldsAre(Code::too_much_load, "", 1));
}

TEST_F(Diagnostics, RepeatEveryWarningAndNote) {
  Reading reading;
  read_instance(save("input", "id,x,y\nmill,3,4\nfarm,6,8\nshop,1,1\n"), options, reading);
  ASSERT_THAT(reading.diagnostics, Not(IsEmpty()));
  EXPECT_EQ(reading.diagnostics.size(), reading.warnings.size() + reading.notes.size());
  for (const Diagnostic& it : reading.diagnostics)
    EXPECT_THAT(it.code == Code::warning ? reading.warnings : reading.notes, Contains(it.text));
}

}  // namespace
}  // namespace ruta::testing
