#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

// How an option is declared. The flag, the keyword, the schema and the help all come from that.
namespace ruta::api {

struct ValueType {
  enum class Kind {
    on_off,
    whole,
    number,
    seconds,
    time,  ///< A number, or a time with its unit.
    text,
    id,
    choice,
    fleet_size,
    // These may be data in memory, or name a file.
    table,
    matrix,
    routes,
    rules,
    // These reach the machine that ruta runs on, so a problem in JSON may not set them.
    path,
    local_text,
  };

  Kind kind = Kind::text;
  std::optional<double> least;
  std::optional<double> most;
  bool excludes_least = false;
  std::vector<std::string> choices;
  bool is_named = false;  ///< It is NAME=VALUE, so it may be given as a mapping.
  char pair_mark = 0;     ///< It is two values with this between them, so it may be a pair.

  [[nodiscard]] bool is_data() const { return kind >= Kind::table && kind <= Kind::rules; }
  [[nodiscard]] bool is_local() const { return kind >= Kind::path; }
};

/// Takes one value of an option.
struct Setter {
  ValueType type;
  std::function<void(const std::string&)> take;  ///< Throws BadValue.
};

struct Option {
  std::string name;   ///< As a flag: "time-limit"; with a short form, "output,o".
  std::string value;  ///< Its value's name in the help. Empty for a switch, which is set to "on".
  std::string help;
  Setter set;
  bool repeatable = false;

  [[nodiscard]] std::string long_name() const { return name.substr(0, name.find(',')); }
  /// Its name in Python, in JSON and in the library's messages: "time_limit".
  [[nodiscard]] std::string keyword() const;
};

struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

/// One value given to one option.
struct Assignment {
  std::string name;  ///< Its long name.
  std::string value;
  std::string source;  ///< For messages: "--seed", or "run.cfg:3: seed".
};
using Assignments = std::vector<Assignment>;

/// A value as Python or JSON gives it: one, a list, or some by name.
using Scalar = std::variant<bool, std::int64_t, double, std::string>;
using Argument =
    std::variant<Scalar, std::vector<Scalar>, std::vector<std::pair<std::string, Scalar>>>;

/// Throws InputError if the option takes nothing of that shape.
Assignments assignments_of(const Option& option, const Argument& argument);

bool assigns(const Assignments& assignments, std::string_view name);
/// Those that are given, and those of `defaults` whose options are not.
Assignments overriding(Assignments given, const Assignments& defaults);
/// Null if there is none.
const Option* find_option(std::span<const OptionGroup> groups, std::string_view long_name);

/// Options take effect in the groups' order. Other assignments are passed over. Throws InputError.
void apply(std::span<const OptionGroup> groups, const Assignments& assignments);

}  // namespace ruta::api
