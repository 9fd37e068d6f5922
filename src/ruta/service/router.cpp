#include "ruta/service/router.hpp"

#include <algorithm>

#include "ruta/api/values.hpp"
#include "ruta/io/input/text.hpp"
#include "ruta/service/http/http_server.hpp"
#include "ruta/service/log.hpp"
#include "ruta/service/openapi.hpp"

namespace ruta::service {
namespace {

/// Of each kind of request that holds a connection for long, so that some are left for others.
constexpr int most_waiting = most_connections / 4;

Answer queue_is_full() {
  return refusal(429, "queue_full", "the queue is full; try again later");
}

Answer is_draining() {
  return refusal(503, "draining", "the server is shutting down; try again later");
}

Answer no_such_job() {
  return refusal(404, "not_found", "there is no such job");
}

/// What the route does not take must be neither held in memory nor passed over in silence.
std::optional<Answer> fault_in(const HttpRequest& request, const RouteSpec& route) {
  constexpr std::size_t most_digits = 3;  // Some clients send an empty object with any POST.
  if (route.takes.empty() && (request.header("content-length").size() > most_digits ||
                              !request.header("transfer-encoding").empty()))
    return refusal(400, "bad_input", "this route takes no body");
  for (const auto& [name, value] : request.query) {
    if (route.path.starts_with("/v1/") && !io::is_one_of(name, route.parameters))
      return refusal(400, "bad_input", "this route takes no parameter " + io::in_quotes(name));
  }
  return std::nullopt;
}

void read_query(const HttpRequest& request, std::vector<api::Option> parameters) {
  const api::OptionGroup group{.options = std::move(parameters)};
  api::Assignments given;
  for (const auto& [name, value] : request.query) given.push_back({name, value, name});
  api::apply({&group, 1}, given);
}

HttpResponse with_common_headers(HttpResponse response) {
  // A report has scripts of its own, which must not count as this server's.
  response.headers.try_emplace("Content-Security-Policy", "sandbox allow-scripts allow-modals");
  response.headers["X-Content-Type-Options"] = "nosniff";
  response.headers["Cache-Control"] = "no-store";
  const int status = response.answer.status;
  if (status == 401) response.headers["WWW-Authenticate"] = "Bearer";
  if (status == 429 || status == 503 || status == 507) response.headers["Retry-After"] = "2";
  return response;
}

}  // namespace

struct Router::Match {
  explicit Match(const HttpRequest& request) {
    const std::string_view method =
        request.method == "HEAD" ? "GET" : std::string_view(request.method);
    for (const RouteSpec& spec : route_specs) {
      if (route != nullptr || !fits(spec.path, request.path)) continue;
      methods += fmt::format("{}{}", methods.empty() ? "" : ", ", spec.method);
      if (spec.method == method) route = &spec;
    }
  }

  [[nodiscard]] bool is(Endpoint endpoint) const {
    return route != nullptr && route->endpoint == endpoint;
  }

  const RouteSpec* route = nullptr;
  std::vector<std::string> values;  ///< For what the route's path has in braces.
  std::string methods;              ///< That the path has, if the request's is none of them.

