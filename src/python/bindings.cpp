// ruta._core: the command line's steps, with options as its words. No call here runs Python code,
// so the long ones release the lock, and the package watches them from another thread.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <mutex>

#include "job.hpp"
#include "reporting.hpp"
#include "ruta/io/input/readers.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/route_map.hpp"
#include "ruta/io/write.hpp"
#include "ruta/problem/checker.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::python {
namespace {

namespace nb = nanobind;

using Strings = std::vector<std::string>;
using Tables = std::map<std::string, std::string>;
using Array = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Matrices = std::map<std::string, std::tuple<Array, Strings, Strings>>;

/// What the watching thread shares with the working one.
class Control {
 public:
  /// Stage, seconds, fraction, iterations, cost, routes and lower bound.
  using State = std::tuple<std::string, double, double, std::int64_t, std::optional<double>, int,
                           std::optional<double>>;

  void stop() { stop_.request_stop(); }
  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }
  [[nodiscard]] std::chrono::steady_clock::time_point started() const { return started_; }

  void note_fetching(double share) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started_;
    const std::scoped_lock lock(mutex_);
    state_ = {"roads", taken.count(), share, 0, std::nullopt, 0, std::nullopt};
  }

  void note(const Progress& progress) {
    const Record& best = progress.best;
    const std::scoped_lock lock(mutex_);
    state_ = {"search",
              progress.seconds,
              progress.fraction,
              progress.iterations,
              best.status == Status::feasible ? std::optional(best.cost) : std::nullopt,
              routes_in_use(best.routes),
              best.lower_bound};
  }

  /// Nothing if there is no news.
  std::optional<State> take_state() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(state_, std::nullopt);
  }

 private:
  std::stop_source stop_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::optional<State> state_;
};

struct Order {
  Order(const std::filesystem::path& file, const Strings& words, const Tables& tables,
        const Control& control) {
    config = cli::parse({.command = "solve", .groups = solve_flags(request)}, words).config;
    request.file = file;
    request.reading.tables = {tables.begin(), tables.end()};
    request.search.started = control.started();
  }

  cli::Request request;
  std::filesystem::path config;
};

struct LoadedProblem {
  std::filesystem::path file;
  Reading reading;
  Instance instance;
};

std::shared_ptr<LoadedProblem> load(const std::filesystem::path& file, const Strings& words,
                                    const Tables& tables, const Matrices& matrices,
                                    Control& control) {
  Order order(file, words, tables, control);
  for (const auto& [name, matrix] : matrices) {
    const auto& [values, rows, columns] = matrix;
    order.request.reading.matrices[name] = {{values.data(), values.size()}, rows, columns};
  }
  Reading reading;
  Instance instance = load_problem(order.request, reading, control.token(),
                                   [&](double share) { control.note_fetching(share); });
  return std::make_shared<LoadedProblem>(LoadedProblem{file, reading, std::move(instance)});
}

class FoundPlan {
 public:
  FoundPlan(std::shared_ptr<LoadedProblem> problem, const Strings& words, const Tables& tables,
            Control& control)
      : problem_(std::move(problem)), order_(problem_->file, words, tables, control) {
    cli::Request& request = order_.request;
    Reading reading = problem_->reading;
    prepare_search(request, instance(), reading, order_.config);
    const cli::Annotations annotations = annotations_of(request, instance(), reading);
    cli::Outputs outputs(instance(), request.outputs, annotations);
    const auto on_progress = [&](const Progress& progress) {
      outputs.save_if_due(progress);  // A failure that lasts is reported below.
      control.note(progress);
    };
    record_ = run_search(instance(), request, reading, on_progress, control.token());
    if (draws_roads(request)) warnings = add_shapes(record_, instance(), request, control.token());
    std::ranges::move(cli::idle_options(request.search), std::back_inserter(warnings));
    unwritten = outputs.save(record_);
    if (record_.status != Status::feasible)
      failure = cli::describe_failure(record_) +
                cli::advice_on_failure(instance(), order_.request.search);
    annotations.add_to(record_);
    request.search.time_limit.reset();  // Shapes that are wanted later have all the time they need.
  }

  [[nodiscard]] std::string json() const { return format_record(instance(), record_); }
  [[nodiscard]] std::string solution() const {
    return format_solution(instance(), record_.routes, record_.side_cost);
  }
  [[nodiscard]] std::string summary() const { return cli::describe_result(record_); }

  Strings fetch_shapes(const Control& control) {
    if (order_.request.osrm.empty() || !record_.shapes.empty()) return {};
    return add_shapes(record_, instance(), order_.request, control.token());
  }

  [[nodiscard]] std::string map() const {
    if (!instance().has_locations()) throw InputError("a map needs coordinates for every stop");
    return route_map_svg(instance(), record_);
  }

