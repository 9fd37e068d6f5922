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
  EXPECT_THAT(warnings(square), ElementsAre(HasSubstr("give `rounding` exact")));
  EXPECT_THAT(warnings(town_csv), IsEmpty());
}

TEST_F(Oddities, AStartAtMidnightIsQuestioned) {
  options.speed = 30;
  const std::string text = "id,x,y,window\ndepot,0,0\nA,1,1,by 9:00\nB,2,2,9:00-10:00\n";
  EXPECT_THAT(warnings(text), ElementsAre(HasSubstr("at midnight (00:00) to serve A;")));
  EXPECT_THAT(warnings(with(text, "0,0", "0,0,by 18:00")), ElementsAre(HasSubstr("at midnight")));
  EXPECT_THAT(warnings(with(text, "0,0", "0,0,from 7:00")), IsEmpty());
}

TEST_F(Oddities, AnAfternoonWithoutPmIsQuestioned) {
  options.speed = 30;
  const std::string day = "id,x,y,window\ndepot,0,0,06:00-23:00\nA,1,1,9:00-11:00\nB,2,2,";
  for (const char* window : {"2:00-4:00", "after 2:00", "before 5:00", "2:00-7:00"})
    EXPECT_THAT(warnings(day + window), ElementsAre(HasSubstr("small hours"))) << window;
  for (const char* window : {"9:00-12:00 AM", "10-12am", "9am-12am", "before 12am"})
    EXPECT_THAT(warnings(day + window), ElementsAre(HasSubstr("for noon"))) << window;
  for (const char* window : {"4:00 AM-8:00 AM", "3:00-12:00", "12:00 AM-12:45 AM", "after 6:00",
                             "by 7:00", "9pm-12am", "9:00-midnight"})
    EXPECT_THAT(warnings(day + window), IsEmpty()) << window;
}

TEST_F(Oddities, LoadsInSeveralUnitsAreQuestionedUnlessTheColumnHasOne) {
  options.capacity = {1500};
  const std::string text = "id,x,y,weight\ndepot,0,0,0\nA,5,0,1.2 t\nB,6,0,500 kg\n";
  EXPECT_THAT(warnings(text), ElementsAre(AllOf(HasSubstr("taken in t"),
                                                HasSubstr("`column` 'weight=demand (kg)'"))));
  EXPECT_THAT(warnings(with(text, "500 kg", "500")), ElementsAre(HasSubstr("taken in t")));
  EXPECT_THAT(warnings(with(text, "500 kg", "0.5 t")), IsEmpty());
  options.columns = {{"weight", "demand (kg)"}};
  EXPECT_THAT(warnings(text), IsEmpty());
  EXPECT_THAT(read(text).stops[1].demand, ElementsAre(1200));
}

TEST_F(Oddities, CollectionsShareTheUnitOfTheirLoad) {
  options.capacity = {2000};
  const std::string text = "id,x,y,weight,collect\ndepot,0,0,0,\nA,5,0,1 t,\nB,6,0,,800 kg\n";
  EXPECT_THAT(warnings(text), ElementsAre(HasSubstr("taken in t")));
  const std::string named = with(text, "weight", "weight (kg)") + "C,1,1,,1 t\nD,2,2,,300\n";
  EXPECT_THAT(warnings(named), IsEmpty());
  EXPECT_THAT(read(with(named, "800 kg", "0.8 t")).stops[4].collect, ElementsAre(300));
}

TEST_F(Oddities, GroupsThatLookLikeRegionsAreQuestioned) {
  options.capacity = {5};
  const std::string text =
      "id,x,y,demand,Group\ndepot,0,0,0,\nA,5,0,1,N\nB,6,0,1,N\nC,1,5,1,\nD,2,5,1,\n";
  const std::string regions = with(text, "1,5,1,", "1,5,1,S");
  EXPECT_THAT(warnings(text), IsEmpty());
  EXPECT_THAT(warnings(regions), ElementsAre(HasSubstr("leaves 1 out;")));
  EXPECT_THAT(warnings(with(text, "6,0,1", "6,0,2")), ElementsAre(HasSubstr("Group=note")));
  options.columns = {{"Group", "group"}};
  EXPECT_THAT(warnings(regions), IsEmpty());
}

TEST_F(Oddities, DriversAndInactiveStopsAreSaidToHaveNoEffect) {
  const std::string text = "id,x,y,Driver,Active\ndepot,0,0,,\nA,5,0,Ann,yes\nB,6,0,Bob,no\n";
  EXPECT_THAT(warnings(text), ElementsAre(HasSubstr("\"Active\" has no effect")));
  EXPECT_THAT(warnings(with(text, "Active", "Disabled access")),
              ElementsAre(HasSubstr("is not understood")));
  options.fleet = save("fleet", "id,count\nAnn,1\nBob,1\n");
  options.columns = {{"Active", "note"}};
  EXPECT_THAT(warnings(text), ElementsAre(HasSubstr("Driver=vehicle")));
  options.columns = {{"Driver", "vehicle"}};
  EXPECT_EQ(read(text).stops[2].vehicle, "Bob");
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
