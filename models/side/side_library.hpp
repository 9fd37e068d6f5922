#pragma once

#include <exception>
#include <mutex>
#include <unordered_map>

#include "ruta/models/plugin_loader.hpp"
#include "ruta/models/side/side_constraints.hpp"
#include "ruta/models/side/side_root.hpp"

namespace ruta::models {

/// A run's plug-ins and side constraints, and what threads tell each other of them.
class SideLibrary {
 public:
  struct Shelf {
    std::unique_ptr<SideSource> source;
    std::vector<int> kinds;  ///< Of the vehicles of its first root.
    bool has_cost = false;
    bool sees_stops = false;
    bool sees_order = false;
    bool has_annotation = false;
  };

  SideLibrary(const Instance& instance, const ModelOptions& options,
              const std::function<bool()>& should_stop);

  [[nodiscard]] const Extensions& extensions() const { return extensions_; }
  [[nodiscard]] const std::vector<Shelf>& shelves() const { return shelves_; }
  [[nodiscard]] const SideTraits& traits() const { return traits_; }

  /// The first root, for the first thread that asks; then null.
  std::unique_ptr<SideRoot> take_first_root(std::size_t shelf) const;
  /// A plan that took a search to admit need not be searched again, perhaps when time is up.
  void remember_admitted(std::uint64_t key, double cost) const;
  [[nodiscard]] std::optional<double> cost_if_admitted(std::uint64_t key) const;
  void note_failure(std::exception_ptr failure) const;
  void rethrow_failure() const;

 private:
  void shelve(const Instance& instance, std::unique_ptr<SideSource> source);

  Extensions extensions_;
  std::vector<Shelf> shelves_;
  SideTraits traits_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<SideRoot>> first_roots_;
  mutable std::unordered_map<std::uint64_t, double> admitted_;
  mutable std::exception_ptr failure_;
};

bool has_endless_fleet(const Instance& instance);
[[noreturn]] void refuse_for_unused_vehicles(const SideSource& source);

/// So many of each kind, and some to spare, as far as the fleet has them.
std::vector<int> with_spares(const Instance& instance, std::vector<int> counts);

}  // namespace ruta::models
