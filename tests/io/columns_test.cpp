#include "scratch.hpp"

namespace ruta::testing {
namespace {

using ::testing::FieldsAre;

class Columns : public Scratch {
 protected:
  /// A depot and the stop A, which has this cell under this name.
  static std::string table(const std::string& name, const std::string& cell) {
    return "id,lat,lon,\"" + name + "\"\ndepot,48,16,\nA,48.1,16.1,\"" + cell + "\"\n";
  }
  Stop stop(const std::string& name, const std::string& cell) {
    return read(table(name, cell)).stops[1];
  }
};

TEST_F(Columns, AreKnownByTheirWordsAndContent) {
  options.speed = 30;
  for (const char* name : {"Time slot", "Delivery window", "deliveryTimeWindow", "Opening hours",
                           "TW", "Time", "Open"})
    EXPECT_EQ(stop(name, "09:00-12:00").window, (Window{540, 720})) << name;
  for (const char* name : {"Deliver by", "Latest arrival", "due_by", "Not after",
                           "No delivery after", "To", "windowEnd"})
    EXPECT_EQ(stop(name, "12:00").window, (Window{0, 720})) << name;
  for (const char* name : {"Deliver after", "Earliest delivery", "Not before", "No delivery before",
                           "From", "Available from"})
    EXPECT_EQ(stop(name, "9am").window, (Window{540, unlimited})) << name;
  for (const char* name :
       {"Unload time (min)", "Stop duration", "dwell_minutes", "Time on site", "Stop time"})
    EXPECT_EQ(stop(name, "12").service, 12) << name;
  options.capacity = {50};
  for (const char* name :
       {"package_weight", "Qty", "No. of parcels", "Gross Weight [kg]", "kg", "Parcel count"})
    EXPECT_THAT(stop(name, "12").demand, ElementsAre(12)) << name;
}

TEST_F(Columns, OneThatLooksLikeAConstraintStopsTheRun) {
  options.speed = 30;
  for (const auto& [name, cell, option] : std::vector<std::array<std::string, 3>>{
           {"Closses", "12:00", "Closses=closes"},
           {"Wieght", "12", "Wieght=demand"},
           {"Sevice", "5", "Sevice=service"},
           {"Piority", "high", "Piority=priority"},
           {"Time slot", "Morning", "'Time slot=ROLE'"},
           {"No delivery window", "12:00-14:00", "'No delivery window=ROLE'"},
           {"Delivery time", "09:00", "'Delivery time=ROLE' with opens or closes"},
           {"Status", "Cancelled", "Status=ROLE"},
           {"Termin", "09:00-10:00", "Termin=window"},
           {"Unit weight", "3", "'Unit weight=demand'"},
           {"Needs crane", "crane", "'Needs crane=skills'"},
           {"Max height", "3.5", "'Max height=ROLE'"}}) {
    EXPECT_THAT(refusal(table(name, cell)),
                AllOf(HasSubstr("input:1: the column"), HasSubstr("`column` " + option)));
    options.columns = {{name, "note"}};
    EXPECT_THAT(stop(name, cell).details, ElementsAre(cell));
    options.columns = {{name, "ignore"}};
    EXPECT_THAT(stop(name, cell).details, IsEmpty());
    options.columns = {};
  }
  EXPECT_THAT(refusal("id,x,y,closes,Deliver by\ndepot,0,0\nA,1,1,9:00,10:00\n"),
              HasSubstr("both \"closes\" and"));
  for (const char* text : {"id,x,y,Date\ndepot,0,0,2026-03-02\nA,1,1,2026-03-03\n",
                           "id,x,y,UOM\ndepot,0,0,kg\nA,1,1,t\n"})
    EXPECT_THAT(refusal(text), HasSubstr("looks like a constraint"));
  options.capacity = {9};
  EXPECT_THAT(refusal("id,x,y,demand,Type\ndepot,0,0\nA,1,1,2,Pickup\n"),
              HasSubstr("tells of pickups"));
}

TEST_F(Columns, OthersRideAlong) {
  for (const auto& [name, cell] :
       std::vector<std::array<std::string, 2>>{{"Address", "Ring 9-12"},
                                               {"Phone", "0930"},
                                               {"Notes", "after 2pm"},
                                               {"Created at", "2026-03-02 08:00"},
                                               {"Delivery date", "2026-03-02"},
                                               {"Service", "Express"},
                                               {"Order No", "17"},
                                               {"House number", "3"},
                                               {"Driver instructions", "Ring twice"}}) {
    EXPECT_THAT(stop(name, cell).details, ElementsAre(cell)) << name;
    EXPECT_THAT(notes, IsEmpty());
  }
}

TEST_F(Columns, TheOptionSettlesRolesAndUnits) {
  options = {
      .speed = 30,
      .columns = {{"a", "id"}, {"B", "latitude"}, {"#3", "longitude"}, {"d d", "closes (h)"}}};
  const Stop stop = read("a,b,c,D_D\ndepot,1,2,\nA,1.1,2.1,9.5\n").stops[1];
  EXPECT_THAT(stop.location.value_or(Point{}), FieldsAre(2.1, 1.1, 0));
  EXPECT_EQ(stop.window.closes, 570);
  options.columns = {{"Slot", "window"}};
  EXPECT_THAT(refusal(table("Notes", "")), HasSubstr("`column` names \"Slot\", but no table"));
  options.columns = {{"Notes", "windw"}};
  EXPECT_THAT(refusal(table("Notes", "")), HasSubstr("the role \"windw\", which is none of"));
}

TEST_F(Columns, AUniqueIdIsPreferredToARepeatedName) {
  const std::string text = "Order No,Customer,x,y\n7,Depot,0,0\n8,Mart,1,1\n9,Mart,2,2\n";
  EXPECT_THAT(ids_of(read(text)), ElementsAre("7", "8", "9"));
  EXPECT_THAT(notes, IsEmpty());
  EXPECT_THAT(ids_of(read(with(text, "Mart", "Bar"))), ElementsAre("Depot", "Bar", "Mart"));
  EXPECT_THAT(ids_of(read(with(text, "Order No,Customer", "store_id,store_name"))),
              ElementsAre("7", "8", "9"));
  options.depot = "8";
  EXPECT_EQ(read(with(text, "Mart", "Bar")).depot, 1);
}

TEST_F(Columns, CapacitiesGoByName) {
  const std::string text =
      "id,x,y,Parcel weight,Volume,Trolleys\ndepot,0,0\nA,1,1,1500 g,2,3\nB,1,2,2 kg,2,3\n";
  options = {.capacity = {7, 9000}, .capacity_names = {"trolleys", "weight"}};
  const Problem problem = read(text);
  EXPECT_THAT(problem.capacity, ElementsAre(9000, 7));
  EXPECT_THAT(problem.stops[2].demand, ElementsAre(2000, 3));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("no capacity is given for \"Volume\""),
                                 HasSubstr("are taken in g")));
  options.capacity_names[0] = "pallets";
  EXPECT_THAT(refusal(text), HasSubstr("`capacity` names \"pallets\""));
}

