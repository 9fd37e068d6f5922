#pragma once

#include <span>
#include <string_view>

namespace ruta::web {

struct Asset {
  std::string_view path;
  std::string_view bytes;
};

/// The files of the dispatcher's page.
std::span<const Asset> assets();

}  // namespace ruta::web
