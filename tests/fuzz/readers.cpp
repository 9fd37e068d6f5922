#include "readers.hpp"

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "../io/zipped.hpp"
#include "ruta/api/assessment.hpp"
#include "ruta/api/document.hpp"
#include "ruta/api/loading.hpp"
#include "ruta/io/input/problem_files.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/input/tables/fleet_table.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/vroom/answer.hpp"
#include "ruta/io/vroom/translation.hpp"
#include "ruta/io/write.hpp"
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
  if (bytes.size() % 17 == 0) options.depot_at = {48, 16};
  if (bytes.size() % 19 == 0) options.columns = {{"#2", "window"}, {"service", "service (s)"}};
  if (bytes.size() % 23 == 0 && options.capacity.size() == 1) options.capacity_names = {"weight"};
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
    if (io::read_plan({io::Text("written", plan)}, instance).routes != record.routes) {
      throw std::logic_error("the plan changed:\n" + plan);
    }
  }
  io::format_report(instance, record);
  if (instance.has_locations() && !nlohmann::json::accept(io::format_geojson(instance, record))) {
    throw std::logic_error("the GeoJSON is not JSON");
  }
}

Instance completed(Problem problem, const io::Text& text, const ReadOptions& options,
                   const io::FleetTable* fleet = nullptr) {
  io::Files files(options, nullptr);
  return io::complete(std::move(problem), text, files, options, fleet);
}

void read_problem_with(decltype(io::read_vrplib) reader, const std::string& bytes) {
  const io::Text text = text_of(bytes);
  const ReadOptions options = options_for(bytes);
  io::is_vrplib(text);
  io::is_solomon(text);
  write_and_read_back(completed(reader(text, options), text, options));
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

void sartori(const std::string& bytes) {
  if (io::is_sartori_buriol(text_of(bytes))) read_problem_with(io::read_sartori_buriol, bytes);
}

void cordeau(const std::string& bytes) {
  if (io::is_cordeau(text_of(bytes))) read_problem_with(io::read_cordeau, bytes);
}

void table(const std::string& bytes) {
  read_problem_with([](const io::Text& text,
                       const ReadOptions& options) { return io::read_stop_table(text, options); },
                    bytes);
}

void problem(const std::string& bytes) {
  api::Submission submission{.file = "fuzzed",
                             .memory = {.files = {{"fuzzed", bytes}}, .is_sealed = true}};
  const api::Extras extras = unfold(submission, true);
  const api::Request request(std::move(submission));
  const Instance instance = load(request).instance;
  const std::string written = format_problem(instance.problem());
  if (format_problem(read_instance("again", {.files = {{"again", written}}}).problem()) != written)
    throw std::logic_error("the problem changed:\n" + written);
  if (extras.plan.empty()) return;
  const api::Assessment found = assess(instance, request, extras.plan);
  format_assessment(instance, found);
  if (extras.stop) format_suggestion(instance, suggest(instance, request, found, *extras.stop));
}

void fleet(const std::string& bytes) {
  const io::Text vehicles = text_of(bytes);
  const io::FleetTable table(vehicles, {});
  if (!table.files().empty()) return;  // They could be any file on the machine.
  // Under the same name, since either table may be blamed for a contradiction.
  const io::Text stops("fuzzed",
                       "id,x,y,weight,window,skills\ndepot,0,0,0,06:00-18:00,\nhub,5,5,0,,\n"
                       "A,1,2,3,09:00-10:00,cold\n2,4,1,2.5,,\n");
  const ReadOptions options = options_for(bytes);
  write_and_read_back(
      completed(io::read_stop_table(stops, options, &table), stops, options, &table));
}

void matrix(const std::string& bytes) {
  const io::Text text = text_of(bytes);
  Problem problem = four_stops();
  problem.metric = Metric::matrix;
  problem.distances =
      io::read_matrix(text, problem,
                      bytes.size() % 2 == 0 ? io::Quantity::distance : io::Quantity::time,
                      options_for(bytes))
          .values;
  completed(std::move(problem), text, {});
}

void workbook(const std::string& bytes) {
  io::Workbook book("fuzzed", bytes, '.');
  for (std::size_t sheet = 0; sheet < book.sheets().size(); ++sheet) book.text(sheet, nullptr);
}

/// Mutations seldom survive compression, so this one gets the parts, with NULs between them.
void sheet(const std::string& bytes) {
  std::vector<std::string> parts(1);
  for (const char byte : bytes)
    byte == 0 ? void(parts.emplace_back()) : parts.back().push_back(byte);
  parts.resize(3);
  io::Workbook book("fuzzed", testing::workbook_of(parts[0], parts[1], parts[2]), '.');
  const std::optional<io::Text> text = book.text(0, nullptr);
  if (!text) return;
  const io::Text table = io::Text::of_sheet("fuzzed", std::string(text->all().text), nullptr);
  const ReadOptions options = options_for(bytes);
  write_and_read_back(completed(io::read_stop_table(table, options), table, options));
}

void rules(const std::string& bytes) {
  Problem problem = four_stops();
  problem.rules = io::read_rules(text_of(bytes), problem);
  violations(Instance(std::move(problem)), {{1, 2}, {3}});
}

void plan(const std::string& bytes) {
  static const Instance instance(four_stops());
  violations(instance, io::read_plan({text_of(bytes)}, instance).routes);
}

void vroom(const std::string& bytes) {
  namespace format = ruta::vroom;
  const io::Text text("fuzzed", bytes);
  format::Input input = format::parse(text);
  const auto no_router = [&](const std::string&, std::span<const Point>) -> RoadMatrices {
    text.fail(io::whole_file, "there is no router");
  };
  format::complete_matrices(input, no_router, text);
  format::format_answer(input,
                        {.schedules = format::given_schedules(input, text), .is_check = true});
  write_and_read_back(completed(format::to_problem(input, format::Ties::unsettled), text, {}));
}

void record(const std::string& bytes) {
  parse_record(bytes, "fuzzed");
}

}  // namespace ruta::fuzz
