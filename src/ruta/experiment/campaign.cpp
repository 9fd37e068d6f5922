#include "ruta/experiment/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include "ruta/experiment/digest.hpp"
#include "ruta/experiment/text.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/read.hpp"
#include "ruta/problem/errors.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta::experiment {
namespace {

constexpr std::array file_flags{"constraints",  "familiar",         "fleet",  "initial",
                                "lock",         "matrix",           "plugin", "rules",
                                "travel-times", "travel-times-from"};
constexpr std::array switch_flags{"allow-unserved", "collections-last", "cp-no-goods",  "lr-plain",
                                  "open-routes",    "reload",           "return-empty", "split",
                                  "trace-bounds"};
constexpr std::size_t key_digits = 32;
constexpr double most_threads = 1e6;

std::string last_value(const SolveOptions& options, const std::string& flag) {
  const auto option = options.find(flag);
  return option == options.end() || option->second.empty() ? "" : option->second.back();
}

void override_with(SolveOptions& options, const SolveOptions& stronger) {
  for (const auto& [flag, values] : stronger) {
    options[flag] = values;
  }
}

/// Builds trials, reading each file once.
class TrialMaker {
 public:
  explicit TrialMaker(const Spec& spec) : folder_(spec.file.parent_path()) {}

  /// From the weakest to the strongest: the catalogue, the time per customer, the part's options,
  /// the configuration's and the instance's.
  SolveOptions options_for(const PartSpec& part, const NamedOptions& configuration,
                           const InstanceFile& instance) {
    SolveOptions options{{"threads", {"1"}}};
    for (const std::string& flag : part.from_catalogue) {
      if (!instance.listing.text(flag).empty()) {
        options[flag] = {instance.listing.text(flag)};
      }
    }
    override_with(options, part.options);
    override_with(options, configuration.options);
    for (const NamedOptions& special : part.instance_options) {
      if (matches(special.name, instance.name)) {
        override_with(options, special.options);
      }
    }
    if (part.seconds_per_customer && !options.contains("time-limit")) {
      const double seconds = *part.seconds_per_customer * customers(instance, options);
      options["time-limit"] = {format_number(seconds)};
    }
    return options;
  }

  Trial make(const InstanceFile& instance, const std::string& configuration, SolveOptions options,
             std::int64_t seed) {
    Trial trial{.instance = instance.name, .configuration = configuration, .seed = seed};
    options["seed"] = {std::to_string(seed)};
    trial.arguments = {std::filesystem::absolute(instance.path).string()};
    std::string identity = trial.inputs[instance.path] = digest(instance.path);
    for (const auto& [flag, values] : options) {
      for (const std::string& value : values) {
        identity += add_argument(trial, instance, flag, value);
      }
    }
    trial.key = sha256(identity).substr(0, key_digits);
    const double threads = to_number(last_value(options, "threads")).value_or(1);
    trial.threads = static_cast<int>(std::clamp(threads, 0.0, most_threads));
    trial.time_limit = to_number(last_value(options, "time-limit"));
    trial.best_known = instance.listing.number("best_known");
    return trial;
  }

  const std::string& digest(const std::filesystem::path& file) {
    if (!digests_.contains(file)) {
      digests_[file] = sha256(read_file(file));
    }
    return digests_[file];
  }

 private:
  /// Returns what the argument adds to the trial's identity.
  std::string add_argument(Trial& trial, const InstanceFile& instance, const std::string& flag,
                           std::string value) {
    const bool is_switch = has(switch_flags, flag);
    if (is_switch && value == "off") {
      return "";
    }
    std::string meaning = value;
    if (has(file_flags, flag)) {
      const std::string time =
          flag == "travel-times-from" ? value.substr(0, value.find('=') + 1) : "";
      const std::filesystem::path file = named_file(value.substr(time.size()), instance);
      meaning = time + (trial.inputs[file] = digest(file));
      value = time + std::filesystem::absolute(file).string();
    }
    trial.arguments.push_back(is_switch && value == "on" ? "--" + flag
                                                         : fmt::format("--{}={}", flag, value));
    return fmt::format(" {}={}:{}", flag, meaning.size(), meaning);
  }

  [[nodiscard]] std::filesystem::path named_file(const std::string& value,
                                                 const InstanceFile& instance) const {
    return folder_ / replaced(value, "{instance}", instance.path.stem().string());
  }

  /// A table of stops cannot be read without some of its options.
  int customers(const InstanceFile& instance, const SolveOptions& options) {
    if (!customers_.contains(instance.path)) {
      ReadOptions reading{.encoding = last_value(options, "encoding")};
      std::istringstream capacities(replaced(last_value(options, "capacity"), ",", " "));
      for (double capacity = 0; capacities >> capacity;) {
        reading.capacity.push_back(capacity);
      }
      if (const std::string depot = last_value(options, "depot"); !depot.empty()) {
        reading.depot = depot;
      }
      if (const std::string mark = last_value(options, "decimal-mark"); !mark.empty()) {
        reading.decimal_mark = mark.front();
      }
      if (const std::string matrix = last_value(options, "matrix"); !matrix.empty()) {
        reading.matrix = named_file(matrix, instance);
      }
      if (const std::string times = last_value(options, "travel-times"); !times.empty()) {
        reading.travel_times = named_file(times, instance);
      }
      if (const std::string fleet = last_value(options, "fleet"); !fleet.empty()) {
        reading.fleet = named_file(fleet, instance);
      }
      reading.speed = to_number(last_value(options, "speed"));
      customers_[instance.path] = std::max(1, read_instance(instance.path, reading).size() - 1);
    }
    return customers_[instance.path];
  }

