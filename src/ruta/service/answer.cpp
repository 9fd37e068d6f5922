#include "ruta/service/answer.hpp"

#include "ruta/io/json.hpp"
#include "ruta/io/vroom/answer.hpp"

namespace ruta::service {

Answer refusal(int status, std::string_view code, std::string_view message) {
  return {status, io::json_text({{"error", {{"code", code}, {"message", message}}}}, -1)};
}

Answer refusal(const api::Failure& failure) {
  constexpr std::array statuses{400, 502, 422, 413, 500, 500};  // By the failure's kind.
  const Diagnostic& cause = failure.diagnostic;
  io::Json error{{"code", failure.code}, {"message", cause.text}};
  if (!failure.path.empty()) error["path"] = failure.path;
  if (!cause.stop.empty()) error["stop"] = cause.stop;
  if (!cause.vehicle.empty()) error["vehicle"] = cause.vehicle;
  if (cause.amount) error["amount"] = *cause.amount;
  return {statuses.at(static_cast<std::size_t>(failure.kind)),
          io::json_text({{"error", error}}, -1)};
}

Answer in_vrooms_terms(const Answer& refused) {
  const std::string message = io::ReadJson::parse(refused.body).at("error").at("message");
  if (refused.status == 502) return {500, vroom::format_error(3, message)};
  if (refused.status == 413) return {413, vroom::format_error(4, message)};
  return {refused.status, vroom::format_error(refused.status == 400 ? 2 : 1, message)};
}

std::string error_in(const Answer& refused) {
  return io::ReadJson::parse(refused.body).at("error").dump();
}

}  // namespace ruta::service
