#pragma once

#include "ruta/api/document.hpp"
#include "ruta/api/vroom.hpp"
#include "ruta/service/settings.hpp"
#include "ruta/service/work/call.hpp"

// What a client sent, as a request within the operator's limits. These throw InputError.
namespace ruta::service {

struct Intake {
  api::Request request;
  api::Extras extras;
};

/// Nothing that it names is read from the server's disk.
Intake take_in(std::vector<Part> parts, const Settings& settings);

/// With the member "options" of a body for vroom-express.
api::VroomRequest take_in_for_vroom(const std::string& body, const Settings& settings);

}  // namespace ruta::service
