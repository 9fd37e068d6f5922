#include "support/files.hpp"

#include <cstdlib>

namespace ruta::testing {

std::filesystem::path source_folder() {
  return RUTA_SOURCE_DIR;
}

std::optional<std::filesystem::path> public_instances() {
  const char* folder = std::getenv("RUTA_INSTANCES");
  if (folder == nullptr || *folder == '\0') return std::nullopt;
  return folder;
}

}  // namespace ruta::testing
