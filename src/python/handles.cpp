#include "handles.hpp"

#include "ruta/api/assessment.hpp"
#include "ruta/api/document.hpp"
#include "ruta/io/output/formats.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/write.hpp"

namespace ruta::python {
namespace {

/// Leaves in `stated` what later requests need.
api::LoadedProblem load_unfolded(api::Submission submission, api::Submission& stated,
                                 const Control& control,
                                 const std::function<void(double)>& on_fetch) {
  unfold(submission);
  stated = {submission.file,
            submission.document,
            submission.options,
            {.tables = submission.memory.tables},
            {},
            submission.config};
  api::Request request(std::move(submission));
  request.search.started = control.started();
  return load(request, control.token(), [&](std::string_view /*what*/, double share) {
    if (on_fetch) on_fetch(share);
  });
}

api::LoadedProblem load_again(const std::string& json) {
  api::Submission submission{.file = "<problem>", .memory = {.files = {{"<problem>", json}}}};
  unfold(submission);
  const api::Request request(std::move(submission));
  api::LoadedProblem loaded = load(request);
  if (!request.initial.empty())
    loaded.reading.plan = assess(loaded.instance, request, request.initial).routes;
  return loaded;
}

}  // namespace

HeldProblem::HeldProblem(api::Submission submission, Control& control)
    : loaded_(load_unfolded(std::move(submission), stated_, control,
                            [&](double share) { control.note_fetching(share); })) {}

HeldProblem::HeldProblem(const State& state) : loaded_(load_again(std::get<0>(state))) {
  Reading& reading = loaded_.reading;
  std::tie(std::ignore, stated_.file, std::ignore, stated_.memory.tables, reading.understood,
           reading.warnings, reading.notes, reading.times_in_doubt) = state;
  for (const auto& [name, value, source] : std::get<2>(state))
    stated_.options.push_back({name, value, source});
}

HeldProblem::State HeldProblem::state() const {
  const Reading& reading = loaded_.reading;
  State state{json(),
              stated_.document.empty() ? stated_.file : stated_.document,
              {},
              stated_.memory.tables,
              reading.understood,
              reading.warnings,
              reading.notes,
              reading.times_in_doubt};
  for (const auto& [name, value, source] : stated_.options)
    std::get<2>(state).emplace_back(name, value, source);
  return state;
}

api::Request HeldProblem::request(api::Submission more) const {
  more.file = stated_.file;
  more.document = stated_.document;
  more.config = stated_.config;
  more.options = overriding(std::move(more.options), stated_.options);
  more.memory.tables.insert(stated_.memory.tables.begin(), stated_.memory.tables.end());
  return api::Request(std::move(more));
}

std::string HeldProblem::json() const {
  return api::format_document(instance(), loaded_.reading.plan);
}

std::string HeldProblem::check(const api::Submission& more) const {
  return format_assessment(instance(), assess(instance(), request(more), more.file));
}

std::string HeldProblem::suggest(const api::Submission& more, const std::string& stop) const {
  const api::Request whole = request(more);
  const api::Assessment plan = assess(instance(), whole, more.file);
  return format_suggestion(instance(), api::suggest(instance(), whole, plan, stop));
}

HeldPlan::HeldPlan(std::shared_ptr<HeldProblem> problem, const api::Submission& more,
                   Control& control)
    : problem_(std::move(problem)) {
  api::Request request = problem_->request(more);
  request.search.started = control.started();
  const api::Job job(problem_->loaded(), std::move(request));
  result_ = job.run({[&](const Progress& progress) { control.note(progress); }}, control.token());
  const Strings& warnings = job.reading().warnings;
  result_.warnings.insert(result_.warnings.end(),
                          warnings.begin() + std::ssize(problem_->loaded().reading.warnings),
                          warnings.end());
}

HeldPlan::HeldPlan(std::shared_ptr<HeldProblem> problem, const std::string& json)
    : problem_(std::move(problem)), result_{parse_record(json, "the plan")} {}

std::string HeldPlan::output(const std::filesystem::path& file) const {
  return format_output(file, problem_->instance(), result_.record);
}

void HeldPlan::write(const std::filesystem::path& file) const {
  check_outputs({&file, 1}, problem_->instance(),
                protected_inputs(problem_->request(), problem_->loaded().reading));
  write_output(file, problem_->instance(), result_.record);
}

Strings HeldPlan::fetch_shapes(const Control& control) {
  api::Request request = problem_->request();
  request.search.time_limit.reset();  // Shapes that are wanted later have all the time they need.
  return add_shapes(result_.record, problem_->instance(), request, control.token());
}

std::vector<std::vector<HeldPlan::Value>> HeldPlan::table() const {
  std::vector<std::vector<Value>> rows;
  io::for_each_stop_row(problem_->instance(), result_.record, [&](const io::Cells& cells) {
    std::vector<Value>& row = rows.emplace_back();
    for (const io::Cell& cell : cells) {
      const bool is_number = cell.kind == io::Cell::Kind::number;
      row.push_back(cell.text.empty() ? Value()
                                      : (is_number ? Value(cell.value) : Value(cell.text)));
    }
  });
  return rows;
}

}  // namespace ruta::python