  void write(const std::filesystem::path& file) const {
    check_outputs({&file, 1}, instance(), protected_inputs(order_.request, problem_->reading));
    write_output(file, instance(), record_);
  }

  using Value = std::variant<std::monostate, double, std::string>;

  /// The header, and then the rows of the .csv output.
  [[nodiscard]] std::vector<std::vector<Value>> table() const {
    std::vector<std::vector<Value>> rows;
    io::for_each_stop_row(instance(), record_, [&](const io::Cells& cells) {
      std::vector<Value>& row = rows.emplace_back();
      for (const io::Cell& cell : cells) {
        const bool is_number = cell.kind == io::Cell::Kind::number;
        row.push_back(cell.text.empty() ? Value()
                                        : (is_number ? Value(cell.value) : Value(cell.text)));
      }
    });
    return rows;
  }

  Strings warnings;
  Strings unwritten;
  std::string failure;

 private:
  [[nodiscard]] const Instance& instance() const { return problem_->instance; }

  std::shared_ptr<LoadedProblem> problem_;
  Order order_;
  Record record_;
};

/// The violations, the cost, and each stop that is left out with its reason.
auto check(const LoadedProblem& problem, const std::filesystem::path& file, const Strings& words,
           const Tables& tables) {
  const Instance& instance = problem.instance;
  const cli::Request request = Order(problem.file, words, tables, {}).request;
  const StatedSolution plan = io::read_stated_solution(file, instance, request.reading);
  std::vector<std::pair<std::string, std::string>> left_out;
  for (const auto& [stop, reason] : unserved(instance, plan.routes))
    left_out.emplace_back(instance.id(stop), reason);
  const auto [faults, cost] = cli::check_solution(instance, plan, request.search.model);
  return std::tuple(faults, cost, left_out);
}

/// By name: whether each flag of `solve` is a switch, may be repeated, and states the problem.
std::map<std::string, std::tuple<bool, bool, bool>> flags() {
  cli::Request request;
  std::map<std::string, std::tuple<bool, bool, bool>> all{{"config", {false, false, true}}};
  for (const bool states_problem : {false, true}) {
    for (const cli::FlagGroup& group :
         states_problem ? check_flags(request) : solve_flags(request)) {
      for (const cli::Flag& flag : group.flags)
        all[flag.long_name()] = {flag.value.empty(), flag.repeatable, states_problem};
    }
  }
  return all;
}

void raise_as(const char* name, const std::exception& error) {
  const nb::object kind = nb::module_::import_("ruta.errors").attr(name);
  // A file's name need not be UTF-8.
  const std::string_view text = error.what();
  const auto message = nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
  PyErr_SetObject(kind.ptr(), message.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const RoadError& error) {
    raise_as("RoadError", error);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const InfeasibleError& error) {
    raise_as("InfeasibleError", error);
  }
}

void define(nb::module_& module) {
  using Unlocked = nb::call_guard<nb::gil_scoped_release>;
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = RUTA_VERSION;
  module.def("flags", flags);
  module.def("load", load, Unlocked());
  module.def("check", check, Unlocked());
  nb::class_<Control>(module, "Control")
      .def(nb::init())
      .def("stop", &Control::stop)
      .def("take_state", &Control::take_state);
  nb::class_<LoadedProblem>(module, "Problem")
      .def_prop_ro("warnings", [](const LoadedProblem& it) { return it.reading.warnings; })
      .def_prop_ro("notes", [](const LoadedProblem& it) { return it.reading.notes; })
      .def("summary",
           [](const LoadedProblem& it) { return cli::describe_problem(it.instance, it.reading); })
      .def("ids", [](const LoadedProblem& it) {
        Strings ids;
        for (const Stop& stop : it.instance.problem().stops) ids.push_back(stop.id);
        return ids;
      });
  nb::class_<FoundPlan>(module, "Plan")
      .def_ro("warnings", &FoundPlan::warnings)
      .def_ro("unwritten", &FoundPlan::unwritten)
      .def_ro("failure", &FoundPlan::failure)
      .def("json", &FoundPlan::json, Unlocked())
      .def("solution", &FoundPlan::solution)
      .def("summary", &FoundPlan::summary)
      .def("fetch_shapes", &FoundPlan::fetch_shapes, Unlocked())
      .def("map", &FoundPlan::map, Unlocked())
      .def("write", &FoundPlan::write, Unlocked())
      .def("table", &FoundPlan::table, Unlocked());
  module.def(
      "solve",
      [](const std::shared_ptr<LoadedProblem>& problem, const Strings& words, const Tables& tables,
         Control& control) { return FoundPlan(problem, words, tables, control); },
      Unlocked());
}

}  // namespace
}  // namespace ruta::python

NB_MODULE(_core, module) {
  ruta::python::define(module);
}