  std::filesystem::path folder_;
  std::map<std::filesystem::path, std::string> digests_;
  std::map<std::filesystem::path, int> customers_;
};

void add_trials(std::vector<Trial>& trials, const PartSpec& spec, const NamedOptions& configuration,
                const InstanceFile& instance, TrialMaker& maker) {
  const SolveOptions options = maker.options_for(spec, configuration, instance);
  for (const std::int64_t seed : spec.seeds)
    trials.push_back(maker.make(instance, configuration.name, options, seed));
}

Part expand_part(const PartSpec& spec, const Slice& slice, const InstanceFinder& finder,
                 TrialMaker& maker) {
  const auto is_left_out = [&](const NamedOptions& configuration) {
    return !is_chosen(slice.configurations, configuration.name);
  };
  Part part{spec, {}, {}};
  std::erase_if(part.spec.configurations, is_left_out);
  if (part.spec.configurations.empty()) return part;
  part.instances = finder.find(spec.instances);
  for (const InstanceFile& instance : part.instances) {
    for (const NamedOptions& configuration : spec.configurations) {
      try {
        add_trials(is_left_out(configuration) ? part.rivals : part.trials, spec, configuration,
                   instance, maker);
      } catch (const InputError&) {
        if (!is_left_out(configuration)) throw;  // A slice needs only its own files.
      }
    }
  }
  return part;
}

/// Options for no instance are a slip of the pen, which would otherwise pass unseen.
void require_instance_options_used(const Campaign& campaign) {
  std::map<std::string, bool> used;
  for (const Part& part : campaign.parts) {
    for (const NamedOptions& special : part.spec.instance_options) {
      used[special.name] |= std::ranges::any_of(part.instances, [&](const InstanceFile& instance) {
        return matches(special.name, instance.name);
      });
    }
  }
  for (const auto& [pattern, is_used] : used) {
    if (!is_used) {
      throw InputError(fmt::format("{}: instance_options '{}' matches no instance's name",
                                   campaign.spec.file.string(), pattern));
    }
  }
}

void require_slice_used(const Campaign& campaign) {
  std::set<std::string> instances;
  std::set<std::string> configurations;
  for (const Part& part : campaign.parts) {
    for (const InstanceFile& instance : part.instances)
      instances.insert({instance.name, instance.path.stem().string()});
    for (const Trial& trial : part.trials) configurations.insert(trial.configuration);
  }
  const Slice& slice = campaign.spec.slice;
  std::vector<std::string> unused;
  const auto check = [&](const std::vector<std::string>& patterns, const auto& names, auto kind) {
    for (const std::string& pattern : patterns) {
      const auto fits = [&](const std::string& name) { return is_chosen({pattern}, name); };
      if (std::ranges::none_of(names, fits))
        unused.push_back(fmt::format("{} '{}'", kind, pattern));
    }
  };
  check(slice.instances, instances, "the instance");
  check(slice.configurations, configurations, "the configuration");
  if (!unused.empty()) {
    throw InputError(fmt::format("{}: no run of this slice has {}", campaign.spec.file.string(),
                                 joined(unused, " or ")));
  }
}

}  // namespace

std::string Trial::label() const {
  return fmt::format("{}, {}, seed {}", instance, configuration, seed);
}

std::vector<Trial> Campaign::distinct_trials() const {
  std::vector<Trial> trials;
  std::set<std::string> seen;
  for (const Part& part : parts) {
    std::ranges::copy_if(part.trials, std::back_inserter(trials),
                         [&](const Trial& trial) { return seen.insert(trial.key).second; });
  }
  return trials;
}

Campaign expand_campaign(const Spec& spec) {
  const InstanceFinder finder(spec);
  TrialMaker maker(spec);
  Campaign campaign{spec, {}, {}};
  std::set<std::string> altered;
  for (const PartSpec& part : spec.parts) {
    campaign.parts.push_back(expand_part(part, spec.slice, finder, maker));
    for (const InstanceFile& instance : campaign.parts.back().instances) {
      const std::string listed = instance.listing.text("sha256");
      if (!listed.empty() && listed != maker.digest(instance.path)) {
        altered.insert(instance.name);
      }
    }
  }
  if (spec.slice.is_whole()) require_instance_options_used(campaign);
  require_slice_used(campaign);
  if (!altered.empty()) {
    campaign.warnings.push_back(
        "These files differ from the catalogue's, so its best-known costs may not hold for them: " +
        joined({altered.begin(), altered.end()}, ", ") + ".");
  }
  return campaign;
}

}  // namespace ruta::experiment
