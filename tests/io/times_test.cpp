#include "scratch.hpp"

namespace ruta::testing {
namespace {

class Times : public Scratch {
 protected:
  Times() { options.speed = 30; }

  /// The depot has the first row of cells, and a stop each of the others.
  static std::string table(const std::string& names, std::initializer_list<std::string> rows) {
    std::string text = "id\tlat\tlon\t" + names + "\n";
    for (int row = 0; const std::string& cells : rows) {
      text += (row == 0 ? "depot" : "S" + std::to_string(row)) + "\t48\t16.0" +
              std::to_string(row) + "\t" + cells + "\n";
      ++row;
    }
    return text;
  }

  std::vector<double> ends(const std::string& names, std::initializer_list<std::string> rows) {
    std::vector<double> times;
    for (const Stop& stop : read(table(names, rows)).stops) {
      if (stop.window != Window{})
        times.insert(times.end(), {stop.window.opens, stop.window.closes});
      for (const Window more : stop.more_windows)
        times.insert(times.end(), {more.opens, more.closes});
    }
    return times;
  }
};

TEST_F(Times, WindowsAreReadAsPeopleWriteThem) {
  const std::vector<std::pair<std::vector<double>, std::vector<std::string>>> spellings{
      {{780, 900},
       {"1:00-3:00 PM", "1-3pm", "1pm-3", "13:00 – 15:00", "13h-15h", "13.00-15.00 Uhr",
        "1 p.m. to 3 p.m.", "between 13:00 and 15:00", "2026-03-02 13:00-15:00",
        "2026-03-02T13:00:00/2026-03-02T15:00:00"}},
      {{540, 720},
       {"9am to 12pm", "9-12pm", "9:00-noon", "0900-1200", "from 9:00 until 12:00",
        "2 Mar 2026 9:00 - 12:00"}},
      {{660, 780}, {"11:00-1:00 PM", "11am-1"}},
      {{540, 1440}, {"9:00-midnight", "09:00-00:00", "9am-12am"}},
      {{0, 720}, {"before noon", "by 12:00", "<12:00"}},
      {{840, unlimited}, {"after 2pm", "14:00-"}},
      {{540, 600, 840, 900},
       {"9-10am, 2-3pm", "9:00-10:00 and 14:00-15:00", "0900-1000 1400-1500"}},
      {{}, {"any", "Anytime", "all day", "-", "N/A"}}};
  for (const auto& [times, cells] : spellings) {
    for (const std::string& cell : cells) EXPECT_EQ(ends("window", {"", cell}), times) << cell;
  }
  for (const char* cell :
       {"9:00-5:00", "14:00-09:00", "soon", "9:00", "13pm-14pm", "2026-02-30 9:00-10:00"})
    EXPECT_THAT(refusal(table("window", {"", cell})), HasSubstr("input:3: the ")) << cell;
}

TEST_F(Times, AUnitInTheHeaderOrTheCellIsObeyed) {
  EXPECT_THAT(ends("opens (h)\tcloses_sec", {"", "8.5\t36000"}), ElementsAre(510, 600));
  EXPECT_THAT(ends("Window (hh.mm)", {"", "9.30-12"}), ElementsAre(570, 720));
  EXPECT_THAT(ends("Window (hhmm)", {"", "1000-1130"}), ElementsAre(600, 690));
  EXPECT_THAT(ends("opens (unix)\tcloses (unix)", {"", "1772438400\t1772442000"}),
              ElementsAre(480, 540));
  for (const auto& [name, cell] :
       std::vector<std::array<std::string, 2>>{{"service (s)", "5400"},
                                               {"service_hours", "1.5"},
                                               {"service\uFF08s\uFF09", "5400"},
                                               {"Service (mm:ss)", "90:00"},
                                               {"service", "90 min"},
                                               {"service", "1h30"},
                                               {"service", "1 hr 30 mins"},
                                               {"service (s)", "1,5 h"},
                                               {"service", "PT1H30M"}}) {
    EXPECT_EQ(read(table(name, {"", cell})).stops[1].service, 90) << name << cell;
  }
}

TEST_F(Times, APlainTableKeepsTheUnitThatAllItsTimesHave) {
  options = {.travel_times = save("times", "from,to,time (min)\ndepot,A,2\n")};
  const Problem problem = read("id,x,y,closes (s),service (s)\ndepot,0,0\nA,1,1,900,30\n");
  EXPECT_EQ(problem.stops[1].window.closes, 900);
  EXPECT_EQ(problem.travel_times[1], 120);
  EXPECT_FALSE(problem.clock_times);
}

TEST_F(Times, BareNumbersStayMinutesWithAWarningIfTheyLookOtherwise) {
  for (const auto& [closes, likeness] : std::vector<std::pair<double, std::string>>{
           {17, "hours; if they are, give `column` 'closes=closes (h)'"},
           {61'200, "seconds"},
           {1'772'442'000, "Unix times"},
           {1730, "hours and minutes"}}) {
    EXPECT_THAT(ends("closes", {"", std::to_string(static_cast<int>(closes))}),
                ElementsAre(0, closes));
    EXPECT_THAT(notes, ElementsAre(HasSubstr("look like " + likeness)));
  }
  EXPECT_THAT(ends("window", {"0480-1080", "0570-0600"}), ElementsAre(480, 1080, 570, 600));
  EXPECT_THAT(notes, IsEmpty());
  for (const char* service : {"300", "0.25", "05:00"}) {
    read(table("service", {"", service}));
    EXPECT_THAT(notes, ElementsAre(HasSubstr("the service times are taken as"))) << service;
  }
}

TEST_F(Times, NightsRunThroughMidnight) {
  EXPECT_THAT(
      ends("window",
           {"22:00-06:00", "11pm-1am", "02:00-04:00", "by 03:00", "after 01:00", "22:30-23:30"}),
      ElementsAre(1320, 1800, 1380, 1500, 1560, 1680, 0, 1620, 1500, unlimited, 1350, 1410));
  EXPECT_THAT(notes, Contains(HasSubstr("through midnight")));
  EXPECT_THAT(ends("window", {"04:00-12:00", "22:00-06:00"}), ElementsAre(240, 720, 0, 360));
  EXPECT_THAT(ends("window", {"", "23:00-01:00", "02:00-04:00"}),
              ElementsAre(1380, 1500, 1560, 1680));
}

TEST_F(Times, DatesCountFromTheFirst) {
  for (const auto& [first, second] :
       std::vector<std::array<std::string, 2>>{{"2024-02-29 08:00", "2024-03-01T09:00:00"},
                                               {"29.02.2024 08:00", "1.3.24 9:00"},
                                               {"2/29/2024 8:00 AM", "3/1/2024 9:00 AM"},
                                               {"Feb 29, 2024 8am", "1 March 2024 09:00"},
                                               {"2024-02-29T08:00+01:00", "2024-03-01T08:00Z"},
                                               {"03/01/2024 08:00", "03/02/2024 09:00"}}) {
    EXPECT_THAT(ends("opens", {first, second}), ElementsAre(480, unlimited, 1980, unlimited))
        << first;
  }
  EXPECT_THAT(notes, ElementsAre(HasSubstr("with the month first")));
  EXPECT_THAT(ends("due date", {"", "2026-03-02", "2026-03-03"}), ElementsAre(0, 1440, 0, 2880));
  EXPECT_THAT(refusal(table("opens", {"08:00", "2026-03-02 09:00", "2026-03-03 09:00"})),
              HasSubstr("several dates"));
}

}  // namespace
}  // namespace ruta::testing
