#include "ruta/roads/nominatim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"
#include "ruta/roads/answers.hpp"

namespace ruta::roads {
namespace {

using Match = Whereabouts::Match;

/// Nominatim ranks streets from 26, and houses from 28.
Match precision_of(const Json& result) {
  constexpr auto areas =
      std::to_array<std::string_view>({"country", "state", "county", "municipality", "city", "town",
                                       "village", "suburb", "postcode", "administrative"});
  const std::string type = result.value("addresstype", result.value("type", ""));
  const int rank = result.value("place_rank", std::ranges::count(areas, type) > 0 ? 0 : 30);
  if (rank < 26) return Match::town;
  return rank < 28 ? Match::street : Match::exact;
}

double degrees_in(const HttpServer& server, const Json& value, double most) {
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  double degrees = unlimited;
  std::from_chars(text.data(), text.data() + text.size(), degrees);
  if (!(std::abs(degrees) <= most)) server.fail("sent a place that is off the map");
  return degrees;
}

/// The shops in one house are several results, and so are the pieces of one street.
Nominatim::Answer judge(const HttpServer& server, const Json& results) {
  Nominatim::Answer answer;
  for (const Json& result : results) {
    const Whereabouts it{
        precision_of(result),
        {degrees_in(server, result.at("lon"), 180), degrees_in(server, result.at("lat"), 90)}};
    const bool is_first = answer.candidates.empty();
    const Match first = is_first ? it.match : precision_of(results.front());
    const double near = first == Match::exact ? 300 : 2000;
    if (!is_first && (it.match != first || metres_between(it.place, answer.best.place) < near))
      continue;
    if (is_first) answer.best = it;
    if (!is_first && first != Match::town) answer.best.match = Match::several;
    answer.candidates += fmt::format("{}{} [{}, {}]", is_first ? "" : " | ",
                                     result.value("display_name", ""), it.place.y, it.place.x);
  }
  return answer;
}

}  // namespace

Nominatim::Nominatim(const std::string& url, double requests_a_second) : server_(url, "geocoder") {
  if (requests_a_second > 1 && server_.is_in_domain("openstreetmap.org"))
    throw InputError(
        "OpenStreetMap's server allows one request a second, so `geocoder_rate` must be 1 at most");
  server_.keep_apart(std::chrono::duration<double>(1 / std::max(requests_a_second, 1e-3)));
}

Nominatim::Answer Nominatim::find(const std::string& address, const Patience& patience) {
  const Reply reply =
      server_.get("/search?format=jsonv2&limit=10&q=" + percent_encoded(address), patience);
  if (reply.status == 403) server_.fail("refuses ruta's requests; see its usage policy");
  Answer answer;
  read_answer(server_, reply, "Nominatim", [&](const Json& json) {
    if (reply.status != 200 || !json.is_array()) fail_as_stranger(server_, reply, "Nominatim");
    answer = judge(server_, json);
    return true;
  });
  return answer;
}

}  // namespace ruta::roads
