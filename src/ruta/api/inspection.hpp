#pragma once

#include <optional>
#include <stop_token>

#include "ruta/api/failure.hpp"
#include "ruta/api/request.hpp"

namespace ruta::api {

/// What was understood of a problem, with its tables. It has an instance or a failure.
struct Inspection {
  Reading reading;
  std::optional<Instance> instance;
  std::optional<Failure> failure;
};

/// A fault of the problem's is a finding, and is not thrown.
Inspection inspect(Request request, const std::stop_token& stop);

/// In JSON.
std::string format_inspection(const Inspection& inspection);

}  // namespace ruta::api
