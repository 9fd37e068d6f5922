#pragma once

#include <atomic>

#include "ruta/service/guard.hpp"
#include "ruta/service/jobs/jobs.hpp"
#include "ruta/service/metrics.hpp"
#include "ruta/service/page.hpp"
#include "ruta/service/routes.hpp"
#include "ruta/service/store/day_store.hpp"

namespace ruta::service {

/// Answers the routes. It reads no problem itself: all that a client sent goes to a worker.
class Router final : public HttpHandler {
 public:
  Router(const Settings& settings, Guard guard, bool is_on_loopback, Database& database);

  /// Refuses new work, and leaves the jobs to the next server. Requests under way go on.
  void drain();
  /// Asks those for their best plans.
  void hurry() { is_hurried_ = true; }

  std::optional<HttpResponse> screen(const HttpRequest& request) override;
  HttpResponse respond(HttpRequest& request) override;
  HttpResponse refuse(const HttpRequest& request, const Answer& refused) override;
  void note_end(const HttpRequest& request, int status) override;

 private:
  struct Match;

  HttpResponse dispatch(const Match& match, HttpRequest& request);
  Answer await(Gate& gate, const Call& call, const HttpRequest& request);
  HttpResponse submit(HttpRequest& request);
  HttpResponse list(const HttpRequest& request);
  HttpResponse of_job(const Match& match, const HttpRequest& request);
  HttpResponse events(JobState job, const HttpRequest& request);
  HttpResponse output(Call call, const std::string& extension, const HttpRequest& request);
  Answer save_day(const std::string& id, const HttpRequest& request);

  const Settings& settings_;
  Guard guard_;
  bool is_on_loopback_;
  std::string description_;
  Page page_;
  JobStore store_;
  DayStore days_;
  Metrics metrics_;
  WorkerPool workers_;
  Gate searches_;
  Gate quick_work_;  ///< So that checking a plan does not wait for searches.
  Gate streams_;
  Jobs jobs_;
  std::atomic<bool> is_draining_ = false;
  std::atomic<bool> is_hurried_ = false;
};

}  // namespace ruta::service
