#pragma once

#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"

namespace ruta {

struct Entry {
  std::string name;
  std::string description;
};

/// The brancher that follows a MiniZinc model's search annotation.
inline constexpr const char* annotation_brancher = "minizinc";

/// The built-in branchers, then those of the plug-ins. Throws InputError for a bad plug-in.
std::vector<Entry> list_branchers(const std::vector<std::string>& plugins);

/// Throws InputError for a bad plug-in, or if there is no such brancher.
void check_brancher(const std::string& name, const std::vector<std::string>& plugins);

/// The values of Propagation, in its order, then the plug-ins' strategies.
std::vector<Entry> list_propagations(const std::vector<std::string>& plugins = {});

/// Throws InputError for a bad plug-in, or if no plug-in has such a strategy.
void check_propagation(const std::string& name, const std::vector<std::string>& plugins);

/// Whether the options use something that cannot cope with stops that are left out.
bool needs_every_stop(const ModelOptions& options);

}  // namespace ruta
