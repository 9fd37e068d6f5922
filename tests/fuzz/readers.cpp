#include "readers.hpp"

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "ruta/io/input/fleet_table.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/problem/checker.hpp"

namespace ruta::fuzz {
namespace {

/// The length picks the options, so that seeds stay ordinary files.
ReadOptions options_for(const std::string& bytes) {
  ReadOptions options;
  if (bytes.size() % 2 == 0) options.speed = 30;
  if (bytes.size() % 3 == 0) options.capacity = {20};
  if (bytes.size() % 9 == 1) options.capacity = {20, 2.5};
  if (bytes.size() % 7 == 0) options.decimal_mark = ',';
  if (bytes.size() % 11 == 0) options.encoding = "shift_jis";
  if (bytes.size() % 5 == 0) options.allow_unserved = true;
  if (bytes.size() % 13 == 0) options.depot = "2";
  return options;
}

io::Text text_of(const std::string& bytes) {
  return {"fuzzed", bytes, options_for(bytes).encoding};
}

/// Whatever is accepted can be written, and comes back from the outputs unchanged.
void write_and_read_back(const Instance& instance) {
  Record record{.status = Status::feasible};
  if (!instance.customers().empty()) record.routes = {instance.customers()};
  const std::string json = format_record(instance, record);
  for (const std::string& plan : {json, io::format_stop_list(instance, record)}) {
    if (io::read_plan(io::Text("written", plan), instance).routes != record.routes) {
      throw std::logic_error("the plan changed:\n" + plan);
    }
  }
  io::format_report(instance, record);
  if (instance.has_locations() && !nlohmann::json::accept(io::format_geojson(instance, record))) {
    throw std::logic_error("the GeoJSON is not JSON");
  }
}

void read_problem_with(decltype(io::read_vrplib) reader, const std::string& bytes) {
  const io::Text text = text_of(bytes);
  const ReadOptions options = options_for(bytes);
  io::is_vrplib(text);
  io::is_solomon(text);
  write_and_read_back(io::complete(reader(text, options), text, options));
}

Problem four_stops() {
  Problem problem;
  for (const char* id : {"depot", "A", "2", "C, D"}) problem.stops.push_back({id, Point{}});
  return problem;
}

}  // namespace

void vrplib(const std::string& bytes) {
  read_problem_with(io::read_vrplib, bytes);
}

void solomon(const std::string& bytes) {
  read_problem_with(io::read_solomon, bytes);
}

void table(const std::string& bytes) {
  read_problem_with([](const io::Text& text,
                       const ReadOptions& options) { return io::read_stop_table(text, options); },
                    bytes);
}

void fleet(const std::string& bytes) {
  const io::Text vehicles = text_of(bytes);
  const io::FleetTable table(vehicles);
  if (!table.files().empty()) return;  // They could be any file on the machine.
  // Under the same name, since either table may be blamed for a contradiction.
  const io::Text stops("fuzzed",
                       "id,x,y,weight,window,skills\ndepot,0,0,0,06:00-18:00,\nhub,5,5,0,,\n"
                       "A,1,2,3,09:00-10:00,cold\n2,4,1,2.5,,\n");
  const ReadOptions options = options_for(bytes);
  write_and_read_back(
      io::complete(io::read_stop_table(stops, options, &table), stops, options, &table));
}

void matrix(const std::string& bytes) {
  const io::Text text = text_of(bytes);
  Problem problem = four_stops();
  problem.metric = Metric::matrix;
  problem.distances =
      io::read_matrix(text, problem.stops, io::Quantity::distance, options_for(bytes).decimal_mark);
  io::complete(std::move(problem), text, {});
}

void rules(const std::string& bytes) {
  Problem problem = four_stops();
  problem.rules = io::read_rules(text_of(bytes), problem);
  violations(Instance(std::move(problem)), {{1, 2}, {3}});
}

void plan(const std::string& bytes) {
  static const Instance instance(four_stops());
  violations(instance, io::read_plan(text_of(bytes), instance).routes);
}

void record(const std::string& bytes) {
  parse_record(bytes, "fuzzed");
}

}  // namespace ruta::fuzz
