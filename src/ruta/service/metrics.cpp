#include "ruta/service/metrics.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "ruta/system/process.hpp"

namespace ruta::service {

void Metrics::note(std::string_view route, int status, double seconds) {
  const std::scoped_lock lock(mutex_);
  OfRoute& own = routes_[std::string(route)];
  ++own.by_status[status];
  ++own.count;
  own.seconds += seconds;
  for (std::size_t index = 0; index < bounds.size(); ++index)
    own.within[index] += seconds <= bounds[index] ? 1 : 0;
}

std::string Metrics::text(int jobs_queued, int jobs_running) const {
  std::string counts =
      "# HELP ruta_requests_total Requests answered.\n# TYPE ruta_requests_total counter\n";
  std::string times =
      "# HELP ruta_request_seconds Time to answer.\n# TYPE ruta_request_seconds histogram\n";
  const std::scoped_lock lock(mutex_);
  for (const auto& [route, own] : routes_) {
    for (const auto& [status, count] : own.by_status)
      counts += fmt::format("ruta_requests_total{{route=\"{}\",status=\"{}\"}} {}\n", route, status,
                            count);
    for (std::size_t index = 0; index < bounds.size(); ++index) {
      times += fmt::format("ruta_request_seconds_bucket{{route=\"{}\",le=\"{}\"}} {}\n", route,
                           bounds[index], own.within[index]);
    }
    times += fmt::format(
        "ruta_request_seconds_bucket{{route=\"{0}\",le=\"+Inf\"}} {1}\n"
        "ruta_request_seconds_sum{{route=\"{0}\"}} {2}\n"
        "ruta_request_seconds_count{{route=\"{0}\"}} {1}\n",
        route, own.count, own.seconds);
  }
  return fmt::format(
      "{}{}# HELP ruta_jobs Jobs that have not ended.\n# TYPE ruta_jobs gauge\n"
      "ruta_jobs{{status=\"queued\"}} {}\nruta_jobs{{status=\"running\"}} {}\n"
      "# HELP process_resident_memory_bytes The server's memory, without its workers'.\n"
      "# TYPE process_resident_memory_bytes gauge\nprocess_resident_memory_bytes {}\n",
      counts, times, jobs_queued, jobs_running, resident_memory(getpid()));
}

}  // namespace ruta::service
