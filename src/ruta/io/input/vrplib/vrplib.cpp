#include <array>
#include <limits>

#include "ruta/io/input/cells/time_values.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/shipment_links.hpp"
#include "ruta/io/input/vrplib/vrplib_nodes.hpp"
#include "ruta/io/input/vrplib/vrplib_outline.hpp"

namespace ruta::io {
namespace {

struct WeightType {
  std::string_view name;
  Metric metric;
  std::size_t axes;
  double scale = 1;  ///< Unless SCALE says otherwise; 0 if that does not apply.
};

constexpr auto weight_types = std::to_array<WeightType>({
    {"EUC_2D", Metric::euclidean, 2},
    {"EUC_3D", Metric::euclidean, 3},
    {"EXACT_2D", Metric::euclidean, 2, 1000},
    {"EXACT_3D", Metric::euclidean, 3, 1000},
    {"MAN_2D", Metric::manhattan, 2},
    {"MAN_3D", Metric::manhattan, 3},
    {"MAX_2D", Metric::maximum, 2},
    {"MAX_3D", Metric::maximum, 3},
    {"CEIL_2D", Metric::ceiling, 2},
    {"CEIL_3D", Metric::ceiling, 3},
    {"FLOOR_2D", Metric::floor, 2},
    {"FLOOR_3D", Metric::floor, 3},
    {"TOR_2D", Metric::torus, 2},
    {"TOR_3D", Metric::torus, 3},
    {"ATT", Metric::att, 2},
    {"GEO", Metric::geo, 2, 0},
    {"GEOM", Metric::geom, 2, 0},
    {"GEO_MEEUS", Metric::geo_meeus, 2, 0},
    {"GEOM_MEEUS", Metric::geom_meeus, 2, 0},
    {"XRAY1", Metric::xray1, 3, 0},
    {"XRAY2", Metric::xray2, 3, 0},
    {"EXPLICIT", Metric::matrix, 2},
});

constexpr std::string_view unit_field = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT";
constexpr std::string_view pairs_section = "PICKUP_AND_DELIVERY_SECTION";

class VrplibReader {
 public:
  VrplibReader(const Text& file, const ReadOptions& options)
      : file_(file),
        options_(options),
        outline_(file),
        values_(file),
        times_(file, values_),
        nodes_(file, outline_, values_, problem_.stops) {}

  Problem read() && {
    read_type();
    nodes_.read_dimension();
    read_distances();
    read_times();
    read_choices();
    read_loads();  // The last section, so that the lines are those of the demands.
    nodes_.number_unless_named();
    read_depot();
    read_limits();
    pair_nodes();
    read_groups();
    read_fleet_keywords(
        file_, outline_, options_, [this](Piece word) { return nodes_.position(word); }, problem_);
    check_demands(problem_, file_, nodes_.lines());
    apply_scale(file_, outline_, weight_type().scale, problem_);
    return std::move(problem_);
  }

 private:
  void read_type() {
    const std::string type = outline_.choice("TYPE");
    const bool one_tour = is_among(type, {"TSP", "ATSP", "TSPTW", "GTSP", "AGTSP"});
    if (!one_tour &&
        !is_among(type, {"",         "VRP",    "CVRP",    "ACVRP", "DVRP",    "DCVRP",   "OVRP",
                         "VRPTW",    "CVRPTW", "HFVRP",   "HVRP",  "HFVRPTW", "MDVRP",   "MDVRPTW",
                         "SDVRPTW",  "PCVRP",  "PCVRPTW", "VRPB",  "VRPBTW",  "MTVRP",   "MTVRPTW",
                         "MTVRPTWR", "GVRP",   "PDP",     "PDPTW", "VRPSPD",  "VRPSPDTW"})) {
      judge_other_type(type);
    }
    if (type.ends_with("GTSP")) require("MUTUALLY_EXCLUSIVE_GROUP_SECTION", "TYPE");
    if (type.starts_with("PDP")) require(pairs_section, "TYPE");
    if (type.starts_with("VRPB")) {
      require("BACKHAUL_SECTION", "TYPE");
      problem_.collections = Collections::after_deliveries;
    }
    if (type.ends_with("TW") && !outline_.find(pairs_section))
      require("TIME_WINDOW_SECTION", "TYPE");
    if (type.find("CVRP") != std::string::npos) require("DEMAND_SECTION", "TYPE");
    if (one_tour) problem_.vehicles = 1;
    problem_.open_routes = type == "OVRP";
    problem_.name = on_one_line(outline_.find("NAME").value_or(Piece{}).text);
  }

