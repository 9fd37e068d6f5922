#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ruta::models {

struct Token {
  std::string text;
  std::string place;  ///< "zones.mzn:4".
};

/// Of a MiniZinc model and of the user's files that it includes, without comments. A string keeps
/// its quotes.
std::vector<Token> tokens_of(const std::filesystem::path& model);

}  // namespace ruta::models
