#include "ruta/service/jobs/jobs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/rand.h>

#include <algorithm>
#include <array>

#include "ruta/service/log.hpp"

namespace ruta::service {
namespace {

constexpr double seconds_a_day = 86'400;

std::string unguessable_id() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), static_cast<int>(bytes.size())) != 1)
    throw std::runtime_error("the system has no random numbers");
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

bool try_to_store(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const StoreError& error) {
    log_line(fmt::format("the jobs cannot be stored: {}", error.what()));
    return false;
  }
}

JobState without_record(const JobState& job) {
  return {job.id,       job.status, job.created, job.finished, job.seconds_spent,
          job.progress, job.error};
}

}  // namespace

Jobs::Jobs(const Settings& settings, JobStore& store, WorkerPool& workers, Gate& searches)
    : settings_(settings),
      store_(store),
      workers_(workers),
      searches_(searches),
      most_live_(settings.queue + settings.searches_at_once()) {
  for (const JobState& left : store.unfinished()) {
    const auto job = std::make_shared<LiveJob>();
    job->state = store.find(left.id).value_or(left);
    job->state.status = "queued";
    queue_.push_back(live_[left.id] = job);
  }
  for (int runner = 0; runner < settings.searches_at_once(); ++runner)
    threads_.emplace_back([this] { run_jobs(); });
  threads_.emplace_back([this](const std::stop_token& stop) { tidy(stop); });
}

void Jobs::suspend() {
  {
    const std::scoped_lock lock(mutex_);
    is_suspended_ = true;
  }
  changed_.notify_all();
  threads_.clear();
}

int Jobs::count(std::string_view status) const {
  const std::scoped_lock lock(mutex_);
  return static_cast<int>(std::ranges::count_if(
      live_, [&](const auto& entry) { return entry.second->state.status == status; }));
}

bool Jobs::is_full() const {
  const std::scoped_lock lock(mutex_);
  return live_.size() >= most_live_;
}

std::optional<JobState> Jobs::submit(const std::vector<Part>& parts) {
  const JobState state{.id = unguessable_id(), .created = seconds_since_1970()};
  const auto job = std::make_shared<LiveJob>();
  job->state = state;
  std::unique_lock lock(mutex_);
  if (live_.size() >= most_live_) return std::nullopt;
  live_[state.id] = job;  // It holds its place while the disk works.
  lock.unlock();
  try {
    store_.add(state, parts);
  } catch (const StoreError&) {
    lock.lock();
    live_.erase(state.id);
    throw;
  }
  lock.lock();
  queue_.push_back(job);
  changed_.notify_all();
  return state;
}

std::optional<JobState> Jobs::find(const std::string& id) {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto job = live_.find(id); job != live_.end()) return job->second->state;
  }
  return store_.find(id);
}

std::vector<JobState> Jobs::newest(int count, int skipped) {
  std::vector<JobState> all = store_.newest(count, skipped);
  const std::scoped_lock lock(mutex_);
  for (JobState& state : all) {
    if (const auto job = live_.find(state.id); job != live_.end())
      state = without_record(job->second->state);
  }
  return all;
}

std::optional<JobState> Jobs::stop(const std::string& id) {
  constexpr std::chrono::seconds patience(15);
  std::unique_lock lock(mutex_);
  if (const auto found = live_.find(id); found != live_.end()) {
    const std::shared_ptr<LiveJob> job = found->second;
    job->urge = Urge::stop;
    if (std::erase(queue_, job) > 0) {
      lock.unlock();
      conclude(*job, refusal(499, "stopped", ""));
      lock.lock();
    }
    changed_.wait_for(lock, patience, [&] {
      return job->state.has_ended() || !live_.contains(id) || is_suspended_;
    });
  }
  lock.unlock();
  return find(id);
}

bool Jobs::forget(const std::string& id) {
  const bool was_known = store_.remove(id);
  const std::scoped_lock lock(mutex_);
  if (const auto job = live_.find(id); job != live_.end()) {
    job->second->urge = Urge::abandon;
    std::erase(queue_, job->second);
    live_.erase(job);
    changed_.notify_all();
  }
  return was_known;
}

std::optional<JobState> Jobs::await_news(const JobState& known) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::seconds(1), [&] {
    const auto job = live_.find(known.id);
    return job == live_.end() || is_suspended_ || job->second->state.status != known.status ||
           job->second->state.progress != known.progress;
  });
  if (const auto job = live_.find(known.id); job != live_.end())
    return without_record(job->second->state);
  lock.unlock();
  return store_.find(known.id);
}

