#pragma once

#include <string>
#include <string_view>

#include "ruta/api/failure.hpp"

namespace ruta::service {

/// An HTTP status, and a body.
struct Answer {
  int status = 200;
  std::string body;

  [[nodiscard]] bool is_good() const { return status < 300; }
};

/// {"error": {"code": ..., "message": ...}}
Answer refusal(int status, std::string_view code, std::string_view message);
Answer refusal(const api::Failure& failure);
/// The same refusal, as vroom-express would word it.
Answer in_vrooms_terms(const Answer& refused);
/// The member "error" of a refusal.
std::string error_in(const Answer& refused);

}  // namespace ruta::service