TEST_F(Columns, CoordinatesComeInSeveralForms) {
  for (const char* text :
       {"id,Coordinates\ndepot,\"-33.5, 151.25\"\n", "id,lon/lat\ndepot,\"151.25,-33.5\"\n",
        "id,WKT\ndepot,POINT (151.25 -33.5)\n", "id,GPS Lat,GPS Long\ndepot,33.5 S,E 151.25\n",
        "id;lat;lon\ndepot;33°30'S;151°15'00\"E\n"}) {
    EXPECT_THAT(read(text).stops[0].location.value_or(Point{}), FieldsAre(151.25, -33.5, 0))
        << text;
  }
}

TEST_F(Columns, TheDepotIsFoundOrNamedInAWarning) {
  for (const char* text :
       {"id,x,y,Stop type\nA,0,0,Shop\nB,1,1,Warehouse\n", "id,x,y,is_depot\nA,0,0,no\nB,1,1,yes\n",
        "id,x,y\nA,0,0\nYard,1,1\n", "id,x,y,name\n1,0,0,Mart\n2,1,1,DC\n"}) {
    EXPECT_EQ(read(text).depot, 1) << text;
    EXPECT_THAT(notes, IsEmpty());
  }
  EXPECT_EQ(read("id,x,y,Customer type\nA,0,0,Warehouse\nDepot,1,1\n").depot, 1);
  const std::string text = "id,lat,lon\nA,48,16\nB,48.1,16\n";
  EXPECT_EQ(read(text).depot, 0);
  EXPECT_THAT(notes, ElementsAre(HasSubstr(":2: \"A\" is taken for the depot, as it comes first")));
  options = {.speed = 30, .depot_at = {{48.2, 16.3}}, .depot_hours = {{480, 600}}, .service = 5};
  const Problem problem = read(text);
  EXPECT_THAT(ids_of(problem), ElementsAre("depot", "A", "B"));
  EXPECT_THAT(problem.stops[0].location.value_or(Point{}), FieldsAre(16.3, 48.2, 0));
  EXPECT_EQ(problem.stops[0].window, (Window{480, 600}));
  EXPECT_EQ(problem.stops[0].service, 0);
  EXPECT_EQ(problem.stops[1].service, 5);
  EXPECT_THAT(refusal(with(text, "B", "Depot")), HasSubstr("has a row, so `depot_at`"));
}

TEST_F(Columns, TheSummaryHasEachRoleAndTheUnits) {
  options = {.capacity = {9}, .speed = 25};
  Reading reading;
  read_instance(
      save("input", "Order No,lat,lon,kg,Slot,Phone\ndepot,1,1,0,8:00-9:00\nA,1.1,1,2,,5\n"),
      options, reading);
  EXPECT_THAT(
      reading.understood,
      ElementsAre(
          "Columns: Order No = id, lat = latitude, lon = longitude, kg = demand, Slot = window; "
          "no effect on the plan: Phone",
          "Units: distances in km in straight lines; times in minutes, at 25 km per hour"));
}

}  // namespace
}  // namespace ruta::testing