void Jobs::run_jobs() {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return !queue_.empty() || is_suspended_; });
    if (is_suspended_) return;
    const std::shared_ptr<LiveJob> job = queue_.front();
    queue_.pop_front();
    lock.unlock();
    try {
      run(*job);
    } catch (const std::exception& error) {
      conclude(*job, refusal(500, "internal", error.what()));
    }
  }
}

void Jobs::run(LiveJob& job) {
  const auto urge = [&] {
    return std::max(job.urge.load(), is_suspended_ ? Urge::stop : Urge::go_on);
  };
  Gate::Ticket ticket(searches_);
  if (!ticket.await([&] { return urge() != Urge::go_on; }))
    return conclude(job, refusal(499, "stopped", ""));
  // Only this thread changes the job now, so it may read it without the lock.
  const Call call{Action::run_job, store_.parts_of(job.state.id), job.state.record,
                  job.state.seconds_spent};
  const double began = seconds_since_1970() - call.seconds_spent;
  {
    const std::scoped_lock lock(mutex_);
    job.state.status = "running";
  }
  changed_.notify_all();
  const auto on_news = [&](Frame news) {
    take_news(job, std::move(news), seconds_since_1970() - began);
  };
  Answer answer = workers_.run(call, {urge, on_news});
  // The system may lack processes or files for a while, which is no fault of the job's.
  while (answer.status == WorkerPool::no_worker && urge() == Urge::go_on) {
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    answer = workers_.run(call, {urge, on_news});
  }
  // The time that is left may be too short even to read the problem again.
  if (!call.record.empty() && (answer.status == 400 || answer.status == 422))
    answer = {200, job.state.record};
  conclude(job, answer);
}

void Jobs::take_news(LiveJob& job, Frame news, double seconds_spent) {
  constexpr double most_seconds_lost = 5;
  const bool is_record = news.kind == Frame::Kind::record;
  const bool is_due = is_record || seconds_spent > job.state.seconds_spent + most_seconds_lost;
  {
    const std::scoped_lock lock(mutex_);
    (is_record ? job.state.record : job.state.progress) = std::move(news.content);
    if (is_due) job.state.seconds_spent = seconds_spent;
  }
  changed_.notify_all();
  if (is_due) try_to_store([&] { store_.update(job.state); });
}

void Jobs::conclude(LiveJob& job, const Answer& answer) {
  JobState state = [&] {
    const std::scoped_lock lock(mutex_);
    return job.state;
  }();
  const bool was_stopped = job.urge != Urge::go_on;
  if (answer.is_good()) state.record = answer.body;
  if (is_suspended_ && !was_stopped) {
    state.status = "queued";
  } else if (answer.is_good() || was_stopped) {
    state.status = state.record.empty() ? "cancelled" : "done";
  } else {
    state.status = "failed";
    state.error = error_in(answer);
  }
  if (state.has_ended()) state.finished = seconds_since_1970();
  // Nobody is told of an end before the disk has been tried.
  const bool is_saved = try_to_store([&] { store_.update(state); });
  const std::scoped_lock lock(mutex_);
  job.state = std::move(state);
  if (is_saved && job.state.has_ended()) live_.erase(job.state.id);
  changed_.notify_all();
}

/// Lets old jobs expire, and stores the ends for which the disk had no room.
void Jobs::tidy(const std::stop_token& stop) {
  const double kept = settings_.keep_days * seconds_a_day;
  const std::chrono::duration<double> pause(std::clamp(kept / 2, 0.1, 5.0));
  for (bool is_last = false; !is_last;) {
    std::unique_lock lock(mutex_);
    is_last = changed_.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); });
    std::vector<JobState> unsaved;
    for (const auto& [id, job] : live_) {
      if (job->state.has_ended()) unsaved.push_back(job->state);
    }
    lock.unlock();
    try_to_store([&] {
      store_.remove_finished_before(seconds_since_1970() - kept);
      for (const JobState& state : unsaved) {
        store_.update(state);
        const std::scoped_lock again(mutex_);
        live_.erase(state.id);
      }
    });
  }
}

std::string job_json(const JobState& job, bool with_record) {
  const auto or_null = [](std::string_view json) { return json.empty() ? "null" : json; };
  const std::string finished = job.finished > 0 ? '"' + iso_time(job.finished) + '"' : "";
  return fmt::format(
      R"({{"id":"{}","status":"{}","created":"{}","finished":{},"progress":{},"error":{}{}{}}})",
      job.id, job.status, iso_time(job.created), or_null(finished), or_null(job.progress),
      or_null(job.error), with_record ? R"(,"record":)" : "",
      with_record ? or_null(job.record) : "");
}

}  // namespace ruta::service
