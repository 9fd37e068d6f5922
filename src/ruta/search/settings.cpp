#include "ruta/search/settings.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>

#include "ruta/problem/errors.hpp"
#include "ruta/search/pacing.hpp"
#include "ruta/search/paper/paper_search.hpp"

namespace ruta {
namespace {

constexpr int most_threads = 1024;
constexpr double seconds_for_gap = 60;
constexpr int paper_iterations = 40;

void require_option(bool condition, const char* message) {
  if (!condition) throw InputError(message);
}

template <class Enum>
Setting name_of(Enum value, std::initializer_list<const char*> names) {
  return std::string(std::data(names)[static_cast<int>(value)]);
}

Setting names_of(const std::vector<Lever>& levers) {
  std::vector<std::string> names;
  names.reserve(levers.size());
  for (const Lever lever : levers) names.emplace_back(lever_names.at(static_cast<int>(lever)));
  return names;
}

Setting assignments_of(const std::map<std::string, std::string>& values) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const auto& [name, value] : values) (texts.emplace_back(name) += '=') += value;
  return texts;
}

template <class Value>
Setting if_set(const std::optional<Value>& value) {
  return value ? Setting(*value) : Setting();
}

}  // namespace

int available_cores() {
#ifdef __linux__
  cpu_set_t allowed{};
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

Options Options::of(Preset preset) {
  Options options;
  options.preset = preset;
  if (preset == Preset::paper) {
    options.iterations = paper_iterations;
    options.threads = 1;
    options.fewest_vehicles = true;
    options.model.propagation = Propagation::paper;
    options.model.brancher = paper_brancher;
    options.cp_check = CpCheck::moves;
  }
  return options;
}

Options effective_options(const Instance& instance, Options options) {
  require_option(options.time_limit.value_or(0) >= 0, "the time limit must not be negative");
  require_option(options.iterations.value_or(0) >= 0, "the iterations must not be negative");
  require_option(options.gap.value_or(0) >= 0 && options.gap != unlimited,
                 "the gap must be a number from 0");
  require_option(options.threads >= 0 && options.threads <= most_threads,
                 "the threads must be from 1 to 1024, or 0 for every core");
  require_option(options.paper.region_stops >= 1, "a region must have a stop");
  if (options.preset == Preset::paper) {
    options.threads = 1;  // Algorithm 2 is sequential.
    if (!options.time_limit && !options.iterations) options.iterations = paper_iterations;
  }
  if (!options.time_limit && options.gap) options.time_limit = seconds_for_gap;
  if (!options.time_limit && !options.iterations) {
    options.time_limit = most_default_seconds(instance);
    options.stops_when_converged = true;
  }
  if (options.threads == 0) options.threads = available_cores();
  return options;
}

std::map<std::string, Setting> settings_of(const Instance& instance, const Options& options) {
  const std::optional<std::int64_t> fleet = instance.problem().vehicles;
  return {
      {"preset", name_of(options.preset, {"fast", "paper"})},
      {"time-limit", if_set(options.time_limit)},
      {"iterations", if_set(options.iterations)},
      {"gap", if_set(options.gap)},
      {"seed", static_cast<std::int64_t>(options.seed)},
      {"threads", std::int64_t{options.threads}},
      {"vehicles", options.fewest_vehicles ? Setting(std::string("min")) : if_set(fleet)},
      {"propagation", options.model.plugin_propagation.empty()
                          ? name_of(options.model.propagation, {"paper", "channel", "binpacking"})
                          : Setting(options.model.plugin_propagation)},
      {"propagation-level", name_of(options.model.level, {"val", "bnd", "dom"})},
      {"brancher", options.model.brancher},
      {"plugin", options.model.plugins},
      {"constraints", options.model.constraints},
      {"plugin-option", assignments_of(options.model.plugin_options)},
      {"cp-restarts", name_of(options.model.restarts, {"none", "luby", "geometric"})},
      {"cp-no-goods", options.model.uses_no_goods},
      {"lr-plain", options.route.is_plain},
      {"neighbourhoods", options.paper.neighbourhoods},
      {"region-stops", std::int64_t{options.paper.region_stops}},
      {"cp-check", name_of(options.cp_check, {"moves", "accepted", "incumbent"})},
      {"cp-scope", name_of(options.cp_scope, {"routes", "full"})},
      {"cp-failures", options.cp_failures},
      {"lr-delta", options.route.delta},
      {"lr-rho", options.route.rho},
      {"lr-alpha", options.route.alpha},
      {"lr-xi", options.route.xi},
      {"lr-iterations", std::int64_t{options.route.iterations}},
      {"lr-nodes", std::int64_t{options.route.nodes}},
      {"trace-bounds", options.trace_bounds},
      {"first-descent", options.paper.first_descent},
      {"shakes", std::int64_t{options.paper.shakes}},
      {"without", names_of(options.without)},
  };
}

}  // namespace ruta
