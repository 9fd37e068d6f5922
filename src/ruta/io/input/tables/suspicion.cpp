#include "ruta/io/input/tables/suspicion.hpp"

namespace ruta::io {
namespace {

bool has_misspelling(const Heading& heading, std::string_view words) {
  return std::ranges::any_of(split_list(words, "|"), [&](std::string_view right) {
    const auto is_slip = [&](const std::string& word) { return is_misspelling(word, right); };
    return right.size() > 4 &&
           (is_slip(heading.key) || std::ranges::any_of(heading.words, is_slip));
  });
}

/// "Contact phone" is, but "Contact hours" is not.
bool is_named_as_note(const Heading& heading, const Vocabulary& vocabulary) {
  return heading.has_word(vocabulary.notes) &&
         std::ranges::all_of(heading.words, [&](const std::string& word) {
           return is_one_of(word, vocabulary.notes) || is_digit(word.front()) ||
                  (is_unit(word) && !find_unit(word, Dimension::time)) ||
                  is_one_of(word, "date|number|no|id") ||
                  (is_one_of(word, vocabulary.fillers) &&
                   !is_one_of(word, "time|times|window|slot|max|maximum"));
         });
}

/// Role::note if no role suggests itself.
std::optional<Role> suspect(const Column& column, const Vocabulary& vocabulary) {
  const Heading& heading = column.heading;
  const Content& content = column.content;
  if (content.names_cancellations()) return Role::note;
  if ((heading.has_word(vocabulary.notes) || heading.has_word(vocabulary.remarks)) &&
      !heading.has_word("max|maximum"))
    return std::nullopt;
  for (const bool is_misspelt : {false, true}) {
    for (const auto& [role, words, holds] : vocabulary.suspicions) {
      if (content.holds(holds) &&
          (is_misspelt ? has_misspelling(heading, words) : heading.has_word(words)))
        return role;
    }
  }
  for (const Sense& sense : vocabulary.senses) {
    if (sense.role != Role::id && sense.holds != Holds::anything && content.holds(sense.holds) &&
        has_misspelling(heading, sense.names))
      return sense.role;
  }
  if (content.holds(Holds::clock_times) || content.mentions_times()) return vocabulary.hours;
  if (content.holds_several_dates() &&
      (heading.key == "date" || heading.has_word("delivery|deliver|due|visit|service")))
    return Role::note;
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<Role>> suspected_roles(const Column& column,
                                                 const Vocabulary& vocabulary) {
  const std::optional<Role> role =
      column.content.is_empty() ? std::nullopt : suspect(column, vocabulary);
  if (!role) return std::nullopt;
  const Content& content = column.content;
  const bool has_moments = content.holds(Holds::clock_times) && !content.holds(Holds::ranges);
  // "Open" and "close" may each stand in the name of either end.
  const bool names_both_ends = column.heading.has_word("open|opening|opens|start|from|after") &&
                               column.heading.has_word("close|closing|closes|end|to|until|before");
  // 10:00 could be a duration, but under "Delivery time" it is not.
  const bool only_says_time =
      role == Role::service && column.heading.has_word("time") &&
      !column.heading.has_word("service|unload|unloading|loading|dwell|duration");
  if (has_moments && (role == vocabulary.hours || names_both_ends || only_says_time))
    return std::vector{Role::opens, Role::closes};
  const bool would_misread =
      role == Role::note || is_negated(column.heading, *role) ||
      ((role == Role::skills || role == Role::depot) && content.holds(Holds::flags)) ||
      (role == Role::depot && column.heading.has_word("address")) ||
      (role == vocabulary.hours && !content.holds(Holds::ranges));
  return would_misread ? std::vector<Role>{} : std::vector{*role};
}

bool is_plainly_a_note(const Column& column, const Vocabulary& vocabulary) {
  const Content& content = column.content;
  if (content.is_empty() || column.is_explained) return true;
  if (column.heading.has_word(vocabulary.hints) && content.holds(Holds::variety)) return false;
  if (is_named_as_note(column.heading, vocabulary) || content.holds_references()) return true;
  return !content.holds(Holds::numbers) && !content.holds(Holds::durations) &&
         !content.holds(Holds::moments) && !content.holds(Holds::ranges) &&
         !content.holds(Holds::flags) && !content.holds_few_words();
}

bool is_negated(const Heading& heading, Role role) {
  return heading.has_word("no|not|never") &&
         (role == Role::opens || role == Role::closes || role == Role::window);
}

}  // namespace ruta::io
