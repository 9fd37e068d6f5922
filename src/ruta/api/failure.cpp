#include "ruta/api/failure.hpp"

#include <fmt/format.h>

#include <array>
#include <new>
#include <system_error>

#include "ruta/io/input/text.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::api {
namespace {

Failure diagnosed(Failure::Kind kind, const Diagnostic& diagnostic) {
  return {kind, std::string(code_name(diagnostic.code)),
          kind == Failure::Kind::input ? path_of(diagnostic) : "", diagnostic};
}

}  // namespace

std::string_view code_name(Diagnostic::Code code) {
  constexpr auto names = std::to_array<std::string_view>(
      {"bad_input", "bad_file", "missing_value", "bad_value", "bad_stop", "bad_vehicle", "conflict",
       "stop_too_heavy", "stop_without_vehicle", "too_much_load", "too_many_stops", "closed_legs",
       "too_far", "too_late", "shift_too_short", "broken_lock", "warning", "note",
       "ride_too_long"});
  static_assert(names.size() == static_cast<std::size_t>(Diagnostic::Code::ride_too_long) + 1);
  return names.at(static_cast<std::size_t>(code));
}

std::string path_of(const Diagnostic& diagnostic) {
  const std::string& file = diagnostic.file;
  if (!io::is_in_brackets(file)) return file.empty() ? diagnostic.field : "";
  std::string path = file.substr(1, file.size() - 2);
  const bool has_row = diagnostic.line >= io::line_of_first_row;
  if (has_row) path += fmt::format("[{}]", diagnostic.line - io::line_of_first_row);
  std::string_view field = diagnostic.field;
  if (field.ends_with(" time")) field = field.substr(0, field.find(' '));
  if (!field.empty() && (has_row || path == "options")) path += fmt::format(".{}", field);
  return path;
}

Failure failure_of(const std::exception_ptr& thrown) {
  using Kind = Failure::Kind;
  try {
    std::rethrow_exception(thrown);
  } catch (const InfeasibleError& error) {
    return diagnosed(Kind::infeasible, error.diagnostic());
  } catch (const RoadError& error) {
    return {Kind::road, "routing_server", {}, error.diagnostic()};
  } catch (const InputError& error) {
    return diagnosed(Kind::input, error.diagnostic());
  } catch (const std::system_error& error) {
    return {
        Kind::system, "system", {}, {.text = fmt::format("the system refused: {}", error.what())}};
  } catch (const std::bad_alloc&) {
    return {
        Kind::memory, "out_of_memory", {}, {.text = "there is not enough memory for this problem"}};
  } catch (const std::exception& error) {
    return {
        Kind::internal, "internal", {}, {.text = fmt::format("internal error: {}", error.what())}};
  }
}

}  // namespace ruta::api
