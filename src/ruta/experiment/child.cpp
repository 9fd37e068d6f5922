#include "ruta/experiment/child.hpp"

#include <fstream>
#include <system_error>

#include "ruta/problem/errors.hpp"

namespace ruta::experiment {
namespace {

std::string last_line(const std::filesystem::path& file) {
  std::ifstream lines(file);
  std::string last;
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) {
      last = line;
    }
  }
  return last;
}

}  // namespace

ChildSolve::ChildSolve(const std::filesystem::path& program,
                       const std::vector<std::string>& arguments)
    : folder_(make_scratch_folder()) {
  std::vector<std::string> command{program.string(), "solve"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  command.insert(command.end(), {"--quiet", "-o", record_file().string()});
  try {
    process_.emplace(std::move(command), "/dev/null", folder_ / "errors");
  } catch (const InputError&) {
    std::filesystem::remove_all(folder_);
    throw;
  }
}

ChildSolve::~ChildSolve() {
  process_.reset();
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::optional<Ending> ChildSolve::poll() {
  const std::optional<Process::Ending> ending = process_ ? process_->poll() : std::nullopt;
  if (!ending) return std::nullopt;
  return Ending{ending->exit_status, ending->description, last_line(folder_ / "errors"), seconds()};
}

double ChildSolve::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

}  // namespace ruta::experiment