  /// These types mean more than their sections say. Any other is likely to be only a label.
  void judge_other_type(const std::string& type) const {
    if (is_one_of(type,
                  "SDVRP|PVRP|PVRPTW|CCVRP|TRP|MLP|SOP|HCP|HPP|TOUR|KTSP|CTSP|BWTSP|1-PDTSP|M-"
                  "PDTSP|M1-PDTSP|TSPPD|TSPDL|RCTVRP|RCTVRPTW|MTSP|VRPMPD|VRPMPDTW|EVRP|CARP|OP"))
      file_.fail(outline_.line("TYPE"), "TYPE {} is not supported", in_quotes(type));
    file_.warn(outline_.line("TYPE"),
               "TYPE {} is not known, so the plan honours only what the other lines say",
               in_quotes(type));
  }

  [[nodiscard]] const WeightType& weight_type() const {
    const std::string name = outline_.choice("EDGE_WEIGHT_TYPE");
    if (name.empty() && outline_.find("EDGE_WEIGHT_SECTION")) return weight_types.back();
    if (name.empty())
      file_.fail(whole_file, "EDGE_WEIGHT_TYPE is missing; EUC_2D is the usual one");
    for (const WeightType& type : weight_types) {
      if (type.name == name) return type;
    }
    file_.fail(outline_.line("EDGE_WEIGHT_TYPE"), "EDGE_WEIGHT_TYPE {} is not supported",
               in_quotes(name));
  }

  void read_distances() {
    const WeightType& type = weight_type();
    problem_.metric = type.metric;
    problem_.rounding = Rounding::nearest;
    std::size_t axes = type.axes;
    if (type.metric == Metric::matrix) {
      problem_.distances = read_edge_weights(file_, outline_, nodes_.size());
      if (outline_.choice("NODE_COORD_TYPE") == "THREED_COORDS") axes = 3;
    } else if (const auto weights = outline_.find("EDGE_WEIGHT_SECTION")) {
      file_.fail(weights->line, "EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT, not {}",
                 type.name);
    } else {
      require("NODE_COORD_SECTION", "EDGE_WEIGHT_TYPE");
    }
    const auto locate = [&](Stop& stop, NodeValues at) {
      stop.location = Point{values_.number(at[0], "x"), values_.number(at[1], "y"),
                            at.size() > 2 ? values_.number(at[2], "z") : 0};
    };
    problem_.distance_unit = on_one_line(outline_.find(unit_field).value_or(Piece{}).text);
    if (const auto unit = find_unit(problem_.distance_unit, Dimension::distance))
      problem_.distance_unit = unit->name;
    if (problem_.distance_unit == "distance") problem_.distance_unit.clear();
    if (has_named_nodes(axes)) {
      problem_.detail_names = {"name"};
      nodes_.read("NODE_COORD_SECTION", axes + 1, [&](Stop& stop, NodeValues at) {
        locate(stop, at.first(axes));
        stop.details = {std::string(at.back().text)};
      });
    } else if (!nodes_.read("NODE_COORD_SECTION", axes, locate)) {
      nodes_.read("DISPLAY_DATA_SECTION", 2, locate);
    }
  }

  /// OptaPlanner's files have each town's name after its coordinates.
  [[nodiscard]] bool has_named_nodes(std::size_t axes) const {
    Piece body = outline_.find("NODE_COORD_SECTION").value_or(Piece{});
    const std::vector<Piece> words = words_of(take_line(body).value_or(Piece{}));
    return outline_.find(unit_field) && words.size() == axes + 2;
  }

  /// As many as a vehicle has capacities.
  [[nodiscard]] std::size_t count_loads() const {
    if (!problem_.capacity.empty()) return problem_.capacity.size();
    Piece body = outline_.find("CAPACITY_SECTION").value_or(Piece{});
    const auto first = take_line(body);
    if (first) return words_of(*first).size() - 1;
    if (options_.fleet.empty()) return 0;
    return outline_.find("DEMAND_SECTION") || outline_.find(pairs_section) ? 1 : 0;
  }

