#pragma once

#include "ruta/problem/roads.hpp"
#include "ruta/roads/http.hpp"

namespace ruta::roads {

/// A client of a Nominatim server, which asks one question at a time. Throws RoadError.
class Nominatim {
 public:
  struct Answer {
    Whereabouts best;
    std::string candidates;  ///< Each with its coordinates, for a person to choose from.
  };

  /// Does not connect yet. Throws InputError for what is no address, and for a rate that
  /// OpenStreetMap's own server does not allow.
  Nominatim(const std::string& url, double requests_a_second);

  Answer find(const std::string& address, const Patience& patience);

 private:
  HttpServer server_;
};

}  // namespace ruta::roads
