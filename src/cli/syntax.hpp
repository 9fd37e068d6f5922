#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "ruta/api/options.hpp"

namespace ruta::cli {

using Words = std::span<const std::string>;

/// What one command accepts, besides --help and --config.
struct Syntax {
  std::string command;
  std::vector<std::string> operands;  ///< One in brackets may be left out.
  std::string about;
  /// Flags take effect in this order, wherever the user puts them.
  std::vector<api::OptionGroup> groups;
  /// Another command's flags, passed over in a --config file so that one file serves both.
  std::vector<api::OptionGroup> foreign = {};
  /// Flags that mean something else to another command, so that a --config file does not set them.
  std::vector<std::string> unconfigured = {};
};

struct Arguments {
  bool help = false;  ///< If so, nothing else was read.
  std::vector<std::string> operands;
  std::filesystem::path config;
  api::Assignments options;  ///< From both.
};

/// Calls the setter of each flag that the words give or, failing them, the --config file.
/// Throws InputError.
Arguments parse(const Syntax& syntax, Words words);

std::string help(const Syntax& syntax);

}  // namespace ruta::cli