  void read_loads() {
    const bool has_pairs = outline_.find(pairs_section).has_value();
    problem_.capacity = options_.capacity;
    if (const auto field = outline_.find("CAPACITY"); field && options_.capacity.empty()) {
      if (!has_pairs) require("DEMAND_SECTION", "CAPACITY");
      for (const Piece& word : words_of(*field))
        problem_.capacity.push_back(values_.amount(word, "CAPACITY"));
    }
    if (const auto each = outline_.find("CAPACITY_SECTION");
        each && !has_pairs && !outline_.find("DEMAND_SECTION")) {
      file_.fail(each->line, "CAPACITY_SECTION needs a DEMAND_SECTION; is the file cut short?");
    }
    const std::size_t loads = count_loads();
    const std::string_view section = has_pairs ? pairs_section : "DEMAND_SECTION";
    if (!outline_.find(section)) {
      if (outline_.find("BACKHAUL_SECTION"))
        file_.fail(outline_.line("BACKHAUL_SECTION"), "BACKHAUL_SECTION needs a DEMAND_SECTION");
      if (loads > 0)
        file_.fail(whole_file, "`capacity` does not apply: there is no DEMAND_SECTION");
      return;
    }
    if (loads == 0)
      file_.fail(outline_.line(section), "the demands need a CAPACITY, or `capacity`");
    const auto read_amounts = [&](std::string_view name, std::vector<double> Stop::*member) {
      nodes_.read(name, loads, [&](Stop& stop, NodeValues amounts) {
        for (const Piece& amount : amounts)
          (stop.*member).push_back(values_.amount(amount, "the demand"));
      });
    };
    if (!lists_backhauls()) read_amounts("BACKHAUL_SECTION", &Stop::collect);
    if (has_pairs) {
      read_pairs(loads);
    } else {
      read_amounts(section, &Stop::demand);
      if (lists_backhauls()) turn_listed_demands();
    }
  }

  /// LKH's BACKHAUL_SECTION is a list of nodes, on one line that ends in -1 or on a line each.
  [[nodiscard]] bool lists_backhauls() const {
    Piece body = outline_.find("BACKHAUL_SECTION").value_or(Piece{});
    bool has_amounts = false;
    std::vector<Piece> words;
    while (const auto line = take_line(body)) {
      words = words_of(*line);
      has_amounts = has_amounts || words.size() > 1;
    }
    return !words.empty() && (words.back().text == "-1" || !has_amounts) &&
           outline_.choice("TYPE").starts_with("VRPB");
  }

  void turn_listed_demands() {
    SectionWords words(outline_.find("BACKHAUL_SECTION").value_or(Piece{}));
    for (Piece word = words.next(); !word.text.empty() && word.text != "-1"; word = words.next()) {
      Stop& stop = problem_.stops[nodes_.position(word)];
      if (!stop.collect.empty()) file_.fail(word.line, "node {} is listed twice", word.text);
      stop.collect = std::exchange(stop.demand, std::vector<double>(stop.demand.size()));
    }
  }

  /// Demand, window and service, then the ids of the node's pickup and delivery. Under VRPSPD those
  /// two are the amounts that it sends to the depot and gets from it.
  void read_pairs(std::size_t loads) {
    for (const char* other :
         {"DEMAND_SECTION", "BACKHAUL_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"}) {
      if (outline_.find(other))
        file_.fail(outline_.line(other), "give {} or {}, not both", other, pairs_section);
    }
    if (loads != 1)
      file_.fail(outline_.line(pairs_section), "{} has one load, but there are {} capacities",
                 pairs_section, loads);
    const bool are_amounts = outline_.choice("TYPE").starts_with("VRPSPD");
    nodes_.read(pairs_section, 6, [&](Stop& stop, NodeValues row) {
      stop.demand = {are_amounts ? values_.amount(row[5], "the delivery")
                                 : values_.number(row[0], "the demand")};
      stop.window = times_.window(row[1], row[2]);
      stop.service = times_.service(row[3]);
      if (are_amounts) stop.collect = {values_.amount(row[4], "the pickup")};
      for (const bool picks_up : {true, false}) {
        const Piece other = row[picks_up ? 5 : 4];
        if (are_amounts || values_.whole(other, "the node's id") == 0) continue;
        links_.push_back({static_cast<int>(&stop - problem_.stops.data()),
                          problem_.stops[nodes_.position(other)].id, picks_up});
      }
    });
  }

