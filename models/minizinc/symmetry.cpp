#include "ruta/models/minizinc/symmetry.hpp"

#include <algorithm>
#include <set>

#include "ruta/models/minizinc/tokens.hpp"

namespace ruta::models {
namespace {

using Words = std::initializer_list<std::string_view>;

/// A model's tokens, with its brackets paired.
class Source {
 public:
  explicit Source(std::vector<Token> tokens)
      : tokens_(std::move(tokens)), partner_(tokens_.size(), -1), opener_(partner_) {
    std::vector<int> open;
    for (int at = 0; at < size(); ++at) {
      if (is(at, {")", "]", "}"}) && !open.empty()) {
        partner_[partner_[at] = open.back()] = at;
        open.pop_back();
      }
      if (!open.empty()) opener_[at] = open.back();
      if (is(at, {"(", "[", "{"})) open.push_back(at);
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(tokens_.size()); }
  [[nodiscard]] std::string_view operator[](int at) const {
    return at >= 0 && at < size() ? std::string_view(tokens_[at].text) : ";";
  }
  [[nodiscard]] bool is(int at, Words words) const {
    return std::ranges::count(words, (*this)[at]) > 0;
  }
  [[nodiscard]] const std::string& place(int at) const { return tokens_[at].place; }
  [[nodiscard]] int partner(int at) const { return at >= 0 && at < size() ? partner_[at] : -1; }
  /// The bracket that the token is directly within.
  [[nodiscard]] int opener(int at) const { return at >= 0 && at < size() ? opener_[at] : -1; }

  /// The function whose argument the token is in, and that argument's number.
  [[nodiscard]] std::pair<std::string_view, int> argument_at(int at) const {
    const int open = opener(at);
    int commas = 0;
    for (int between = open + 1; between < at; ++between)
      commas += is(between, {","}) && opener(between) == open ? 1 : 0;
    return {is(open, {"("}) ? (*this)[open - 1] : "", commas};
  }

 private:
  std::vector<Token> tokens_;
  std::vector<int> partner_;
  std::vector<int> opener_;
};

/// Goes through the uses of vehicles, and knows those that cannot depend on their numbers.
class VehicleUses {
 public:
  VehicleUses(const Source& source, const std::map<std::string, std::string>& options)
      : it_(source) {
    for (int at = 0; at < it_.size(); ++at) {
      if (it_.is(at, {"VEHICLE"})) note_declaration(at, options);
    }
  }

  [[nodiscard]] bool is_safe(int at) const {
    if (declared_.contains(at)) return true;
    if (it_.is(at, {"VEHICLE"})) return it_.is(at - 2, {"card"});
    if (it_[at].starts_with("ruta_")) return false;
    if (it_[at].find("\\(") != std::string_view::npos)  // A string with an expression in it.
      return it_.is(it_.opener(at) - 1, {"assert", "trace"});
    if (arrays_.contains(it_[at])) return it_.is(at + 1, {"["}) && is_index(at + 2);
    if (it_.is(at, {"vehicle_of"}) && !it_.is(at + 1, {"["})) return is_counted(at, at);
    if (const int last = end_of_vehicle(at); last >= at) return is_safe_vehicle(at, last);
    return true;
  }

  /// A parameter that is a vehicle must be given one.
  [[nodiscard]] bool has_its_vehicle(int at) const {
    return !it_.is(at - 1, {"(", ","}) || declared_.contains(at) || it_.is(at, {"var", "par"}) ||
           !parameters_.contains(it_.argument_at(at)) || end_of_vehicle(at) >= at;
  }

 private:
  void note_declaration(int at, const std::map<std::string, std::string>& options) {
    if (it_.is(at - 1, {"in"}) && it_.is(at + 1, {")", "]", "}", ",", "where"})) {
      if (!ignores_order(it_.opener(at))) return;
      declared_.insert(at);
      for (int name = at - 2; true; name -= 2) {
        add_name(vehicles_, name);
        // The token before a comma is a name of this generator, or ends the one before.
        if (!it_.is(name - 1, {","}) || !it_.is(name - 3, {"(", "|", ","})) break;
      }
    } else if (it_.is(at - 2, {"array"}) && it_.is(at + 1, {"]", ","})) {
      int name = it_.partner(at - 1);
      while (name >= 0 && !it_.is(name - 1, {":", ";"})) ++name;
      const bool is_given = options.contains(std::string(it_[name]));
      const bool is_open = it_.is(name + 1, {";"}) && !is_given;
      if (!is_open && !(it_.is(name + 1, {"="}) && is_over_vehicles(name + 2))) return;
      declared_.insert(at);
      add_name(arrays_, name);
    } else if (it_.is(at + 1, {":"}) && it_.is(at + 3, {",", ")"}) &&
               it_.is(it_.opener(at), {"("})) {
      declared_.insert(at);
      add_name(vehicles_, at + 2);
      parameters_.insert(it_.argument_at(at));
    }
  }

  void add_name(std::set<std::string_view>& names, int at) {
    names.insert(it_[at]);
    declared_.insert(at);
  }

