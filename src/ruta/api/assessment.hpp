#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ruta/api/request.hpp"
#include "ruta/problem/violation.hpp"

namespace ruta::api {

/// One reason why routes are no solution: the checker's, a side constraint's, or a stated plan's.
struct Fault {
  std::string code;
  std::string message;
  std::string stop;  ///< An id.
  std::optional<int> route;
  std::optional<double> amount;  ///< By how much a limit is exceeded, in the user's units.
  std::string vehicle;           ///< One that the fleet lacks.
};

Fault fault_of(const Violation& violation, const Instance& instance);

/// What any plan comes to, feasible or not.
struct Assessment {
  Routes routes;
  double cost = 0;
  double side_cost = 0;  ///< A part of that. It is known only for a plan that is feasible.
  std::vector<Fault> faults;
  Amounts amounts;

  [[nodiscard]] Record record() const {
    return {.routes = routes, .side_cost = side_cost, .amounts = amounts};
  }
};

/// Reads the plan, which may be in the request's memory. Throws InputError.
Assessment assess(const Instance& instance, const Request& request,
                  const std::filesystem::path& plan);

/// For an output of a plan that no search made. Its notes name the limits that it breaks.
Record record_for_output(const Assessment& assessment);

/// What one vehicle would make of a stop.
struct Offer {
  int vehicle = 0;
  Route route;                   ///< With the stop at its best place, or at the least bad.
  double extra_cost = 0;         ///< Over the plan without the stop.
  std::vector<Fault> obstacles;  ///< That the plan does not have without the stop.
};

struct Suggestion {
  int stop = 0;
  std::optional<int> vehicle;   ///< That has it now.
  std::vector<Offer> offers;    ///< The feasible ones first, from the cheapest.
  std::optional<int> replaced;  ///< The stop of its group that would leave the plan.
};

/// Each vehicle in use, and a spare one of each kind, makes an offer. The other stops keep their
/// order. A shipment's other end moves too, and a split order moves whole. Throws InputError if no
/// customer has that id.
Suggestion suggest(const Instance& instance, const Request& request, const Assessment& plan,
                   const std::string& id);

// These two are in JSON. An assessment that has a suggestion holds it as a member.
std::string format_assessment(const Instance& instance, const Assessment& assessment,
                              const std::optional<Suggestion>& suggestion = {});
std::string format_suggestion(const Instance& instance, const Suggestion& suggestion);

}  // namespace ruta::api
