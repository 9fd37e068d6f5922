#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "ruta/api/assessment.hpp"
#include "ruta/api/inspection.hpp"
#include "ruta/api/job.hpp"
#include "ruta/api/outputs.hpp"
#include "ruta/io/record_json.hpp"
#include "ruta/io/strict_json.hpp"
#include "ruta/io/write.hpp"
#include "ruta/service/answer.hpp"
#include "ruta/service/work/intake.hpp"

namespace ruta::service {
namespace {

constexpr int server_socket = STDIN_FILENO;

struct TooManyStops {
  std::size_t count;
};

std::string progress_json(const Progress& progress, double seconds_before) {
  const Record& best = progress.best;
  const bool has_plan = best.status == Status::feasible;
  return io::Json{{"seconds", seconds_before + progress.seconds},
                  {"fraction", progress.fraction},
                  {"iterations", progress.iterations},
                  {"cost", has_plan ? io::Json(best.cost) : io::Json()},
                  {"routes", routes_in_use(best.routes)},
                  {"lower_bound", best.lower_bound ? io::Json(*best.lower_bound) : io::Json()}}
      .dump();
}

/// Carries out one call, in the worker's process.
class Task {
 public:
  Task(Call call, const Settings& settings, std::stop_token stop)
      : call_(std::move(call)), settings_(settings), stop_(std::move(stop)) {}

  Answer answer() && {
    try {
      return call_.action == Action::vroom ? as_vroom() : of_problem();
    } catch (const TooManyStops& stops) {
      return refusal(413, "too_large",
                     fmt::format("there are {} stops, and this server takes {}", stops.count,
                                 settings_.stops));
    } catch (const std::exception&) {
      return refusal(api::failure_of(std::current_exception()));
    }
  }

 private:
  void admit(std::size_t stops) const {
    if (stops > static_cast<std::size_t>(settings_.stops)) throw TooManyStops{stops};
  }

  Answer as_vroom() {
    std::string& body = call_.parts.at(0).content;
    const api::VroomRequest request = take_in_for_vroom(body, settings_);
    io::Findings findings;
    const auto on_parsed = [this](std::size_t tasks) {
      admit(tasks);
      return stop_;
    };
    return {200, answer_as_vroom(request, {"input", std::move(body), {}, &findings},
                                 {.on_parsed = on_parsed})};
  }

  Answer of_problem() {
    Intake intake = take_in(std::move(call_.parts), settings_);
    api::Request& request = intake.request;
    if (call_.action == Action::read) {
      const api::Inspection found = inspect(std::move(request), stop_);
      if (found.instance) admit(found.instance->customers().size());
      return {200, format_inspection(found)};
    }
    api::LoadedProblem problem = load(request, stop_);
    // A client sees no summary, and must learn of a column that has no effect.
    std::ranges::copy(problem.reading.understood, std::back_inserter(problem.reading.notes));
    admit(problem.instance.customers().size());
    if (call_.action == Action::check || call_.action == Action::suggest)
      return assess_plan(problem.instance, intake);
    if (call_.action == Action::render) return render(problem.instance, intake);
    if (!call_.record.empty()) resume(request);
    const api::Job job(problem, std::move(request));
    return call_.action == Action::validate ? Answer{} : search(problem.instance, job);
  }

  static api::Assessment assessment_of(const Instance& instance, const Intake& intake) {
    if (intake.extras.plan.empty()) io::refuse_at("plan", "is missing");
    return assess(instance, intake.request, intake.extras.plan);
  }

  [[nodiscard]] Answer assess_plan(const Instance& instance, const Intake& intake) const {
    const api::Extras& extras = intake.extras;
    const api::Assessment found = assessment_of(instance, intake);
    if (call_.action == Action::suggest && !extras.stop) io::refuse_at("stop", "is missing");
    if (call_.action == Action::check) return {200, format_assessment(instance, found)};
    return {200, format_suggestion(
                     instance, suggest(instance, intake.request, found, extras.stop.value_or("")))};
  }

  [[nodiscard]] Answer render(const Instance& instance, Intake& intake) const {
    api::Request& request = intake.request;
    Record record = call_.record.empty() ? record_for_output(assessment_of(instance, intake))
                                         : parse_record(call_.record, "the job");
    if (record.version.empty()) record.version = RUTA_VERSION;
    request.search.time_limit.reset();
    if (api::shows_a_map(call_.output)) add_shapes(record, instance, request, stop_);
    return {200, format_output(call_.output, instance, record)};
  }

  /// From the best plan so far, for the time that is left.
  void resume(api::Request& request) const {
    constexpr double least_seconds = 0.2;
    Options& search = request.search;
    request.initial.clear();
    search.initial = parse_record(call_.record, "the job").routes;
    if (search.time_limit)
      search.time_limit = std::max(*search.time_limit - call_.seconds_spent, least_seconds);
  }

  [[nodiscard]] Answer search(const Instance& instance, const api::Job& job) const {
    api::SavingPace pace(0);
    const auto report = [&](const Progress& progress) {
      send_frame(server_socket, Frame::Kind::progress,
                 progress_json(progress, call_.seconds_spent));
      pace.save_if_due(progress, [&] {
        return send_frame(server_socket, Frame::Kind::record,
                          format_record(instance, job.record_so_far(progress)));
      });
    };
    const api::Result result =
        job.run({call_.action == Action::run_job ? ProgressCallback(report) : nullptr}, stop_);
    if (!result.failure.empty()) return refusal(422, "no_solution", result.failure);
    return {200, format_record(instance, result.record)};
  }

  Call call_;
  const Settings& settings_;
  std::stop_token stop_;
};

void confine(const Settings& settings) {
  constexpr int below_the_server = 5;
  // The server decides when this ends, also where a supervisor signals all of its processes.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + below_the_server);
  const rlim_t bytes = static_cast<rlim_t>(settings.memory_megabytes) << 20;
  const rlimit memory{bytes, bytes};
  const rlimit none{0, 0};
  setrlimit(RLIMIT_DATA, &memory);
  setrlimit(RLIMIT_CORE, &none);
}

}  // namespace

void work(const Settings& settings) {
  confine(settings);
  std::optional<Call> call = receive_call(server_socket);
  if (!call) _exit(0);
  std::stop_source stop;
  std::thread([stop]() mutable {
    while (receive_frame(server_socket)) stop.request_stop();
    // The server has gone. This process leads a group, which has any minizinc in it.
    kill(-getpid(), SIGKILL);
    _exit(0);
  }).detach();
  const Answer answer = Task(std::move(*call), settings, stop.get_token()).answer();
  send_frame(server_socket, Frame::Kind::status, std::to_string(answer.status));
  send_frame(server_socket, Frame::Kind::body, answer.body);
  _exit(0);
}

}  // namespace ruta::service
