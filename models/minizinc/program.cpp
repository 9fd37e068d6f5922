#include "ruta/models/minizinc/program.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <fstream>
#include <sstream>
#include <thread>

#include "model_texts.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/system/process.hpp"

namespace ruta::models {
namespace {

constexpr std::uintmax_t most_flat_bytes = 100 << 20;
constexpr std::size_t most_memory = std::size_t{4} << 30;
constexpr std::chrono::seconds most_time(120);

/// Debian's library for Gecode is too old for globals.mzn, so ruta has the standard one decompose
/// all global constraints but these.
constexpr std::array<std::pair<const char*, const char*>, 3> native_globals{{
    {"fzn_all_different_int.mzn", R"(predicate ruta_distinct(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = ruta_distinct(x);)"},
    {"fzn_count_eq.mzn", R"(predicate ruta_count(array[int] of var int: x, var int: y, var int: c);
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) = ruta_count(x, y, c);)"},
    {"fzn_nvalue.mzn", R"(predicate ruta_nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue(var int: n, array[int] of var int: x) = ruta_nvalue(n, x);)"},
}};

[[noreturn]] void refuse_model(const std::string& model, std::string_view cause) {
  throw InputError({.code = Diagnostic::Code::bad_file,
                    .text = fmt::format("{}: {}", model, cause),
                    .file = model});
}

[[noreturn]] void refuse_as_too_large(const std::string& model) {
  refuse_model(
      model,
      "its flattening is too large. Restrict its loops with `where` to the stops that matter, "
      "or give fewer vehicles");
}

}  // namespace

MiniZinc::MiniZinc(std::string model) : model_(std::move(model)) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(model_, error)) refuse_model(model_, "no such file");
  if (!model_.ends_with(".mzn"))
    refuse_model(model_, "the name of a MiniZinc model must end in .mzn");
  folder_ = make_scratch_folder();
  save("ruta.mzn", ruta_mzn);
  for (const auto& [name, text] : native_globals) save(name, text);
  save("ruta.msc",
       R"({"id": "ruta", "name": "ruta", "version": "1", "executable": "none", "mznlib": "."})");
}

MiniZinc::~MiniZinc() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void MiniZinc::save(const std::string& name, std::string_view text) const {
  if (!(std::ofstream(folder_ / name, std::ios::binary) << text << std::flush))
    throw InputError("cannot write to a temporary folder; check TMPDIR");
}

std::string MiniZinc::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return std::move(text).str();
}

std::string MiniZinc::interface() const {
  run({"--model-interface-only"}, nullptr);
  return read("output");
}

std::string MiniZinc::flatten(const std::string& json_data, const std::string& dzn_data,
                              const std::function<bool()>& should_stop) const {
  save("data.json", json_data);
  save("options.dzn", dzn_data);
  run({"--compile", "--no-output-ozn", "--fzn", folder_ / "flat.fzn", folder_ / "data.json",
       folder_ / "options.dzn"},
      should_stop);
  // To MiniZinc such an access is merely false.
  const std::string warnings = read("errors");
  if (const std::size_t access = warnings.find("out of bounds");
      access != std::string::npos && warnings.find("inconsistency") != std::string::npos) {
    throw InputError(error_in(warnings.substr(0, warnings.find("\n\n", access)) +
                              "\nError: an array's index is out of range\n"));
  }
  if (std::filesystem::file_size(folder_ / "flat.fzn") > most_flat_bytes)
    refuse_as_too_large(model_);
  return read("flat.fzn");
}

void MiniZinc::run(std::vector<std::string> arguments,
                   const std::function<bool()>& should_stop) const {
  arguments.insert(arguments.begin(), {"minizinc", "--solver", folder_ / "ruta.msc",
                                       std::filesystem::absolute(model_)});
  std::optional<Process> process;
  try {
    process.emplace(std::move(arguments), folder_ / "output", folder_ / "errors");
  } catch (const InputError& error) {
    refuse_model(model_, fmt::format("{}. MiniZinc models need that program, which Debian and "
                                     "Ubuntu have in the package minizinc",
                                     error.what()));
  }
  const auto deadline = std::chrono::steady_clock::now() + most_time;
  std::optional<Process::Ending> ending;
  while (!(ending = process->poll())) {
    if (process->memory() > most_memory) refuse_as_too_large(model_);
    if (std::chrono::steady_clock::now() > deadline)
      refuse_model(model_, fmt::format("its flattening took over {} s; make the model smaller",
                                       most_time.count()));
    if (should_stop && should_stop())
      refuse_model(
          model_,
          "the run ended while it was being flattened; allow more time, or make the model smaller");
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (ending->exit_status == 0) return;
  if (!ending->exit_status) refuse_model(model_, "minizinc was ended by " + ending->description);
  throw InputError(error_in(read("errors")));
}

/// MiniZinc prints the cause after "Error:", and before or after it the places that led there.
Diagnostic MiniZinc::error_in(const std::string& errors) const {
  Diagnostic found{.code = Diagnostic::Code::bad_file, .file = model_};
  const std::string own = std::filesystem::weakly_canonical(model_).filename().string() + ':';
  std::string cause;
  std::istringstream lines(errors);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t place = line.find('/' + own);
    if (line.starts_with("Warning") && cause.empty()) found.line = 0;
    if (place != std::string::npos)
      found.line = std::strtoul(line.c_str() + place + 1 + own.size(), nullptr, 10);
    if (line.starts_with("Error: ") && cause.empty())
      cause = line.substr(std::string_view("Error: ").size(), 400);
    if (line.find("/options.dzn:") != std::string::npos) found.field = "`plugin_option`";
  }
  if (cause.empty()) cause = errors.substr(0, 400);
  found.text =
      fmt::format("{}{}: {}{}", model_, found.line > 0 ? fmt::format(":{}", found.line) : "", cause,
                  found.field.empty() ? "" : " (in the value of a `plugin_option`)");
  return found;
}

}  // namespace ruta::models
