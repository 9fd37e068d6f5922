#include <fmt/format.h>

#include "commands.hpp"
#include "console.hpp"
#include "request.hpp"
#include "ruta/models/catalogue.hpp"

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

std::vector<Entry> list_neighbourhoods() {
  return {{"relocate", "paper: moves one stop to another route"},
          {"swap", "paper: exchanges two stops of different routes"},
          {"chain", "paper: exchanges two consecutive stops with two of another route"},
          {"ejection-chain", "paper: exchanges the ends of two routes"},
          {"string-removal", "fast: removes adjacent strings of stops and reinserts them"},
          {"route-grafting", "fast: takes neighbouring routes from another elite solution"}};
}

}  // namespace

ExitStatus list_command(Words words) {
  std::vector<std::string> plugins;
  const Syntax syntax{"list",
                      {},
                      "Shows the presets, propagations, branchers and neighbourhoods.",
                      {{"Options", {plugin_flag(plugins)}}}};
  if (parse(syntax, words).help) return show_help(syntax);

  print(fmt::format("{}\n{}\n{}\n{}", list_section("Presets", list_presets()),
                    list_section("Propagations", list_propagations()),
                    list_section("Branchers", list_branchers(plugins)),
                    list_section("Neighbourhoods", list_neighbourhoods())));
  return ExitStatus::success;
}

}  // namespace ruta::cli
