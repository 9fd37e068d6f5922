#pragma once

#include <functional>
#include <stop_token>

#include "outputs.hpp"
#include "request.hpp"

// The steps from a request to a plan, which the commands and the Python package share. They print
// nothing, and throw InputError.
namespace ruta::cli {

/// Refuses options that are wrong for any problem.
void check_request(const Request& request);

/// A warning for each option that is set, but belongs to the other preset.
std::vector<std::string> idle_options(const Options& search);

/// `on_fetch` gets the share of a routing server's matrices that has come.
Instance load_problem(const Request& request, Reading& reading, const std::stop_token& stop,
                      const std::function<void(double)>& on_fetch);

/// Checks the outputs, and reads the starting plan. `config` is one more input to protect.
void prepare_search(Request& request, const Instance& instance, Reading& reading,
                    const std::filesystem::path& config);

/// The files that a run read, which no output may replace.
std::vector<std::filesystem::path> protected_inputs(const Request& request, const Reading& reading);

Annotations annotations_of(const Request& request, const Instance& instance,
                           const Reading& reading);

/// solve(), with advice in its errors, and time kept back for the roads' shapes.
Record run_search(const Instance& instance, const Request& request, const Reading& reading,
                  const ProgressCallback& on_progress, std::stop_token stop);

/// Whether there is a routing server, and an output with a map.
bool draws_roads(const Request& request);

/// Fetches the shapes of the plan's legs. A failure costs only those, and is returned as a warning.
std::vector<std::string> add_shapes(Record& record, const Instance& instance,
                                    const Request& request, const std::stop_token& stop);

struct Checked {
  std::vector<std::string> faults;
  double cost = 0;
};

/// One sentence for each reason why this is no solution.
Checked check_solution(const Instance& instance, const StatedSolution& solution,
                       const ModelOptions& options);

}  // namespace ruta::cli
