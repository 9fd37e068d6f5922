#pragma once

#include <functional>
#include <stop_token>

#include "ruta/api/request.hpp"

namespace ruta::api {

struct LoadedProblem {
  Instance instance;
  Reading reading;
};

/// `on_fetch` gets the share of a routing server's matrices that has come. Throws InputError.
LoadedProblem load(const Request& request, const std::stop_token& stop = {},
                   const std::function<void(double)>& on_fetch = {});

/// The files that a run read, which no output may replace.
std::vector<std::filesystem::path> protected_inputs(const Request& request, const Reading& reading);

}  // namespace ruta::api
