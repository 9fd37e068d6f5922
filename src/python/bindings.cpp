// ruta._core: the api layer, for the package. No long call runs Python code, so each releases the
// lock, and the package watches it from another thread.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "handles.hpp"
#include "ruta/api/config_file.hpp"
#include "ruta/api/document.hpp"
#include "ruta/api/failure.hpp"
#include "ruta/api/summary.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::python {
namespace {

namespace nb = nanobind;

using Unlocked = nb::call_guard<nb::gil_scoped_release>;
template <class Number, int dimensions>
using Array = nb::ndarray<const Number, nb::ndim<dimensions>, nb::c_contig, nb::device::cpu>;

void set_option(api::Submission& it, const std::string& keyword, const api::Argument& argument) {
  it.options = overriding(assignments_of(*api::option_by_keyword(keyword), argument), it.options);
}

void set_config(api::Submission& it, const std::filesystem::path& file) {
  const api::Assignments configured = api::read_config(file);
  for (const api::Assignment& one : configured) {
    if (find_option(api::all_options(), one.name) == nullptr)
      throw InputError(one.source + " is not an option");
  }
  it.options = overriding(it.options, configured);
  it.config = file;
}

void add_cells(api::Submission& it, const std::string& table, std::string column,
               std::vector<TableInMemory::Cell> cells) {
  it.memory.typed_tables[table].columns.push_back({std::move(column), std::move(cells)});
}

/// NaN is an empty cell.
template <class Number>
void add_numbers(api::Submission& it, const std::string& table, std::string column,
                 const Array<Number, 1>& numbers) {
  std::vector<TableInMemory::Cell> cells(numbers.size());
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (!std::isnan(numbers(row))) cells[row] = numbers(row);
  }
  add_cells(it, table, std::move(column), std::move(cells));
}

/// The package keeps the array for as long as the submission is in use.
void add_matrix(api::Submission& it, const std::string& name, const Array<double, 2>& values,
                Strings rows, Strings columns) {
  it.memory.matrices[name] = {{values.data(), values.size()}, std::move(rows), std::move(columns)};
}

/// By keyword: whether each option is a switch, and whether it states the problem.
std::map<std::string, std::pair<bool, bool>> options() {
  std::map<std::string, std::pair<bool, bool>> all{{"config", {false, true}}};
  for (const api::OptionGroup& group : api::all_options()) {
    for (const api::Option& option : group.options)
      all[option.keyword()] = {option.value.empty(), states_problem(option)};
  }
  return all;
}

/// A file's name need not be UTF-8.
nb::object decoded(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  using Kind = api::Failure::Kind;
  const api::Failure failure = api::failure_of(thrown);
  if (failure.kind > Kind::infeasible) std::rethrow_exception(thrown);
  const char* const input = failure.kind == Kind::road ? "RoadError" : "InputError";
  const nb::object type = nb::module_::import_("ruta.errors")
                              .attr(failure.kind == Kind::infeasible ? "InfeasibleError" : input);
  const nb::object error = type(decoded(failure.diagnostic.text));
  error.attr("code") = failure.code;
  error.attr("path") = decoded(failure.path);
  PyErr_SetObject(type.ptr(), error.ptr());
}

void define_submission(nb::module_& module) {
  using api::Submission;
  nb::class_<Submission>(module, "Submission")
      .def(nb::init())
      .def_rw("file", &Submission::file)
      .def("set_option", set_option)
      .def("set_config", set_config)
      .def("add_cells", add_cells)
      .def("add_floats", add_numbers<double>)
      .def("add_integers", add_numbers<std::int64_t>)
      .def("add_matrix", add_matrix)
      .def("add_text", [](Submission& it, const std::string& name,
                          std::string text) { it.memory.tables[name] = std::move(text); })
      .def("add_file", [](Submission& it, const std::string& name, std::string text) {
        it.memory.files[name] = std::move(text);
      });
  module.def("options", options);
  module.def("plan_from_json", api::plan_from_json);
  module.def("rules_from_json", api::rules_from_json);
}

void define_problem(nb::module_& module) {
  nb::class_<HeldProblem>(module, "Problem")
      .def(nb::init<api::Submission, Control&>(), Unlocked())
      .def("__getstate__", &HeldProblem::state, Unlocked())
      .def("__setstate__",
           [](HeldProblem& it, const HeldProblem::State& state) { new (&it) HeldProblem(state); })
      .def_prop_ro("warnings", [](const HeldProblem& it) { return it.loaded().reading.warnings; })
      .def_prop_ro("notes", [](const HeldProblem& it) { return it.loaded().reading.notes; })
      .def_prop_ro("is_planned_again",
                   [](const HeldProblem& it) { return it.instance().problem().now.has_value(); })
      .def("summary",
           [](const HeldProblem& it) {
             return decoded(api::describe_problem(it.instance(), it.loaded().reading));
           })
      .def("json", &HeldProblem::json, Unlocked())
      .def("check", &HeldProblem::check, Unlocked())
      .def("suggest", &HeldProblem::suggest, Unlocked())
      .def("ids", [](const HeldProblem& it) {
        Strings ids;
        for (const Stop& stop : it.instance().problem().stops) ids.push_back(stop.id);
        return ids;
      });
}

void define_plan(nb::module_& module) {
  using State = std::pair<std::shared_ptr<HeldProblem>, std::string>;
  nb::class_<HeldPlan>(module, "Plan")
      .def(nb::init<std::shared_ptr<HeldProblem>, const api::Submission&, Control&>(), Unlocked())
      .def("__getstate__",
           [](const HeldPlan& it) { return State(it.problem(), it.output("a.json")); })
      .def("__setstate__",
           [](HeldPlan& it, const State& state) { new (&it) HeldPlan(state.first, state.second); })
      .def_prop_ro("warnings", [](const HeldPlan& it) { return it.result().warnings; })
      .def_prop_ro("unwritten", [](const HeldPlan& it) { return it.result().unwritten; })
      .def_prop_ro("failure", [](const HeldPlan& it) { return it.result().failure; })
      .def("summary", [](const HeldPlan& it) { return api::describe_result(it.result().record); })
      .def("output",
           [](const HeldPlan& it, const std::filesystem::path& file) {
             std::string bytes;
             {
               const nb::gil_scoped_release unlocked;
               bytes = it.output(file);
             }
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("fetch_shapes", &HeldPlan::fetch_shapes, Unlocked())
      .def("write", &HeldPlan::write, Unlocked())
      .def("table", &HeldPlan::table, Unlocked());
}

void define(nb::module_& module) {
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = RUTA_VERSION;
  nb::class_<Control>(module, "Control")
      .def(nb::init())
      .def("stop", &Control::stop)
      .def("take_state", &Control::take_state);
  define_submission(module);
  define_problem(module);
  define_plan(module);
}

}  // namespace
}  // namespace ruta::python

NB_MODULE(_core, module) {
  ruta::python::define(module);
}
