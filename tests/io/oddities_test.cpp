#include "scratch.hpp"

namespace ruta::testing {
namespace {

class Oddities : public Scratch {
 protected:
  std::vector<std::string> warnings(const std::string& text) {
    Reading reading;
    read_instance(save("input", text), options, reading);
    return reading.warnings;
  }
};

const std::string town_csv =
    "id,lat,lon\ndepot,48.1,16.35\nA,48.2,16.3\nB,48.1,16.55\nC,48.02,16.3\nD,48.16,16.47\n";

TEST_F(Oddities, AStrayStopIsNamed) {
  EXPECT_THAT(warnings(town_csv), IsEmpty());
  EXPECT_THAT(warnings(with(town_csv, "48.1,16.35", "48.6,16.35")), IsEmpty());
  EXPECT_THAT(warnings(town_csv + "Swap,16.4,48.1\n"),
              ElementsAre(AllOf(HasSubstr("far from all"), HasSubstr(": Swap;"))));
  EXPECT_THAT(warnings(town_csv + "Lost,0,0\n"),
              ElementsAre(AllOf(HasSubstr("at 0,0"), HasSubstr("Lost"))));
  EXPECT_THAT(warnings("id,x,y\ndepot,0,0\nA,5,9\nB,8,2\nC,3,3\nSlip,7,900\n"),
              ElementsAre(HasSubstr("Slip")));
}

TEST_F(Oddities, DegreesAndRoundingAreQuestioned) {
  EXPECT_THAT(warnings(with(town_csv, "lat,lon", "y,x")),
              ElementsAre(HasSubstr("look like degrees")));
  const std::string square = "id,x,y\ndepot,0.1,0.2\nA,0.5,0.9\nB,0.8,0.25\n";
  EXPECT_THAT(warnings(square), IsEmpty());
  options.rounding = Rounding::nearest;
  EXPECT_THAT(warnings(square), ElementsAre(HasSubstr("give --rounding exact")));
  EXPECT_THAT(warnings(town_csv), IsEmpty());
}

TEST_F(Oddities, AStartAtMidnightIsQuestioned) {
  options.speed = 30;
  const std::string text = "id,x,y,window\ndepot,0,0\nA,1,1,by 9:00\nB,2,2,9:00-10:00\n";
  EXPECT_THAT(warnings(text), ElementsAre(HasSubstr("at midnight (00:00) to serve A;")));
  EXPECT_THAT(warnings(with(text, "0,0", "0,0,by 18:00")), ElementsAre(HasSubstr("at midnight")));
  EXPECT_THAT(warnings(with(text, "0,0", "0,0,from 7:00")), IsEmpty());
}

TEST_F(Oddities, TheEncodingIsObeyedWhateverTheBytesLookLike) {
  options.encoding = "GBK";
  const std::string text = "id,x,y\ndepot,0,0\n\xD0\xA1\xD1\xA7,3,4\nB,1,1\n";
  EXPECT_EQ(load(text).id(1), "小学");
  for (const char* name : {"\xD0\xA1\xD1\xA7", "小学"}) {
    options.rules = save("rules", std::string("apart: B, ") + name);
    EXPECT_THAT(read(text).rules.at(0).stops, ElementsAre(2, 1));
  }
  options = {.encoding = "ISO-2022-JP"};
  EXPECT_EQ(load("id,x,y\n\x1B$BEl5~\x1B(B,0,0\n").id(0), "東京");
}

}  // namespace
}  // namespace ruta::testing
