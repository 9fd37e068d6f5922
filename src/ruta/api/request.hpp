#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ruta/api/options.hpp"
#include "ruta/io/read.hpp"
#include "ruta/problem/record.hpp"
#include "ruta/roads/router.hpp"
#include "ruta/search/options.hpp"

namespace ruta::api {

/// What a caller hands in. Data in memory stand in for files that the options name.
struct Submission {
  std::filesystem::path file;      ///< The problem's.
  std::filesystem::path document;  ///< What `file` was, if it has been unfolded.
  Assignments options;
  ReadOptions memory;  ///< Only its members for data in memory count.
  /// Those values of its matrices that nothing else holds.
  std::vector<std::shared_ptr<const std::vector<double>>> held;
  std::filesystem::path config;  ///< That some options came from, and that no output may replace.

  /// Makes an option name some data in memory, and returns the name to put those under.
  std::string name_data(const std::string& option, const std::string& label);
};

/// How messages name options.
enum class Terms {
  keywords,  ///< `time_limit`, as the library does.
  flags,     ///< --time-limit
};

/// A submission whose options have been checked, and have their types.
struct Request {
  Request() = default;
  /// Throws InputError.
  explicit Request(Submission submission, Terms its_terms = Terms::keywords);

  std::filesystem::path file;
  std::filesystem::path document;
  ReadOptions reading;
  Options search = Options::of(Preset::fast);
  std::filesystem::path initial;
  std::vector<std::filesystem::path> outputs;
  bool quiet = false;
  roads::RouterAddress router;  ///< With no URL, there is none.
  std::string geocoder;
  std::filesystem::path geocoder_cache;
  double geocoder_rate = 1;
  std::string matrices_prefix;
  std::filesystem::path model_file;
  std::filesystem::path tree_file;
  std::filesystem::path config;
  Terms terms = Terms::keywords;
  std::vector<std::shared_ptr<const std::vector<double>>> held;

  [[nodiscard]] bool asks_a_server() const { return !router.url.empty() || !geocoder.empty(); }
};

// The setters write to `request`.
std::vector<OptionGroup> solve_options(Request& request);
/// Those that state the problem.
std::vector<OptionGroup> problem_options(Request& request);
Option plugin_option(std::vector<std::string>& plugins);
/// For a command that has no search to start.
Option driven_plan_option(Request& request);

/// The options of a search, to look at and not to set. Null if none has that keyword.
const Option* option_by_keyword(std::string_view keyword);
const std::vector<OptionGroup>& all_options();
bool states_problem(const Option& option);

/// A message of the library's, with flags for its keywords.
std::string with_flags(std::string_view message);

/// The effective values of the options that solve() does not record itself.
std::map<std::string, Setting> problem_settings(const Request& request, const Instance& instance);

}  // namespace ruta::api
