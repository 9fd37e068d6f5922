#pragma once

#include <string>
#include <string_view>

#include "ruta/api/request.hpp"

// A problem in JSON, as docs/json.md describes it. All of these throw InputError.
namespace ruta::api {

/// What a problem in JSON has besides the problem and its options.
struct Extras {
  std::string plan;  ///< The name of the plan to check, in memory. Empty if there is none.
  std::optional<std::string> stop;
};

/// If the submission's file is a problem in JSON, replaces it by the tables and options in that.
/// Options that are given already stay as they are. With `insists`, no other JSON but VROOM's will
/// do.
Extras unfold(Submission& submission, bool insists = false);

/// As a problem's member "options" has them.
Assignments options_in_json(std::string_view text);

/// As the readers take them, from a list of rules in JSON.
std::string rules_from_json(std::string_view text);
/// Likewise, from a list of routes, routes by vehicle, or a record.
std::string plan_from_json(std::string_view text, const std::string& label);

/// The problem in its resolved form, with the plan that its file had.
std::string format_document(const Instance& instance, const std::optional<Routes>& plan);

}  // namespace ruta::api
