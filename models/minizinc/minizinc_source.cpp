#include "ruta/models/minizinc/minizinc_source.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <map>
#include <mutex>
#include <numeric>

#include "ruta/models/minizinc/parameters.hpp"
#include "ruta/models/minizinc/program.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/vehicle_routes.hpp"

namespace ruta::models {
namespace {

LoadFlatZinc flatzinc_loader() {
  void* const library = dlopen("libruta-flatzinc.so", RTLD_NOW | RTLD_LOCAL);
  void* const loader = library == nullptr ? nullptr : dlsym(library, "ruta_load_flatzinc");
  if (loader == nullptr) {
    throw InputError(fmt::format(
        "MiniZinc models need Gecode's FlatZinc library, which comes with the package minizinc: {}",
        dlerror()));
  }
  return reinterpret_cast<LoadFlatZinc>(loader);
}

/// Gecode's line is one of the FlatZinc, which the user does not see.
std::string cause_in(const std::string& error) {
  return error.substr(0, std::min(error.find('\n'), error.find(" in line no.")));
}

class MiniZincSource final : public SideSource {
 public:
  MiniZincSource(const Instance& instance, const std::string& file, const ModelOptions& options,
                 std::function<bool()> should_stop)
      : instance_(instance),
        file_(file),
        program_(file),
        data_(instance, file, options),
        should_stop_(std::move(should_stop)) {}

  [[nodiscard]] std::string name() const override { return "the constraints of " + file_; }
  [[nodiscard]] bool loops_over_vehicles() const override { return data_.names_vehicles(); }

  /// The model numbers vehicles as the fleet does, and has all that have a count.
  [[nodiscard]] std::vector<int> line_up(const std::vector<int>& counts) const override {
    const Problem& problem = instance_.problem();
    const Fleet& fleet = instance_.fleet();
    if (!fleet.is_numbered())
      return std::vector<int>(
          std::max(counts[0], std::min(problem.vehicles.value_or(0), most_vehicles)));
    int counted = problem.fleet.empty() ? problem.vehicles.value_or(0) : 0;
    for (const Vehicle& row : problem.fleet) counted += row.count.value_or(0);
    std::vector<int> kinds;
    std::vector<int> wanted = counts;
    int left = std::accumulate(counts.begin(), counts.end(), 0);
    for (int vehicle = 0; vehicle < fleet.size() && (left > 0 || vehicle < counted); ++vehicle) {
      kinds.push_back(fleet.kind_of(vehicle));
      left -= wanted[kinds.back()]-- > 0 ? 1 : 0;
    }
    return kinds;
  }

  [[nodiscard]] std::unique_ptr<SideRoot> root(const std::vector<int>& kinds) const override {
    return whole_root(kinds, false);
  }
  [[nodiscard]] std::unique_ptr<SideRoot> annotated_root(
      const std::vector<int>& kinds) const override {
    return whole_root(kinds, true);
  }

  [[nodiscard]] std::unique_ptr<SideRoot> lone_root(int kind,
                                                    const SideRoot& whole) const override {
    constexpr int vehicles_unseen = 8;
    constexpr std::size_t most_flattenings = 8;
    constexpr std::size_t small_root = 1000;
    if (!data_.names_vehicles() || whole.size < small_root) return nullptr;
    const std::string data = data_.json({vehicle_of_kind(instance_, kind)}, 1 + vehicles_unseen);
    const std::scoped_lock lock(mutex_);
    if (flat_.size() >= most_flattenings && !flat_.contains(data)) return nullptr;
    try {
      return load(flattened(data), {kind}, false);
    } catch (const InputError&) {
      flat_[data];  // It takes a second vehicle for granted, so no thread need try again.
      return nullptr;
    }
  }

 private:
  static constexpr int most_vehicles = 100'000;

  [[nodiscard]] std::unique_ptr<SideRoot> whole_root(const std::vector<int>& kinds,
                                                     bool annotated) const {
    std::vector<int> vehicles(kinds.size());
    std::iota(vehicles.begin(), vehicles.end(), 0);
    const std::scoped_lock lock(mutex_);
    return load(flattened(data_.json(vehicles, static_cast<int>(kinds.size()))), kinds, annotated);
  }

  const std::string& flattened(const std::string& data) const {
    if (const auto known = flat_.find(data); known != flat_.end()) return known->second;
    std::string text = program_.flatten(data, data_.dzn(), should_stop_);
    return flat_[data] = std::move(text);
  }

  [[nodiscard]] std::unique_ptr<SideRoot> load(const std::string& text,
                                               const std::vector<int>& kinds,
                                               bool annotated) const {
    FlatModel model;
    flatzinc_loader()(text, annotated, model);
    if (!model.error.empty())
      throw InputError(
          fmt::format("{}: Gecode cannot take this model: {}", file_, cause_in(model.error)));
    auto root = std::make_unique<SideRoot>(instance_, kinds);
    root->space = std::move(model.space);
    root->first_vehicle = 1;
    root->cost = model.objective;
    root->cost_unit = (model.maximises ? -1 : 1) / data_.cost_scale;
    root->time_scale = data_.time_scale;
    root->has_annotation = model.has_annotation;
    if (root->space) lay_out(*root, model.view);
    root->finish();
    return root;
  }

  /// In the order of ruta_view() in ruta.mzn.
  void lay_out(SideRoot& root, const std::vector<int>& view) const {
    auto next = view.begin();
    for (std::vector<int>* table : {&root.vehicle_of, &root.position, &root.begins}) {
      for (const int stop : instance_.customers()) (*table)[stop] = *next++;
    }
    for (int vehicle = 0; vehicle < root.vehicles(); ++vehicle) {
      for (int dimension = 0; dimension < instance_.dimensions(); ++dimension) {
        root.load[dimension][vehicle] = *next++;
        root.full_load[dimension][vehicle] = data_.most_load;
        if (root.load[dimension][vehicle] != nowhere && data_.most_load == most_side_value)
          throw InputError(file_ +
                           ": the loads are too large for Gecode; give them in a larger unit");
      }
    }
    for (int dimension = 0; dimension < instance_.dimensions(); ++dimension)
      root.load_unit.push_back(instance_.load_scale(dimension) / data_.load_scale);
  }

  const Instance& instance_;
  std::string file_;
  MiniZinc program_;
  ModelData data_;
  std::function<bool()> should_stop_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::string> flat_;  ///< By the data.
};

}  // namespace

std::unique_ptr<SideSource> minizinc_source(const Instance& instance, const std::string& file,
                                            const ModelOptions& options,
                                            const std::function<bool()>& should_stop) {
  return std::make_unique<MiniZincSource>(instance, file, options, should_stop);
}

}  // namespace ruta::models
