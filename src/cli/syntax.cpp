#include "syntax.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "ruta/api/config_file.hpp"
#include "ruta/api/values.hpp"
#include "ruta/problem/errors.hpp"

namespace ruta::cli {
namespace {

namespace po = boost::program_options;
using api::Assignment;

constexpr unsigned help_width = 100;

po::options_description describe_flags(const Syntax& syntax) {
  po::options_description all(help_width);
  for (const api::OptionGroup& group : syntax.groups) {
    po::options_description section(group.title, help_width);
    for (const api::Option& flag : group.options) {
      if (flag.value.empty()) {
        section.add_options()(flag.name.c_str(), flag.help.c_str());
      } else {
        section.add_options()(flag.name.c_str(), po::value<std::string>()->value_name(flag.value),
                              flag.help.c_str());
      }
    }
    all.add(section);
  }
  po::options_description general("General", help_width);
  general.add_options()("config", po::value<std::string>()->value_name("FILE"),
                        "Options as lines of name = value; the command line overrides them");
  general.add_options()("help,h", "Show this help");
  all.add(general);
  return all;
}

InputError usage_error(const Syntax& syntax, std::string_view cause) {
  return InputError{fmt::format("{}; see ruta {} --help", cause, syntax.command)};
}

/// Operands come back as assignments with no name.
std::vector<Assignment> split_words(const Syntax& syntax, Words words) {
  const po::options_description flags = describe_flags(syntax);
  // An abbreviation that works today would break when a similar flag is added.
  const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  std::vector<Assignment> assignments;
  try {
    po::command_line_parser parser({words.begin(), words.end()});
    for (const po::option& option : parser.options(flags).style(style).run().options) {
      assignments.push_back({option.string_key, option.value.empty() ? "on" : option.value.front(),
                             "--" + option.string_key});
    }
  } catch (const po::error& error) {
    throw usage_error(syntax, error.what());
  }
  return assignments;
}

std::vector<Assignment> configured(const Syntax& syntax, const std::filesystem::path& file) {
  if (file.empty()) return {};
  std::vector<Assignment> assignments = api::read_config(file);
  for (const Assignment& one : assignments) {
    if (find_option(syntax.groups, one.name) == nullptr &&
        find_option(syntax.foreign, one.name) == nullptr)
      throw usage_error(syntax, one.source + " is not an option");
  }
  std::erase_if(assignments, [&](const Assignment& one) {
    return find_option(syntax.groups, one.name) == nullptr ||
           std::ranges::count(syntax.unconfigured, one.name) > 0;
  });
  return assignments;
}

std::vector<std::string> operands_of(const Syntax& syntax, const std::vector<Assignment>& given) {
  std::vector<std::string> operands;
  for (const Assignment& one : given) {
    if (!one.name.empty()) continue;
    if (operands.size() == syntax.operands.size()) {
      throw usage_error(syntax, fmt::format("unexpected argument '{}'", one.value));
    }
    operands.push_back(one.value);
  }
  if (operands.size() < syntax.operands.size() && syntax.operands[operands.size()][0] != '[') {
    throw usage_error(syntax, syntax.operands[operands.size()] + " is missing");
  }
  return operands;
}

}  // namespace

Arguments parse(const Syntax& syntax, Words words) {
  const std::vector<Assignment> given = split_words(syntax, words);
  if (assigns(given, "help")) return {.help = true};

  Arguments arguments{.operands = operands_of(syntax, given)};
  const api::OptionGroup general{
      .options = {{.name = "config", .set = into(arguments.config, api::as_path())}}};
  api::apply({&general, 1}, given);
  arguments.options = overriding(given, configured(syntax, arguments.config));
  api::apply(syntax.groups, arguments.options);
  return arguments;
}

std::string help(const Syntax& syntax) {
  std::vector<std::string> usage = syntax.operands;
  usage.emplace_back("[options]");
  std::ostringstream flags;
  flags << describe_flags(syntax);
  return fmt::format("Usage: ruta {} {}\n\n{}\n{}", syntax.command, fmt::join(usage, " "),
                     syntax.about, flags.str());
}

}  // namespace ruta::cli
