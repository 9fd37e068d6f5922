#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "ruta/problem/diagnostic.hpp"

namespace ruta::models {

/// A temporary folder with ruta.mzn, in which the program `minizinc` works on one of the user's
/// models. Its functions throw InputError, with the user's file and line where MiniZinc gives them.
class MiniZinc {
 public:
  explicit MiniZinc(std::string model);
  MiniZinc(const MiniZinc&) = delete;
  MiniZinc& operator=(const MiniZinc&) = delete;
  ~MiniZinc();

  /// The model's variables and parameters with their types, in JSON.
  [[nodiscard]] std::string interface() const;
  /// The FlatZinc of the model with these data.
  [[nodiscard]] std::string flatten(const std::string& json_data, const std::string& dzn_data,
                                    const std::function<bool()>& should_stop) const;

 private:
  void run(std::vector<std::string> arguments, const std::function<bool()>& should_stop) const;
  [[nodiscard]] Diagnostic error_in(const std::string& errors) const;
  void save(const std::string& name, std::string_view text) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  std::string model_;
  std::filesystem::path folder_;
};

}  // namespace ruta::models
