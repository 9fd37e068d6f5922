#pragma once

#include <string>

namespace ruta::service {

std::string openapi_description(bool wants_token);

}  // namespace ruta::service