  void pair_nodes() {
    if (!links_.empty()) link_shipments(problem_, links_, StopIds(problem_), file_, nodes_.lines());
  }

  void read_choices() {
    nodes_.read("RELEASE_TIME_SECTION", 1, [&](Stop& stop, NodeValues time) {
      stop.release = times_.moment(time[0], "the release time");
    });
    nodes_.read("PRIZE_SECTION", 1, [&](Stop& stop, NodeValues prize) {
      stop.prize = values_.amount(prize[0], "the prize");
    });
  }

  void read_groups() {
    Piece body = outline_.find("MUTUALLY_EXCLUSIVE_GROUP_SECTION").value_or(Piece{});
    while (const auto line = take_line(body)) {
      const std::vector<Piece> words = words_of(*line);
      for (const Piece& word : NodeValues(words).subspan(1)) {
        std::string& group = problem_.stops[nodes_.position(word)].group;
        if (!group.empty())
          file_.fail(word.line, "node {} is already in group {}", word.text, group);
        group = words.front().text;
      }
    }
  }

  void read_times() {
    nodes_.read("TIME_WINDOW_SECTION", 2, [&](Stop& stop, NodeValues times) {
      stop.window = times_.window(times[0], times[1]);
    });
    nodes_.read("SERVICE_TIME_SECTION", 1,
                [&](Stop& stop, NodeValues time) { stop.service = times_.service(time[0]); });
  }

  void read_depot() {
    SectionWords words(outline_.find("DEPOT_SECTION").value_or(Piece{}));
    std::optional<int> depot;
    for (Piece word = words.next(); !word.text.empty(); word = words.next()) {
      if (values_.whole(word, "the depot") == -1) continue;
      if (depot && !are_depots_assigned()) {
        file_.fail(word.line,
                   "DEPOT_SECTION has several depots, so VEHICLES_DEPOT_SECTION or `fleet` must "
                   "say which vehicles each has");
      }
      if (depot) problem_.stops[nodes_.position(word)].is_depot = true;
      depot = depot.value_or(nodes_.position(word));
    }
    problem_.depot =
        options_.depot ? named_depot(problem_, *options_.depot, file_) : depot.value_or(0);
    problem_.stops[problem_.depot].is_depot = true;
  }

  [[nodiscard]] bool are_depots_assigned() const {
    return !options_.fleet.empty() || outline_.find("VEHICLES_DEPOT_SECTION") ||
           outline_.find("VEHICLES_RELOAD_DEPOT_SECTION") || outline_.find("VEHICLES_RELOAD_DEPOT");
  }

  void read_limits() {
    if (const auto field = outline_.find("VEHICLES")) {
      problem_.vehicles = values_.count(*field, "VEHICLES", std::numeric_limits<int>::max());
    }
    if (const auto field = outline_.find("DISTANCE")) {
      // Published files say 0 for no limit.
      if (const double limit = values_.amount(*field, "DISTANCE"); limit > 0) {
        problem_.max_length = limit;
      }
    }
    if (const auto field = outline_.find("SERVICE_TIME")) {
      if (outline_.find("SERVICE_TIME_SECTION")) {
        file_.fail(field->line, "give SERVICE_TIME or SERVICE_TIME_SECTION, not both");
      }
      const double service = times_.service(*field);
      for (Stop& stop : problem_.stops) stop.service = stop.is_depot ? 0 : service;
    } else if (options_.service && !outline_.find("SERVICE_TIME_SECTION") &&
               !outline_.find(pairs_section)) {
      for (Stop& stop : problem_.stops) stop.service = stop.is_depot ? 0 : *options_.service;
    }
    problem_.clock_times = times_.clock_times();
  }

  void require(std::string_view section, std::string_view field) const {
    if (outline_.find(section)) return;
    file_.fail(outline_.line(field), "{} {} needs a {}; is the file cut short?", field,
               outline_.choice(field), section);
  }

  const Text& file_;
  const ReadOptions& options_;
  Outline outline_;
  Values values_;
  TimeValues times_;
  Problem problem_;
  NodeSections nodes_;
  std::vector<ShipmentLink> links_;
};

}  // namespace

Problem read_vrplib(const Text& file, const ReadOptions& options) {
  return VrplibReader(file, options).read();
}

}  // namespace ruta::io
