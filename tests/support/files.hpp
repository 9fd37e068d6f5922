#pragma once

#include <filesystem>
#include <optional>

namespace ruta::testing {

/// The root of the checkout.
std::filesystem::path source_folder();

/// The folder of public benchmark sets that RUTA_INSTANCES names. Without it a test skips itself.
std::optional<std::filesystem::path> public_instances();

}  // namespace ruta::testing
