#include "commands.hpp"
#include "ruta/api/schema.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/service/openapi.hpp"

namespace ruta::cli {

ExitStatus schema_command(Words words) {
  const Syntax syntax{
      "schema",
      {"problem|openapi|python"},
      "Prints the JSON Schema of a problem, the service's OpenAPI description, or the\n"
      "types of Python's keywords."};
  const Arguments arguments = parse(syntax, words);
  if (arguments.help) return show_help(syntax);
  const std::string& what = arguments.operands[0];
  if (what == "problem") {
    print(api::problem_schema());
  } else if (what == "openapi") {
    print(service::openapi_description(false));
  } else if (what == "python") {
    print(api::python_keywords());
  } else {
    throw InputError("there is no schema '" + what + "'; choose problem, openapi or python");
  }
  return ExitStatus::success;
}

}  // namespace ruta::cli
