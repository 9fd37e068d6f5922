#include "ruta/io/input/cells/units.hpp"

#include <array>

#include "ruta/io/input/text.hpp"

namespace ruta::io {
namespace {

struct SpeltUnit {
  Unit unit;
  std::string_view spellings;
};

constexpr double kilometres_in_mile = 1.609344;

constexpr auto spelt_units = std::to_array<SpeltUnit>({
    {{"ms", Dimension::time, 1.0 / 60'000}, "ms|millis|milliseconds"},
    {{"s", Dimension::time, 1.0 / 60}, "s|sec|secs|second|seconds|sek"},
    {{"min", Dimension::time, 1}, "min|mins|minute|minutes|minuten|minutos|m|mn"},
    {{"h", Dimension::time, 60}, "h|hr|hrs|hour|hours|std"},
    {{"days", Dimension::time, 1440}, "days"},
    {{"m", Dimension::distance, 0.001}, "m|meter|meters|metre|metres"},
    {{"km", Dimension::distance, 1}, "km|kms|kilometer|kilometers|kilometre|kilometres"},
    {{"mi", Dimension::distance, kilometres_in_mile}, "mi|mile|miles"},
    {{"ft", Dimension::distance, 0.0003048}, "ft|feet"},
    {{"km/h", Dimension::speed, 1}, "km/h|kmh|kph|kmph|km/hr"},
    {{"mph", Dimension::speed, kilometres_in_mile}, "mph|mi/h"},
    {{"m/s", Dimension::speed, 3.6}, "m/s|mps"},
    {{"g", Dimension::mass, 0.001}, "g|gram|grams"},
    {{"kg", Dimension::mass, 1}, "kg|kgs|kilo|kilos|kilogram|kilograms"},
    {{"t", Dimension::mass, 1000}, "t|ton|tons|tonne|tonnes"},
    {{"lb", Dimension::mass, 0.45359237}, "lb|lbs|pound|pounds"},
    {{"oz", Dimension::mass, 0.028349523125}, "oz|ounce|ounces"},
    {{"l", Dimension::volume, 1}, "l|ltr|litre|litres|liter|liters"},
    {{"m3", Dimension::volume, 1000}, "m3|m\u00B3|m^3|cbm"},
    {{"ft3", Dimension::volume, 28.316846592}, "ft3|ft\u00B3|cuft|cft"},
});

}  // namespace

std::optional<Unit> find_unit(std::string_view word, Dimension dimension) {
  if (word.empty()) return std::nullopt;
  if (word.ends_with('.')) word.remove_suffix(1);
  const std::string spelling = lower_case(word);
  for (const auto& [unit, spellings] : spelt_units) {
    const bool is_load = unit.dimension == Dimension::mass || unit.dimension == Dimension::volume;
    if ((dimension == Dimension::load ? is_load : unit.dimension == dimension) &&
        is_one_of(spelling, spellings))
      return unit;
  }
  return std::nullopt;
}

bool is_unit(std::string_view word) {
  return std::ranges::any_of(spelt_units,
                             [&](const SpeltUnit& it) { return is_one_of(word, it.spellings); });
}

std::optional<double> conversion(const std::optional<Unit>& from, const std::optional<Unit>& to) {
  if (!from || !to) return 1;
  if (from->dimension != to->dimension) return std::nullopt;
  return from->size / to->size;
}

std::pair<std::string_view, std::string_view> split_unit(std::string_view text) {
  const std::size_t letter = std::ranges::find_if(text, is_letter) - text.begin();
  return {trimmed(text.substr(0, letter)), text.substr(letter)};
}

}  // namespace ruta::io
