#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "ruta/api/request.hpp"
#include "ruta/models/catalogue.hpp"
#include "ruta/search/paper/neighbourhoods.hpp"

namespace ruta::cli {
namespace {

std::string list_section(std::string_view title, const std::vector<Entry>& entries) {
  std::string text = fmt::format("{}:\n", title);
  for (const auto& [name, description] : entries) {
    text += fmt::format("  {:<22} {}\n", name, description);
  }
  return text;
}

std::vector<Entry> list_presets() {
  return {{"fast", "Annealed removal and reinsertion of strings of stops; the default"},
          {"paper", "Variable neighbourhood search as Herrero et al. describe it"}};
}

std::vector<Entry> list_neighbourhoods(const std::vector<std::string>& plugins) {
  std::vector<Entry> entries;
  for (const auto& it : paper::all_neighbourhoods({.plugins = plugins}))
    entries.push_back({it.name, "paper: " + it.description});
  entries.push_back(
      {"string-removal", "fast: removes adjacent strings of stops and reinserts them"});
  entries.push_back(
      {"route-grafting", "fast: takes neighbouring routes from another elite solution"});
  return entries;
}

}  // namespace

ExitStatus list_command(Words words) {
  std::vector<std::string> plugins;
  const Syntax syntax{"list",
                      {},
                      "Shows the presets, propagations, branchers and neighbourhoods.",
                      {{"Options", {api::plugin_option(plugins)}}}};
  if (parse(syntax, words).help) return show_help(syntax);

  print(fmt::format("{}\n{}\n{}\n{}", list_section("Presets", list_presets()),
                    list_section("Propagations", list_propagations(plugins)),
                    list_section("Branchers", list_branchers(plugins)),
                    list_section("Neighbourhoods", list_neighbourhoods(plugins))));
  return ExitStatus::success;
}

}  // namespace ruta::cli