  /// Whether this bracket begins "[... | v in VEHICLE];".
  [[nodiscard]] bool is_over_vehicles(int open) const {
    const int close = it_.partner(open);
    return it_.is(open, {"["}) && it_.is(close - 1, {"VEHICLE"}) && it_.is(close - 4, {"|"}) &&
           it_.is(close + 1, {";", "}"});
  }

  /// Whether what is made of the generators in this bracket does not depend on their order.
  [[nodiscard]] bool ignores_order(int open) const {
    const Words functions{"forall", "exists", "sum",    "product",      "max",
                          "min",    "count",  "nvalue", "alldifferent", "all_different"};
    if (it_.is(open, {"("})) return it_.is(open - 1, functions);
    const bool defines_array = it_.is(open - 1, {"="}) && arrays_.contains(it_[open - 2]);
    return it_.is(open, {"{"}) || defines_array ||
           (it_.is(open - 1, {"("}) && it_.is(open - 2, functions) &&
            it_.is(it_.partner(open) + 1, {")"}));
  }

  /// The last token of the vehicle that begins here; less than `at` if none does.
  [[nodiscard]] int end_of_vehicle(int at) const {
    if (it_.is(at, {"vehicle_of"}) && it_.is(at + 1, {"["})) return it_.partner(at + 1);
    return vehicles_.contains(it_[at]) ? at : -1;
  }

  [[nodiscard]] int start_of_vehicle(int last) const {
    const int first = it_.is(last, {"]"}) ? it_.partner(last) - 1 : last;
    return first >= 0 && end_of_vehicle(first) == last ? first : -1;
  }

  [[nodiscard]] bool is_index(int at) const {
    const int last = end_of_vehicle(at);
    return last >= at && it_.is(last + 1, {"]", ","});
  }

  /// Whether nothing that binds more tightly than a comparison stands beside these tokens.
  [[nodiscard]] bool stands_alone(int first, int last) const {
    const Words logic{",",   "->",    "<-",   "<->",  "/\\",   "\\/",
                      "xor", "where", "then", "else", "elseif"};
    const bool defines_predicate = it_.is(first - 1, {"="}) && it_.is(first - 2, {")"});
    return first >= 0 && last >= first &&
           (it_.is(first - 1, logic) || it_.is(first - 1, {"(", "[", "constraint", "if"}) ||
            defines_predicate) &&
           (it_.is(last + 1, logic) || it_.is(last + 1, {")", "]", "}", "|", ";", "endif"}));
  }

  /// Whether these tokens, an array of vehicles, go to a function that only compares its elements.
  [[nodiscard]] bool is_counted(int first, int last) const {
    if (!it_.is(first - 1, {"(", ","}) || !it_.is(last + 1, {")", ","})) return false;
    const int function = it_.opener(first) - 1;
    if (it_.is(function, {"count"})) return end_of_vehicle(last + 2) > last;
    return it_.is(function, {"alldifferent", "all_different", "nvalue"});
  }

  [[nodiscard]] bool is_safe_vehicle(int first, int last) const {
    const Words equality{"=", "==", "!="};
    if (it_.is(last + 1, equality) || (it_.is(last + 1, {">"}) && it_.is(last + 2, {"0"})))
      return stands_alone(first, it_.is(last + 2, {"0"}) ? last + 2 : end_of_vehicle(last + 2));
    if (it_.is(first - 1, equality)) return stands_alone(start_of_vehicle(first - 2), last);
    if (it_.is(first - 1, {"["}) && it_.is(last + 1, {"|"}))
      return is_counted(first - 1, it_.partner(first - 1));
    if (it_.is(first - 1, {"["})) return arrays_.contains(it_[first - 2]) && is_index(first);
    if (!it_.is(first - 1, {"(", ","}) || !it_.is(last + 1, {")", ","})) return false;
    if (it_.is(first - 1, {"("}) && it_.is(first - 2, {")"}))
      return it_.is(it_.partner(first - 2) - 1, {"alldifferent", "all_different", "nvalue"});
    const auto argument = it_.argument_at(first);
    if (argument.first == "count" && argument.second == 1)
      return it_.is(it_.opener(first) + 1, {"vehicle_of"}) ||
             it_.is(it_.opener(first) + 2, {"vehicle_of"});
    return parameters_.contains(argument);
  }

  const Source& it_;
  std::set<std::string_view> vehicles_;        ///< Names that stand for one.
  std::set<std::string_view> arrays_{"load"};  ///< Whose first index is one.
  std::set<std::pair<std::string_view, int>> parameters_;
  std::set<int> declared_;  ///< The tokens that declare any of these.
};

}  // namespace

std::optional<std::string> where_vehicles_are_named(
    const std::string& model, const std::map<std::string, std::string>& options) {
  const Source source(tokens_of(model));
  const VehicleUses uses(source, options);
  bool is_annotation = false;  // It only orders the search.
  for (int at = 0; at < source.size(); ++at) {
    is_annotation = source.is(at, {"solve"}) ||
                    (is_annotation && !source.is(at, {"satisfy", "minimize", "maximize"}));
    if (!is_annotation && !(uses.is_safe(at) && uses.has_its_vehicle(at))) return source.place(at);
  }
  return std::nullopt;
}

}  // namespace ruta::models
