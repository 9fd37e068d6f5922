#include "ruta/io/input/addresses.hpp"

#include <fmt/format.h>

#include <array>

#include "ruta/io/input/tables/columns.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::io {
namespace {

using Match = Whereabouts::Match;

/// "a" (Main Street 1), "b" (...)
std::string list_addresses(const Problem& problem, const Route& stops,
                           const std::vector<std::size_t>& parts) {
  constexpr std::size_t most_listed = 20;
  std::string text;
  for (const int stop : std::span(stops).first(std::min(stops.size(), most_listed))) {
    const Stop& it = problem.stops[stop];
    text += fmt::format("{}{} at {}", text.empty() ? "" : ", ", in_quotes(it.id),
                        in_quotes(address_of(it, parts)));
  }
  return stops.size() > most_listed
             ? fmt::format("{} and {} more", text, stops.size() - most_listed)
             : text;
}

}  // namespace

std::vector<std::size_t> in_order_of_address(const Problem& problem,
                                             std::vector<std::size_t> details) {
  std::ranges::stable_sort(details, {}, [&](std::size_t index) {
    constexpr std::array wider{"house", "zip|zipcode|postcode|postal|cap", "city|town",
                               "state|province", "country"};
    const Heading name(problem.detail_names[index]);
    const auto* const found =
        std::ranges::find_if(wider, [&](const char* it) { return name.has_word(it); });
    return found == wider.end() ? -1 : found - wider.begin();
  });
  return details;
}

std::vector<std::size_t> address_details(const Problem& problem) {
  std::vector<std::size_t> details;
  for (std::size_t index = 0; index < problem.detail_names.size(); ++index) {
    if (role_by_name(problem.detail_names[index], stop_vocabulary()) == Role::address)
      details.push_back(index);
  }
  return in_order_of_address(problem, std::move(details));
}

std::string address_of(const Stop& stop, const std::vector<std::size_t>& parts) {
  std::string text;
  bool is_second = false;
  for (const std::size_t index : parts) {
    const std::string_view part = detail(stop, index);
    if (part.empty()) continue;
    // A house number belongs to the street before it.
    const bool is_number = is_second && is_digit(part.front()) && part.size() < 4;
    is_second = text.empty();
    (text += text.empty() ? "" : (is_number ? " " : ", ")) += part;
  }
  return text;
}

void locate_by_address(Problem& problem, const std::vector<std::size_t>& parts,
                       const Geocoder& geocoder, const Text& file) {
  Route stops;
  std::vector<std::string> addresses;
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) {
    if (problem.stops[stop].location) continue;
    stops.push_back(stop);
    addresses.push_back(address_of(problem.stops[stop], parts));
  }
  if (stops.empty()) return;
  const Geocoding found = geocoder(addresses);
  if (found.places.size() != stops.size())
    file.fail(whole_file, "the geocoder did not answer for each address");
  std::map<Match, Route> by_match;
  for (std::size_t index = 0; index < stops.size(); ++index) {
    problem.stops[stops[index]].location = found.places[index].place;
    by_match[found.places[index].match].push_back(stops[index]);
  }
  std::string faults;
  for (const auto& [match, fault] : {std::pair(Match::none, "not found"),
                                     {Match::several, "ambiguous"},
                                     {Match::town, "matched only to a town or a district"}}) {
    if (by_match.contains(match))
      faults += fmt::format("{}: {}; ", fault, list_addresses(problem, by_match[match], parts));
  }
  if (!faults.empty())
    file.fail(whole_file, "some addresses have no certain place; {}{}", faults, found.remedy);
  if (by_match.contains(Match::street))
    file.warn(whole_file, "only the street was found, not the house, of {}; {}",
              list_addresses(problem, by_match[Match::street], parts), found.remedy);
  if (!found.credit.empty()) file.note(found.credit);
}

}  // namespace ruta::io
