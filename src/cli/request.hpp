#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "ruta/io/read.hpp"
#include "ruta/problem/record.hpp"
#include "ruta/search/options.hpp"
#include "syntax.hpp"

namespace ruta::cli {

/// What the flags of `solve` ask for. `check` takes those that state the problem.
struct Request {
  std::filesystem::path file;
  ReadOptions reading;
  Options search = Options::of(Preset::fast);
  std::filesystem::path initial;
  std::vector<std::filesystem::path> outputs;
  bool quiet = false;
  std::string osrm;
  std::string matrices_prefix;
  std::filesystem::path model_file;
  std::filesystem::path tree_file;
};

// The flags' setters write to `request`.
std::vector<FlagGroup> solve_flags(Request& request);
std::vector<FlagGroup> check_flags(Request& request);
Flag plugin_flag(std::vector<std::string>& plugins);

/// The effective values of the flags that solve() does not record itself.
std::map<std::string, Setting> problem_settings(const Request& request, const Instance& instance);

}  // namespace ruta::cli
