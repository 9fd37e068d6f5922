#include <nlohmann/json.hpp>

#include "ruta/io/escape.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/plot.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/write.hpp"
#include "scratch.hpp"

namespace ruta::testing {
namespace {

using nlohmann::json;

const std::string awkward_csv =
    "id,x,y,demand,opens,closes,service\n=1+1,3,4,2,08:30,09:00,5\ndepot,0,0,0,08:00,,\n"
    "\"<b>\"\"Ö\"\", &\",3,0,1.5,,,\nC,0,1,1,,,\n";

class Output : public Scratch {
 protected:
  Output() { options = {.capacity = {4}, .speed = 30}; }

  std::string written(const std::string& name, const std::string& problem = awkward_csv) {
    write_output(folder / name, load(problem), record);
    return read_file(folder / name);
  }
  StatedSolution plan(const std::string& text) {
    return read_solution(save("plan", text), load(awkward_csv));
  }

  Record record{.version = "9.9",
                .status = Status::feasible,
                .cost = 14,
                .routes = {{0, 2}, {3}},
                .proofs = {{true, {{1.5, unlimited}, {12, 12}}}, {}},
                .history = {{0.25, 0, 20.5, 3}, {0.5, 7, 14, 2}}};
};

TEST_F(Output, SolutionListsPositions) {
  EXPECT_EQ(written("a.sol"), "Route #1: 0 2\nRoute #2: 3\nCost 14\n");
}

TEST_F(Output, StopListHasLoadsAndTimesAndNoFormula) {
  EXPECT_EQ(written("a.CSV"),
            "\uFEFFroute,sequence,id,demand,on_board,distance,arrival,wait,departure,x,y,window\n"
            "1,0,depot,0,3.5,0,08:20,0,08:20,0,0,from 08:00\n"
            "1,1,'=1+1,2,1.5,5,08:30,0,08:35,3,4,08:30-09:00\n"
            "1,2,\"<b>\"\"Ö\"\", &\",1.5,0,9,08:43,0,08:43,3,0,\n"
            "1,3,depot,0,0,12,08:49,0,08:49,0,0,from 08:00\n"
            "2,0,depot,0,1,0,08:00,0,08:00,0,0,from 08:00\n"
            "2,1,C,1,0,1,08:02,0,08:02,0,1,\n"
            "2,2,depot,0,0,2,08:04,0,08:04,0,0,from 08:00\n");
}

TEST_F(Output, OtherColumnsRideAlongWithALinkForNavigation) {
  options = {};
  record.routes = {{1}};
  const std::string stops =
      "id,lat,lon,Phone,Route,Address\ndepot,48,16\nA,48.5,-16.25,+43 1 5,North,Ring 1\n";
  const std::string link = "https://www.google.com/maps/dir/?api=1&destination=";
  EXPECT_THAT(written("a.csv", stops),
              AllOf(HasSubstr("longitude,Phone,input Route,Address,navigation\n"),
                    HasSubstr(",'+43 1 5,North,Ring 1," + link + "48.5%2C-16.25\n")));
  EXPECT_EQ(read_solution(folder / "a.csv", load(stops)).routes, record.routes);
  EXPECT_THAT(written("a.csv", with(stops, "lat,lon", "y,x")), HasSubstr(link + "Ring%201\n"));
  EXPECT_EQ(json::parse(written("a.json", stops))["routes"][0]["visits"][1]["details"]["Phone"],
            "+43 1 5");
  EXPECT_EQ(
      json::parse(written("a.geojson", stops))["features"][2]["properties"]["details"]["Route"],
      "North");
}

TEST_F(Output, DatesComeOutAsDates) {
  options.capacity = {};
  record.routes = {{1}};
  EXPECT_THAT(written("a.csv",
                      "id,x,y,window\ndepot,0,0,2026-02-28 08:00 to 2026-03-02 00:00\n"
                      "A,3,4,2026-03-01 09:00-10:00\n"),
              HasSubstr(",A,5,2026-03-01 09:00,0,2026-03-01 09:00,3,4,2026-03-01 09:00-10:00\n"));
}

TEST_F(Output, GeoJsonIsCutAtTheAntimeridian) {
  options = {.open_routes = true};
  record.routes = {{1, 2}};
  EXPECT_EQ(json::parse(written(
                "a.geojson",
                "id,lat,lon\ndepot,-16,179\nA,-20,-177\nB,-18,177\n"))["features"][1]["geometry"],
            json::parse(R"({"type":"MultiLineString","coordinates":[[[179,-16],[180,-17]],
                            [[-180,-17],[-177,-20],[-180,-19]],[[180,-19],[177,-18]]]})"));
}

TEST_F(Output, JsonDescribesEachRoute) {
  const json stored = json::parse(written("a.json"));
  EXPECT_EQ(stored["format_version"], 1);
  EXPECT_EQ(stored["status"], "feasible");
  const json& route = stored["routes"][0];
  EXPECT_EQ(route["stops"], json::array({"=1+1", "<b>\"Ö\", &"}));
  EXPECT_EQ(route["load"], 3.5);
  EXPECT_EQ(route["length"], 12);
  EXPECT_EQ(route["order_proved_optimal"], true);
  EXPECT_EQ(route["visits"][1]["arrival"], 510);
  EXPECT_EQ(route["visits"][1]["wait"], 0);
  EXPECT_EQ(route["vehicle"], "1");
  EXPECT_EQ(route["duration"], 29);
  EXPECT_EQ(route["cost"], 12);
}

TEST_F(Output, AWaitThatLeavingLaterCannotAvoidIsShown) {
  const std::string later = with(awkward_csv, "1.5,,,", "1.5,09:33,,");
  EXPECT_THAT(written("a.csv", later), HasSubstr(",9,09:13,20,09:33,"));
  const json visit = json::parse(written("a.json", later))["routes"][0]["visits"][2];
  EXPECT_EQ(visit["arrival"], 553);
  EXPECT_EQ(visit["wait"], 20);
}

TEST_F(Output, RecordSurvivesJson) {
  record.options = {{"none", {}},
                    {"flag", true},
                    {"seed", std::int64_t{-7}},
                    {"limit", 2.0},
                    {"preset", std::string("fast")},
                    {"plugin", std::vector<std::string>{"a", "b"}}};
  record.interrupted = true;
  record.notes = {"a note"};
  record.statistics = {.iterations = 5'000'000'000, .lr_seconds = 0.125};
  const std::string text = written("a.json");
  const Record back = parse_record(with(text, "{", "{\"added\": [1],"), "a.json");
  EXPECT_EQ(back.options, record.options);
  EXPECT_EQ(back.routes, record.routes);
  EXPECT_EQ(back.statistics.iterations, 5'000'000'000);
  EXPECT_EQ(back.proofs[0].trace[0].upper, unlimited);
  EXPECT_EQ(format_record(load(awkward_csv), back), text);
  EXPECT_THAT(refusal_of([&] { parse_record(with(text, ": 1,", ": 2,"), "a.json"); }),
              HasSubstr("a.json: format_version is 2"));
  EXPECT_THAT(refusal_of([&] { parse_record(text.substr(0, 90), "a.json"); }),
              HasSubstr("a.json: parse error at line"));
}

TEST_F(Output, GeoJsonPutsTheLongitudeFirst) {
  options = {.open_routes = true};
  record.routes = {{1}};
  for (const char* problem : {"id,lat,lon\ndepot,40.5,-3.25\nA,41,2\n",
                              "DIMENSION 2\nEDGE_WEIGHT_TYPE GEO\nNODE_COORD_SECTION\n"
                              "1 40.30 -3.15\n2 41 2\n"}) {
    const json features = json::parse(written("a.geojson", problem))["features"];
    ASSERT_EQ(features.size(), 3);
    EXPECT_EQ(features[1]["geometry"],
              json::parse(R"({"type":"LineString","coordinates":[[-3.25,40.5],[2,41]]})"));
    EXPECT_EQ(features[2]["properties"]["sequence"], 1);
  }
}

TEST_F(Output, PicturesKeepNamesAsText) {
  for (const char* name : {"a.svg", "a.html"}) {
    EXPECT_THAT(written(name),
                AllOf(HasSubstr("&lt;b&gt;&quot;Ö&quot;, &amp;"), Not(HasSubstr("<b>"))));
  }
}

TEST_F(Output, WithoutASolutionOnlyTheRecordIsWritten) {
  record = {};
  save("a.sol", "yesterday's");
  EXPECT_EQ(written("a.sol"), "yesterday's");
  EXPECT_EQ(json::parse(written("a.json"))["cost"], nullptr);
  EXPECT_THAT(refusal_of([&] { plan(written("a.json")); }), HasSubstr("found no solution"));
}

TEST_F(Output, PlansAreReadBack) {
  for (const char* name : {"a.sol", "a.json", "a.csv", "a.xlsx"}) {
    EXPECT_EQ(plan(written(name)).routes, record.routes) << name;
  }
  EXPECT_EQ(plan(written("a.json")).cost, 14);
  const StatedSolution other =
      plan("route 1 : 1 0 2 1\r\nRoute #2:\r\nRoute #3: 3 9\r\nCost: 14.5\r\nTime 3");
  EXPECT_THAT(other,
              ::testing::FieldsAre(record.routes, 14.5, ElementsAre("9"), IsEmpty(), IsEmpty(),
                                   IsEmpty(), ::testing::_, ::testing::_, IsEmpty(), IsEmpty()));
  const StatedSolution edited = plan("ID;Route;Sequence\nC;van;10\nGone;van;3\n=1+1;van;2,5\n");
  EXPECT_THAT(edited, ::testing::FieldsAre(Routes{{0, 3}}, std::nullopt, ElementsAre("Gone"),
                                           IsEmpty(), IsEmpty(), IsEmpty(), ::testing::_,
                                           ::testing::_, IsEmpty(), IsEmpty()));
}

TEST_F(Output, BadPlansAreRefused) {
  const auto fault = [&](const std::string& text) { return refusal_of([&] { plan(text); }); };
  EXPECT_THAT(fault("Route #1: 0 x"), HasSubstr("plan:1: a stop is \"x\""));
  EXPECT_THAT(fault("Route #1: 0\n2 3"), HasSubstr("plan:2: \"2 3\" is not like"));
  EXPECT_THAT(fault("Route #1: 0 1 2"), HasSubstr("in the middle of a route"));
  EXPECT_THAT(fault("hello"), HasSubstr("this is no solution"));
  EXPECT_THAT(fault(R"({"routes": 3})"), HasSubstr("plan: "));
  EXPECT_THAT(fault("{\"routes\":" + std::string(100'000, '[')), HasSubstr("plan: parse error"));
}

TEST_F(Output, BadOutputsAreFoundBeforeTheSearch) {
  options = {.matrix = save("matrix.csv", "from,to,km\ndepot,A,1\n")};
  const Instance instance = load("id\ndepot\nA\n");
  const auto fault = [&](const std::string& name) {
    return refusal_of([&] {
      check_outputs(std::array{folder / name}, instance, std::array{options.rules, options.matrix});
    });
  };
  std::filesystem::create_symlink("matrix.csv", folder / "link.csv");
  std::filesystem::create_directory(folder / "folder.sol");
  EXPECT_EQ(fault("a.html"), "accepted");
  EXPECT_FALSE(std::filesystem::exists(folder / "a.html"));
  EXPECT_THAT(fault("a.xls"), HasSubstr("must be one of .sol"));
  EXPECT_THAT(fault("a.svg"), HasSubstr("needs coordinates"));
  EXPECT_THAT(fault("absent/a.sol"), HasSubstr("a.sol: cannot write"));
  EXPECT_THAT(fault("folder.sol"), HasSubstr("directory"));
  EXPECT_THAT(fault("link.csv"), HasSubstr("would overwrite the input"));
}

TEST(Escape, KeepsTextAsText) {
  EXPECT_EQ(escape_xml("<a b='c'>\x01&"), "&lt;a b=&#39;c&#39;&gt; &amp;");
  EXPECT_EQ(escape_latex("5% a_b \\x{$}"), R"(5\% a\_b \textbackslash{}x\{\$\})");
  EXPECT_EQ(escape_markdown("a|<b>\n*"), R"(a\|\<b\> \*)");
  EXPECT_EQ(shell_word("runs/a-1.json"), "runs/a-1.json");
  EXPECT_EQ(shell_word("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(shell_word(""), "''");
  EXPECT_EQ(csv_cell("-1.5"), "-1.5");
  EXPECT_EQ(csv_cell("-1+2"), "'-1+2");
  EXPECT_EQ(csv_cell("@a;b"), "\"'@a;b\"");
  EXPECT_EQ(csv_cell("a;=1+1;\"@b"), "\"a;'=1+1;'\"\"@b\"");
  EXPECT_EQ(csv_cell("\uFF1D1+1"), "'\uFF1D1+1");
  EXPECT_EQ(csv_text("'=a;''+1;'b"), "=a;'+1;'b");
}

TEST(Plot, PlacesPointsOnRoundAxes) {
  const std::string svg =
      plot_svg({.series = {{"a<b", {{1, 0}, {0, 3}, {10, 5}, {100, 10}}}}, .log_x = true});
  EXPECT_THAT(svg, HasSubstr("M100.0 350.0L417.5 195.0L735.0 40.0"));
  EXPECT_THAT(svg, AllOf(HasSubstr(">100<"), HasSubstr(">8<"), HasSubstr("a&lt;b")));
}

TEST(Plot, CopesWithLittleToShow) {
  for (const std::vector<Point>& points :
       {std::vector<Point>{}, {{0, 0}}, {{1, 5e15}, {2, 5e15}}, {{1, unlimited}, {2, -3}}}) {
    for (const bool logarithmic : {false, true}) {
      EXPECT_THAT(plot_svg({.series = {{"", points}}, .log_y = logarithmic}),
                  AllOf(Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
    }
  }
}

}  // namespace
}  // namespace ruta::testing
