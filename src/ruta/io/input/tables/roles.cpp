#include "ruta/io/input/tables/roles.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ruta::io {
namespace {

constexpr auto role_names = std::to_array<std::string_view>({"",
                                                             "ignore",
                                                             "note",
                                                             "id",
                                                             "x",
                                                             "y",
                                                             "latitude",
                                                             "longitude",
                                                             "position",
                                                             "demand",
                                                             "collect",
                                                             "opens",
                                                             "closes",
                                                             "window",
                                                             "service",
                                                             "deliver_to",
                                                             "pickup_from",
                                                             "skills",
                                                             "priority",
                                                             "prize",
                                                             "release",
                                                             "vehicle",
                                                             "group",
                                                             "role",
                                                             "late_cost",
                                                             "max_late",
                                                             "max_ride",
                                                             "split",
                                                             "after",
                                                             "usual_vehicle",
                                                             "address",
                                                             "task",
                                                             "order",
                                                             "count",
                                                             "capacity",
                                                             "depot",
                                                             "start",
                                                             "end",
                                                             "shift",
                                                             "max_duration",
                                                             "max_distance",
                                                             "max_driving_time",
                                                             "max_stops",
                                                             "fixed_cost",
                                                             "cost_per_distance",
                                                             "cost_per_hour",
                                                             "speed",
                                                             "matrix",
                                                             "travel_times",
                                                             "break",
                                                             "reload",
                                                             "max_reloads",
                                                             "overtime_after",
                                                             "overtime_cost",
                                                             "rest",
                                                             "return_empty",
                                                             "available",
                                                             "unavailable",
                                                             "at",
                                                             "start_latitude",
                                                             "start_longitude",
                                                             "end_latitude",
                                                             "end_longitude",
                                                             "break_opens",
                                                             "break_closes",
                                                             "break_duration",
                                                             "from",
                                                             "to",
                                                             "distance",
                                                             "time"});
static_assert(role_names.size() == static_cast<std::size_t>(Role::time) + 1);

constexpr auto stop_senses = std::to_array<Sense>({
    {Role::id, "id|stopid|customerid|custno|name|customer|stop|customername|stopname", ""},
    {Role::position, "",
     "coordinates|coords|position|location|gps|geo|latlon|latlng|lonlat|lnglat|latlong|"
     "geometry|wkt|point",
     Holds::positions},
    {Role::position, "", "lat|latitude lon|lng|long|longitude", Holds::positions},
    {Role::latitude, "latitude|lat", "latitude|lat *", Holds::numbers},
    {Role::longitude, "longitude|lon|lng|long", "longitude|lon|lng *", Holds::numbers},
    {Role::longitude, "", "long", Holds::numbers},
    {Role::x, "x|xcoord", "x|easting", Holds::numbers},
    {Role::y, "y|ycoord", "y|northing", Holds::numbers},
    {Role::late_cost, "latecost|latenesscost|latecostperhour", "late|lateness cost|penalty|fee",
     Holds::numbers},
    {Role::max_late, "maxlate|maxlateness", "max|maximum late|lateness|delay", Holds::durations},
    {Role::max_ride, "maxride|maxridetime", "max|maximum|longest ride", Holds::durations},
    {Role::split, "split", "split|splittable", Holds::flags},
    {Role::split, "", "can|may|allow|allowed split", Holds::flags},
    {Role::after, "after|predecessor|mustfollow|follows", ""},
    {Role::usual_vehicle, "usualvehicle", "usual|regular|preferred vehicle|driver|van|truck"},
    {Role::window, "window|timewindow",
     "window|windows|timewindow|slot|slots|timeslot|tw|hours|time|times|open|availability|"
     "available|appointment",
     Holds::ranges},
    {Role::window, "", "opening|open|business|working|receiving hours|times|time", Holds::ranges},
    {Role::closes, "", "open|opens|opening to|until|till|end", Holds::moments},
    // Dutch, and the Romance languages: too short to be translated within a name.
    {Role::opens, "van|de|da|tijdvan|venstervan|tijdvenstervan|openvan|geopendvan", "",
     Holds::clock_times},
    {Role::closes, "tot|a|tijdtot|venstertot|tijdvenstertot|opentot|geopendtot", "",
     Holds::clock_times},
    {Role::closes, "", "limit time", Holds::clock_times},
    {Role::opens,
     "opens|open|earliest|ready|readytime|twstart|twearly|windowstart|timewindowstart|"
     "starttime|opentime|openingtime|earliesttime|timefrom|windowopen|twopen|start",
     "opens|open|opening|earliest|early|start|starts|begin|begins|from|after|ready",
     Holds::moments},
    {Role::opens, "", "not|no|never before|earlier", Holds::moments},
    {Role::closes,
     "closes|close|latest|due|duetime|duedate|twend|twlate|windowend|timewindowend|endtime|"
     "closetime|closingtime|latesttime|timeto|windowclose|twclose|end|deadline",
     "closes|close|closing|latest|late|end|ends|to|until|till|by|before|due|deadline|cutoff",
     Holds::moments},
    {Role::closes, "", "not|no|never after|later", Holds::moments},
    {Role::service, "servicetime|serviceminutes|servicemin|serviceduration|service",
     "service|svc|unload|unloading|dwell|handling|duration", Holds::durations},
    {Role::service, "", "service|unload|unloading|dwell|handling duration", Holds::durations},
    {Role::service, "", "time|minutes|mins site|onsite|spent", Holds::durations},
    {Role::service, "", "stop time|minutes|mins|min", Holds::numbers},
    {Role::service, "", "time|minutes at|per stop|customer", Holds::numbers},
    {Role::deliver_to, "deliverto", ""},
    {Role::pickup_from, "pickupfrom", ""},
    {Role::collect, "collect|collection|backhaul", "collect|collection|collected|backhaul *",
     Holds::numbers},
    {Role::collect, "",
     "pickup|return|returns "
     "demand|weight|volume|pallets|quantity|qty|load|amount|kg",
     Holds::numbers},
    {Role::demand, "demand|weight|weightkg|volume|volumem3|pallets|quantity|load",
     "demand|weight|wt|mass|volume|vol|cube|pallets|pallet|quantity|qty|load|parcels|"
     "packages|boxes|cartons|cases|crates|totes|cages|items|units|pieces|pcs|passengers|kg|"
     "kgs|lb|lbs|tonnes|m3|cbm|litres|liters",
     Holds::numbers},
    {Role::demand, "", "parcel|package|box|carton|case|crate|item|piece count", Holds::numbers},
    {Role::skills, "skills|skill|requiredskills", "skills|skill"},
    {Role::priority, "priority", "priority|prio|urgency"},
    {Role::priority, "", "priority level"},
    {Role::prize, "prize", "prize", Holds::numbers},
    {Role::release, "release|releasetime", "release|released", Holds::moments},
    {Role::vehicle, "vehicle|vehicleid", "required|assigned vehicle"},
    {Role::group, "group", ""},
    {Role::role, "role", "role|type|kind|category|class", Holds::depots},
    {Role::role, "", "depot|warehouse|hub", Holds::flags},
    {Role::id, "", "id|uid|uuid|identifier *"},
    {Role::address, "", "address|street|house|zip|zipcode|postcode|postal|city|town|country *"},
    {Role::address, "state|province|suburb", ""},
    {Role::task, "", ""},
    {Role::order, "", ""},
    {Role::id, "", "no|nr|num|number|code|ref|reference|key"},
    {Role::id, "", "name|label|title|order|job|node|store|shop|client|location|site|place"},
});

constexpr auto stop_suspicions = std::to_array<Suspicion>({
    {Role::note, "closed|unavailable|lunch|blackout"},
    {Role::note, "unit|units|uom", Holds::mixed_units},
    {Role::note, "day|weekday|am|pm", Holds::variety},
    {Role::closes, "closes|closing|latest|deadline|cutoff"},
    {Role::closes, "close|until|before|by|due|end", Holds::moments},
    {Role::opens, "opens|opening|earliest"},
    {Role::opens, "open|after|ready|start", Holds::moments},
    {Role::window, "window|windows|slot|timeslot|tw|hours|availability|appointment"},
    {Role::service, "service|unload|unloading|loading|dwell|duration|minutes|mins|time",
     Holds::durations},
    {Role::window, "time|times|when|daypart"},
    {Role::collect, "collect|collection|pickup|returns|empties|backhaul", Holds::numbers},
    {Role::note, "capacity|payload", Holds::numbers},
    {Role::demand, "demand|weight|volume|pallets|quantity|qty|load|kg|lbs|m3", Holds::numbers},
    {Role::skills,
     "skill|skills|requires|requirement|requirements|needs|equipment|refrigerated|chilled|"
     "cold|frozen|temperature|hazmat|adr|liftgate|taillift|restriction|restrictions"},
    {Role::priority, "priority|urgency|urgent"},
    {Role::late_cost, "late|lateness", Holds::numbers},
    {Role::prize, "prize|penalty", Holds::numbers},
    {Role::release, "release", Holds::moments},
    {Role::vehicle, "vehicle|truck|van"},
    {Role::deliver_to, "deliverto|dropoff"},
    {Role::after, "precedence|predecessor"},
    {Role::pickup_from, "pickupfrom"},
    {Role::note, "max|maximum|limit|must", Holds::numbers},
});

constexpr Vocabulary stop_words{
    .table = "stops",
    .senses = stop_senses,
    .fillers =
        "a|au|plus|times|do|the|of|at|on|in|is|than|total|gross|net|est|estimated|expected|"
        "planned|requested|required|preferred|promised|delivery|deliver|drop|visit|arrive|"
        "arrival|customer|cust|client|order|job|stop|store|shop|site|location|node|place|point|"
        "outlet|account|shipment|consignment|package|parcel|cargo|goods|time|window|timewindow|"
        "tw|slot|available|no|nr|num|number|count|coord|coordinate|pos|gps|geo|wgs|deg|degrees|"
        "hh|mm|ss|hhmm|unix|epoch|datetime|utc|local",
    .suspicions = stop_suspicions,
    .notes =
        "address|street|city|town|zip|postcode|postal|country|state|province|phone|tel|"
        "telephone|mobile|fax|email|mail|contact|name|note|notes|comment|comments|remark|"
        "remarks|instructions|description|created|updated|modified|timestamp|ordered|placed|"
        "entered|received|invoice|sku|url|code|reference|ref",
    .remarks =
        "payment|price|value|status|actual|last|zone|timezone|height|width|altitude|paid|"
        "credit|balance|charge|fee|shipping",
    .hints = "status"};

constexpr auto vehicle_senses = std::to_array<Sense>({
    {Role::id, "id|vehicleid|vehicle|name|vehicletype|type|kind", "id vehicle|truck|van"},
    {Role::count, "count|available|number|vehicles", "count|available", Holds::numbers},
    {Role::count, "", "qty|quantity", Holds::numbers},
    {Role::count, "", "number|num|no vehicles|trucks|vans", Holds::numbers},
    {Role::capacity, "capacity", "capacity|cap|payload", Holds::numbers},
    {Role::overtime_after, "overtimeafter", "overtime after|from|starts|threshold",
     Holds::durations},
    {Role::overtime_cost, "overtimecost|overtimecostperhour", "overtime cost|rate|pay",
     Holds::numbers},
    {Role::rest, "rest", ""},
    {Role::return_empty, "returnempty", ""},
    {Role::available, "isavailable",
     "available|availability|active|enabled|status|operational|service", Holds::states},
    {Role::available, "", "is service|available|active", Holds::states},
    {Role::unavailable, "", "unavailable|inactive|disabled|workshop|repair|maintenance|broken|sick",
     Holds::states},
    {Role::unavailable, "", "out|not service|available|active|order|shift", Holds::states},
    {Role::end_latitude, "", "end|finish|destination lat|latitude|y *", Holds::numbers},
    {Role::end_longitude, "", "end|finish|destination lon|lng|long|longitude|x *", Holds::numbers},
    {Role::start_latitude, "", "lat|latitude|y *", Holds::numbers},
    {Role::start_longitude, "", "lon|lng|long|longitude|x *", Holds::numbers},
    {Role::break_opens, "breakvan|pauzevan",
     "break|lunch start|starts|begin|begins|from|earliest|opens|after", Holds::moments},
    {Role::break_opens, "", "break|lunch earliest|window start|begin", Holds::moments},
    {Role::break_closes, "breaktot|pauzetot",
     "break|lunch end|ends|to|until|by|latest|closes|before", Holds::moments},
    {Role::break_closes, "", "break|lunch latest|window start|begin|end", Holds::moments},
    {Role::break_duration, "", "break|lunch duration|length|minutes|mins|min", Holds::durations},
    {Role::breaks, "", "break|lunch window|slot|time|times", Holds::ranges},
    {Role::at, "at|currentposition|currentlocation", ""},
    {Role::shift, "shift|window|hours|workinghours|timewindow",
     "shift|window|hours|time|times|availability", Holds::ranges},
    {Role::opens, "", "start", Holds::clock_times},
    {Role::closes, "", "end", Holds::clock_times},
    {Role::opens, "opens|shiftstart|starttime|earliest|twstart", "opens|earliest|from",
     Holds::moments},
    {Role::opens, "", "start|starts|begin time|shift|at|work|window", Holds::moments},
    {Role::closes, "closes|shiftend|endtime|latest|twend", "closes|latest|until|to|by",
     Holds::moments},
    {Role::closes, "", "end|ends|finish time|shift|at|work|window", Holds::moments},
    {Role::start, "start|startdepot|startid", "start|origin depot|location|place|node|point"},
    {Role::end, "end|enddepot|endid", "end|finish depot|location|place|node|point"},
    {Role::end, "", "end|finish *", Holds::positions},
    {Role::start, "", "start|origin|location|position|coordinates *", Holds::positions},
    {Role::depot, "depot|base", "depot|base|warehouse"},
    {Role::max_driving_time, "maxdrivingtime|maxdriving|maxtraveltime",
     "max|maximum|limit driving|drive|travel", Holds::durations},
    {Role::max_distance, "maxdistance|maxlength|maxkm|range",
     "max|maximum|limit distance|km|miles|range|mileage", Holds::numbers},
    {Role::max_distance, "", "range", Holds::numbers},
    {Role::max_duration, "maxduration|maxshift",
     "max|maximum|limit duration|shift|hours|minutes|time", Holds::durations},
    {Role::max_duration, "", "shift length|duration", Holds::durations},
    {Role::max_duration, "", "work|working time|hours", Holds::durations},
    {Role::max_stops, "maxstops", "max|maximum|limit stops|orders|jobs|drops|deliveries",
     Holds::numbers},
    {Role::fixed_cost, "fixedcost", "fixed|daily|day cost|costs", Holds::numbers},
    {Role::cost_per_distance, "costperdistance|costperkm",
     "cost|costs|eur|usd|gbp|\u20AC|\u00A3 km|mile|distance", Holds::numbers},
    {Role::cost_per_hour, "costperhour", "cost|costs|rate|eur|usd|gbp|\u20AC|\u00A3 hour|hourly|h",
     Holds::numbers},
    {Role::cost_per_hour, "costpertime", "", Holds::numbers},
    {Role::speed, "speed", "speed", Holds::numbers},
    {Role::matrix, "matrix", ""},
    {Role::travel_times, "traveltimes", ""},
    {Role::skills, "skills|skill", "skills|skill"},
    {Role::breaks, "break|breaks", ""},
    {Role::reload, "reload", ""},
    {Role::max_reloads, "maxreloads|reloads", ""},
    {Role::id, "", "name|vehicle|truck|van|code|no|nr|number"},
    {Role::id, "", "plate|registration|licence|license *"},
});

constexpr auto vehicle_suspicions = std::to_array<Suspicion>({
    {Role::skills, "skill|skills|equipment|refrigerated|capabilities"},
    {Role::breaks, "break|breaks|lunch"},
    {Role::shift, "shift|hours|window"},
    {Role::depot, "depot|start|base"},
    {Role::reload, "reload"},
    {Role::overtime_cost, "overtime"},
    {Role::note, "unit|uom"},
    {Role::available, "active|enabled|status|service|availability|available", Holds::variety},
});

constexpr Vocabulary vehicle_words{
    .table = "vehicles",
    .senses = vehicle_senses,
    .fillers =
        "the|of|per|in|at|id|driver|vehicle|truck|van|route|home|max|maximum|load|avg|average|"
        "time|work|working|shift|available|return|back|departure|fuel|eur|usd|gbp|hh|mm|ss|hhmm",
    .suspicions = vehicle_suspicions,
    .notes =
        "note|notes|comment|comments|phone|mobile|email|plate|registration|licence|license|vin|"
        "year|driver|make|model|name|type|kind|description|colour|color|odometer|mot|consumption",
    .hints = "address|location|zone|area|region|territory",
    .hours = Role::shift};

constexpr auto pair_senses = std::to_array<Sense>({
    {Role::from, "from|fromid|origin|source", "from|origin|orig|source|src|start|input|i"},
    {Role::to, "to|toid|destination|target", "to|destination|dest|dst|target|end|j"},
    {Role::distance, "distance|km|cost|totalcost",
     "distance|distances|dist|length|km|kilometers|kilometres|meters|metres|miles *"},
    {Role::time, "time|traveltime|minutes|duration",
     "time|times|duration|durations|minutes|mins|min|seconds|secs|sec|hours *"},
});

constexpr Vocabulary pair_words{
    .table = "matrix",
    .senses = pair_senses,
    .fillers = "id|no|name|code|index|idx|node|stop|location|loc|site|place|point|customer|store"};

}  // namespace

std::string_view role_name(Role role) {
  return role_names[static_cast<std::size_t>(role)];
}

std::vector<std::string_view> role_names_of(const Vocabulary& vocabulary) {
  std::set<Role> roles{Role::ignore, Role::note};
  for (const Sense& sense : vocabulary.senses) roles.insert(sense.role);
  std::vector<std::string_view> names(roles.size());
  std::ranges::transform(roles, names.begin(), role_name);
  return names;
}

const Vocabulary& stop_vocabulary() {
  return stop_words;
}

const Vocabulary& vehicle_vocabulary() {
  return vehicle_words;
}

const Vocabulary& pair_vocabulary() {
  return pair_words;
}

}  // namespace ruta::io
