#include "ruta/io/input/tables/heading.hpp"

#include <span>
#include "ruta/io/input/cells/words.hpp"

namespace ruta::io {
namespace {

/// East Asian keyboards type full-width brackets and letters.
std::string narrowed(std::string_view name) {
  std::string plain;
  while (!name.empty()) {
    const bool is_wide =
        name.size() >= 3 && name.substr(0, 3) >= "\uFF01" && name.substr(0, 3) <= "\uFF5E";
    plain +=
        is_wide ? static_cast<char>((name[1] == '\xBC' ? 0x20 : 0x60) + (name[2] & 0x3F)) : name[0];
    name.remove_prefix(is_wide ? 3 : 1);
  }
  return plain;
}

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

/// Between the words of orderNo, TWStart and demand2, but not within m3.
bool starts_word(std::string_view name, std::size_t at, std::string_view word) {
  const char before = name[at - 1];
  const char here = name[at];
  if (is_digit(here) != is_digit(before)) return here != '3' || !is_one_of(word, "m|ft");
  if (!is_capital(here) || !is_letter(before)) return false;
  const bool small_follows = at + 1 < name.size() && name[at + 1] >= 'a' && name[at + 1] <= 'z';
  return !is_capital(before) || small_follows;
}

std::vector<std::string> split_name(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t at = 0; at < name.size(); ++at) {
    const char here = name[at];
    const bool is_mark = is_ascii(here) && !is_letter(here) && !is_digit(here);
    if (is_mark || (at > 0 && starts_word(name, at, words.back()))) words.emplace_back();
    if (!is_mark) words.back() += lower_case({&here, 1});
    if (here == '#') words.insert(words.end(), {"no", ""});
  }
  std::erase(words, "");
  return words;
}

/// The list of words for the same kind of load that the name has one of, if any.
std::string_view kind_of_load(const Heading& heading) {
  constexpr std::string_view weight = "weight|wt|mass|payload";
  constexpr std::string_view volume = "volume|vol|cube";
  for (const std::string_view kind : {weight,
                                      volume,
                                      std::string_view("pallets|pallet"),
                                      {"parcels|packages"},
                                      {"boxes"},
                                      {"cartons"},
                                      {"cases"},
                                      {"crates"},
                                      {"items"},
                                      {"units"},
                                      {"passengers|seats"},
                                      {"quantity|qty"}}) {
    const auto says = [&](const std::string& word) { return is_one_of(word, kind); };
    if (heading.has_word(kind) || std::ranges::any_of(heading.bracketed, says)) return kind;
  }
  const std::optional<Unit> unit = heading.unit(Dimension::load);
  if (!unit) return {};
  return unit->dimension == Dimension::mass ? weight : volume;
}

}  // namespace

Heading::Heading(std::string_view name) : text(name), key(column_key(narrowed(name))) {
  const std::string plain = without_accents(narrowed(name));
  name = plain;
  const std::size_t bracket = std::min(name.find_first_of("(["), name.size());
  for (const std::string& word : split_name(name.substr(0, bracket))) {
    for (const std::string& part : in_english(word)) english_key += words.emplace_back(part);
  }
  for (const std::string_view word : split_list(name.substr(bracket), "()[] ,;"))
    bracketed.push_back(is_unit(lower_case(word)) ? lower_case(word)
                                                  : in_english(lower_case(word)).front());
}

std::optional<Unit> Heading::unit(Dimension dimension) const {
  for (const std::string_view word : bracketed) {
    if (const auto found = find_unit(word, dimension)) return found;
    if (const auto per = find_unit(word.substr(word.find('/') + 1), dimension)) return per;
  }
  // A first word such as "min" is seldom a unit.
  for (const std::string& word : std::span(words).subspan(words.size() > 1 ? 1 : 0)) {
    if (const auto found = find_unit(word, dimension)) return found;
  }
  return std::nullopt;
}

Notation Heading::notation() const {
  const auto says = [this](std::string_view forms) {
    return has_word(forms) ||
           std::ranges::any_of(bracketed, [&](const auto& word) { return is_one_of(word, forms); });
  };
  if (says("mm:ss|m:ss|min:sec|min:s|mmss") ||
      (has_word("mm") && has_word("ss") && !has_word("hh")))
    return {Notation::Form::mm_ss, 1};
  if (says("hh.mm|h.mm")) return {Notation::Form::h_point_mm};
  if (says("hhmm")) return {Notation::Form::hhmm};
  if (says("unix|epoch")) return {Notation::Form::unix_time};
  const std::optional<Unit> stated = unit(Dimension::time);
  return {.unit = stated ? stated->size : 0};
}

bool Heading::has_word(std::string_view choices) const {
  return std::ranges::any_of(words, [&](const std::string& it) { return is_one_of(it, choices); });
}

std::string column_key(std::string_view name) {
  std::string key = lower_case(without_accents(name.substr(0, name.find_first_of("(["))));
  std::erase_if(key, [](char c) { return contains(" _-.:#*", c); });
  return key;
}

bool names_load(const Heading& heading, const Heading& load) {
  // "Unit weight" and "max vehicle weight" are no loads.
  const bool is_qualified =
      load.has_word("unit|per|max|maximum|limit") || heading.has_word("tare|gross|kerb|curb|empty");
  const std::string_view kind = kind_of_load(load);
  return !is_qualified && !kind.empty() && kind == kind_of_load(heading);
}

bool names_other_load(const Heading& heading, const Heading& load) {
  const auto is_measure = [](const Heading& it) {
    return !kind_of_load(it).empty() && !it.has_word("quantity|qty");
  };
  return is_measure(heading) && is_measure(load) && kind_of_load(heading) != kind_of_load(load);
}

}  // namespace ruta::io
