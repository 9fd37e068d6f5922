#include "commands.hpp"
#include "progress_line.hpp"
#include "ruta/api/loading.hpp"
#include "ruta/io/files.hpp"

namespace ruta::cli {

ExitStatus convert_command(Words words) {
  api::Request unused;
  Syntax syntax{"convert",
                {"FILE", "[OUTPUT]"},
                "Writes any problem that ruta reads as one JSON file, with its options, matrices,\n"
                "vehicles and rules in it. Without OUTPUT, it prints that.",
                problem_options(unused),
                solve_options(unused)};
  syntax.groups.push_back({"Planning again", {driven_plan_option(unused)}});
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  const api::Request request = request_of(arguments);
  const auto [instance, reading] = load(request, {}, show_fetching(false));
  tell_warnings(reading.warnings);
  tell_notes(reading.notes);
  const std::string json = api::format_document(instance, reading.plan);
  if (arguments.operands.size() == 1) {
    print(json);
  } else {
    check_not_among(arguments.operands[1], protected_inputs(request, reading));
    replace_file(arguments.operands[1], json);
  }
  return ExitStatus::success;
}

}  // namespace ruta::cli
