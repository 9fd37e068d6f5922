#pragma once

#include <functional>
#include <stop_token>

#include "ruta/api/request.hpp"

namespace ruta::api {

struct LoadedProblem {
  Instance instance;
  Reading reading;
};

/// Gets what is being asked of a server, such as "addresses", and the share that has come.
using FetchWatcher = std::function<void(std::string_view, double)>;

/// Throws InputError.
LoadedProblem load(const Request& request, const std::stop_token& stop = {},
                   const FetchWatcher& on_fetch = {});

/// The same. If it throws, `reading` has what was found until then.
Instance load(const Request& request, Reading& reading, const std::stop_token& stop,
              const FetchWatcher& on_fetch = {});

/// The files that a run read, which no output may replace.
std::vector<std::filesystem::path> protected_inputs(const Request& request, const Reading& reading);

}  // namespace ruta::api
