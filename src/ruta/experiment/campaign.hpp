#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ruta/experiment/instance_finder.hpp"
#include "ruta/experiment/spec.hpp"

namespace ruta::experiment {

/// One run of `ruta solve`.
struct Trial {
  /// "A-n32-k5, paper, seed 1".
  [[nodiscard]] std::string label() const;

  /// Derived from the options and from the bytes of every file read, and from no name or path.
  std::string key;
  std::string instance;
  std::string configuration;
  std::int64_t seed = 0;
  std::vector<std::string> arguments;                   ///< What follows `ruta solve`.
  std::map<std::filesystem::path, std::string> inputs;  ///< Each file read, with its SHA-256.
  int threads = 1;                                      ///< 0 means every core.
  std::optional<double> time_limit;
  std::optional<double> best_known;  ///< The catalogue's cost.
};

struct Part {
  PartSpec spec;
  std::vector<InstanceFile> instances;
  std::vector<Trial> trials;  ///< By instance, then by configuration, then by seed.
  /// Of the configurations that a slice leaves out. Their costs still count as references.
  std::vector<Trial> rivals = {};
};

struct Campaign {
  /// Every trial, once for each key: parts and configurations may ask for the same run.
  [[nodiscard]] std::vector<Trial> distinct_trials() const;

  Spec spec;
  std::vector<Part> parts;
  std::vector<std::string> warnings;
};

/// Spells out the spec's runs. Throws InputError if a file that they need cannot be read.
Campaign expand_campaign(const Spec& spec);

}  // namespace ruta::experiment
