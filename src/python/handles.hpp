#pragma once

#include <memory>
#include <variant>

#include "control.hpp"
#include "ruta/api/job.hpp"

// What Python's Problem and Plan hold. Nothing here knows of Python.
namespace ruta::python {

using Strings = std::vector<std::string>;

class HeldProblem {
 public:
  /// Enough to make it again in another process, where its files may not be.
  using State =
      std::tuple<std::string, std::filesystem::path,
                 std::vector<std::tuple<std::string, std::string, std::string>>,
                 std::map<std::filesystem::path, std::string>, Strings, Strings, Strings, bool>;

  HeldProblem(api::Submission submission, Control& control);
  explicit HeldProblem(const State& state);

  [[nodiscard]] State state() const;
  [[nodiscard]] const api::LoadedProblem& loaded() const { return loaded_; }
  [[nodiscard]] const Instance& instance() const { return loaded_.instance; }
  /// With the options that it was read with, where `more` does not set them.
  [[nodiscard]] api::Request request(api::Submission more = {}) const;

  [[nodiscard]] std::string json() const;
  // These two are in JSON, of the plan that `more` has for its file.
  [[nodiscard]] std::string check(const api::Submission& more) const;
  [[nodiscard]] std::string suggest(const api::Submission& more, const std::string& stop) const;

 private:
  api::Submission stated_;  ///< Without its tables and matrices.
  api::LoadedProblem loaded_;
};

class HeldPlan {
 public:
  using Value = std::variant<std::monostate, double, std::string>;

  HeldPlan(std::shared_ptr<HeldProblem> problem, const api::Submission& more, Control& control);
  HeldPlan(std::shared_ptr<HeldProblem> problem, const std::string& json);

  [[nodiscard]] const std::shared_ptr<HeldProblem>& problem() const { return problem_; }
  [[nodiscard]] const api::Result& result() const { return result_; }
  /// As a file of this name would hold it.
  [[nodiscard]] std::string output(const std::filesystem::path& file) const;
  void write(const std::filesystem::path& file) const;
  Strings fetch_shapes(const Control& control);
  /// The header, and then the rows of the .csv output.
  [[nodiscard]] std::vector<std::vector<Value>> table() const;

 private:
  std::shared_ptr<HeldProblem> problem_;
  api::Result result_;
};

}  // namespace ruta::python
