#pragma once

#include <stop_token>
#include <string>

#include "ruta/search/solve.hpp"

namespace ruta::api {

/// To end the message that there is no solution: the options that would help. While the time limit
/// allows, each is tried in a short search, so that the message can say which one does.
std::string advice_on_failure(const Instance& instance, const Options& options,
                              const std::stop_token& stop);

}  // namespace ruta::api
