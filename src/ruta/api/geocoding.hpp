#pragma once

#include "ruta/api/loading.hpp"

namespace ruta::api {

/// Where the request keeps the places of addresses; empty if nowhere.
std::filesystem::path address_cache_of(const Request& request);

/// Takes each address from that file, or else asks the request's server and adds the answer there.
/// It is empty if the request names neither. The request must outlive it.
Geocoder geocoder_for(const Request& request, const std::stop_token& stop,
                      const FetchWatcher& on_fetch);

}  // namespace ruta::api
