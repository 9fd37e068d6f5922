#pragma once

#include <string>
#include <vector>

#include "ruta/models/model_options.hpp"
#include "ruta/problem/instance.hpp"

namespace ruta::models {

/// One that a MiniZinc model declares and gives no value.
struct Parameter {
  std::string name;
  std::string type;  ///< "int", "float", "bool" or "string".
  int dimensions = 0;
  bool is_set = false;
  bool is_by_vehicle = false;  ///< It is declared as an array over VEHICLE.
  bool is_by_stop = false;
};

/// Without those of ruta.mzn. Throws InputError for a model that is malformed.
std::vector<Parameter> open_parameters(const std::string& model);

/// The values of a model's parameters.
class ModelData {
 public:
  /// Throws InputError if a parameter has no column or option.
  ModelData(const Instance& instance, std::string model, const ModelOptions& options);

  /// For these vehicles of the fleet. `vehicle_of` may go up to `last_vehicle`. Throws InputError
  /// for a cell of the wrong type.
  [[nodiscard]] std::string json(const std::vector<int>& vehicles, int last_vehicle) const;
  /// What the options set, as assignments.
  [[nodiscard]] const std::string& dzn() const { return dzn_; }
  [[nodiscard]] bool names_vehicles() const { return names_vehicles_; }

  double load_scale;
  double time_scale;
  double cost_scale;
  int most_load = 0;

 private:
  [[noreturn]] void refuse(const Parameter& parameter, const std::string& cause) const;
  [[nodiscard]] std::optional<Datum> datum_of(const Stop& stop, const std::string& name) const;
  [[nodiscard]] std::optional<Datum> datum_of(int vehicle, const std::string& name) const;
  void find_column(Parameter& parameter) const;
  [[nodiscard]] std::string json_of(const Parameter& parameter, const Datum& datum,
                                    const std::string& owner) const;

  const Instance& instance_;
  std::string model_;
  std::vector<Parameter> columns_;
  std::string dzn_;
  int latest_;
  bool names_vehicles_;
};

}  // namespace ruta::models
