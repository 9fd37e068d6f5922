#pragma once

#include <filesystem>

#include "ruta/api/options.hpp"

namespace ruta::api {

/// Reads lines of `name = value`. A value may be quoted; outside quotes, a # that begins a word
/// begins a comment. Throws InputError, naming the line.
std::vector<Assignment> read_config(const std::filesystem::path& file);

}  // namespace ruta::api
