#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ruta::cli {

/// One value given to one flag.
struct Assignment {
  std::string name;
  std::string value;
  std::string source;  ///< For messages: "--seed", or "run.cfg:3: seed".
};

/// Reads lines of `name = value`. A value may be quoted; outside quotes, a # that begins a word
/// begins a comment. Throws InputError, naming the line.
std::vector<Assignment> read_config(const std::filesystem::path& file);

}  // namespace ruta::cli