 private:
  bool fits(std::string_view pattern, std::string_view path) {
    values.clear();
    for (std::size_t brace = 0; (brace = pattern.find('{')) != std::string_view::npos;) {
      if (!io::take_prefix(path, pattern.substr(0, brace))) return false;
      const std::size_t size = pattern.ends_with("{path}") ? path.size() : path.find('/');
      pattern.remove_prefix(pattern.find('}') + 1);
      path.remove_prefix(values.emplace_back(path.substr(0, size)).size());
    }
    return pattern == path;
  }
};

Router::Router(const Settings& settings, Guard guard, bool is_on_loopback, Database& database)
    : settings_(settings),
      guard_(std::move(guard)),
      is_on_loopback_(is_on_loopback),
      description_(openapi_description(guard_.has_token())),
      page_(settings),
      store_(database),
      days_(database),
      workers_(settings),
      searches_(settings.searches_at_once()),
      quick_work_(settings.searches_at_once() + 1),
      streams_(most_waiting),
      jobs_(settings, store_, workers_, searches_) {}

void Router::drain() {
  is_draining_ = true;
  jobs_.suspend();
}

HttpResponse Router::refuse(const HttpRequest& request, const Answer& refused) {
  return with_common_headers(
      {Match(request).is(Endpoint::vroom) ? in_vrooms_terms(refused) : refused});
}

std::optional<HttpResponse> Router::screen(const HttpRequest& request) {
  if (const auto objection = guard_.objection(request, is_on_loopback_))
    return refuse(request, *objection);
  const Match match(request);
  if (match.methods.empty())
    return refuse(request, refusal(404, "not_found", "there is no such route; see /openapi.json"));
  if (match.route == nullptr) {
    HttpResponse response =
        refuse(request, refusal(405, "wrong_method", "this route takes " + match.methods));
    response.headers["Allow"] = match.methods;
    return response;
  }
  if (const auto fault = fault_in(request, *match.route)) return refuse(request, *fault);
  if (is_draining_ && (!match.route->takes.empty() || match.is(Endpoint::health)))
    return refuse(request, is_draining());
  if (match.is(Endpoint::submit) && jobs_.is_full()) return refuse(request, queue_is_full());
  return std::nullopt;
}

HttpResponse Router::respond(HttpRequest& request) {
  try {
    HttpResponse response = dispatch(Match(request), request);
    return response.answer.is_good() ? with_common_headers(std::move(response))
                                     : refuse(request, response.answer);
  } catch (const StoreError& error) {
    return refuse(request,
                  refusal(507, "storage", fmt::format("nothing can be stored: {}", error.what())));
  } catch (const std::exception&) {
    return refuse(request, refusal(api::failure_of(std::current_exception())));
  }
}

void Router::note_end(const HttpRequest& request, int status) {
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - request.began;
  const Match match(request);
  metrics_.note(match.route != nullptr ? match.route->name : "other", status, taken.count());
  // Whoever has a job's or a day's whole id can read it.
  constexpr std::size_t shown_of_id = 8;
  std::string path = request.path.substr(0, 200);
  if (const std::size_t id = std::string_view("/v1/jobs/").size();
      (path.starts_with("/v1/jobs/") || path.starts_with("/v1/days/")) &&
      path.size() > id + shown_of_id)
    path.erase(id + shown_of_id, path.find('/', id + shown_of_id) - id - shown_of_id);
  log_line(fmt::format("{} {:.16} {} {} {:.1f} ms", request.client, request.method, path, status,
                       1000 * taken.count()));
}

HttpResponse Router::dispatch(const Match& match, HttpRequest& request) {
  const auto at_once = [&](Gate& gate, Action action) {
    return HttpResponse{await(gate, {action, std::move(request.parts)}, request)};
  };
  switch (match.route->endpoint) {
    case Endpoint::solve:
      return at_once(searches_, Action::solve);
    case Endpoint::vroom:
      if (request.parts.size() != 1) return {refusal(400, "bad_input", "the body must be JSON")};
      return at_once(searches_, Action::vroom);
    case Endpoint::check:
      return at_once(quick_work_, Action::check);
    case Endpoint::suggest:
      return at_once(quick_work_, Action::suggest);
    case Endpoint::read:
      return at_once(quick_work_, Action::read);
    case Endpoint::render:
      return output({Action::render, std::move(request.parts)}, match.values.at(0), request);
    case Endpoint::days:
      return {days_.list()};
    case Endpoint::day:
      return {days_.find(match.values.at(0))};
    case Endpoint::save_day:
      return {save_day(match.values.at(0), request)};
    case Endpoint::forget_day:
      return {days_.remove(match.values.at(0))};
    case Endpoint::about:
      return {{200, page_.about()}};
    case Endpoint::submit:
      return submit(request);
    case Endpoint::list:
      return list(request);
    case Endpoint::health:
      return {};
    case Endpoint::metrics:
      return {{200, metrics_.text(jobs_.count("queued"), jobs_.count("running"))},
              "text/plain; version=0.0.4"};
    case Endpoint::openapi:
      return {{200, description_}};
    case Endpoint::home:
      return page_.file("index.html");
    case Endpoint::asset:
      return page_.file(match.values.at(0));
    default:
      return of_job(match, request);
  }
}

Answer Router::await(Gate& gate, const Call& call, const HttpRequest& request) {
  const auto urge = [&] {
    if (request.has_left()) return Urge::abandon;
    return is_hurried_ ? Urge::stop : Urge::go_on;
  };
  Gate::Ticket ticket(gate);
  const int longest_line =
      &gate == &searches_ ? std::min(settings_.queue, most_waiting) : most_waiting;
  if (ticket.waiting_ahead() >= longest_line) return queue_is_full();
  if (!ticket.await([&] { return urge() != Urge::go_on; })) return is_draining();
  return workers_.run(call, {urge});
}

HttpResponse Router::submit(HttpRequest& request) {
  const Call call{Action::validate, std::move(request.parts)};
  if (Answer verdict = await(quick_work_, call, request); !verdict.is_good())
    return {std::move(verdict)};
  const std::optional<JobState> job = jobs_.submit(call.parts);
  if (!job) return {queue_is_full()};
  return {.answer = {202, job_json(*job, true)}, .headers = {{"Location", "/v1/jobs/" + job->id}}};
}

HttpResponse Router::list(const HttpRequest& request) {
  int limit = 1000;
  int offset = 0;
  read_query(request, {{.name = "limit", .set = into(limit, api::as_whole(0, 10'000))},
                       {.name = "offset", .set = into(offset, api::as_whole(0))}});
  std::vector<std::string> jobs;
  for (const JobState& job : jobs_.newest(limit, offset)) jobs.push_back(job_json(job, false));
  return {{200, fmt::format(R"({{"jobs":[{}]}})", fmt::join(jobs, ","))}};
}

Answer Router::save_day(const std::string& id, const HttpRequest& request) {
  std::string name;
  int revision = 0;
  read_query(request,
             {{.name = "name", .set = {{}, [&](const std::string& it) { name = it; }}},
              {.name = "revision", .set = into(revision, api::as_whole(0, 1'000'000'000))}});
  if (request.parts.size() != 1) return refusal(400, "bad_input", "the body must be JSON");
  return days_.save(id, name, revision, request.parts[0].content);
}

HttpResponse Router::of_job(const Match& match, const HttpRequest& request) {
  const std::string& id = match.values.at(0);
  if (match.is(Endpoint::forget)) return {jobs_.forget(id) ? Answer{204} : no_such_job()};
  std::optional<JobState> job = match.is(Endpoint::stop) ? jobs_.stop(id) : jobs_.find(id);
  if (!job) return {no_such_job()};
  if (match.is(Endpoint::events)) return events(std::move(*job), request);
  if (!match.is(Endpoint::output)) return {{200, job_json(*job, true)}};
  if (job->record.empty())
    return {refusal(409, "no_plan", "the job has no plan; its status is " + job->status)};
  if (match.values.at(1) == "json") return {{200, job->record}};
  return output({Action::render, store_.parts_of(id), job->record}, match.values.at(1), request);
}

HttpResponse Router::events(JobState job, const HttpRequest& request) {
  const auto ticket = std::make_shared<Gate::Ticket>(streams_);
  if (ticket->waiting_ahead() >= 0)
    return {refusal(503, "too_many_streams", "too many jobs are being followed")};
  const auto event_of = [](const JobState& it) {
    return fmt::format("event: {}\ndata: {}\n\n", it.has_ended() ? it.status : "progress",
                       job_json(it, false));
  };
  HttpResponse response{{200, event_of(job)}, "text/event-stream", {{"X-Accel-Buffering", "no"}}};
  response.stream = [this, ticket, event_of, known = std::move(job),
                     has_left = request.has_left]() mutable -> std::optional<std::string> {
    if (known.has_ended() || is_draining_ || has_left()) return std::nullopt;
    std::optional<JobState> news = jobs_.await_news(known);
    if (!news) return std::nullopt;
    const bool is_new = news->status != known.status || news->progress != known.progress;
    known = std::move(*news);
    return is_new ? event_of(known) : ":\n\n";  // A comment keeps proxies from closing the stream.
  };
  return response;
}

HttpResponse Router::output(Call call, const std::string& extension, const HttpRequest& request) {
  const auto* const type = std::ranges::find(output_types, extension, &OutputType::extension);
  if (type == output_types.end()) return {refusal(404, "not_found", "there is no such format")};
  call.output = "plan." + extension;
  return {await(quick_work_, call, request), std::string(type->media_type)};
}

}  // namespace ruta::service
